//! Why a valid program could not be compiled or loaded.

use std::{fmt, io};

use lsubc_runtime::StartError;
use lsubc_runtime::object::{LARGEST_TAG, MOST_FIELDS};

#[derive(Debug)]
pub enum Error {
    /// An object's tag or number of fields does not fit its header.
    ObjectTooLarge {
        tag: u32,
        fields: usize,
    },
    /// What Cranelift reported: an unsupported host, a limit of its own, or a bug of ours.
    Cranelift(String),
    Start(StartError),
    /// The host forbids a process to run code that it has written, which the JIT must do.
    NoExecutableMemory(io::Error),
}

impl Error {
    pub(crate) fn cranelift(error: impl fmt::Display) -> Error {
        Error::Cranelift(error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::ObjectTooLarge { fields, .. } if *fields > MOST_FIELDS => {
                write!(f, "a value has {fields} fields, and the limit is {MOST_FIELDS}")
            }
            Error::ObjectTooLarge { .. } => {
                write!(f, "the program has more than {LARGEST_TAG} variant labels or functions")
            }
            Error::Cranelift(message) => write!(f, "code generation failed: {message}"),
            Error::Start(error) => error.fmt(f),
            Error::NoExecutableMemory(error) => {
                write!(f, "the system refuses to make memory executable: {error}")
            }
        }
    }
}

impl std::error::Error for Error {}
