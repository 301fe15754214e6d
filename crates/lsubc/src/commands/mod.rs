//! The commands of `lsubc`, one to a module.

mod build;
mod check;
mod emit;
mod run;

use std::io::Write;

use crate::arguments::{Command, Input, Optimization};
use crate::front::{self, Checked};
use crate::outcome::{Status, Stop};
use crate::report;

pub fn perform(command: &Command) -> Result<Status, Stop> {
    match command {
        Command::Run(arguments) => return run::run(arguments),
        Command::Build(arguments) => build::build(arguments)?,
        Command::Check(input) => check::check(input)?,
        Command::Emit(arguments) => emit::emit(arguments)?,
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

fn print(text: &str) -> Result<(), Stop> {
    let mut output = lsubc_codegen::standard_output();
    output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(Stop::Output)
}
