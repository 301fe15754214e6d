//! Hash-consing for regular trees, which are the infinite trees that a finite graph unfolds to.
//!
//! `Rec X. Nat -> X` and `Nat -> Rec Y. Nat -> Nat -> Y` are different graphs and the same tree.
//! [`RegularTrees`] maps both to one *representative*: the first node with that tree that it was
//! shown. So equality of recursive types is a comparison of two ids, as it is for finite types.
//!
//! A graph is shown to it bottom-up, one strongly connected component at a time. A node that is on
//! no cycle is looked up by its label and the representatives of its parts. A cycle is minimised
//! like a finite automaton, together with the few known cycles that it could equal.

mod partition;

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::{EntityRef, HashMap, HashSet, IndexMap};

/// A constructor applied to its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node<Id, Label> {
    /// All that tells the node from others, apart from its parts.
    pub label: Label,
    pub parts: Vec<Id>,
    /// Whether the order of the parts matters.
    pub is_ordered: bool,
}

impl<Id: Copy + Ord, Label: Clone> Node<Id, Label> {
    /// The node with other parts, which are sorted if their order does not matter.
    fn with_parts(&self, parts: impl Iterator<Item = Id>) -> Self {
        let mut parts: Vec<Id> = parts.collect();
        if !self.is_ordered {
            parts.sort();
        }
        Node { label: self.label.clone(), parts, is_ordered: self.is_ordered }
    }
}

type Graph<Id, Label> = IndexMap<Id, Node<Id, Label>>;

#[derive(Clone, Debug)]
pub struct RegularTrees<Id, Label> {
    /// Each representative, under its node. The parts of that node are representatives too.
    representatives: HashMap<Node<Id, Label>, Id>,
    /// The cycles of representatives, each after those that it reaches.
    cycles: Vec<Graph<Id, Label>>,
    /// For a representative that is on a cycle, the position of that cycle.
    cycle_of: HashMap<Id, usize>,
    by_fingerprint: HashMap<u64, Vec<usize>>,
}

impl<Id, Label> Default for RegularTrees<Id, Label> {
    fn default() -> Self {
        let (representatives, cycles, cycle_of, by_fingerprint) = Default::default();
        RegularTrees { representatives, cycles, cycle_of, by_fingerprint }
    }
}

impl<Id: EntityRef + Hash + Ord, Label: Clone + Eq + Hash> RegularTrees<Id, Label> {
    /// The representative of a node that is on no cycle. Its parts must be representatives. A
    /// finite tree is its own representative, so the caller must give each finite tree one id.
    pub fn classify(&mut self, id: Id, node: &Node<Id, Label>) -> Id {
        *self.representatives.entry(node.with_parts(node.parts.iter().copied())).or_insert(id)
    }

    /// The representative of each node of a strongly connected component. Each part must be a node
    /// of the component, or a representative.
    pub fn classify_cycle(&mut self, cycle: &Graph<Id, Label>) -> Vec<Id> {
        // If the new cycle equals a known one, then either it points into that cycle, which is then
        // the latest that it points into, or the two have the same edges to the outside.
        let fingerprint = fingerprint(cycle);
        let parts = cycle.values().flat_map(|node| &node.parts);
        let entered = parts.filter_map(|part| self.cycle_of.get(part)).max();
        let candidates = self.by_fingerprint.get(&fingerprint).into_iter().flatten().chain(entered);
        let known = candidates.flat_map(|&position| &self.cycles[position]);
        let graph: IndexMap<_, _> = known.chain(cycle).map(|(&id, node)| (id, node)).collect();

        let firsts = partition::first_of_each_class(&graph);
        let representative = |id: Id| graph.get_index_of(&id).map_or(id, |index| firsts[index]);
        let minimal: Graph<Id, Label> = (cycle.iter())
            .filter(|&(&id, _)| representative(id) == id)
            .map(|(&id, node)| (id, node.with_parts(node.parts.iter().map(|&p| representative(p)))))
            .collect();
        let answer = cycle.keys().map(|&id| representative(id)).collect();
        if !minimal.is_empty() {
            self.add_cycle(minimal, fingerprint);
        }
        answer
    }

    fn add_cycle(&mut self, cycle: Graph<Id, Label>, fingerprint: u64) {
        let position = self.cycles.len();
        for (&id, node) in &cycle {
            self.representatives.insert(node.clone(), id);
            self.cycle_of.insert(id, position);
        }
        self.by_fingerprint.entry(fingerprint).or_default().push(position);
        self.cycles.push(cycle);
    }

    /// Forgets every node whose index is `count` or more. No cycle may lie on both sides of that
    /// line.
    pub fn truncate(&mut self, count: usize) {
        self.representatives.retain(|_, id| id.index() < count);
        self.cycle_of.retain(|id, _| id.index() < count);
        self.cycles.retain(|cycle| cycle.keys().all(|id| id.index() < count));
        let kept = self.cycles.len();
        self.by_fingerprint.retain(|_, positions| {
            positions.retain(|&position| position < kept);
            !positions.is_empty()
        });
    }
}

/// A hash of the set of nodes, without the edges among them. Minimising a cycle does not change it.
fn fingerprint<Id: Copy + Hash + Ord, Label: Clone + Hash>(cycle: &Graph<Id, Label>) -> u64 {
    let hashes: HashSet<u64> = (cycle.values())
        .map(|node| {
            let outside = node.parts.iter().copied().filter(|part| !cycle.contains_key(part));
            FxBuildHasher.hash_one(node.with_parts(outside))
        })
        .collect();
    hashes.into_iter().fold(0, u64::wrapping_add)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::handle;

    handle!(Id, "node");

    type Trees = RegularTrees<Id, char>;

    /// A node whose label is `|` has unordered parts.
    fn node(label: char, parts: &[u32]) -> Node<Id, char> {
        Node {
            label,
            parts: parts.iter().map(|&part| Id(part)).collect(),
            is_ordered: label != '|',
        }
    }

    fn classify(trees: &mut Trees, cycle: &[(u32, char, &[u32])]) -> Vec<u32> {
        let cycle = cycle.iter().map(|&(id, label, parts)| (Id(id), node(label, parts))).collect();
        trees.classify_cycle(&cycle).into_iter().map(|id| id.0).collect()
    }

    #[test]
    fn a_cycle_that_repeats_itself_is_minimised() {
        let cycle: [(_, _, &[_]); 4] =
            [(1, 'a', &[2]), (2, 'b', &[3]), (3, 'a', &[4]), (4, 'b', &[1])];
        assert_eq!(classify(&mut Trees::default(), &cycle), [1, 2, 1, 2]);
    }

    #[test]
    fn a_cycle_is_found_again_from_any_of_its_nodes() {
        let trees = &mut Trees::default();
        classify(trees, &[(1, 'a', &[2]), (2, 'a', &[3]), (3, 'b', &[1])]);
        assert_eq!(classify(trees, &[(4, 'a', &[5]), (5, 'b', &[6]), (6, 'a', &[4])]), [2, 3, 1]);
        assert_eq!(classify(trees, &[(7, 'a', &[8]), (8, 'b', &[7])]), [7, 8]);
        assert_eq!(trees.classify(Id(9), &node('b', &[1])), Id(3));
    }

    #[test]
    fn a_cycle_may_equal_the_cycle_that_it_points_into() {
        let trees = &mut Trees::default();
        classify(trees, &[(1, 'a', &[1, 1])]);
        assert_eq!(classify(trees, &[(2, 'a', &[1, 2])]), [1]);
    }

    #[test]
    fn unordered_parts_may_be_permuted() {
        let trees = &mut Trees::default();
        classify(trees, &[(1, '|', &[2, 3]), (2, 'a', &[1]), (3, 'b', &[1])]);
        let permuted: [(_, _, &[_]); 3] = [(4, '|', &[5, 6]), (5, 'b', &[4]), (6, 'a', &[4])];
        assert_eq!(classify(trees, &permuted), [1, 3, 2]);
    }

    #[test]
    fn a_truncated_cycle_is_forgotten() {
        let trees = &mut Trees::default();
        classify(trees, &[(1, 'a', &[1])]);
        classify(trees, &[(2, 'b', &[2])]);
        trees.truncate(2);
        assert_eq!(classify(trees, &[(3, 'b', &[3])]), [3]);
        assert_eq!(classify(trees, &[(4, 'a', &[4])]), [1]);
    }
}
