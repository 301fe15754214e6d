//! Assigns a *root slot*, a word of the frame, to each pointer that is live across a call. The
//! collector finds and updates the pointer there.
//!
//! Roots whose live ranges do not overlap share a slot, which keeps the frames of a deep recursion
//! small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lsubc_base::{EntityRef, SecondaryMap};
use lsubc_machine::{Block, Function};

use crate::liveness::{Liveness, Root, Roots};

#[derive(Default)]
pub struct RootSlots {
    indices: SecondaryMap<Root, Option<usize>>,
    pub count: usize,
    /// Whether every root lives in a slot of its own for as long as the frame does. The slots then
    /// start as null, and the collector scans them all.
    pub permanent: bool,
}

impl RootSlots {
    /// Gives every root its own slot, for a function on which the liveness analysis gave up.
    pub fn permanent(roots: &Roots) -> RootSlots {
        let mut root_slots =
            RootSlots { count: roots.count, permanent: true, ..RootSlots::default() };
        (0..roots.count).for_each(|index| root_slots.indices[Root::new(index)] = Some(index));
        root_slots
    }

    /// Shares slots among roots, by a linear scan over their live ranges.
    pub fn shared(
        function: &Function,
        roots: &Roots,
        order: &[Block],
        live: &Liveness,
    ) -> RootSlots {
        let live_ranges = live_ranges(function, roots, order, live);
        let spilling = live.safepoints.values().filter(|safepoint| safepoint.spills);
        let mut spilled: Vec<Root> =
            spilling.flat_map(|point| point.live.iter().copied()).collect();
        spilled.sort_unstable_by_key(|&root| (live_ranges[root.index()].first, root));
        spilled.dedup();

        let mut root_slots = RootSlots::default();
        let mut taken_until = BinaryHeap::new();
        for root in spilled {
            let range = live_ranges[root.index()];
            let root_slot = match taken_until.peek() {
                Some(&Reverse((last, root_slot))) if last < range.first => {
                    taken_until.pop();
                    root_slot
                }
                _ => taken_until.len(),
            };
            taken_until.push(Reverse((range.last, root_slot)));
            root_slots.indices[root] = Some(root_slot);
        }
        RootSlots { count: taken_until.len(), ..root_slots }
    }

    pub fn of(&self, root: Root) -> Option<usize> {
        self.indices[root]
    }
}

/// The first and last positions at which a root is live, with the blocks laid end to end.
#[derive(Clone, Copy)]
struct LiveRange {
    first: usize,
    last: usize,
}

fn live_ranges(
    function: &Function,
    roots: &Roots,
    order: &[Block],
    liveness: &Liveness,
) -> Vec<LiveRange> {
    let mut live_ranges = vec![LiveRange { first: usize::MAX, last: 0 }; roots.count];
    let mut touch = |root: Root, position: usize| {
        let range = &mut live_ranges[root.index()];
        *range = LiveRange { first: range.first.min(position), last: range.last.max(position) };
    };
    let mut position = 0;
    for &block in order {
        let data = &function.blocks[block];
        let at_start = liveness.live_in[block].iter().copied().chain(roots.among(&data.parameters));
        at_start.for_each(|root| touch(root, position));
        // An instruction reads before it writes, so its result may take an operand's slot.
        for instruction in &data.instructions {
            roots.each_read(instruction, |root| touch(root, position + 1));
            roots.each_written(instruction, |root| touch(root, position + 2));
            position += 2;
        }
        let successors = data.successors();
        let at_end = successors.iter().flat_map(|&successor| &liveness.live_in[successor]).copied();
        at_end
            .chain(roots.among(data.terminator.operands()))
            .for_each(|root| touch(root, position));
        position += 1;
    }
    live_ranges
}
