//! Gives a *home*, a word of the frame, to each root that must wait there during a call.
//!
//! Roots whose lives do not overlap share a home, which keeps the frames of a deep recursion small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lsubc_base::{EntityRef, SecondaryMap};
use lsubc_machine::{Block, Function};

use crate::liveness::{Liveness, Root, Roots};

#[derive(Default)]
pub struct Homes {
    indices: SecondaryMap<Root, Option<usize>>,
    pub count: usize,
    /// Whether every root lives in a home of its own, for as long as the frame does. The homes
    /// then start as null, and the collector scans them all.
    pub permanent: bool,
}

impl Homes {
    /// For a function whose liveness is unknown.
    pub fn permanent(roots: &Roots) -> Homes {
        let mut homes = Homes { count: roots.count, permanent: true, ..Homes::default() };
        (0..roots.count).for_each(|index| homes.indices[Root::new(index)] = Some(index));
        homes
    }

    /// A linear scan over the lives of the roots.
    pub fn shared(function: &Function, roots: &Roots, order: &[Block], live: &Liveness) -> Homes {
        let lives = lives(function, roots, order, live);
        let spilling = live.safepoints.values().filter(|safepoint| safepoint.spills);
        let mut spilled: Vec<Root> =
            spilling.flat_map(|point| point.live.iter().copied()).collect();
        spilled.sort_unstable_by_key(|&root| (lives[root.index()].first, root));
        spilled.dedup();

        let mut homes = Homes::default();
        let mut taken_until = BinaryHeap::new();
        for root in spilled {
            let life = lives[root.index()];
            let home = match taken_until.peek() {
                Some(&Reverse((last, home))) if last < life.first => {
                    taken_until.pop();
                    home
                }
                _ => taken_until.len(),
            };
            taken_until.push(Reverse((life.last, home)));
            homes.indices[root] = Some(home);
        }
        Homes { count: taken_until.len(), ..homes }
    }

    pub fn of(&self, root: Root) -> Option<usize> {
        self.indices[root]
    }
}

/// Positions, with the blocks laid end to end, that enclose every point where a root is live.
#[derive(Clone, Copy)]
struct Life {
    first: usize,
    last: usize,
}

fn lives(function: &Function, roots: &Roots, order: &[Block], liveness: &Liveness) -> Vec<Life> {
    let mut lives = vec![Life { first: usize::MAX, last: 0 }; roots.count];
    let mut touch = |root: Root, position: usize| {
        let life = &mut lives[root.index()];
        *life = Life { first: life.first.min(position), last: life.last.max(position) };
    };
    let mut position = 0;
    for &block in order {
        let data = &function.blocks[block];
        let at_start = liveness.live_in[block].iter().copied().chain(roots.among(&data.parameters));
        at_start.for_each(|root| touch(root, position));
        // An instruction reads before it writes, so its result may take an operand's home.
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
    lives
}
