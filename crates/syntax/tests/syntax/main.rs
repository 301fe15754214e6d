//! Tests of the crate through its public interface. Most are tables of inputs and what they read
//! as, kept as snapshots.

mod code_pages;
mod errors;
mod files;
mod foreign;
mod grammar;
mod printer;
mod recursive_types;
mod sizes;

use lsubc_syntax::ast::{Ast, Command};
use lsubc_syntax::{Sources, SyntaxError, parse_file};

struct Parsed {
    sources: Sources,
    ast: Ast,
    commands: Vec<Command>,
    errors: Vec<SyntaxError>,
}

fn parse(text: &str) -> Parsed {
    let mut sources = Sources::new();
    let file = sources.add("test".to_owned(), text.to_owned());
    let mut ast = Ast::default();
    let (commands, errors) = parse_file(&sources, file, &mut ast);
    Parsed { sources, ast, commands, errors }
}

/// Each input, with its commands and errors indented under it.
fn table(inputs: &[&str]) -> String {
    let indented = |input| parse(input).to_string().replace('\n', "\n    ");
    inputs
        .iter()
        .map(|input| format!("{}\n    {}\n", input.replace('\n', "⏎"), indented(input)))
        .collect()
}
