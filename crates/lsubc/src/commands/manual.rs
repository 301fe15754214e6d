//! `lsubc completions` and `lsubc man`: the grammar of the command line, for a shell and for `man`.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::arguments::Arguments;
use crate::destination::print;
use crate::outcome::CliError;

pub fn completions(shell: Shell) -> Result<(), CliError> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lsubc", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub fn man() -> Result<(), CliError> {
    let mut page = Vec::new();
    write_page(&mut page).map_err(CliError::Output)?;
    print(&String::from_utf8_lossy(&page))
}

/// One page holds every subcommand. The generator's own list would refer to a separate page for
/// each.
fn write_page(page: &mut dyn Write) -> io::Result<()> {
    let mut lsubc = Arguments::command().disable_help_subcommand(true);
    lsubc.build();
    let man = Man::new(lsubc.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    help_section("DESCRIPTION", &mut lsubc).to_writer(page)?;
    for command in lsubc.get_subcommands_mut() {
        let heading = format!("LSUBC {}", command.get_name().to_uppercase());
        help_section(&heading, command).to_writer(page)?;
    }
    Ok(())
}

/// The help is laid out in columns, so its lines are not filled.
fn help_section(heading: &str, command: &mut Command) -> Roff {
    let help = command.render_long_help().to_string();
    let mut section = Roff::new();
    section.control("SH", [heading]).control("nf", []);
    section.text([roman(help.trim_end())]).control("fi", []);
    section
}
