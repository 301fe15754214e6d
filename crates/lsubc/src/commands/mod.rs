//! The subcommands of `lsubc`, each in a module of its own.

mod build;
mod check;
mod coherence;
mod emit;
mod explain;
mod manual;
mod run;
mod subtype;

use lsubc_base::EntityRef;
use lsubc_frontend::unstable::{Bound, CoherenceCheck};
use lsubc_render::Unselected;
use lsubc_syntax::FileId;
use lsubc_typing::CommandId;

use crate::arguments::{Input, Optimization, Subcommand};
use crate::front::{self, Checked};
use crate::outcome::{CliError, Status};
use crate::{repl, report};

pub fn perform(command: &Subcommand) -> Result<Status, CliError> {
    match command {
        Subcommand::Run(arguments) => return run::run(arguments),
        Subcommand::Build(arguments) => build::build(arguments)?,
        Subcommand::Check(input) => check::check(input)?,
        Subcommand::Emit(arguments) => emit::emit(arguments)?,
        Subcommand::Subtype(arguments) => subtype::subtype(arguments)?,
        Subcommand::Join(types) => subtype::bound(Bound::Join, types)?,
        Subcommand::Meet(types) => subtype::bound(Bound::Meet, types)?,
        Subcommand::Explain(arguments) => return explain::explain(arguments),
        Subcommand::Coherence(arguments) => return coherence::coherence(arguments),
        Subcommand::Repl(arguments) => repl::repl(arguments)?,
        Subcommand::Completions { shell } => manual::completions(*shell)?,
        Subcommand::Man => manual::man()?,
    }
    Ok(Status::Success)
}

/// Checks a program and does `work` on it. If they are wanted, the statistics are shown even when
/// the work fails.
fn check_with_statistics<Output>(
    input: &Input,
    wants_statistics: bool,
    work: impl FnOnce(&mut Checked) -> Result<Output, CliError>,
) -> Result<Output, CliError> {
    let mut checked = front::check(input, CoherenceCheck::Enforce)?;
    checked.statistics.is_wanted = wants_statistics;
    let outcome = work(&mut checked);
    if wants_statistics {
        report::statistics(&checked.sources, &checked.statistics);
    }
    outcome
}

/// The options for a program whose commands all run, in order, until one fails.
fn whole_program_options(optimization: Optimization) -> lsubc_optimize::Options {
    lsubc_optimize::Options { optimize: optimization.is_on(), separate_commands: false }
}

/// The commands that `--only` picks, or all but those of the standard library.
fn select(checked: &Checked, only: Option<&str>) -> Result<Vec<CommandId>, CliError> {
    /// The most defined names that the error lists.
    const MOST_NAMES: usize = 12;
    let Some(only) = only else { return Ok(checked.program.own_commands().collect()) };
    // The main file is the first, because it is read before its imports.
    let main = FileId::new(0);
    lsubc_render::select(&checked.program, &checked.sources, main, only).map_err(|unselected| {
        CliError::Misuse(match unselected {
            Unselected::Line(line) => format!("no term or definition stands on line {line}"),
            Unselected::Name { name, defined } if (1..=MOST_NAMES).contains(&defined.len()) => {
                let names: Vec<_> = defined.iter().map(|name| format!("`{name}`")).collect();
                format!("the program defines no term `{name}`, only {}", names.join(", "))
            }
            Unselected::Name { name, .. } => format!("the program defines no term `{name}`"),
        })
    })
}
