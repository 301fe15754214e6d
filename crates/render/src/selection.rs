//! Picking commands by a name that they define or a line that they stand on.

use lsubc_base::{IndexSet, Span, Symbol};
use lsubc_syntax::{FileId, Sources};
use lsubc_typing::{CheckedCommand, CommandId, Program};

/// Why nothing was picked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unselected {
    /// No definition has the name. `defined` lists the names that are defined, in order.
    Name { name: String, defined: Vec<Symbol> },
    /// No term or definition stands on the line.
    Line(u64),
}

/// The commands that `only` stands for. A number is a line of `file`. Anything else is a name, and
/// picks each definition of it, also those that are shadowed or imported.
pub fn select(
    program: &Program,
    sources: &Sources,
    file: FileId,
    only: &str,
) -> Result<Vec<CommandId>, Unselected> {
    let line = only.parse::<u64>().ok();
    let is_picked = |command: &CheckedCommand| match line {
        Some(line) => {
            !command.kind.derivations().is_empty() && covers(sources, command.span, file, line)
        }
        None => names(program, command).any(|name| name.as_str() == only),
    };
    let picked = program.commands.iter().filter(|(_, command)| is_picked(command));
    let picked: Vec<_> = picked.map(|(id, _)| id).collect();
    match line {
        _ if !picked.is_empty() => Ok(picked),
        Some(line) => Err(Unselected::Line(line)),
        None => {
            let defined: IndexSet<_> =
                program.commands.values().flat_map(|command| names(program, command)).collect();
            Err(Unselected::Name { name: only.to_owned(), defined: defined.into_iter().collect() })
        }
    }
}

fn names(program: &Program, command: &CheckedCommand) -> impl Iterator<Item = Symbol> {
    command.kind.definitions().iter().map(|definition| program.bindings[definition.binding].name)
}

fn covers(sources: &Sources, span: Span, file: FileId, line: u64) -> bool {
    let line_at = |offset| u64::from(sources.locate(Span { start: offset, end: offset }).line);
    sources.file_of(span) == Some(file) && (line_at(span.start)..=line_at(span.end)).contains(&line)
}
