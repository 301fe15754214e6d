//! Why a running program fails. Every way of running a program words a failure from here.

use std::fmt;

use crate::Symbol;

/// A failure that the nearest `try` catches.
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
        }
    }
}
