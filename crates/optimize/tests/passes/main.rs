//! What each pass makes of small programs. That they then run correctly is tested end to end.
//!
//! A cell stands for an input, since the simplifier knows nothing of what one holds.

mod checks;
mod coercions;
mod data;
mod defunctionalize;
mod layout;
mod lower;
mod recursion;
mod simplify;
mod size;

use lsubc_optimize::{Options, Program, lay_out, optimize};
use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Sources, parse_file};
use lsubc_typing::Checker;

const PLAIN: Options = Options { optimize: false, separate_commands: false };
const SIMPLIFIED: Options = Options { optimize: true, separate_commands: false };

fn compile(text: &str, options: Options) -> Program {
    let mut sources = Sources::new();
    let file = sources.add("test".to_owned(), text.to_owned());
    let mut ast = Ast::default();
    let (commands, errors) = parse_file(&sources, file, &mut ast);
    assert!(errors.is_empty(), "{errors:?}");
    let mut checker = Checker::new(true);
    for command in &commands {
        let (_, problems) = checker.command(&ast, command);
        assert!(problems.is_empty(), "{problems:?}");
    }
    optimize(&lsubc_penn::translate(&mut checker.program), options)
}

fn plain(text: &str) -> Program {
    compile(text, PLAIN)
}

fn simplified(text: &str) -> Program {
    compile(text, SIMPLIFIED)
}

/// The machine code of the unsimplified functions of this name.
fn laid_out(name: &str, text: &str) -> String {
    let program = lay_out(&plain(text));
    let named = program.functions.values().filter(|function| function.name.as_str() == name);
    named.map(ToString::to_string).collect()
}
