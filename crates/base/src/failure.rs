//! Why a running program fails. Every evaluator and the compiled code take their wording from here.

use std::fmt::{self, Display};

use crate::{MOST_DECIMALS, Symbol};

/// How many characters of a value a failure shows. The rest becomes `…`.
pub const LONGEST_DESCRIPTION: usize = 160;

/// The most steps that computing the text of an uncaught `error` may take. Without a limit, an
/// `error t` whose `t` loops would keep the program from ever reporting the failure.
pub const MOST_STEPS_OF_TEXT: usize = 5_000_000;

/// The nearest `try` catches a failure, unless it is a deadlock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    /// The term `error`.
    Error,
    /// The command `error;`, which files of examples use to show what `error` does.
    ErrorCommand,
    Overflow,
    DivisionByZero,
    /// `floor` of a NaN, or of a number that no `Int` holds.
    FloorOutOfRange,
    /// The same, of `ceil`, `round` or `truncate`.
    RoundingOutOfRange,
    NegativeShift,
    /// A number of decimals that `floatToFixed` does not take.
    Decimals,
    ExitStatus,
    /// The details of these two are the path and the cause.
    ReadFile,
    WriteFile,
    /// The use of a name that was only assumed, by `x : T;`.
    Assumption(Symbol),
    Inert,
    /// `head` or `tail` of the empty list.
    EmptyList,
    Index,
    NegativeSize,
    /// A position past the end of a string, or a slice that ends before it starts.
    TextIndex,
    NotAnInt,
    NotAFloat,
    NotACharacter,
    /// The value is refused by the `where` predicate of this nominal type.
    Refinement(Symbol),
    /// A failed cast to this type.
    Cast(Symbol),
    /// No thread is ready. A deadlock is uncatchable, and is reported at the main thread's `recv`.
    Deadlock,
}

impl Failure {
    /// The message with the values at fault, as in `array index out of range: index 5, length 2`.
    pub fn with_details(self, details: &[impl Display]) -> String {
        match (self, details) {
            (Failure::Cast(_), [value]) => format!("{self}: the value is {value}"),
            (Failure::DivisionByZero, [dividend]) => format!("{self}: the dividend is {dividend}"),
            (Failure::ReadFile | Failure::WriteFile, [path, cause]) => {
                format!("{self} {path}: {cause}")
            }
            (_, [value]) => format!("{self}: {value}"),
            (_, [index, length]) => format!("{self}: index {index}, length {length}"),
            (_, [from, to, length]) => format!("{self}: from {from} to {to}, length {length}"),
            _ => self.to_string(),
        }
    }

    /// The message for when the code that describes the value at fault was stopped early. `start`
    /// is what that code had written.
    pub fn with_unfinished_detail(self, start: impl Display) -> String {
        if self != Failure::Error {
            return self.with_details(&[format!("{start}…")]);
        }
        format!("{self} (its text is not shown: it fails, has an effect or takes too long)")
    }

    /// Whether the failure is typical of a file of separate examples, whose later commands are
    /// still worth running.
    pub fn suggests_keep_going(self) -> bool {
        matches!(self, Failure::Assumption(_) | Failure::ErrorCommand)
    }
}

/// The start of a text, and `…` if it has more than [`LONGEST_DESCRIPTION`] characters.
pub fn abridge(text: &str) -> String {
    match text.char_indices().nth(LONGEST_DESCRIPTION) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Error | Failure::ErrorCommand => {
                write!(f, "`error` was raised, and no `try` caught it")
            }
            Failure::Overflow => write!(f, "integer overflow"),
            Failure::DivisionByZero => write!(f, "integer division by zero"),
            Failure::FloorOutOfRange => write!(f, "the floor of this number is not an Int"),
            Failure::RoundingOutOfRange => write!(f, "this number does not round to an Int"),
            Failure::NegativeShift => write!(f, "a shift cannot be by a negative number of bits"),
            Failure::Decimals => {
                write!(f, "the number of decimals must be from 0 to {MOST_DECIMALS}")
            }
            Failure::ExitStatus => write!(f, "an exit status must be from 0 to 255"),
            Failure::ReadFile => write!(f, "cannot read the file"),
            Failure::WriteFile => write!(f, "cannot write the file"),
            Failure::Assumption(name) => write!(f, "`{name}` is only assumed, so it has no value"),
            Failure::Inert => write!(f, "an `inert` term has no value"),
            Failure::EmptyList => write!(f, "the empty list has no head or tail"),
            Failure::Index => write!(f, "array index out of range"),
            Failure::NegativeSize => write!(f, "the size of an array cannot be negative"),
            Failure::TextIndex => write!(f, "string index out of range"),
            Failure::NotAnInt => write!(f, "this text does not spell an Int"),
            Failure::NotAFloat => write!(f, "this text does not spell a Float"),
            Failure::NotACharacter => write!(f, "no character has this code"),
            Failure::Refinement(name) => write!(f, "this value fails the `where` of {name}"),
            Failure::Cast(ty) => write!(f, "the cast to {ty} failed"),
            Failure::Deadlock => write!(f, "deadlock: every thread is waiting to receive"),
        }
    }
}

/// The system's words for an error, without the error number that Rust adds.
pub fn describe_io_error(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(&*text, |(words, _)| words).to_owned()
}
