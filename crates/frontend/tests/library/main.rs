//! The supported interface, as a user of the library sees it.

mod diagnostics;
mod evaluation;
mod imports;
mod questions;
mod results;

use lsubc_frontend::{Options, Program};

fn check(text: &str) -> Program {
    lsubc_frontend::check("test", text, &Options::default())
}

fn codes(program: &Program) -> Vec<&'static str> {
    program.diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
}
