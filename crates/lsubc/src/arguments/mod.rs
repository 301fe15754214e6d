//! The grammar of the command line. The comments on its items are the text of `--help`.

mod examples;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use clap_complete::Shell;
use lsubc_render::View;

use examples::*;

/// A native compiler for the simply typed lambda calculus with subtyping
#[derive(Parser)]
#[command(name = "lsubc", bin_name = "lsubc", version, after_help = OVERVIEW)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Subcommand>,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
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
    /// Show why one type is a subtype of another, and the coercion, or why it is not
    #[command(after_help = SUBTYPE_EXAMPLES)]
    Subtype(Subtype),
    /// Print the join of two types
    #[command(after_help = BOUND_EXAMPLES)]
    Join(TwoTypes),
    /// Print the meet of two types
    #[command(after_help = BOUND_EXAMPLES)]
    Meet(TwoTypes),
    /// Write a page that links a program to its derivations, coercions and code
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(Explain),
    /// Translate many derivations of a program, and compare what they do
    #[command(after_help = COHERENCE_EXAMPLES)]
    Coherence(Coherence),
    /// Start an interactive session
    #[command(after_help = REPL_EXAMPLES)]
    Repl(Repl),
    /// Print a script with which a shell completes these commands
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
    /// Print the manual page
    #[command(after_help = MAN_EXAMPLES)]
    Man,
}

#[derive(Args)]
pub struct Input {
    /// The program, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub tower: Tower,
}

#[derive(Args, Clone, Copy)]
pub struct Tower {
    /// Leave out the axioms Nat <: Int <: Float
    #[arg(long)]
    no_tower: bool,
}

impl Tower {
    pub fn is_on(self) -> bool {
        !self.no_tower
    }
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
    #[command(flatten)]
    pub for_program: ProgramArguments,
}

#[derive(Args)]
pub struct ProgramArguments {
    /// What the program gets from `arguments unit`
    #[arg(last = true, value_name = "ARGS")]
    words: Vec<OsString>,
}

impl ProgramArguments {
    pub fn lossy(&self) -> Vec<String> {
        self.words.iter().map(|word| word.to_string_lossy().into_owned()).collect()
    }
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
    /// Print only the definitions of this name, or the commands on the line of this number
    #[arg(long, value_name = "NAME")]
    pub only: Option<String>,
    #[command(flatten)]
    pub style: DerivationStyle,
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

#[derive(Args, Clone, Copy)]
pub struct DerivationStyle {
    /// Use the rules of chapter 15, with T-Sub, S-Refl and S-Trans, and not those of the algorithm
    #[arg(long)]
    pub declarative: bool,
    /// How to write derivations [default: text]
    #[arg(long)]
    pub format: Option<Format>,
}

impl DerivationStyle {
    pub fn view(self) -> View {
        if self.declarative { View::Declarative } else { View::Algorithmic }
    }

    pub fn format(self) -> Format {
        self.format.unwrap_or(Format::Text)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// For the terminal
    Text,
    /// A whole document for pdflatex
    Latex,
    /// For other programs
    Json,
}

#[derive(Args)]
pub struct TwoTypes {
    /// A type, as a program would write it
    #[arg(value_name = "S")]
    pub first: String,
    /// Another
    #[arg(value_name = "T")]
    pub second: String,
    #[command(flatten)]
    pub declarations: Declarations,
}

#[derive(Args)]
pub struct Declarations {
    /// A program whose abbreviations, base types and axioms the types may use. It is not run
    #[arg(short, long)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub tower: Tower,
}

#[derive(Args)]
pub struct Subtype {
    /// A type, as a program would write it, or the whole question 'S <: T'
    #[arg(value_name = "S")]
    pub first: String,
    /// The type that S may be below
    #[arg(value_name = "T")]
    pub second: Option<String>,
    #[command(flatten)]
    pub declarations: Declarations,
    #[command(flatten)]
    pub style: DerivationStyle,
}

#[derive(Args)]
pub struct Explain {
    /// Where to write the page [default: the name of FILE, with the extension html]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub optimization: Optimization,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Coherence {
    /// Chooses the derivations
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// How many derivations to build
    #[arg(long, value_name = "COUNT", default_value = "100", value_parser = positive_count)]
    pub derivations: NonZeroUsize,
    /// The most steps that each may run for
    #[arg(long, value_name = "COUNT", default_value_t = lsubc_coherence::Options::default().steps)]
    pub max_steps: usize,
    /// Let through a `coerce` that disagrees with another path, to see what it does
    #[arg(long)]
    pub allow_incoherent: bool,
    /// Run nothing, but show the rewrites that turn one derivation into the algorithm's
    #[arg(long)]
    pub steps: bool,
    /// With --steps, only the definitions of this name, or the commands on the line of this number
    #[arg(long, value_name = "NAME", requires = "steps")]
    pub only: Option<String>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub for_program: ProgramArguments,
}

#[derive(Args)]
pub struct Repl {
    /// Programs to load first
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub tower: Tower,
}

fn positive_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a number from 1 up")
}

/// Turns `run FLAGS -- FILE ARGS` into `run FLAGS FILE -- ARGS`. The first is what the system makes of a
/// script whose first line is `#!/usr/bin/env -S lsubc run --`.
pub fn with_script_first(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_flag =
        |word: &OsString| word.len() > 1 && word != "--" && word.as_encoded_bytes()[0] == b'-';
    let flags_end = 2 + words.iter().skip(2).take_while(|word| is_flag(word)).count();
    if words.len() > flags_end + 1 && words[1] == "run" && words[flags_end] == "--" {
        words.swap(flags_end, flags_end + 1);
    }
    words
}
