//! Finds the coercions whose erasure could turn constant space into growing space.
//!
//! With `S = {n:Nat, old:{n:Nat}}`, a loop that passes on `{n=k, old=s}` holds two records, because
//! the coercion from `S` to `{n:Nat}` drops the `old` of `s`. If that coercion were erased, each
//! record would point to all the earlier ones. So a dropped field may stay only if it cannot lead,
//! through any number of pointers, to another value with the layout of the record that dropped it.

use lsubc_base::{EntityRef, HashMap, HashSet, IndexSet, descend};
use lsubc_stlc::{CommandKind, Program, TermKind, Type, TypeId, Unpacking};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::free_variables::{ClosureSite, FreeVariables};

pub struct SpaceLeaks<'a> {
    source: &'a Program,
    /// The strongly connected component of each plain type, in the graph of which layouts can point
    /// to which. Types in one component can lead to each other.
    components: HashMap<TypeId, usize>,
    answers: HashMap<(TypeId, TypeId), bool>,
    /// The pairs that the current search has reached.
    seen: HashSet<(TypeId, TypeId)>,
}

impl<'a> SpaceLeaks<'a> {
    /// `layout` gives the type that stands for all those that share a layout with its argument.
    pub fn new(
        source: &'a Program,
        abstracted: &[TypeId],
        mut layout: impl FnMut(TypeId) -> TypeId,
    ) -> SpaceLeaks<'a> {
        let mut pointers = pointers(source);
        pointers.extend(hidden_pointers(source, abstracted));
        let edges = pointers.iter().map(|&(from, to)| (layout(from).as_u32(), layout(to).as_u32()));
        let graph = DiGraph::<(), ()>::from_edges(edges);
        let mut numbers = vec![0; graph.node_count()];
        for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
            component.into_iter().for_each(|node| numbers[node.index()] = number);
        }
        let types = pointers.into_iter().flat_map(<[TypeId; 2]>::from);
        let components = types.map(|ty| (ty, numbers[layout(ty).index()])).collect();
        SpaceLeaks { source, components, answers: HashMap::default(), seen: HashSet::default() }
    }

    /// Whether a coercion between the two types, in either direction and at any depth, drops a
    /// field that can lead back to its record.
    pub fn between(&mut self, left: TypeId, right: TypeId) -> bool {
        let leaks = self.search(left, right);
        // A pair on a cycle is known to be safe only once the whole search has found no leak.
        self.answers.extend(self.seen.drain().filter(|_| !leaks).map(|pair| (pair, false)));
        leaks
    }

    fn search(&mut self, left: TypeId, right: TypeId) -> bool {
        let types = &self.source.types;
        let pair @ (left, right) = (types.plain(left), types.plain(right));
        if let Some(known) = self.answers.get(&pair).copied().or((left == right).then_some(false)) {
            return known;
        }
        let leaks = self.seen.insert(pair) && descend(|| self.between_parts(left, right));
        if leaks {
            self.answers.insert(pair, true);
        }
        leaks
    }

    /// Answers [`Self::between`] for two different plain types, by comparing their parts.
    fn between_parts(&mut self, left: TypeId, right: TypeId) -> bool {
        let types = &self.source.types;
        let other = types.head(right);
        match *types.head(left) {
            Type::Record(ref first) => {
                let Type::Record(second) = other else { return false };
                let (record, wide, narrow) = if first.len() < second.len() {
                    (right, second, first)
                } else {
                    (left, first, second)
                };
                wide.iter().any(|(label, field)| match narrow.get(label) {
                    Some(kept) => self.search(field, kept),
                    None => self.components[&types.plain(field)] == self.components[&record],
                })
            }
            Type::Variant(ref first) => {
                let Type::Variant(second) = other else { return false };
                first.iter().any(|(label, case)| {
                    second.get(label).is_some_and(|other| self.search(case, other))
                })
            }
            Type::Arrow(s1, s2) => {
                let Type::Arrow(t1, t2) = *other else { return false };
                self.search(s1, t1) || self.search(s2, t2)
            }
            Type::List(first) => {
                let Type::List(second) = *other else { return false };
                self.search(first, second)
            }
            // No erasable coercion changes what is inside a value of these types.
            Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Ref(_)
            | Type::Array(_)
            | Type::Channel(_)
            | Type::Dynamic
            | Type::Named(..)
            | Type::Variable(..)
            | Type::Quantified { .. }
            | Type::Recursive(..) => false,
        }
    }
}

/// Each pair of plain types such that a value of the first type can hold a value of the second.
fn pointers(source: &Program) -> Vec<(TypeId, TypeId)> {
    let types = &source.types;
    let mut pointers: Vec<_> = captures(source).into_iter().collect();
    for holder in types.all().filter(|&ty| types.plain(ty) == ty) {
        let held = match *types.head(holder) {
            Type::Record(ref parts) | Type::Variant(ref parts) => parts.items().collect(),
            Type::Ref(part) | Type::List(part) | Type::Array(part) | Type::Channel(part) => {
                vec![part]
            }
            Type::Dynamic => source.dynamic.values().copied().collect(),
            Type::Arrow(..)
            | Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Named(..)
            | Type::Variable(..)
            | Type::Quantified { .. }
            | Type::Recursive(..) => Vec::new(),
        };
        pointers.extend(held.into_iter().map(|part| (holder, types.plain(part))));
    }
    pointers
}

/// A generic type does not show what its values hold, and nor does the type that such a value has
/// outside the generic code. So all those types are taken to lead to each other.
fn hidden_pointers(source: &Program, abstracted: &[TypeId]) -> Vec<(TypeId, TypeId)> {
    let types = &source.types;
    let mut hidden: IndexSet<_> = abstracted.iter().map(|&ty| types.plain(ty)).collect();
    let mut position = 0;
    while let Some(&ty) = hidden.get_index(position) {
        hidden.extend(types.successors(ty).into_iter().map(|part| types.plain(part)));
        position += 1;
    }
    hidden.retain(|&ty| !matches!(types.head(ty), Type::Ground(_) | Type::Empty));
    hidden.extend(types.all().filter(|&ty| types.is_generic(ty)).map(|ty| types.plain(ty)));
    hidden.iter().copied().zip(hidden.iter().copied().cycle().skip(1)).collect()
}

/// Pairs the plain type of each lambda with the plain type of each variable that its closure holds.
fn captures(source: &Program) -> HashSet<(TypeId, TypeId)> {
    let mut free = FreeVariables::new(source);
    for command in &source.commands {
        match command.kind {
            CommandKind::Evaluate { term, .. }
            | CommandKind::Define { value: term, .. }
            | CommandKind::Unpack(Unpacking { package: term, .. }) => {
                free.scan(term);
            }
            CommandKind::Recursive(ref group) => {
                group.iter().for_each(|member| free.scan(member.1))
            }
            CommandKind::Abbreviate(_) | CommandKind::Nothing => {}
        }
    }
    source.support.iter().for_each(|&(_, lambda)| free.scan(lambda));
    source.coercions.values().for_each(|coercion| free.scan(coercion.function));
    let mut captures = HashSet::default();
    for (id, term) in &source.terms {
        let lambdas = match term.kind {
            TermKind::Lambda { .. } => vec![id],
            TermKind::LetRec { ref group, .. } => group.iter().map(|&(_, lambda)| lambda).collect(),
            TermKind::Variable(_)
            | TermKind::Literal(_)
            | TermKind::Apply { .. }
            | TermKind::Coerce { .. }
            | TermKind::Let { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Coercion(_)
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::ListCase { .. }
            | TermKind::Map { .. }
            | TermKind::NewArray { .. }
            | TermKind::Length(_)
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_)
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => continue,
        };
        let distinct = |types: Vec<TypeId>| -> HashSet<_> {
            types.into_iter().map(|ty| source.types.plain(ty)).collect()
        };
        let variables = free.take(ClosureSite::Term(id)).into_iter();
        let held = distinct(variables.map(|variable| source.variables[variable].ty).collect());
        for closure in distinct(lambdas.into_iter().map(|lambda| source.type_of(lambda)).collect())
        {
            captures.extend(held.iter().map(|&ty| (closure, ty)));
        }
    }
    captures
}
