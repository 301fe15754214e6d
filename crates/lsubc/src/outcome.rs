//! The ways in which `lsubc` can end, and their exit statuses.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitStatus;

use lsubc_frontend::unstable::{Verdict, describe_io_error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success,
    /// The program has an error, or the answer to a question is no.
    Rejected,
    /// Bad usage, or a problem with a file or the linker.
    UsageOrIo,
    /// The program failed while it ran.
    RunFailed,
    /// A bug in the compiler. A panic exits with the same number.
    InternalError,
    /// The program called `exit`.
    Chosen(u8),
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Status::Success => 0,
            Status::Rejected => 1,
            Status::UsageOrIo => 2,
            Status::RunFailed => 3,
            Status::InternalError => 101,
            Status::Chosen(code) => code,
        }
    }

    /// Turns any status but success into an error. The caller must have shown its cause already.
    pub fn into_result(self) -> Result<(), CliError> {
        if self == Status::Success { Ok(()) } else { Err(CliError::Reported(self)) }
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Accepted => Status::Success,
            Verdict::Rejected => Status::Rejected,
            Verdict::MissingFile => Status::UsageOrIo,
        }
    }
}

/// Why a subcommand of `lsubc` could not do its work.
#[derive(Debug)]
pub enum CliError {
    /// The cause has been shown already, so only the exit status is left to give.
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

impl CliError {
    pub fn status(&self) -> Status {
        match self {
            CliError::Reported(status) => *status,
            // A reader such as `head` has all that it wants.
            CliError::Output(error) if error.kind() == ErrorKind::BrokenPipe => Status::Success,
            CliError::Codegen(lsubc_codegen::Error::ObjectTooLarge { .. }) => Status::Rejected,
            CliError::Codegen(lsubc_codegen::Error::Cranelift(_)) | CliError::Invalid { .. } => {
                Status::InternalError
            }
            _ => Status::UsageOrIo,
        }
    }

    pub fn help(&self) -> Option<&'static str> {
        match self {
            CliError::UnnamedOutput | CliError::OutputIsInput(_) => {
                Some("name the output with `-o`")
            }
            CliError::TemporaryFiles(_) => Some("set TMPDIR to a folder that can be written"),
            CliError::NoLinker(..) => {
                Some("install a C compiler, or name one in CC; `lsubc run` needs none")
            }
            CliError::Codegen(lsubc_codegen::Error::NoExecutableMemory(_)) => {
                Some("use `lsubc run --interpret`, or make an executable with `lsubc build`")
            }
            _ => None,
        }
    }
}

impl fmt::Display for CliError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CliError::Reported(_) => write!(f, "the program has errors"),
            CliError::Unreadable(path, error) => {
                write!(f, "cannot read `{}`: {}", path.display(), describe_io_error(error))
            }
            CliError::Unwritable(path, error) => {
                write!(f, "cannot write `{}`: {}", path.display(), describe_io_error(error))
            }
            CliError::Output(error) => {
                write!(f, "cannot write the output: {}", describe_io_error(error))
            }
            CliError::Misuse(text) => f.write_str(text),
            CliError::Terminal(error) => write!(f, "cannot use the terminal: {error}"),
            CliError::UnnamedOutput => write!(f, "the program has no name to give to the output"),
            CliError::OutputIsInput(path) => {
                write!(f, "the output would overwrite `{}`, a file of the program", path.display())
            }
            CliError::TemporaryFiles(error) => {
                write!(f, "cannot write temporary files: {}", describe_io_error(error))
            }
            CliError::NoLinker(linker, error) => {
                write!(f, "cannot start the linker `{linker}`: {}", describe_io_error(error))
            }
            CliError::LinkerFailed { linker, status, messages } => {
                write!(f, "the linker `{linker}` failed ({status})")?;
                messages.lines().try_for_each(|line| write!(f, "\n{line}"))
            }
            CliError::Codegen(error) => error.fmt(f),
            CliError::Invalid { what, reason } => write!(f, "{what} is not valid: {reason}"),
        }
    }
}

impl From<lsubc_codegen::Error> for CliError {
    fn from(error: lsubc_codegen::Error) -> CliError {
        CliError::Codegen(error)
    }
}
