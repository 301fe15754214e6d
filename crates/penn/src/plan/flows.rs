//! Finds the types that must keep their original value, from a graph of the program's coercions.
//!
//! In `({a=1, b=2} as {a:Nat}) as! {b:Nat}`, values *flow* from `{a:Nat, b:Nat}` to `{a:Nat}`. That
//! flow loses a field, and its result reaches a cast, so `{a:Nat}` keeps its original. So does
//! every type between it and the cast. A type that no lossy flow leads into keeps nothing, because
//! its values still show how they were built.

use lsubc_base::{HashMap, HashSet, IndexSet};
use lsubc_typing::{
    Combination, Constructor, Relation, SubId, SubRule, Subtyping, Type, TypeId, Types, Walk,
};

#[derive(Clone, Debug, Default)]
pub(super) struct FlowGraph {
    /// The derivations whose coercions the program runs.
    pub subtypings: Vec<SubId>,
    /// How many of `subtypings` have been added to `sources`.
    processed: usize,
    /// Remembers the steps of those derivations, so that each step is visited once.
    walk: Walk,
    /// The edges. For each canonical type, these are the plain types whose values flow into it.
    sources: HashMap<TypeId, IndexSet<TypeId>>,
    /// For each canonical type, the plain types with that canonical form that some term has.
    built: HashMap<TypeId, IndexSet<TypeId>>,
    /// The canonical types that keep their original.
    keeping: HashSet<TypeId>,
    /// The type that each generic type is promoted to, in a program that rebuilds.
    pub promotions: HashMap<TypeId, TypeId>,
    /// Whether some test asks if an `Int` was built as a `Nat`, and not only if it is negative.
    distinguishes_naturals: bool,
    /// Whether some test [rebuilds](super::Test::rebuilds) its subject.
    has_rebuilding: bool,
    /// Whether the graph has changed since `keeping` and the tests were worked out.
    stale: bool,
}

impl FlowGraph {
    pub fn keeps_original(&self, types: &Types, ty: TypeId) -> bool {
        self.keeping.contains(&types.canonical(ty))
    }

    pub fn distinguish_naturals(&mut self) {
        self.stale |= !std::mem::replace(&mut self.distinguishes_naturals, true);
    }

    pub fn note_rebuilding(&mut self) {
        self.stale |= !std::mem::replace(&mut self.has_rebuilding, true);
    }

    pub fn has_rebuilding(&self) -> bool {
        self.has_rebuilding
    }

    pub fn note_built(&mut self, types: &Types, ty: TypeId) {
        let built = self.built.entry(types.canonical(ty)).or_default();
        self.stale |= built.insert(types.plain(types.normal(ty)));
    }

    /// The original of each branch of an overloaded lambda is the whole lambda.
    pub fn note_overload(&mut self, types: &Types, ty: TypeId) {
        for part in types.members(ty, Combination::Intersection) {
            self.add_flow(types, types.normal(ty), part);
        }
    }

    /// Notes that values of `from` become values of `to`.
    pub fn add_flow(&mut self, types: &Types, from: TypeId, to: TypeId) {
        if types.canonical(from) != types.canonical(to) && *types.head(from) != Type::Bot {
            let sources = self.sources.entry(types.canonical(to)).or_default();
            self.stale |= sources.insert(types.plain(from));
        }
    }

    /// Adds a flow to `to` from what a value of `from` really holds. That is any side of a union,
    /// or the first part of an intersection, since all its parts are one value. A variable
    /// is seen through its bound.
    fn add_member_flows(&mut self, types: &Types, from: TypeId, to: TypeId) {
        let (mut pending, mut visited) = (vec![from], HashSet::default());
        while let Some(ty) = pending.pop() {
            if !visited.insert(ty) {
                continue;
            }
            match types.normal_head(ty) {
                Type::Combined(Combination::Union, sides) => pending.extend(sides.iter()),
                Type::Combined(Combination::Intersection, parts) => pending.push(parts[0]),
                Type::Variable(variable) => pending.push(variable.bound),
                Type::Top
                | Type::Quantified(_)
                | Type::Bot
                | Type::Base(_)
                | Type::Arrow(..)
                | Type::Record(_)
                | Type::Variant(_)
                | Type::Apply(..)
                | Type::Alias(..)
                | Type::Unknown => self.add_flow(types, types.normal(ty), to),
            }
        }
    }

    /// Adds the flows of the new `subtypings`. Returns whether the graph has changed since the last
    /// call.
    pub fn update(&mut self, relation: &Relation) -> bool {
        let roots = self.subtypings[self.processed..].to_vec();
        self.processed = self.subtypings.len();
        for step in self.walk.steps(relation, roots).collect::<Vec<_>>() {
            let Subtyping { sub, sup, ref rule } = relation[step];
            match rule {
                SubRule::Merge(premises) => {
                    self.add_flow(&relation.types, relation[premises[0]].sup, sup)
                }
                SubRule::Top => self.add_member_flows(&relation.types, sub, sup),
                // These rules pass whole values on, and leave any change to their premises.
                SubRule::Transitive(..)
                | SubRule::Recursion(..)
                | SubRule::Assumption(_)
                | SubRule::Part(_)
                | SubRule::PartDepth(..)
                | SubRule::AllParts(_)
                | SubRule::Side(_)
                | SubRule::SideDepth(..)
                | SubRule::AllSides(_)
                | SubRule::Normalise(_)
                | SubRule::Variable
                | SubRule::Promotion(_)
                | SubRule::Quantified { .. } => {}
                SubRule::Reflexive
                | SubRule::Bot
                | SubRule::Axiom(_)
                | SubRule::Arrow { .. }
                | SubRule::Record(_)
                | SubRule::RecordWidth
                | SubRule::RecordDepth(_)
                | SubRule::RecordPermutation
                | SubRule::Variant(_)
                | SubRule::VariantWidth
                | SubRule::VariantDepth(_)
                | SubRule::VariantPermutation
                | SubRule::Covariant(_)
                | SubRule::Contravariant(_)
                | SubRule::Invariant(..)
                | SubRule::View
                | SubRule::ViewDepth(_)
                | SubRule::Distribute => self.add_flow(&relation.types, sub, sup),
            }
        }
        std::mem::take(&mut self.stale)
    }

    /// Works out which types keep their original, given the types of the casts' subjects.
    pub fn find_keeping(&mut self, relation: &Relation, subjects: impl Iterator<Item = TypeId>) {
        let types = &relation.types;
        let mut pending: Vec<_> = subjects.collect();
        let mut observed = HashSet::default();
        let mut targets: HashMap<TypeId, Vec<TypeId>> = HashMap::default();
        let mut lossy = Vec::new();
        while let Some(ty) = pending.pop().map(|ty| types.canonical(ty)) {
            if !observed.insert(ty) {
                continue;
            }
            pending.extend(types.components(ty));
            for source in self.sources_of(ty) {
                pending.push(source);
                targets.entry(types.canonical(source)).or_default().push(ty);
                lossy.extend(self.is_lossy(relation, source, ty).then_some(ty));
            }
        }
        self.keeping.clear();
        while let Some(ty) = lossy.pop() {
            if self.keeping.insert(ty) {
                lossy.extend(targets.remove(&ty).unwrap_or_default());
            }
        }
    }

    /// The types at which a value of `ty` can have been built.
    pub fn origins(&self, types: &Types, ty: TypeId) -> Vec<TypeId> {
        let mut origins = IndexSet::default();
        let mut visited = HashSet::default();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            let canonical = types.canonical(ty);
            if !self.keeping.contains(&canonical) {
                origins.insert(types.plain(types.normal(ty)));
            } else if visited.insert(canonical) {
                pending.extend(self.sources_of(canonical));
                match types.normal_head(ty) {
                    Type::Base(_) => _ = origins.insert(canonical),
                    Type::Arrow(..)
                    | Type::Record(_)
                    | Type::Apply(Constructor::Ref | Constructor::Array | Constructor::Chan, _) => {
                        origins.extend(self.built.get(&canonical).into_iter().flatten());
                    }
                    // No term builds a `Top` or a view: they are only ever coerced to.
                    // The other forms never keep an original.
                    Type::Top
                    | Type::Bot
                    | Type::Variant(_)
                    | Type::Apply(..)
                    | Type::Combined(..)
                    | Type::Variable(_)
                    | Type::Quantified(_)
                    | Type::Alias(..)
                    | Type::Unknown => {}
                }
            }
        }
        origins.into_iter().collect()
    }

    fn sources_of(&self, canonical: TypeId) -> impl Iterator<Item = TypeId> {
        self.sources.get(&canonical).into_iter().flatten().copied()
    }

    /// Whether a cast could tell a value of `from` from the value of `to` that it becomes. Their
    /// contents are not compared, because those have flows of their own. `Int <: Float` is lossy,
    /// since it rounds.
    fn is_lossy(&self, relation: &Relation, from: TypeId, to: TypeId) -> bool {
        let types = &relation.types;
        match types.head(to) {
            Type::Record(kept) if let Type::Record(all) = types.head(from) => {
                all.len() != kept.len()
            }
            Type::Variant(_)
            | Type::Apply(Constructor::List, _)
            | Type::Variable(_)
            | Type::Quantified(_) => false,
            Type::Base(_) if relation.has_tower() && (from, to) == (TypeId::NAT, TypeId::INT) => {
                self.distinguishes_naturals
            }
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Combined(..)
            | Type::Alias(..)
            | Type::Unknown
            | Type::Apply(
                Constructor::Ref
                | Constructor::Source
                | Constructor::Sink
                | Constructor::Array
                | Constructor::Chan
                | Constructor::Input
                | Constructor::Output,
                _,
            ) => true,
        }
    }
}
