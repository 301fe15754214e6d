//! A limit on evaluation, for when the compiler runs a program's code itself.
//!
//! Work on strings and arrays is paid for by size and in advance, so the limit bounds memory too.

use lsubc_typing::{Operation, Rule};

use crate::value::Value;

const BYTES_PER_STEP: usize = 16;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Fuel {
    #[default]
    Unlimited,
    Left(usize),
    /// More was asked for than was left.
    Exhausted,
}

impl Fuel {
    /// Whether there was enough.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        if let Fuel::Left(left) = *self {
            *self = left.checked_sub(steps).map_or(Fuel::Exhausted, Fuel::Left);
        }
        *self != Fuel::Exhausted
    }
}

/// The steps that it takes to go through a value of a ground type.
pub(crate) fn to_read(value: &Value) -> usize {
    match value {
        Value::String(text) => text.len() / BYTES_PER_STEP,
        _ => 0,
    }
}

/// The steps that it takes to make a rule's value from its operands, beyond the first.
pub(crate) fn to_combine(rule: &Rule, operands: &[Value]) -> usize {
    match (rule, operands) {
        (Rule::Primitive { .. }, _) => operands.iter().map(to_read).sum(),
        (Rule::Operation { operation: Operation::NewArray, .. }, [size, _]) => {
            usize::try_from(size.integer()).unwrap_or(0)
        }
        (Rule::Operation { operation: Operation::Split, .. }, [separator, Value::String(text)]) => {
            to_read(separator) + text.len()
        }
        _ => 0,
    }
}
