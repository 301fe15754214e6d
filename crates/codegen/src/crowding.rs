//! Finds the numbers that are better kept in the frame than given to the register allocator.
//!
//! Its time grows with the cube of the number of values that are live together across many blocks,
//! as the fields of a huge record are while the later ones are computed. They could not stay in
//! registers in any case.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lsubc_base::SecondaryMap;
use lsubc_machine::{Block, Function, Instruction, Operation, Value, Word};

/// The most long lives that the register allocator is given at any point.
const MOST_AT_ONCE: usize = 64;

/// A life of no more instructions than this is short.
const SHORT_LIFE: usize = 32;

#[derive(Default)]
pub struct Parked {
    indices: SecondaryMap<Value, Option<usize>>,
    pub count: usize,
}

impl Parked {
    /// A life is taken to end at its last use in `order`. That is too early in a loop, but no
    /// choice made here can be wrong.
    pub fn new(function: &Function, order: &[Block]) -> Parked {
        let mut parked = Parked::default();
        let mut open = BinaryHeap::new();
        for (value, first, last) in lives(function, order) {
            while open.peek().is_some_and(|&Reverse(end)| end <= first) {
                open.pop();
            }
            if last <= first + SHORT_LIFE {
                continue;
            }
            if open.len() < MOST_AT_ONCE {
                open.push(Reverse(last));
            } else {
                parked.indices[value] = Some(parked.count);
                parked.count += 1;
            }
        }
        parked
    }

    pub fn of(&self, value: Value) -> Option<usize> {
        self.indices[value]
    }
}

/// Each number that is not a constant, with the positions of its definition and its last use.
fn lives(function: &Function, order: &[Block]) -> impl Iterator<Item = (Value, usize, usize)> {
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
