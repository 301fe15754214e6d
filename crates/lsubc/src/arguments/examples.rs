//! What `--help` shows after the options of each command.

pub const OVERVIEW: &str = "\
Examples:
  lsubc run shapes.lam              Compile a program and run it
  lsubc build shapes.lam -o shapes  Write it as an executable
  lsubc emit coercions shapes.lam   See the coercions that replace its subtyping
  lsubc explain shapes.lam          Write a page that shows all of it
  lsubc subtype '{a:Nat}' '{}'      See why one type is below another
  lsubc repl                        Try things out
  echo '1 + 2.5' | lsubc run -      Take the program from standard input

Exit status:
  0  Success
  1  The program is rejected
  2  Bad usage, or a problem with a file or the linker
  3  The program failed while it ran";

pub const RUN_EXAMPLES: &str = "\
Examples:
  lsubc run shapes.lam
  lsubc run --keep-going exercises.lam
  lsubc run words.lam -- 20 < novel.txt

Environment:
  LSUBC_MAX_HEAP   The most live data, such as 512M or 2G
  LSUBC_MAX_STACK  The most stack
  LSUBC_GC_STRESS  If 1, collect garbage at every allocation";

pub const BUILD_EXAMPLES: &str = "\
Examples:
  lsubc build shapes.lam && ./shapes
  CC='clang -static' lsubc build shapes.lam -o bin/shapes

Environment:
  CC  The C compiler that links, with any arguments [default: cc]";

pub const CHECK_EXAMPLES: &str = "\
Examples:
  lsubc check shapes.lam
  echo 'if true then {a=1, b=2} else {b=2.5}' | lsubc check -";

pub const EMIT_EXAMPLES: &str = "\
Examples:
  lsubc emit coercions shapes.lam
  lsubc emit derivation --declarative --only area shapes.lam
  lsubc emit derivation --format latex shapes.lam > trees.tex
  lsubc emit opt -O0 shapes.lam";

pub const SUBTYPE_EXAMPLES: &str = "\
Examples:
  lsubc subtype '{x:Nat, y:Nat}' '{y:Float}'
  lsubc subtype 'Top -> Nat <: Nat -> Top'
  lsubc subtype --declarative --format latex 'Top -> Nat' 'Nat -> Top'
  lsubc subtype --file shapes.lam Square Shape";

pub const BOUND_EXAMPLES: &str = "\
Examples:
  lsubc join '{a:Nat, b:Bool}' '{a:Float}'
  lsubc meet '{a:Nat}' '{b:Bool}'";

pub const EXPLAIN_EXAMPLES: &str = "\
Examples:
  lsubc explain shapes.lam -o shapes.html";

pub const COHERENCE_EXAMPLES: &str = "\
Examples:
  lsubc coherence shapes.lam
  lsubc coherence --allow-incoherent two_paths.lam
  lsubc coherence --steps --only area --seed 3 shapes.lam";

pub const REPL_EXAMPLES: &str = "\
Examples:
  lsubc repl shapes.lam
  echo ':type lambda x:Nat. x / 2' | lsubc repl

Environment:
  LSUBC_HISTORY  The file of the history, or empty for none [default: ~/.local/state/lsubc/history]";

pub const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  lsubc completions bash > ~/.local/share/bash-completion/completions/lsubc
  lsubc completions fish > ~/.config/fish/completions/lsubc.fish";

pub const MAN_EXAMPLES: &str = "\
Examples:
  lsubc man | man -l -
  lsubc man > ~/.local/share/man/man1/lsubc.1";
