//! The dominator tree, computed by iterating over the blocks in reverse postorder. A block
//! dominates another if it is on every path to that block.

use lsubc_base::SecondaryMap;

use crate::{Block, Function};

/// Half of a block. The edge to a handler leaves from the middle of a block, so a value that is
/// defined after the first instruction that can fail does not reach the handler.
#[derive(Clone, Copy)]
pub struct BlockHalf {
    pub block: Block,
    /// Whether this is the half after the first instruction that can fail.
    pub is_second: bool,
}

/// Halves are numbered in reverse postorder here, so a dominator has the smaller number.
pub struct Dominance {
    /// The number of the first half of each reachable block. The second half has the next number.
    numbers: SecondaryMap<Block, usize>,
    /// Each half's position in a preorder walk of the dominator tree, and the size of its subtree.
    subtrees: Vec<(usize, usize)>,
}

impl Dominance {
    pub fn new(function: &Function, order: &[Block]) -> Dominance {
        let mut numbers = SecondaryMap::new();
        for (index, &block) in order.iter().enumerate() {
            numbers[block] = 2 * index;
        }
        let mut predecessors = vec![Vec::new(); 2 * order.len()];
        for &block in order {
            let (data, first, second) =
                (&function.blocks[block], numbers[block], numbers[block] + 1);
            predecessors[second].push(first);
            data.handler().into_iter().for_each(|to| predecessors[numbers[to]].push(first));
            data.terminator
                .targets()
                .into_iter()
                .for_each(|to| predecessors[numbers[to]].push(second));
        }
        Dominance { numbers, subtrees: subtrees(&immediate_dominators(&predecessors)) }
    }

    /// Both halves must be reachable. A half dominates itself.
    pub fn dominates(&self, above: BlockHalf, below: BlockHalf) -> bool {
        let subtree =
            |half: BlockHalf| self.subtrees[self.numbers[half.block] + usize::from(half.is_second)];
        let (start, size) = subtree(above);
        (start..start + size).contains(&subtree(below).0)
    }
}

fn immediate_dominators(predecessors: &[Vec<usize>]) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut parents = vec![UNKNOWN; predecessors.len()];
    parents[0] = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for half in 1..predecessors.len() {
            // Deepest first, so that the arms of a long `else if` each take one step.
            let known = predecessors[half].iter().rev().filter(|&&from| parents[from] != UNKNOWN);
            let parent = known.copied().reduce(|left, right| ancestor(&parents, left, right));
            let parent = parent.expect("a part follows one of its predecessors");
            changed |= std::mem::replace(&mut parents[half], parent) != parent;
        }
    }
    parents
}

fn ancestor(parents: &[usize], mut left: usize, mut right: usize) -> usize {
    while left != right {
        if left > right {
            left = parents[left];
        } else {
            right = parents[right];
        }
    }
    left
}

fn subtrees(parents: &[usize]) -> Vec<(usize, usize)> {
    let mut sizes = vec![1; parents.len()];
    for half in (1..parents.len()).rev() {
        sizes[parents[half]] += sizes[half];
    }
    let mut starts = vec![0; parents.len()];
    let mut next_child = vec![1; parents.len()];
    for half in 1..parents.len() {
        starts[half] = next_child[parents[half]];
        next_child[parents[half]] += sizes[half];
        next_child[half] = starts[half] + 1;
    }
    starts.into_iter().zip(sizes).collect()
}
