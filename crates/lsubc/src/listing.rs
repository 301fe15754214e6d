//! The texts that both the subcommands and the REPL print: types, derivations and translations.

use std::io;

use lsubc_base::EntityRef;
use lsubc_frontend::unstable::{Typing, typings};
use lsubc_render::Document;
use lsubc_syntax::Sources;
use lsubc_typing::{CommandId, Program};
use terminal_size::{Width, terminal_size_of};

use crate::arguments::Format;

/// The width of text that is not written to a terminal.
const DEFAULT_WIDTH: usize = 100;

pub fn width() -> usize {
    terminal_size_of(io::stdout()).map_or(DEFAULT_WIDTH, |(Width(columns), _)| columns.into())
}

/// A line `name : T` for each definition of the command, or `- : T` for its term.
pub fn types(program: &Program, command: CommandId) -> String {
    let line = |Typing { name, ty, .. }| {
        format!("{} : {}\n", name.map_or("-", |name| name.as_str()), program.types().show(ty))
    };
    typings(program, command).into_iter().map(line).collect()
}

pub fn derivations(trees: &Document, sources: &Sources, format: Format) -> String {
    match format {
        Format::Text => trees.text(sources, width()),
        Format::Latex => trees.latex(sources),
        Format::Json => trees.json(sources),
    }
}

/// The translation of some commands, with all the coercions that they use. `commands` must be
/// sorted.
pub fn coercions(mut translation: lsubc_stlc::Program, commands: &[CommandId]) -> String {
    for (index, command) in translation.commands.iter_mut().enumerate() {
        if commands.binary_search(&CommandId::new(index)).is_err() {
            command.kind = lsubc_stlc::CommandKind::Nothing;
        }
    }
    lsubc_stlc::print(&translation, width())
}
