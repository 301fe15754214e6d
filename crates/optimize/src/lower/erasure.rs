//! Decides which coercions are left out, so that their two sides get one layout.
//!
//! Types are merged by union-find, with their parts. Values then only flow together if their types
//! are in one set, and a set has one sort, so the flow analysis meets no clash.

use std::mem::discriminant;

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use lsubc_base::{EntityRef, Ground, HashMap, HashSet, Labelled, Symbol};
use lsubc_stlc::{Coercion, CoercionId, Program, TermId, TermKind, Type, TypeId, Types, Work};

/// A record of at most this many words is copied, which keeps an array of them narrow.
const WIDEST_COPY: usize = 4;

/// The coercions that need not run.
pub fn erasable(source: &Program) -> HashSet<CoercionId> {
    let types = &source.types;
    let mut merger = Merger { types, sets: Default::default(), shapes: HashMap::default() };
    // These are always left out, and cannot clash while nothing else is merged.
    for coercion in source.coercions.values().filter(|each| each.work == Work::Reorder) {
        merger.try_merge(coercion.from, coercion.to);
    }
    let mut candidates: Vec<_> = (source.terms.values())
        .filter_map(|term| match term.kind {
            TermKind::Coerce { coercion, operand } if !fuses(source, coercion, operand) => {
                Some((urgency(source, coercion)?, coercion))
            }
            _ => None,
        })
        .collect();
    candidates.sort();
    candidates.dedup();
    (candidates.into_iter().map(|(_, id)| id))
        .filter(|&id| merger.try_merge(source.coercions[id].from, source.coercions[id].to))
        .collect()
}

/// Whether the operand is built on the spot, so that the coercion is free and keeps layouts apart.
pub fn fuses(source: &Program, coercion: CoercionId, operand: TermId) -> bool {
    match source.terms[operand].kind {
        TermKind::Record(_) => drops_fields(source, coercion),
        TermKind::Inject { .. } => true,
        _ => false,
    }
}

fn drops_fields(source: &Program, id: CoercionId) -> bool {
    let Coercion { from, to, .. } = source.coercions[id];
    let forms = [from, to].map(|ty| source.types.form(ty));
    matches!(forms, [Type::Record(wide), Type::Record(narrow)] if wide.len() > narrow.len())
}

/// The dearest coercions come first, since one merge can rule out another.
fn urgency(source: &Program, id: CoercionId) -> Option<u8> {
    let coercion = &source.coercions[id];
    let is_small = fits(&source.types, coercion.to, &mut (2 * WIDEST_COPY), &mut 0);
    match source.types.form(coercion.to) {
        _ if coercion.work != Work::Forget => None,
        Type::List(_) => Some(0),
        Type::Arrow(..) => Some(1),
        Type::Variant(_) => Some(2),
        _ if is_small && drops_fields(source, id) => None,
        _ => Some(3),
    }
}

/// Whether a type is sure to be a few flat words. `steps` bounds the walk, as types form a DAG.
fn fits(types: &Types, ty: TypeId, steps: &mut usize, words: &mut usize) -> bool {
    let Some(left) = steps.checked_sub(1) else { return false };
    *steps = left;
    match types.form(ty) {
        Type::Record(fields) => fields.items().all(|field| fits(types, field, steps, words)),
        Type::Arrow(..) | Type::Variant(_) | Type::Dynamic => false,
        _ => {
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

/// What the types of a set have between them.
#[derive(Clone)]
struct Shape {
    parts: Labelled<TypeId>,
    /// The most parts of any one member.
    largest: usize,
}

struct Merger<'a> {
    types: &'a Types,
    sets: InPlaceUnificationTable<Set>,
    /// By root, for the sets of several types.
    shapes: HashMap<TypeId, Shape>,
}

impl Merger<'_> {
    /// Merges two types, or changes nothing.
    fn try_merge(&mut self, from: TypeId, to: TypeId) -> bool {
        let snapshot = self.sets.snapshot();
        let mut changed = HashMap::default();
        let merged = self.merge(vec![(from, to)], &mut changed).is_some();
        if merged {
            self.sets.commit(snapshot);
            self.shapes.extend(changed);
        } else {
            self.sets.rollback_to(snapshot);
        }
        merged
    }

    fn merge(
        &mut self,
        mut pending: Vec<(TypeId, TypeId)>,
        changed: &mut HashMap<TypeId, Shape>,
    ) -> Option<()> {
        while let Some((left, right)) = pending.pop() {
            let roots @ [left, right] = [left, right].map(|ty| self.root(ty));
            if left == right {
                continue;
            }
            let [first, second] = roots.map(|root| {
                let known = changed.get(&root).or_else(|| self.shapes.get(&root));
                known.cloned().or_else(|| Shape::of(self.types.form(root)))
            });
            let shape = first?.union(second?, &mut pending);
            let [form, other] = roots.map(|root| self.types.form(root));
            // Each value of a merged record has room for the fields of all the members.
            let bloated =
                matches!(form, Type::Record(_)) && shape.parts.len() > 2 * shape.largest + 4;
            if discriminant(form) != discriminant(other) || bloated {
                return None;
            }
            self.sets.union(Set(left.as_u32()), Set(right.as_u32()));
            changed.insert(self.root(left), shape);
        }
        Some(())
    }

    fn root(&mut self, ty: TypeId) -> TypeId {
        let ty = match self.types.form(ty) {
            Type::Ground(Ground::Nat) => TypeId::ground(Ground::Int),
            _ => self.types.plain(ty),
        };
        while self.sets.len() <= ty.index() {
            self.sets.new_key(());
        }
        TypeId::from_u32(self.sets.find(Set(ty.as_u32())).0)
    }
}

impl Shape {
    /// `None` for a type that merges only with itself.
    fn of(ty: &Type) -> Option<Shape> {
        let named = |parts: &[(&str, TypeId)]| {
            parts.iter().map(|&(name, part)| (Symbol::new(name), part)).collect()
        };
        let parts: Labelled<_> = match *ty {
            Type::Record(ref parts) | Type::Variant(ref parts) => parts.clone(),
            Type::Arrow(domain, result) => named(&[("domain", domain), ("result", result)]),
            Type::Ref(part) | Type::List(part) | Type::Array(part) | Type::Channel(part) => {
                named(&[("contents", part)])
            }
            Type::Ground(_) | Type::Empty | Type::Opaque(_) | Type::Dynamic | Type::Named(..) => {
                return None;
            }
        };
        Some(Shape { largest: parts.len(), parts })
    }

    /// Adds to `pending` the parts that have one label.
    fn union(self, other: Shape, pending: &mut Vec<(TypeId, TypeId)>) -> Shape {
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
            true => Shape { parts: self.parts, largest },
            false => Shape { parts: self.parts.iter().chain(added).collect(), largest },
        }
    }
}
