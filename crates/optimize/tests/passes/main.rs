//! What each pass makes of small programs. That they then run correctly is tested end to end.
//!
//! A cell stands for an input, since the simplifier knows nothing of what one holds.

mod checks;
mod coercions;
mod data;
mod defunctionalize;
mod failures;
mod layout;
mod lower;
mod recursion;
mod simplify;
mod size;

use lsubc_optimize::{Options, Program, lay_out, optimize};

const PLAIN: Options = Options { optimize: false, separate_commands: false };
const SIMPLIFIED: Options = Options { optimize: true, separate_commands: false };

fn compile(text: &str, options: Options) -> Program {
    optimize(&lsubc_penn::translate(&mut lsubc_fixture::accept(text).0), options)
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
