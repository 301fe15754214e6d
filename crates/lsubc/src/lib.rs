//! The driver and the command line of lsubc. No other crate of the compiler reads a file, prints,
//! or starts a process.
//!
//! ```text
//! files ─lsubc-frontend→ derivations ─back→ native code ─commands→ a run, a file, a listing
//! ```

// The printing macros panic when their stream is closed.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod arguments;
mod back;
mod commands;
mod destination;
mod disk;
mod excerpt;
mod exhaustion;
mod failure;
mod front;
mod host;
mod limits;
mod linker;
mod listing;
mod outcome;
mod questions;
mod repl;
mod report;
mod signals;
mod statistics;

use std::io::{self, Write};
use std::panic;
use std::process::ExitCode;

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use clap::builder::StyledStr;
use clap::{CommandFactory, Parser};

use arguments::Arguments;
use outcome::{CliError, Status};

/// Does what the arguments of this process ask, and gives its exit status.
pub fn main() -> ExitCode {
    panic::set_hook(Box::new(|panic| {
        let description = panic.to_string();
        if exhaustion::is_refusal_of_stack(&description) {
            exhaustion::exit_out_of_memory();
        }
        report::internal_error(&description);
    }));
    let status = dispatch().unwrap_or_else(|error| {
        report::error(&error);
        error.status()
    });
    ExitCode::from(status.code())
}

fn dispatch() -> Result<Status, CliError> {
    // Clap's own printing gives up on a non-blocking stream, so we print the texts that it renders.
    let text = match Arguments::try_parse_from(arguments::with_script_first(
        std::env::args_os().collect(),
    )) {
        Ok(Arguments { command: Some(command) }) => return commands::perform(&command),
        Ok(Arguments { command: None }) => Arguments::command().render_help(),
        Err(misuse) if misuse.use_stderr() => {
            let message = styled_for(&io::stderr(), &misuse.render());
            let _ = lsubc_runtime::standard_error().write_all(message.as_bytes());
            return Ok(Status::UsageOrIo);
        }
        Err(help_or_version) => help_or_version.render(),
    };
    destination::print(&styled_for(&io::stdout(), &text))?;
    Ok(Status::Success)
}

/// The text, with its colours only if the stream should have colour.
fn styled_for(stream: &impl RawStream, text: &StyledStr) -> String {
    let is_plain = AutoStream::choice(stream) == ColorChoice::Never;
    if is_plain { text.to_string() } else { text.ansi().to_string() }
}
