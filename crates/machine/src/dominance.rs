//! Which blocks are on every path to which, by iterating over the blocks in reverse postorder.

use lsubc_base::SecondaryMap;

use crate::{Block, Function};

/// A block is in two parts, since the edge to its handler leaves from the middle.
#[derive(Clone, Copy)]
pub struct Part {
    pub block: Block,
    /// Whether it is the part from the first instruction that can fail onwards.
    pub late: bool,
}

/// Parts are numbered in reverse postorder here, so a dominator has the smaller number.
pub struct Dominance {
    /// Of the early part of each reachable block. The late part has the next.
    numbers: SecondaryMap<Block, usize>,
    /// Each part's position in a preorder walk of the dominator tree, and the size of its subtree.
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
            let (data, early, late) = (&function.blocks[block], numbers[block], numbers[block] + 1);
            predecessors[late].push(early);
            data.handler().into_iter().for_each(|to| predecessors[numbers[to]].push(early));
            data.terminator
                .targets()
                .into_iter()
                .for_each(|to| predecessors[numbers[to]].push(late));
        }
        Dominance { numbers, subtrees: subtrees(&immediate_dominators(&predecessors)) }
    }

    /// Both are reachable. A part dominates itself.
    pub fn dominates(&self, above: Part, below: Part) -> bool {
        let subtree = |part: Part| self.subtrees[self.numbers[part.block] + usize::from(part.late)];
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
        for part in 1..predecessors.len() {
            // Deepest first, so that the arms of a long `else if` each take one step.
            let known = predecessors[part].iter().rev().filter(|&&from| parents[from] != UNKNOWN);
            let parent = known.copied().reduce(|left, right| ancestor(&parents, left, right));
            let parent = parent.expect("a part follows one of its predecessors");
            changed |= std::mem::replace(&mut parents[part], parent) != parent;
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
    for part in (1..parents.len()).rev() {
        sizes[parents[part]] += sizes[part];
    }
    let mut starts = vec![0; parents.len()];
    let mut next_child = vec![1; parents.len()];
    for part in 1..parents.len() {
        starts[part] = next_child[parents[part]];
        next_child[parents[part]] += sizes[part];
        next_child[part] = starts[part] + 1;
    }
    starts.into_iter().zip(sizes).collect()
}
