//! Which types can reach a cast, and which of those must carry their value as it was built.
//!
//! A coercion forgets, and a cast asks for what was forgotten. So where a coercion that loses
//! something leads toward a cast, its result keeps the original beside it. A type that no such
//! coercion leads into needs nothing: its values say for themselves how they were built.

use lsubc_base::{HashMap, HashSet, IndexSet};

use crate::{Combination, Constructor, Relation, SubId, SubRule, Subtyping, Type, TypeId, Types};

#[derive(Debug, Default)]
pub(super) struct Reach {
    /// The derivations whose coercions the program runs.
    pub subtypings: Vec<SubId>,
    /// How many of them have been read into `sources`, and all their steps.
    read: usize,
    seen: HashSet<SubId>,
    /// For each canonical type, the plain types whose values become its values.
    sources: HashMap<TypeId, IndexSet<TypeId>>,
    /// For each canonical type, the plain forms that terms have it in.
    built: HashMap<TypeId, IndexSet<TypeId>>,
    carrying: HashSet<TypeId>,
    /// Whether there are flows that `carrying` does not take into account.
    stale: bool,
}

impl Reach {
    pub fn carries(&self, types: &Types, ty: TypeId) -> bool {
        self.carrying.contains(&types.canonical(ty))
    }

    pub fn note_built(&mut self, types: &Types, ty: TypeId) {
        self.built.entry(types.canonical(ty)).or_default().insert(types.plain(types.normal(ty)));
    }

    /// Each branch of an overloaded lambda was built as the whole of it.
    pub fn note_overload(&mut self, types: &Types, ty: TypeId) {
        for part in types.members(ty, Combination::Intersection) {
            self.flow(types, types.normal(ty), part);
        }
    }

    /// Notes that values of `from` become values of `to`.
    pub fn flow(&mut self, types: &Types, from: TypeId, to: TypeId) {
        if types.canonical(from) != types.canonical(to) && *types.form(from) != Type::Bot {
            let sources = self.sources.entry(types.canonical(to)).or_default();
            self.stale |= sources.insert(types.plain(from));
        }
    }

    /// A combination holds nothing but its members: any of its sides, or one value in all its parts.
    fn flow_through_members(&mut self, types: &Types, from: TypeId, to: TypeId) {
        let (mut pending, mut seen) = (vec![from], HashSet::default());
        while let Some(ty) = pending.pop() {
            match types.shape(ty) {
                _ if !seen.insert(ty) => {}
                Type::Combined(Combination::Union, sides) => pending.extend(sides.iter()),
                Type::Combined(Combination::Intersection, parts) => pending.push(parts[0]),
                _ => self.flow(types, types.normal(ty), to),
            }
        }
    }

    /// Reads the new derivations, and says whether any flow is new.
    pub fn catch_up(&mut self, relation: &Relation) -> bool {
        let mut pending = self.subtypings[self.read..].to_vec();
        self.read = self.subtypings.len();
        while let Some(id) = pending.pop() {
            let Subtyping { sub, sup, ref rule } = relation[id];
            if self.seen.insert(id) {
                pending.extend(rule.running_premises());
                match rule {
                    SubRule::Merge(premises) => {
                        self.flow(&relation.types, relation[premises[0]].sup, sup)
                    }
                    SubRule::Top => self.flow_through_members(&relation.types, sub, sup),
                    _ if rule.only_routes() => {}
                    _ => self.flow(&relation.types, sub, sup),
                }
            }
        }
        std::mem::take(&mut self.stale)
    }

    /// Works out which types carry, given the types of the casts' subjects.
    pub fn find_carrying(&mut self, relation: &Relation, subjects: impl Iterator<Item = TypeId>) {
        let types = &relation.types;
        let mut pending: Vec<_> = subjects.collect();
        let mut observed = HashSet::default();
        let mut targets: HashMap<TypeId, Vec<TypeId>> = HashMap::default();
        let mut lossy = Vec::new();
        while let Some(ty) = pending.pop().map(|ty| types.canonical(ty)) {
            if !observed.insert(ty) {
                continue;
            }
            pending.extend(types.contents(ty));
            for source in self.sources_of(ty) {
                pending.push(source);
                targets.entry(types.canonical(source)).or_default().push(ty);
                lossy.extend(loses(relation, source, ty).then_some(ty));
            }
        }
        self.carrying.clear();
        while let Some(ty) = lossy.pop() {
            if self.carrying.insert(ty) {
                lossy.extend(targets.remove(&ty).unwrap_or_default());
            }
        }
    }

    pub fn origins(&self, types: &Types, ty: TypeId) -> Vec<TypeId> {
        let mut origins = IndexSet::default();
        let mut seen = HashSet::default();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            let canonical = types.canonical(ty);
            if !self.carrying.contains(&canonical) {
                origins.insert(types.plain(types.normal(ty)));
            } else if seen.insert(canonical) {
                pending.extend(self.sources_of(canonical));
                match types.shape(ty) {
                    Type::Base(_) => _ = origins.insert(canonical),
                    Type::Arrow(..) | Type::Record(_) => {
                        origins.extend(self.built.get(&canonical).into_iter().flatten());
                    }
                    // No term builds a `Top` or a view: they are only ever coerced to.
                    _ => {}
                }
            }
        }
        origins.into_iter().collect()
    }

    fn sources_of(&self, canonical: TypeId) -> impl Iterator<Item = TypeId> {
        self.sources.get(&canonical).into_iter().flatten().copied()
    }
}

/// Whether a cast could tell a value of `from` from the value of `to` that it becomes, leaving
/// their contents aside, which answer for themselves.
fn loses(relation: &Relation, from: TypeId, to: TypeId) -> bool {
    let types = &relation.types;
    let is_number = |ty| [TypeId::NAT, TypeId::INT, TypeId::FLOAT].contains(&types.plain(ty));
    match (types.form(from), types.form(to)) {
        (Type::Record(from), Type::Record(to)) => from.len() != to.len(),
        (_, Type::Variant(_) | Type::Apply(Constructor::List, _)) => false,
        _ => !(relation.has_tower() && is_number(from) && is_number(to)),
    }
}
