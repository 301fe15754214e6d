//! Keeps the combinations of recursive types small, before they have normal forms.
//!
//! Merging the records of `X ∧ Y`, or distributing its arrows, makes the intersection of their
//! parts, then of the parts of those, and so on round the cycles. That ends only if it comes back to
//! a type that it has seen: to `X ∧ Y`, and not to `(X ∧ Y) ∧ Y` or `X ∧ (Y ∨ Bot)`. Normalising
//! would see to that, but these types are made *while* a normal form is being found.
//!
//! No simplification ends it always, since a free lattice is infinite. The budget then does.

use lsubc_base::{HashSet, descend};

use super::solver::{Answer, Solver, all, any};
use crate::Combination::{Intersection, Union};
use crate::{Combination, Type, TypeId};

impl Solver<'_> {
    /// Like [`Solver::combine`], but recursive members are simplified by the laws of a lattice. It
    /// asks no question about subtyping, so it does not rest on the assumptions of a search.
    pub(super) fn combine_flatly(
        &mut self,
        how: Combination,
        members: &[TypeId],
    ) -> Answer<TypeId> {
        if !members.iter().any(|&member| self.relation.types.is_recursive(member)) {
            return self.combine(how, members);
        }
        let kept = self.absorb(how, &self.flatten(how, members), Self::is_below_in_lattice)?;
        self.combine(how, &kept)
    }

    /// The intersection of some types, without those that an earlier one is below. Dropping these
    /// leaves the fields of the result in the order that merging all of them would give.
    pub(super) fn intersect_recursive(&mut self, parts: &[TypeId]) -> Answer<TypeId> {
        let mut kept = Vec::new();
        for part in self.flatten(Intersection, parts) {
            if !any(&kept, |&earlier| self.is_subtype(earlier, part))? {
                kept.push(part);
            }
        }
        self.combine_flatly(Intersection, &kept)
    }

    /// The distinct members of a combination, with those of nested ones of the same kind.
    fn flatten(&self, how: Combination, members: &[TypeId]) -> Vec<TypeId> {
        let types = &self.relation.types;
        let mut pending: Vec<_> = members.iter().copied().rev().collect();
        let (mut flat, mut seen) = (Vec::new(), HashSet::default());
        while let Some(member) = pending.pop() {
            if !seen.insert(types.plain(member)) {
                continue;
            }
            if let Type::Combined(kind, inner) = types.head(member)
                && *kind == how
            {
                pending.extend(inner.iter().rev());
            } else {
                flat.push(member);
            }
        }
        flat
    }

    /// Whitman's procedure, where any two constructors are unrelated unless they are the same type.
    fn is_below_in_lattice(&mut self, sub: TypeId, sup: TypeId) -> Answer<bool> {
        self.budget.spend(1)?;
        let (lower, upper) = (self.head(sub), self.head(sup));
        if self.relation.types.same(sub, sup) || lower == Type::Bot || upper == Type::Top {
            return Ok(true);
        }
        let members = |ty: &Type| if let Type::Combined(..) = ty { ty.parts() } else { Vec::new() };
        descend(|| {
            if matches!(lower, Type::Combined(Union, _)) {
                all(members(&lower), |side| self.is_below_in_lattice(side, sup))
            } else if matches!(upper, Type::Combined(Intersection, _)) {
                all(members(&upper), |part| self.is_below_in_lattice(sub, part))
            } else {
                Ok(any(members(&lower), |part| self.is_below_in_lattice(part, sup))?
                    || any(members(&upper), |side| self.is_below_in_lattice(sub, side))?)
            }
        })
    }
}
