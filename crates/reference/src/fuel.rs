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
    /// Takes some steps, and says whether that many were left.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        if let Fuel::Left(left) = *self {
            *self = left.checked_sub(steps).map_or(Fuel::Exhausted, Fuel::Left);
        }
        *self != Fuel::Exhausted
    }
}

/// The fuel for reading all of a value of a ground type.
pub(crate) fn of_reading(value: &Value) -> usize {
    if let Value::String(text) = value { text.len() / BYTES_PER_STEP } else { 0 }
}

/// The fuel for making a rule's value from its operands, on top of the one step that every rule
/// costs.
pub(crate) fn of_operation(rule: &Rule, operands: &[Value]) -> usize {
    match (rule, operands) {
        (Rule::Primitive { .. }, _) => operands.iter().map(of_reading).sum(),
        (Rule::Operation { operation: Operation::NewArray, .. }, [size, _]) => {
            usize::try_from(size.integer()).unwrap_or(0)
        }
        (Rule::Operation { operation: Operation::Split, .. }, [separator, Value::String(text)]) => {
            of_reading(separator) + text.len()
        }
        _ => 0,
    }
}
