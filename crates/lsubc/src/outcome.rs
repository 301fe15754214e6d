//! The ways in which `lsubc` can end, and the exit status of each.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitStatus;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    Rejected = 1,
    /// Bad usage, or a problem with a file or the linker.
    Trouble = 2,
    Failed = 3,
    /// A fault of the compiler. A panic exits with the same number.
    Fault = 101,
}

impl Status {
    /// For a status whose cause has been shown.
    pub fn into_result(self) -> Result<(), Stop> {
        if self == Status::Success { Ok(()) } else { Err(Stop::Reported(self)) }
    }
}

/// Why a command of `lsubc` could not do its work.
#[derive(Debug)]
pub enum Stop {
    /// The program has errors, and they have been shown.
    Reported(Status),
    Unreadable(PathBuf, io::Error),
    Unwritable(PathBuf, io::Error),
    /// Standard output could not be written.
    Output(io::Error),
    /// Arguments that are each valid, but do not fit together or do not fit the program.
    Misuse(String),
    Terminal(rustyline::error::ReadlineError),
    UnnamedOutput,
    OutputIsInput(PathBuf),
    TemporaryFiles(io::Error),
    NoLinker(String, io::Error),
    LinkerFailed {
        linker: String,
        status: ExitStatus,
        messages: String,
    },
    Codegen(lsubc_codegen::Error),
    /// A verifier refused what a stage made.
    Invalid {
        what: &'static str,
        reason: String,
    },
}

impl Stop {
    pub fn status(&self) -> Status {
        match self {
            Stop::Reported(status) => *status,
            // A reader such as `head` has all that it wants.
            Stop::Output(error) if error.kind() == ErrorKind::BrokenPipe => Status::Success,
            Stop::Codegen(lsubc_codegen::Error::ObjectTooLarge { .. }) => Status::Rejected,
            Stop::Codegen(lsubc_codegen::Error::Cranelift(_)) | Stop::Invalid { .. } => {
                Status::Fault
            }
            _ => Status::Trouble,
        }
    }

    pub fn help(&self) -> Option<&'static str> {
        match self {
            Stop::UnnamedOutput | Stop::OutputIsInput(_) => Some("name the output with `-o`"),
            Stop::TemporaryFiles(_) => Some("set TMPDIR to a folder that can be written"),
            Stop::NoLinker(..) => {
                Some("install a C compiler, or name one in CC; `lsubc run` needs none")
            }
            _ => None,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Reported(_) => write!(f, "the program has errors"),
            Stop::Unreadable(path, error) => {
                write!(f, "cannot read `{}`: {}", path.display(), reason(error))
            }
            Stop::Unwritable(path, error) => {
                write!(f, "cannot write `{}`: {}", path.display(), reason(error))
            }
            Stop::Output(error) => write!(f, "cannot write the output: {}", reason(error)),
            Stop::Misuse(text) => f.write_str(text),
            Stop::Terminal(error) => write!(f, "cannot use the terminal: {error}"),
            Stop::UnnamedOutput => write!(f, "the program has no name to give to the output"),
            Stop::OutputIsInput(path) => {
                write!(f, "the output would overwrite `{}`, a file of the program", path.display())
            }
            Stop::TemporaryFiles(error) => {
                write!(f, "cannot write temporary files: {}", reason(error))
            }
            Stop::NoLinker(linker, error) => {
                write!(f, "cannot start the linker `{linker}`: {}", reason(error))
            }
            Stop::LinkerFailed { linker, status, messages } => {
                write!(f, "the linker `{linker}` failed ({status})")?;
                messages.lines().try_for_each(|line| write!(f, "\n{line}"))
            }
            Stop::Codegen(error) => error.fmt(f),
            Stop::Invalid { what, reason } => write!(f, "{what} is not valid: {reason}"),
        }
    }
}

impl From<lsubc_codegen::Error> for Stop {
    fn from(error: lsubc_codegen::Error) -> Stop {
        Stop::Codegen(error)
    }
}

/// What the system says of an error, without the number that Rust adds.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(&*text, |(words, _)| words).to_owned()
}
