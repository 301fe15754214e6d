//! `lsubc check`: prints the type of each definition and term.

use crate::arguments::Input;
use crate::destination::print;
use crate::outcome::CliError;
use crate::{front, listing};

pub fn check(input: &Input) -> Result<(), CliError> {
    let program = front::check_and_report(input)?.program;
    let lines = program.own_commands().map(|command| listing::types(&program, command));
    print(&lines.collect::<String>())
}
