//! Why a running program fails. Every way of running a program words a failure from here.

use std::fmt;

use crate::Symbol;

/// How many characters of a value a failed cast shows. The rest becomes `…`.
pub const LONGEST_DESCRIPTION: usize = 160;

/// The nearest `try` catches a failure, unless it is a deadlock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    /// The term `error`.
    Error,
    Overflow,
    DivisionByZero,
    /// `floor` of a NaN, or of a number that no `Int` holds.
    FloorOutOfRange,
    /// The use of a name that was only assumed, by `x : T;`.
    Assumption(Symbol),
    Inert,
    /// `head` or `tail` of the empty list.
    EmptyList,
    /// The index and the length follow in the message, as `: index 5, length 2`.
    Index,
    NegativeSize,
    /// A position past the end of a string, or a slice that ends before it starts.
    TextIndex,
    NotAnInt,
    NotAFloat,
    NotACharacter,
    /// The value is refused by the `where` of this nominal type.
    Refinement(Symbol),
    /// A failed cast to this type. A description of the value follows in the message.
    Cast(Symbol),
    /// No thread is ready. It is uncatchable, and is reported at the main thread's `recv`.
    Deadlock,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Error => write!(f, "`error` was raised, and no `try` caught it"),
            Failure::Overflow => write!(f, "integer overflow"),
            Failure::DivisionByZero => write!(f, "integer division by zero"),
            Failure::FloorOutOfRange => write!(f, "the floor of this number is not an Int"),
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
            Failure::Cast(ty) => write!(f, "the cast to {ty} failed: the value is "),
            Failure::Deadlock => write!(f, "deadlock: every thread is waiting to receive"),
        }
    }
}
