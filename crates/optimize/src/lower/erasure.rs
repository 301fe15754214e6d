//! Decides which coercions are *erased*: left out, so that their two sides get one layout.
//!
//! `List {x:Nat, y:Nat} <: List {x:Nat}` would copy a list. If both types of record have the same
//! layout, the list can be used as it is. That fails when the program also has
//! `{x:Nat, y:String} <: {x:Nat}`, since `y` cannot be both a number and a string.
//!
//! So the two sides of each coercion are merged in a union-find, part by part, and the coercion is
//! erased only if every merge is between types with the same constructor. Values then flow together
//! only if their types are in one set, so the flow analysis meets no conflict. Generic code is
//! the exception, and [`boxing`](crate::boxing) mends the conflicts there.

use std::mem::discriminant;

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use lsubc_base::{EntityRef, Ground, HashMap, HashSet, Labelled, Symbol};
use lsubc_stlc::{
    Coercion, CoercionId, Erasability, Program, TermId, TermKind, Type, TypeId, Types,
};

use super::space_leaks::SpaceLeaks;

/// Narrowing a record to at most this many words is not erased. The copy is cheap, and it keeps an
/// array of such records narrow.
const WIDEST_COPY: usize = 4;

/// The coercions that need not run.
pub fn erasable(source: &Program, abstracted: &[TypeId]) -> HashSet<CoercionId> {
    let mut candidates: Vec<_> = (source.terms.values())
        .filter_map(|term| {
            let TermKind::Coerce { coercion, operand } = term.kind else { return None };
            if fuses(source, coercion, operand) {
                return None;
            }
            Some((priority(source, coercion)?, coercion))
        })
        .collect();
    candidates.sort();
    candidates.dedup();
    let mut erased: Vec<_> = candidates.into_iter().map(|(_, id)| id).collect();
    if erased.is_empty() {
        return HashSet::default();
    }
    let mut merger = merge_all(source, &mut erased);
    let (mut leaks, count) =
        (SpaceLeaks::new(source, abstracted, |ty| merger.root(ty)), erased.len());
    erased.retain(|&id| !leaks.between(source.coercions[id].from, source.coercions[id].to));
    // Keeping those coercions adds no leak. But it splits sets, which can leave a merged record too
    // wide for its largest member, so the merging is repeated.
    if erased.len() < count {
        merge_all(source, &mut erased);
    }
    erased.into_iter().collect()
}

/// Merges the two sides of each coercion in turn, and removes from the list each coercion whose
/// sides cannot be merged.
fn merge_all<'a>(source: &'a Program, coercions: &mut Vec<CoercionId>) -> Merger<'a> {
    let types = &source.types;
    let mut merger = Merger { types, sets: Default::default(), merged_parts: HashMap::default() };
    // These coercions only reorder labels. They are always left out, and cannot conflict while
    // nothing else is merged.
    for coercion in source.coercions.values().filter(|each| each.erasability == Erasability::Always)
    {
        merger.try_merge(coercion.from, coercion.to);
    }
    coercions.retain(|&id| merger.try_merge(source.coercions[id].from, source.coercions[id].to));
    merger
}

/// Whether the simplifier will fuse the coercion with a literal operand, as in
/// `{x=1, y=2} as {x:Nat}`. Such a use costs nothing, and keeping it keeps the two layouts apart.
pub fn fuses(source: &Program, coercion: CoercionId, operand: TermId) -> bool {
    match source.terms[operand].kind {
        TermKind::Record(_) => drops_fields(source, coercion),
        TermKind::Inject { .. } => true,
        TermKind::Variable(_)
        | TermKind::Literal(_)
        | TermKind::Lambda { .. }
        | TermKind::Apply { .. }
        | TermKind::Coerce { .. }
        | TermKind::Let { .. }
        | TermKind::LetRec { .. }
        | TermKind::Sequence(_)
        | TermKind::If { .. }
        | TermKind::Project { .. }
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
        | TermKind::Try { .. } => false,
    }
}

fn drops_fields(source: &Program, id: CoercionId) -> bool {
    let Coercion { from, to, .. } = source.coercions[id];
    let heads = [from, to].map(|ty| source.types.head(ty));
    matches!(heads, [Type::Record(wide), Type::Record(narrow)] if wide.len() > narrow.len())
}

/// The order in which to try erasing a coercion, or `None` if it must stay. The most expensive
/// coercions come first, since one merge can rule out another.
fn priority(source: &Program, id: CoercionId) -> Option<u8> {
    let coercion = &source.coercions[id];
    if coercion.erasability != Erasability::WithSharedLayout {
        return None;
    }
    let is_small = is_few_words(&source.types, coercion.to, &mut (2 * WIDEST_COPY), &mut 0);
    match source.types.head(coercion.to) {
        Type::List(_) => Some(0),
        Type::Arrow(..) => Some(1),
        Type::Variant(_) => Some(2),
        Type::Record(_) if is_small && drops_fields(source, id) => None,
        Type::Record(_)
        | Type::Ground(_)
        | Type::Empty
        | Type::Opaque(_)
        | Type::Ref(_)
        | Type::Array(_)
        | Type::Channel(_)
        | Type::Dynamic
        | Type::Named(..)
        | Type::Recursive(..)
        | Type::Variable(..)
        | Type::Quantified { .. } => Some(3),
    }
}

/// Whether a value of the type is sure to be at most [`WIDEST_COPY`] unboxed words. `words` counts
/// them, and `steps` bounds the walk, because types share their parts.
fn is_few_words(types: &Types, ty: TypeId, steps: &mut usize, words: &mut usize) -> bool {
    let Some(left) = steps.checked_sub(1) else { return false };
    *steps = left;
    match types.head(ty) {
        Type::Record(fields) => {
            fields.items().all(|field| is_few_words(types, field, steps, words))
        }
        Type::Arrow(..)
        | Type::Variant(_)
        | Type::Dynamic
        | Type::Variable(..)
        | Type::Quantified { .. } => false,
        Type::Ground(_)
        | Type::Empty
        | Type::Opaque(_)
        | Type::Ref(_)
        | Type::List(_)
        | Type::Array(_)
        | Type::Channel(_)
        | Type::Named(..)
        | Type::Recursive(..) => {
            *words += 1;
            *words <= WIDEST_COPY
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Set(u32);

impl UnifyKey for Set {
    type Value = ();

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Set {
        Set(index)
    }

    fn tag() -> &'static str {
        "Set"
    }
}

/// The fields, cases or other parts of all the types in one set.
#[derive(Clone)]
struct MergedParts {
    parts: Labelled<TypeId>,
    /// The most parts of any one member.
    largest: usize,
}

struct Merger<'a> {
    types: &'a Types,
    sets: InPlaceUnificationTable<Set>,
    /// The parts of each set that has several members, keyed by its root.
    merged_parts: HashMap<TypeId, MergedParts>,
}

impl Merger<'_> {
    /// Merges two types and returns true, or changes nothing and returns false.
    fn try_merge(&mut self, from: TypeId, to: TypeId) -> bool {
        let snapshot = self.sets.snapshot();
        let mut changed = HashMap::default();
        let merged = self.merge(vec![(from, to)], &mut changed).is_some();
        if merged {
            self.sets.commit(snapshot);
            self.merged_parts.extend(changed);
        } else {
            self.sets.rollback_to(snapshot);
        }
        merged
    }

    fn merge(
        &mut self,
        mut pending: Vec<(TypeId, TypeId)>,
        changed: &mut HashMap<TypeId, MergedParts>,
    ) -> Option<()> {
        while let Some((left, right)) = pending.pop() {
            let roots @ [left, right] = [left, right].map(|ty| self.root(ty));
            if left == right {
                continue;
            }
            let [first, second] = roots.map(|root| {
                let known = changed.get(&root).or_else(|| self.merged_parts.get(&root));
                known.cloned().or_else(|| MergedParts::of(self.types.head(root)))
            });
            let merged = first?.union(second?, &mut pending);
            let [head, other] = roots.map(|root| self.types.head(root));
            // Each value of a merged record has room for the fields of all the members.
            let bloated =
                matches!(head, Type::Record(_)) && merged.parts.len() > 2 * merged.largest + 4;
            if discriminant(head) != discriminant(other) || bloated {
                return None;
            }
            self.sets.union(Set(left.as_u32()), Set(right.as_u32()));
            changed.insert(self.root(left), merged);
        }
        Some(())
    }

    fn root(&mut self, ty: TypeId) -> TypeId {
        // A `Nat` is held as an `Int`, so the two types are always in one set.
        let is_nat = matches!(self.types.head(ty), Type::Ground(Ground::Nat));
        let ty = if is_nat { TypeId::ground(Ground::Int) } else { self.types.plain(ty) };
        while self.sets.len() <= ty.index() {
            self.sets.new_key(());
        }
        TypeId::from_u32(self.sets.find(Set(ty.as_u32())).0)
    }
}

impl MergedParts {
    /// The parts of a single type, or `None` for a type that merges only with itself.
    fn of(ty: &Type) -> Option<MergedParts> {
        let named = |parts: &[(&str, TypeId)]| {
            parts.iter().map(|&(name, part)| (Symbol::new(name), part)).collect()
        };
        let parts: Labelled<_> = match *ty {
            Type::Record(ref parts) | Type::Variant(ref parts) => parts.clone(),
            Type::Arrow(domain, result) => named(&[("domain", domain), ("result", result)]),
            Type::Ref(part) | Type::List(part) | Type::Array(part) | Type::Channel(part) => {
                named(&[("contents", part)])
            }
            Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Dynamic
            | Type::Named(..)
            | Type::Recursive(..)
            | Type::Variable(..)
            | Type::Quantified { .. } => {
                return None;
            }
        };
        Some(MergedParts { largest: parts.len(), parts })
    }

    /// Combines the parts of two sets. Two parts with the same label are added to `pending`, to be
    /// merged in turn.
    fn union(self, other: MergedParts, pending: &mut Vec<(TypeId, TypeId)>) -> MergedParts {
        if self.parts.len() < other.parts.len() {
            return other.union(self, pending);
        }
        let mut added = Vec::new();
        for (label, part) in other.parts.iter() {
            match self.parts.get(label) {
                Some(known) => pending.push((known, part)),
                None => added.push((label, part)),
            }
        }
        let largest = self.largest.max(other.largest);
        match added.is_empty() {
            true => MergedParts { parts: self.parts, largest },
            false => MergedParts { parts: self.parts.iter().chain(added).collect(), largest },
        }
    }
}
