//! The recent results of declared coercions.
//!
//! The evaluator converts a value each time that it is used. If `coerce Pos <: Nat` uses `unwrap p`
//! twice, converting `Pos (Pos (… 1))` would then take exponential time. A coercion has no effects,
//! so its result can be remembered instead.
//!
//! The results cannot be kept inside the values: a result may hold the value that it was made from,
//! and such a cycle would never be freed. They are kept in a table that is swept whenever memory
//! has grown by a fraction, so that it never takes much more than the program does. A result that
//! took n conversions to compute stays for the next n, so to compute it again costs no more than
//! they did.

use std::rc::Rc;

use lsubc_base::HashMap;
use lsubc_typing::AxiomId;

use crate::memory::{Charge, Limits, live_bytes};
use crate::value::Value;

/// Memory may always grow by this many bytes between sweeps, if the heap has four times that to
/// spare.
const LEAST_GROWTH: usize = 1 << 18;

/// An axiom, and the bits or the address of a value of its lower type.
type Key = (AxiomId, u64);

struct Entry {
    /// It is held so that no other value can take its address.
    _operand: Value,
    result: Value,
    /// The time until which it is worth keeping.
    expiry: usize,
    _charge: Charge,
}

#[derive(Default)]
pub(crate) struct Memo {
    entries: HashMap<Key, Entry>,
    /// Time is counted in conversions.
    now: usize,
    last_sweep: usize,
    /// The number of live bytes at which the next sweep is made.
    threshold: usize,
}

impl Memo {
    pub(crate) fn now(&self) -> usize {
        self.now
    }

    pub(crate) fn recall(&self, axiom: AxiomId, operand: &Value) -> Option<Value> {
        self.entries.get(&key(axiom, operand)).map(|entry| entry.result.clone())
    }

    /// `start` is the time at which the conversion began.
    pub(crate) fn remember(
        &mut self,
        axiom: AxiomId,
        [operand, result]: [Value; 2],
        start: usize,
        limits: Limits,
    ) {
        if live_bytes() >= self.threshold {
            self.entries.retain(|_, entry| entry.expiry > self.last_sweep);
            self.last_sweep = self.now;
            let live = live_bytes();
            let spare = limits.heap.saturating_sub(live);
            self.threshold = live + (live / 4 + LEAST_GROWTH).min(spare / 4);
        }
        self.now += 1;
        // The table may be half empty.
        let (expiry, _charge) =
            (self.now + (self.now - start), Charge::new(2 * size_of::<(Key, Entry)>()));
        self.entries
            .insert(key(axiom, &operand), Entry { _operand: operand, result, expiry, _charge });
    }
}

fn key(axiom: AxiomId, operand: &Value) -> Key {
    let identity = match operand {
        Value::Unit => 0,
        &Value::Bool(truth) => truth.into(),
        Value::Nat(number) | Value::Int(number) => number.cast_unsigned(),
        Value::Float(number) => number.to_bits(),
        Value::String(text) => Rc::as_ptr(text).addr() as u64,
        Value::Object(object) => Rc::as_ptr(object).addr() as u64,
    };
    (axiom, identity)
}
