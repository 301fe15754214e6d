//! Chooses numbers to spill to the frame in advance, before the register allocator sees them.
//!
//! While the last fields of a huge record are computed, all the earlier ones are live. The register
//! allocator's time grows with the cube of the number of values that are live together across many
//! blocks. So many values could not stay in registers in any case.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lsubc_base::SecondaryMap;
use lsubc_machine::{Block, Function, Instruction, Operation, Value, Word};

/// The most long live ranges that the register allocator is given at any point.
const MOST_AT_ONCE: usize = 64;

/// A live range of at most this many instructions is short, and is never spilled in advance.
const SHORT_RANGE: usize = 32;

/// The values that are spilled in advance, each with its index among their words of the frame.
#[derive(Default)]
pub struct EarlySpills {
    indices: SecondaryMap<Value, Option<usize>>,
    pub count: usize,
}

impl EarlySpills {
    /// A live range is taken to end at its last use in `order`. In a loop that is too early, but
    /// the choice of spills affects only speed.
    pub fn new(function: &Function, order: &[Block]) -> EarlySpills {
        let mut early_spills = EarlySpills::default();
        let mut open = BinaryHeap::new();
        for (value, first, last) in live_ranges(function, order) {
            while open.peek().is_some_and(|&Reverse(end)| end <= first) {
                open.pop();
            }
            if last <= first + SHORT_RANGE {
                continue;
            }
            if open.len() < MOST_AT_ONCE {
                open.push(Reverse(last));
            } else {
                early_spills.indices[value] = Some(early_spills.count);
                early_spills.count += 1;
            }
        }
        early_spills
    }

    pub fn of(&self, value: Value) -> Option<usize> {
        self.indices[value]
    }
}

/// Each number that is not a constant, with the positions of its definition and its last use.
fn live_ranges(
    function: &Function,
    order: &[Block],
) -> impl Iterator<Item = (Value, usize, usize)> {
    let mut definitions = Vec::new();
    let mut last_uses = SecondaryMap::<Value, usize>::new();
    let mut position = 0;
    for data in order.iter().map(|&block| &function.blocks[block]) {
        definitions.extend(data.parameters.iter().map(|&value| (value, position)));
        for instruction in &data.instructions {
            position += 1;
            instruction.each_operand(|value| last_uses[value] = position);
            if !matches!(
                instruction,
                Instruction::Define(_, Operation::Int(_) | Operation::Float(_))
            ) {
                definitions.extend(instruction.results().iter().map(|&value| (value, position)));
            }
        }
        position += 1;
        data.terminator.operands().iter().for_each(|&value| last_uses[value] = position);
    }
    let numbers =
        definitions.into_iter().filter(|&(value, _)| function.values[value] != Word::Pointer);
    numbers.map(move |(value, first)| (value, first, last_uses[value]))
}
