//! How much memory a program's values take, and how much they may.
//!
//! An allocation that the system refuses ends the process with no useful message, so the evaluator
//! keeps its own count and stops first.

use std::cell::Cell;

use lsubc_base::Primitive;
use lsubc_typing::{Operation, Rule};

use crate::text::Text;
use crate::value::{Object, Value};

/// The two counts that an `Rc` keeps before its contents.
const COUNTS: usize = 2 * size_of::<usize>();

thread_local! {
    /// The count is thread-local because `Drop` cannot reach the evaluator, and values never change
    /// threads.
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// The most bytes that a program may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// For its values, and for the threads that wait.
    pub heap: usize,
    /// For the unfinished calls of one thread.
    pub stack: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        // A 32-bit target has only 4 GiB of addresses in all.
        let stack = if usize::BITS > 32 { 1 << 30 } else { 1 << 28 };
        Limits { heap: 4 * stack, stack }
    }
}

impl Limits {
    pub(crate) fn has_room_for(self, bytes: usize) -> bool {
        LIVE_BYTES.get().saturating_add(bytes) <= self.heap
    }
}

pub(crate) fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// A number of bytes that count as live until the charge is dropped. It is a field of what takes
/// them.
#[derive(Default)]
pub(crate) struct Charge(usize);

impl Charge {
    pub(crate) fn new(bytes: usize) -> Charge {
        LIVE_BYTES.set(LIVE_BYTES.get() + bytes);
        Charge(bytes)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.0);
    }
}

/// The size of a `T` behind an `Rc`.
pub(crate) const fn shared_size<T>() -> usize {
    COUNTS + size_of::<T>()
}

/// The bytes of a rule's value, for the rules whose operands decide that size. One such step could
/// exhaust memory, so it is checked in advance.
pub(crate) fn of_operation(rule: &Rule, operands: &[Value]) -> usize {
    match (rule, operands) {
        (
            Rule::Primitive { primitive: Primitive::Concatenate, .. },
            [Value::String(left), Value::String(right)],
        ) => left.len() + right.len(),
        (Rule::Operation { operation: Operation::NewArray, .. }, [size, _]) => {
            usize::try_from(size.integer()).unwrap_or(0).saturating_mul(size_of::<Value>())
        }
        (
            Rule::Operation { operation: Operation::Split, .. },
            [Value::String(separator), Value::String(text)],
        ) => {
            let pieces = text.matches(&separator[..]).count() + 1;
            text.len() + pieces * (shared_size::<Object>() + shared_size::<Text>())
        }
        _ => 0,
    }
}
