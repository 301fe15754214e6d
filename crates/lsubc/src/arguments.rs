//! The grammar of the command line. The comments on its items are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const OVERVIEW: &str = "\
Examples:
  lsubc run shapes.lam              Compile a program and run it
  lsubc build shapes.lam -o shapes  Write it as an executable
  lsubc emit coercions shapes.lam   See the coercions that replace its subtyping
  echo '1 + 2.5' | lsubc run -      Take the program from standard input

Exit status:
  0  Success
  1  The program is rejected
  2  Bad usage, or a problem with a file or the linker
  3  The program failed while it ran";

const RUN_EXAMPLES: &str = "\
Examples:
  lsubc run shapes.lam
  lsubc run --keep-going exercises.lam
  lsubc run words.lam -- 20 < novel.txt

Environment:
  LSUBC_MAX_HEAP   The most live data, such as 512M or 2G
  LSUBC_MAX_STACK  The most stack
  LSUBC_GC_STRESS  If 1, collect garbage at every allocation";

const BUILD_EXAMPLES: &str = "\
Examples:
  lsubc build shapes.lam && ./shapes
  CC='clang -static' lsubc build shapes.lam -o bin/shapes

Environment:
  CC  The C compiler that links, with any arguments [default: cc]";

const CHECK_EXAMPLES: &str = "\
Examples:
  lsubc check shapes.lam
  echo 'if true then {a=1, b=2} else {b=2.5}' | lsubc check -";

const EMIT_EXAMPLES: &str = "\
Examples:
  lsubc emit coercions shapes.lam
  lsubc emit opt -O0 shapes.lam";

/// A native compiler for the simply typed lambda calculus with subtyping
#[derive(Parser)]
#[command(name = "lsubc", bin_name = "lsubc", version, after_help = OVERVIEW)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program and run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Write a program as a stand-alone executable
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Build),
    /// Print the type of each definition and term, and run nothing
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Input),
    /// Print a program as one stage of the compiler leaves it
    #[command(after_help = EMIT_EXAMPLES)]
    Emit(Emit),
}

#[derive(Args)]
pub struct Input {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// Leave out the axioms Nat <: Int <: Float
    #[arg(long)]
    pub no_tower: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Optimization {
    /// With -O0, compile the translation as it stands; the other levels all optimise it
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(..=3))]
    level: Option<u8>,
}

impl Optimization {
    pub fn is_on(self) -> bool {
        self.level != Some(0)
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub optimization: Optimization,
    /// Use the reference evaluator, and compile nothing
    #[arg(long)]
    pub interpret: bool,
    /// Report a command that is ill-typed or fails, and go on to the next
    #[arg(long)]
    pub keep_going: bool,
    /// Report the coercions that remain, the time of each stage and the use of the heap
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub input: Input,
    /// What the program gets from `arguments unit`
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Build {
    /// Where to write the executable [default: the name of FILE, without its extension]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Report the coercions that remain and the time of each stage
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub optimization: Optimization,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Emit {
    /// What to print
    pub stage: Stage,
    #[command(flatten)]
    pub optimization: Optimization,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// The typing derivation of each command
    Derivation,
    /// The Penn translation, in which each use of subtyping has become a function
    Coercions,
    /// The first-order program, after optimisation
    Opt,
    /// Cranelift's intermediate representation
    Clif,
    /// The machine's instructions
    Asm,
}
