//! The order in which to visit a graph that may have cycles.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::IndexSet;

/// A strongly connected component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Component<Id> {
    /// A node that does not reach itself.
    Single(Id),
    /// Nodes that all reach each other, in the order in which they were given.
    Cycle(Vec<Id>),
}

/// The components of a graph, each after those that it reaches. An edge to a node that is not among
/// `nodes` is ignored.
pub fn bottom_up<Id: Copy + Eq + Hash>(
    nodes: impl IntoIterator<Item = Id>,
    mut successors: impl FnMut(Id) -> Vec<Id>,
) -> Vec<Component<Id>> {
    let nodes: IndexSet<Id> = nodes.into_iter().collect();
    let mut graph = DiGraph::<(), ()>::new();
    nodes.iter().for_each(|_| _ = graph.add_node(()));
    for (from, &node) in nodes.iter().enumerate() {
        for to in successors(node).iter().filter_map(|successor| nodes.get_index_of(successor)) {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    let component = |mut members: Vec<NodeIndex>| match members[..] {
        [only] if !graph.contains_edge(only, only) => Component::Single(nodes[only.index()]),
        _ => {
            members.sort();
            Component::Cycle(members.iter().map(|member| nodes[member.index()]).collect())
        }
    };
    kosaraju_scc(&graph).into_iter().map(component).collect()
}
