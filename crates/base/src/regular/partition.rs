//! Finds the nodes of a graph that unfold to the same tree, by partition refinement.
//!
//! At first the nodes of each label form a class. A class is split whenever its nodes have parts in
//! different classes. Only the users of a node that has moved are looked at again, so a cycle of n
//! nodes takes about n steps, and not n².

use std::hash::Hash;

use super::Node;
use crate::{HashMap, IndexMap, IndexSet};

/// What is known so far about a part of a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Part<Id> {
    Outside(Id),
    InClass(usize),
}

/// For each node, the first node that has the same tree. Parts that are not in the graph are
/// compared by their ids.
pub(super) fn first_of_each_class<Id: Copy + Hash + Ord, Label: Eq + Hash>(
    graph: &IndexMap<Id, &Node<Id, Label>>,
) -> Vec<Id> {
    let mut labels = IndexSet::default();
    let mut classes: Vec<usize> =
        graph.values().map(|node| labels.insert_full(&node.label).0).collect();
    let mut sizes = vec![0; labels.len()];
    let mut users = vec![Vec::new(); graph.len()];
    for (user, node) in graph.values().enumerate() {
        sizes[classes[user]] += 1;
        for part in node.parts.iter().filter_map(|part| graph.get_index_of(part)) {
            users[part].push(user);
        }
    }

    let mut suspects: IndexSet<usize> = (0..graph.len()).collect();
    while !suspects.is_empty() {
        let mut splits: IndexMap<usize, IndexMap<_, Vec<usize>>> = IndexMap::default();
        for node in std::mem::take(&mut suspects) {
            let groups = splits.entry(classes[node]).or_default();
            groups.entry(signature(graph, &classes, node)).or_default().push(node);
        }
        for (class, groups) in splits {
            let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
            // The nodes that were not suspected stay in the class. If there are none, the largest
            // group stays.
            if groups.iter().map(Vec::len).sum::<usize>() == sizes[class] {
                groups.sort_by_key(Vec::len);
                groups.pop();
            }
            for group in groups {
                sizes[class] -= group.len();
                for &node in &group {
                    classes[node] = sizes.len();
                    suspects.extend(&users[node]);
                }
                sizes.push(group.len());
            }
        }
    }

    let mut firsts = HashMap::default();
    graph.keys().zip(classes).map(|(&id, class)| *firsts.entry(class).or_insert(id)).collect()
}

fn signature<Id: Copy + Hash + Ord, Label>(
    graph: &IndexMap<Id, &Node<Id, Label>>,
    classes: &[usize],
    node: usize,
) -> Vec<Part<Id>> {
    let part = |id: &Id| match graph.get_index_of(id) {
        Some(index) => Part::InClass(classes[index]),
        None => Part::Outside(*id),
    };
    let mut parts: Vec<_> = graph[node].parts.iter().map(part).collect();
    if !graph[node].is_ordered {
        parts.sort();
    }
    parts
}
