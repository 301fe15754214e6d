//! The commands of `lsubc`, one to a module.

mod build;
pub mod check;
mod coherence;
pub mod emit;
mod explain;
mod manual;
mod run;
pub mod subtype;

use std::io;

use lsubc_base::EntityRef;
use lsubc_render::{Document, Unselected};
use lsubc_syntax::{FileId, Sources};
use lsubc_typing::{CommandId, Relation};
use terminal_size::{Width, terminal_size_of};

use crate::arguments::{Command, Format, Input, Optimization};
use crate::destination::write_standard_output;
use crate::front::{self, Checked};
use crate::outcome::{Status, Stop};
use crate::{repl, report};

/// The width of text that is not written to a terminal.
const DEFAULT_WIDTH: usize = 100;

pub fn perform(command: &Command) -> Result<Status, Stop> {
    match command {
        Command::Run(arguments) => return run::run(arguments),
        Command::Build(arguments) => build::build(arguments)?,
        Command::Check(input) => check::check(input)?,
        Command::Emit(arguments) => emit::emit(arguments)?,
        Command::Subtype(arguments) => subtype::subtype(arguments)?,
        Command::Join(types) => subtype::bound(types, Relation::join)?,
        Command::Meet(types) => subtype::bound(types, Relation::meet)?,
        Command::Explain(arguments) => return explain::explain(arguments),
        Command::Coherence(arguments) => return coherence::coherence(arguments),
        Command::Repl(arguments) => repl::repl(arguments)?,
        Command::Completions { shell } => manual::completions(*shell)?,
        Command::Man => manual::man()?,
    }
    Ok(Status::Success)
}

/// Checks a program and does `work` on it. The statistics are shown however that ends.
fn measured<Output>(
    input: &Input,
    wants_statistics: bool,
    work: impl FnOnce(&mut Checked) -> Result<Output, Stop>,
) -> Result<Output, Stop> {
    let mut checked = front::check(input)?;
    checked.statistics.is_wanted = wants_statistics;
    let outcome = work(&mut checked);
    if wants_statistics {
        report::statistics(&checked.sources, &checked.statistics);
    }
    outcome
}

/// For a program whose commands all run, in order, until one fails.
fn whole_program(optimization: Optimization) -> lsubc_optimize::Options {
    lsubc_optimize::Options { optimize: optimization.is_on(), separate_commands: false }
}

/// The commands that `--only` picks, or all of them.
fn select(checked: &Checked, only: Option<&str>) -> Result<Vec<CommandId>, Stop> {
    /// How many of the names that are defined an error lists.
    const MOST_NAMES: usize = 12;
    let Some(only) = only else { return Ok(checked.program.commands.keys().collect()) };
    // The program is read before its imports.
    let main = FileId::new(0);
    lsubc_render::select(&checked.program, &checked.sources, main, only).map_err(|unselected| {
        Stop::Misuse(match unselected {
            Unselected::Line(line) => format!("no term or definition stands on line {line}"),
            Unselected::Name { name, defined } if (1..=MOST_NAMES).contains(&defined.len()) => {
                let names: Vec<_> = defined.iter().map(|name| format!("`{name}`")).collect();
                format!("the program defines no term `{name}`, only {}", names.join(", "))
            }
            Unselected::Name { name, .. } => format!("the program defines no term `{name}`"),
        })
    })
}

fn draw(trees: &Document, sources: &Sources, format: Format) -> String {
    match format {
        Format::Text => trees.text(sources, width()),
        Format::Latex => trees.latex(sources),
        Format::Json => trees.json(sources),
    }
}

pub fn width() -> usize {
    terminal_size_of(io::stdout()).map_or(DEFAULT_WIDTH, |(Width(columns), _)| columns.into())
}

fn print(text: &str) -> Result<(), Stop> {
    write_standard_output(text.as_bytes())
}
