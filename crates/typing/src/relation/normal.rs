//! The normal forms of intersections and unions.
//!
//! In a normal form no member is itself such a combination, and none is needless beside the others.
//! An intersection also has at most one record, and no two arrows with equivalent domains, so that
//! a function at `(S → A) ∧ (S → B)` is one function, and runs once.

use lsubc_base::{EntityRef, IndexMap, descend};

use crate::{Combination, Relation, Type, TypeId};

/// The most members that a combination may have, counting those of nested ones. Finding which
/// absorb which takes the square of their number.
pub const MOST_MEMBERS: usize = 1000;

/// The most work that the combinations of one command may take. Normalising nested ones, or
/// checking nested overloaded lambdas, can take time exponential in the size of the text.
pub const MOST_STEPS: usize = 2_000_000;

/// The steps that are left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget(Option<usize>);

impl Default for Budget {
    fn default() -> Budget {
        Budget(Some(MOST_STEPS))
    }
}

impl Relation {
    /// The intersection or the union of one or more types, as written.
    pub fn combine(&mut self, how: Combination, members: &[TypeId]) -> TypeId {
        /// A new type costs more than a question about types that are there.
        const COST: usize = 20;
        if let [only] = *members {
            return only;
        }
        let written = Type::Combined(how, members.into());
        if let Some(known) = self.types.find(&written) {
            return known;
        }
        if !self.spend(COST)
            || members.iter().any(|&member| *self.types.shape(member) == Type::Unknown)
        {
            return TypeId::UNKNOWN;
        }
        let normal = match descend(|| self.normalise(how, members.to_vec()))[..] {
            _ if !self.spend(0) => return TypeId::UNKNOWN,
            [only] => only,
            ref several => self.types.intern(Type::Combined(how, several.into())),
        };
        self.types.intern_abnormal(written, normal)
    }

    /// The normal form of a combination, for types that are never written down.
    pub(crate) fn combine_normally(&mut self, how: Combination, members: &[TypeId]) -> TypeId {
        let combined = self.combine(how, members);
        self.types.normal(combined)
    }

    fn normalise(&mut self, how: Combination, mut members: Vec<TypeId>) -> Vec<TypeId> {
        loop {
            members = members.iter().flat_map(|&member| self.types.members(member, how)).collect();
            if how == Combination::Intersection {
                members = self.fuse(&members);
            }
            members = self.absorb(how, &members);
            match self.simpler_member(how, &members) {
                Some((index, simpler)) => members[index] = simpler,
                None => return members,
            }
        }
    }

    /// Merges the records among the parts of an intersection, and the arrows of each domain.
    fn fuse(&mut self, parts: &[TypeId]) -> Vec<TypeId> {
        #[derive(PartialEq, Eq, Hash)]
        enum Kind {
            Record,
            Arrow(TypeId),
            Other(usize),
        }
        let mut groups: IndexMap<Kind, Vec<TypeId>> = IndexMap::default();
        for (index, &part) in parts.iter().enumerate() {
            let kind = match *self.types.form(part) {
                Type::Record(_) => Kind::Record,
                Type::Arrow(domain, _) => Kind::Arrow(self.types.canonical(domain)),
                _ => Kind::Other(index),
            };
            groups.entry(kind).or_default().push(part);
        }
        groups
            .values()
            .map(|group| if let [only] = group[..] { only } else { self.fuse_group(group) })
            .collect()
    }

    fn fuse_group(&mut self, group: &[TypeId]) -> TypeId {
        let (mut domain, mut results) = (None, Vec::new());
        let mut fields: IndexMap<_, Vec<_>> = IndexMap::default();
        for &part in group {
            match *self.types.form(part) {
                Type::Arrow(from, result) => {
                    domain.get_or_insert(from);
                    results.push(result);
                }
                Type::Record(ref own) => {
                    own.iter().for_each(|(label, ty)| fields.entry(label).or_default().push(ty))
                }
                _ => {}
            }
        }
        let mut intersect = |types: &[TypeId]| match *types {
            [only] => only,
            _ => self.combine_normally(Combination::Intersection, types),
        };
        let fused = match domain {
            Some(domain) => Type::Arrow(domain, intersect(&results)),
            None => Type::Record(
                fields.iter().map(|(&label, types)| (label, intersect(types))).collect(),
            ),
        };
        self.types.intern(fused)
    }

    /// Whether `member` adds nothing to a combination that has `other`.
    fn is_absorbed(&mut self, how: Combination, member: TypeId, other: TypeId) -> bool {
        self.spend(1)
            && match how {
                Combination::Intersection => self.is_subtype(other, member),
                Combination::Union => self.is_subtype(member, other),
            }
    }

    /// Drops each member that another absorbs. Of equivalent ones the first stays.
    fn absorb(&mut self, how: Combination, members: &[TypeId]) -> Vec<TypeId> {
        let mut kept: Vec<TypeId> = Vec::new();
        for &member in members {
            if !kept.iter().any(|&other| self.is_absorbed(how, member, other)) {
                kept.retain(|&other| !self.is_absorbed(how, other, member));
                kept.push(member);
            }
        }
        kept
    }

    /// A member of the other kind, and one of its own members that can stand for it, as `B ∨ C`
    /// can for the first side of `A ∧ (B ∨ C) ∨ B ∨ C`. With this step, types that are equivalent
    /// by the laws of a lattice have one normal form, up to order (Whitman's canonical form).
    fn simpler_member(&mut self, how: Combination, members: &[TypeId]) -> Option<(usize, TypeId)> {
        members.iter().enumerate().find_map(|(index, &member)| {
            let Type::Combined(_, inner) = self.types.form(member).clone() else { return None };
            let simpler =
                inner.iter().find(|&&inner| self.is_absorbed_by_all(how, inner, members))?;
            Some((index, *simpler))
        })
    }

    /// Whether `ty` adds nothing to the combination of `members`, which may not have been made yet.
    fn is_absorbed_by_all(&mut self, how: Combination, ty: TypeId, members: &[TypeId]) -> bool {
        members.iter().any(|&member| self.is_absorbed(how, ty, member))
            || descend(|| match self.types.form(ty).clone() {
                Type::Combined(_, _) if !self.spend(1) => false,
                Type::Combined(kind, inner) if kind == how => {
                    inner.iter().all(|&ty| self.is_absorbed_by_all(how, ty, members))
                }
                Type::Combined(_, inner) => {
                    inner.iter().any(|&ty| self.is_absorbed_by_all(how, ty, members))
                }
                _ => false,
            })
    }

    /// A normal form that the newest axiom has stopped from being one.
    pub(crate) fn first_unsettled(&mut self) -> Option<TypeId> {
        // Each of these types has been paid for already.
        let budget = self.budget;
        self.lift_budget();
        // From the end, since a type as it was written comes after its canonical form.
        let unsettled = (0..self.types.count()).rev().map(TypeId::new).find(|&ty| {
            match self.types.written(ty).clone() {
                Type::Combined(how, members) if self.types.normal(ty) == ty => {
                    self.absorb(how, &members).len() < members.len()
                        || self.simpler_member(how, &members).is_some()
                }
                _ => false,
            }
        });
        self.budget = budget;
        unsettled
    }

    /// Takes some steps from the budget, and says whether it had them.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        self.budget = Budget(self.budget.0.and_then(|left| left.checked_sub(steps)));
        self.budget.0.is_some()
    }

    /// Starts a new budget, and says whether the last one held. If it did not, the answers that
    /// were cut short are forgotten.
    pub(crate) fn renew_budget(&mut self) -> bool {
        let held = std::mem::take(&mut self.budget).0.is_some();
        if !held {
            self.decided.clear();
            self.bounds.clear();
        }
        held
    }

    /// Lets the work go on without limit, where an answer cut short could not be reported.
    pub fn lift_budget(&mut self) {
        self.budget = Budget(Some(usize::MAX));
    }
}
