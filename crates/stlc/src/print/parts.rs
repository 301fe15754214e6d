//! The text of a program in pieces, for a reader who sees one command or coercion at a time.

use std::mem;

use lsubc_base::PrimaryMap;
use pretty::DocAllocator;

use super::Printer;
use crate::{CoercionId, Program};

/// A coercion has the same name in every piece, which is also its name in [`print`](super::print).
#[derive(Debug, Default)]
pub struct Parts {
    /// Each command, after the coercions that it is the first to use.
    pub commands: Vec<String>,
    pub coercions: PrimaryMap<CoercionId, CoercionPart>,
}

#[derive(Debug)]
pub struct CoercionPart {
    pub rule: &'static str,
    /// The coercion's definition, without the definitions that it uses.
    pub text: String,
    /// The coercions that the definition names, from left to right.
    pub uses: Vec<CoercionId>,
}

pub fn print_parts(program: &Program, width: usize) -> Parts {
    let mut printer = Printer::new(program, width);
    let commands = program.commands.iter().map(|command| {
        printer.command(&command.kind);
        mem::take(&mut printer.text)
    });
    let commands = commands.collect();
    let coercions = program.coercions.iter().map(|(id, coercion)| {
        printer.define_coercion(id);
        printer.text.clear();
        let name = printer.names[&id].clone();
        printer.line(|layout| layout.binding(layout.arena.text(name), coercion.function));
        let text = printer.text.trim_end().to_owned();
        CoercionPart { rule: coercion.rule, text, uses: program.called_by(id) }
    });
    Parts { commands, coercions: coercions.collect() }
}
