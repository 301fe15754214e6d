//! Equality of types up to the names of their bound variables.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::TypeGraph;
use crate::{EntityRef, HashMap, HashSet};

/// How many nodes of a type go into its fingerprint.
const FINGERPRINTED: usize = 64;

/// The representatives of the quantified types of an arena, by fingerprint.
#[derive(Clone, Debug)]
pub struct Quantifiers<Id>(HashMap<u64, Vec<Id>>);

impl<Id> Default for Quantifiers<Id> {
    fn default() -> Self {
        Quantifiers(HashMap::default())
    }
}

impl<Id: Copy + Ord + Hash> Quantifiers<Id> {
    /// The representative of a quantified type. Each type that it reaches must have its own
    /// representative already, or else lie on a cycle.
    pub fn classify(&mut self, graph: &impl TypeGraph<Id = Id>, ty: Id) -> Id {
        let candidates = self.0.entry(fingerprint(graph, ty)).or_default();
        let known = candidates.iter().copied().find(|&other| are_equal(graph, ty, None, other));
        known.unwrap_or_else(|| {
            candidates.push(ty);
            ty
        })
    }

    /// Forgets every type whose index is `count` or more.
    pub fn truncate(&mut self, count: usize)
    where
        Id: EntityRef,
    {
        self.0.values_mut().for_each(|candidates| candidates.retain(|ty| ty.index() < count));
    }
}

/// Whether `instance` is `body` with `argument` in the place of `variable`. It builds no type, so a
/// verifier can check a substitution without trusting the code that made it.
pub fn is_instance<G: TypeGraph>(
    graph: &G,
    instance: G::Id,
    (body, variable, argument): (G::Id, G::Id, G::Id),
) -> bool {
    are_equal(graph, body, Some((variable, argument)), instance)
}

/// Two types that have to be equal.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Goal<Id> {
    left: Id,
    right: Id,
    /// The variables of the quantifiers that have been passed on the two sides, in pairs.
    paired: Vec<(Id, Id)>,
    /// A variable of the left type, and the type that it stands for.
    substitution: Option<(Id, Id)>,
}

/// A search for a bisimulation. It ends because a goal keeps only the pairs whose variables are
/// free in its types.
fn are_equal<G: TypeGraph>(
    graph: &G,
    left: G::Id,
    substitution: Option<(G::Id, G::Id)>,
    right: G::Id,
) -> bool {
    let variables = graph.variables();
    let mut pending = vec![Goal { left, right, paired: Vec::new(), substitution }];
    let mut seen = HashSet::default();
    while let Some(Goal { left, right, mut paired, substitution }) = pending.pop() {
        let (left, right) = (graph.resolve(left), graph.resolve(right));
        if paired.iter().any(|&(x, y)| variables.occurs(x, left) != variables.occurs(y, right)) {
            return false;
        }
        paired.retain(|&(x, _)| variables.occurs(x, left));
        let substitution = substitution.filter(|&(x, _)| variables.occurs(x, left));
        if let Some((variable, argument)) = substitution
            && variable == left
        {
            pending.push(Goal { left: argument, right, paired, substitution: None });
            continue;
        }
        if paired == [(left, right)] {
            continue;
        }
        if substitution.is_none()
            && paired.iter().all(|(x, y)| x == y)
            && let (Some(one), Some(other)) =
                (graph.representative(left), graph.representative(right))
        {
            if one != other {
                return false;
            }
            continue;
        }
        let goal = Goal { left, right, paired, substitution };
        if !seen.insert(goal.clone()) {
            continue;
        }
        let (one, other) = (graph.node(left), graph.node(right));
        if one.label != other.label || one.parts.len() != other.parts.len() {
            return false;
        }
        let parts = one.parts.into_iter().zip(other.parts);
        pending.extend(parts.map(|(left, right)| Goal { left, right, ..goal.clone() }));
        if let (Some(x), Some(y), Some(body)) =
            (graph.binds(left), graph.binds(right), pending.last_mut())
        {
            body.paired.push((x, y));
        }
    }
    true
}

/// A hash that equal types share. It covers the free variables, and the nodes nearest the root.
fn fingerprint<G: TypeGraph>(graph: &G, root: G::Id) -> u64 {
    let (variables, mut hasher) = (graph.variables(), FxHasher::default());
    variables.of(root).hash(&mut hasher);
    let mut pending = VecDeque::from([root]);
    for _ in 0..FINGERPRINTED {
        let Some(ty) = pending.pop_front().map(|ty| graph.resolve(ty)) else { break };
        let is_closed = ty != root && variables.of(ty).is_empty();
        let finite = graph.representative(ty).filter(|&form| is_closed && !graph.is_infinite(form));
        if finite.is_some() {
            finite.hash(&mut hasher);
        } else if variables.of(ty) != [ty] {
            let node = graph.node(ty);
            node.label.hash(&mut hasher);
            pending.extend(node.parts.into_iter().take(FINGERPRINTED));
        }
    }
    hasher.finish()
}
