//! Which blocks are on every path to which, by iterating over the blocks in reverse postorder.

use lsubc_base::SecondaryMap;

use crate::{Block, Function};

/// Blocks are numbered in reverse postorder here, so a dominator has the smaller number.
pub struct Dominance {
    numbers: SecondaryMap<Block, Option<usize>>,
    /// Each block's position in a preorder walk of the dominator tree, and the size of its subtree.
    subtrees: Vec<(usize, usize)>,
}

impl Dominance {
    pub fn new(function: &Function, order: &[Block]) -> Dominance {
        let mut numbers = SecondaryMap::new();
        for (number, &block) in order.iter().enumerate() {
            numbers[block] = Some(number);
        }
        let mut predecessors = vec![Vec::new(); order.len()];
        for (number, &block) in order.iter().enumerate() {
            let successors = function.blocks[block].successors();
            for successor in successors.into_iter().filter_map(|successor| numbers[successor]) {
                predecessors[successor].push(number);
            }
        }
        Dominance { numbers, subtrees: subtrees(&immediate_dominators(&predecessors)) }
    }

    pub fn strictly_dominates(&self, above: Block, below: Block) -> bool {
        let (Some(above), Some(below)) = (self.numbers[above], self.numbers[below]) else {
            return false;
        };
        let (start, size) = self.subtrees[above];
        (start + 1..start + size).contains(&self.subtrees[below].0)
    }
}

fn immediate_dominators(predecessors: &[Vec<usize>]) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut parents = vec![UNKNOWN; predecessors.len()];
    parents[0] = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in 1..predecessors.len() {
            // Deepest first, so that the arms of a long `else if` each take one step.
            let known = predecessors[block].iter().rev().filter(|&&from| parents[from] != UNKNOWN);
            let parent = known.copied().reduce(|left, right| ancestor(&parents, left, right));
            let parent = parent.expect("a block follows one of its predecessors");
            changed |= std::mem::replace(&mut parents[block], parent) != parent;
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
    for block in (1..parents.len()).rev() {
        sizes[parents[block]] += sizes[block];
    }
    let mut starts = vec![0; parents.len()];
    let mut next_child = vec![1; parents.len()];
    for block in 1..parents.len() {
        starts[block] = next_child[parents[block]];
        next_child[parents[block]] += sizes[block];
        next_child[block] = starts[block] + 1;
    }
    starts.into_iter().zip(sizes).collect()
}
