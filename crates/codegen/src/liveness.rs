//! Liveness analysis for *roots*, the pointers into the heap. It finds the roots that a function
//! still needs at each *safepoint*, an instruction during which the collector may run.
//!
//! `cranelift-frontend` can work this out too, but it treats all calls alike: one in a cold block
//! keeps a pointer in memory for its whole life. Here the slow path of an allocation costs the
//! fast path nothing.

use std::collections::BTreeSet;

use lsubc_base::{EntityRef, HashMap, SecondaryMap, handle};
use lsubc_machine::{Block, Function, Instruction, Operation, Slot, Value, Word};
use lsubc_runtime::context::SAVED_POINTERS;
use lsubc_runtime::object::field_offset;

handle!(
    /// A value or slot that may point into the heap.
    pub Root,
    "root"
);

/// Consecutive allocations share one check of the heap limit, up to this many bytes in all.
const LARGEST_BATCH: usize = 2048;

/// The analysis gives up after this many steps, and this many more for each instruction.
const BASE_BUDGET: usize = 20_000;
const BUDGET_PER_INSTRUCTION: usize = 100;

/// The roots of a function, numbered.
#[derive(Default)]
pub struct Roots {
    values: SecondaryMap<Value, Option<Root>>,
    slots: SecondaryMap<Slot, Option<Root>>,
    pub count: usize,
}

impl Roots {
    pub fn new(function: &Function) -> Roots {
        let mut roots = Roots::default();
        for data in function.blocks.values() {
            let movable = data.instructions.iter().filter(|instruction| !is_static(instruction));
            for &value in data.parameters.iter().chain(movable.flat_map(Instruction::results)) {
                roots.values[value] = roots.next(function.values[value]);
            }
        }
        for (slot, &word) in &function.slots {
            roots.slots[slot] = roots.next(word);
        }
        roots
    }

    fn next(&mut self, word: Word) -> Option<Root> {
        (word == Word::Pointer).then(|| {
            self.count += 1;
            Root::new(self.count - 1)
        })
    }

    pub fn of_value(&self, value: Value) -> Option<Root> {
        self.values[value]
    }

    pub fn of_slot(&self, slot: Slot) -> Option<Root> {
        self.slots[slot]
    }

    pub fn among(&self, values: &[Value]) -> impl Iterator<Item = Root> {
        values.iter().filter_map(|&value| self.values[value])
    }

    pub fn each_read(&self, instruction: &Instruction, mut visit: impl FnMut(Root)) {
        instruction.each_operand(|value| self.values[value].into_iter().for_each(&mut visit));
        if let Instruction::Define(_, Operation::Slot(slot)) = *instruction {
            self.slots[slot].into_iter().for_each(visit);
        }
    }

    pub fn each_written(&self, instruction: &Instruction, mut visit: impl FnMut(Root)) {
        self.among(instruction.results()).for_each(&mut visit);
        if let Instruction::SetSlot(slot, _) = *instruction {
            self.slots[slot].into_iter().for_each(visit);
        }
    }
}

fn is_static(instruction: &Instruction) -> bool {
    use Operation::{Constant, Null, String};
    matches!(instruction, Instruction::Define(_, Null | String(_) | Constant { .. }))
}

fn calls_collector(instruction: &Instruction) -> bool {
    match instruction {
        Instruction::Call { .. } | Instruction::Define(_, Operation::NewArray { .. }) => true,
        Instruction::Service { service, .. } => service.allocates(),
        _ => false,
    }
}

/// For each instruction, the bytes that it reserves in the nursery. The first allocation of a batch
/// reserves for the whole batch, and the others reserve nothing.
pub fn reservations(instructions: &[Instruction]) -> Vec<usize> {
    let mut reservations = vec![0; instructions.len()];
    let mut batch = None;
    for (index, instruction) in instructions.iter().enumerate() {
        if let Instruction::Define(_, Operation::Allocate { fields, .. }) = instruction {
            let bytes = field_offset(fields.len());
            let first = batch.filter(|&first| reservations[first] + bytes <= LARGEST_BATCH);
            reservations[*batch.insert(first.unwrap_or(index))] += bytes;
        } else if calls_collector(instruction) {
            batch = None;
        }
    }
    reservations
}

/// An instruction during which the collector may run.
#[derive(Default)]
pub struct Safepoint {
    pub live: Vec<Root>,
    /// Whether the live roots must be in the frame. If not, they may stay in registers.
    pub spills: bool,
}

#[derive(Default)]
pub struct Liveness {
    /// The roots that are live at the start of each block, apart from its parameters.
    pub live_in: SecondaryMap<Block, Vec<Root>>,
    /// The safepoints, keyed by block and by the index of the instruction.
    pub safepoints: HashMap<(Block, usize), Safepoint>,
}

impl Liveness {
    /// Returns `None` if so many roots are live at so many points that the result would not be of
    /// linear size.
    pub fn new(function: &Function, roots: &Roots, order: &[Block]) -> Option<Liveness> {
        let size: usize = function.blocks.values().map(|data| 1 + data.instructions.len()).sum();
        let budget = BASE_BUDGET + BUDGET_PER_INSTRUCTION * size;
        let mut analysis = Analysis { function, roots, budget, result: Liveness::default() };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in order.iter().rev() {
                let live = analysis.walk_back(block)?;
                // The sets only grow.
                changed |= live.len() != analysis.result.live_in[block].len();
                analysis.result.live_in[block] = live;
            }
        }
        Some(analysis.result)
    }
}

struct Analysis<'a> {
    function: &'a Function,
    roots: &'a Roots,
    budget: usize,
    result: Liveness,
}

impl Analysis<'_> {
    /// What is live at the start of `block`, by what is known so far of its successors.
    fn walk_back(&mut self, block: Block) -> Option<Vec<Root>> {
        let data = &self.function.blocks[block];
        let (handler, reservations) = (data.handler(), reservations(&data.instructions));
        let mut live: BTreeSet<Root> = self.roots.among(data.terminator.operands()).collect();
        let failure = handler.filter(|_| data.terminator.fails());
        for target in data.terminator.targets().into_iter().chain(failure) {
            self.flow_from(target, &mut live)?;
        }
        for (index, instruction) in data.instructions.iter().enumerate().rev() {
            self.roots.each_written(instruction, |root| _ = live.remove(&root));
            if let Some(handler) = handler.filter(|_| instruction.can_fail()) {
                self.flow_from(handler, &mut live)?;
            }
            // A callee keeps its own arguments alive, so they are not roots of the call. An
            // allocation stores its fields after collecting, so they are.
            if calls_collector(instruction) {
                self.record((block, index), &live, true)?;
            }
            self.roots.each_read(instruction, |root| _ = live.insert(root));
            if reservations[index] > 0 {
                self.record((block, index), &live, live.len() > SAVED_POINTERS)?;
            }
        }
        self.roots.among(&data.parameters).for_each(|root| _ = live.remove(&root));
        Some(live.into_iter().collect())
    }

    fn flow_from(&mut self, target: Block, live: &mut BTreeSet<Root>) -> Option<()> {
        live.extend(&self.result.live_in[target]);
        self.spend(self.result.live_in[target].len())
    }

    fn record(&mut self, at: (Block, usize), live: &BTreeSet<Root>, spills: bool) -> Option<()> {
        self.result
            .safepoints
            .insert(at, Safepoint { live: live.iter().copied().collect(), spills });
        self.spend(live.len())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(steps)?;
        Some(())
    }
}
