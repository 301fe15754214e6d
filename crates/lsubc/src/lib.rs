//! The driver and the command line of lsubc. No other crate of the compiler reads a file, prints,
//! or starts a process.
//!
//! ```text
//! files ─load→ commands ─front→ derivations ─back→ native code ─commands→ a run, a file, a listing
//! ```

// The printing macros panic when their stream is closed.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod arguments;
mod back;
mod commands;
mod destination;
mod excerpt;
mod exhaustion;
mod front;
mod limits;
mod linker;
mod load;
mod outcome;
mod repl;
mod report;
mod signals;
mod statistics;
mod world;

use std::panic;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::Arguments;
use outcome::{Status, Stop};

/// Does what the arguments of this process ask, and gives its exit status.
pub fn main() -> ExitCode {
    panic::set_hook(Box::new(|panic| {
        let description = panic.to_string();
        if exhaustion::is_refusal_of_stack(&description) {
            exhaustion::give_up();
        }
        report::fault(&description);
    }));
    let status = dispatch().unwrap_or_else(|stop| {
        report::stop(&stop);
        stop.status()
    });
    ExitCode::from(status as u8)
}

fn dispatch() -> Result<Status, Stop> {
    match Arguments::try_parse() {
        Ok(Arguments { command: Some(command) }) => return commands::perform(&command),
        Ok(Arguments { command: None }) => Arguments::command().print_help(),
        Err(misuse) if misuse.use_stderr() => {
            let _ = misuse.print();
            return Ok(Status::Trouble);
        }
        Err(help_or_version) => help_or_version.print(),
    }
    .map_err(Stop::Output)?;
    Ok(Status::Success)
}
