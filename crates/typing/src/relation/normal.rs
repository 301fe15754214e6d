//! The normal forms of intersections and unions.
//!
//! The normal form of `Nat ∨ (Int ∨ Bool)` is `Int ∨ Bool`. Nested combinations of the same kind
//! are flattened, and a member is dropped if another member *absorbs* it, as `Int` absorbs `Nat`
//! here. An intersection also has at most one record, and no two arrows with equivalent domains. So
//! a value of type `(S → A) ∧ (S → B)` is a single function, which runs once for a call.

use lsubc_base::{EntityRef, IndexMap, descend};

use super::solver::{Answer, Solver, Work, all, any};
use crate::{Combination, Relation, Type, TypeId};

/// The most members that a combination may have, counting the members of nested combinations. The
/// limit exists because absorption compares every pair.
pub const MOST_MEMBERS: usize = 1000;

/// A solver's test of whether the first type is below the second.
type Order<S> = fn(&mut S, TypeId, TypeId) -> Answer<bool>;

impl Solver<'_> {
    /// The intersection or the union of one or more types, as written.
    pub fn combine(&mut self, how: Combination, members: &[TypeId]) -> Answer<TypeId> {
        if let [only] = *members {
            return Ok(only);
        }
        let types = &mut self.relation.types;
        if members.iter().any(|&member| *types.normal_head(member) == Type::Unknown) {
            return Ok(TypeId::UNKNOWN);
        }
        let written = Type::Combined(how, members.into());
        if members.iter().any(|&member| types.is_open(member)) {
            return Ok(types.intern_unnormalised(written));
        }
        // The checker reports such a type, once it knows the place.
        if members.iter().any(|&member| types.is_generic(member)) {
            return Ok(types.intern_with_normal_form(written, TypeId::UNKNOWN));
        }
        if let Some(known) = types.find(&written).filter(|&known| !types.is_open(known)) {
            // Such a type is left by a command whose budget ran out while normalising it.
            if types.normal(known) == TypeId::UNKNOWN {
                self.budget.spend(Work::Combinations.limit() + 1)?;
            }
            return Ok(known);
        }
        if members.iter().any(|&member| types.is_recursive(member)) {
            let combined = types.intern_unnormalised(written);
            return self.settle().map(|()| combined);
        }
        let normal = self.normal_form(how, members)?;
        Ok(self.relation.types.intern_with_normal_form(written, normal))
    }

    pub(super) fn normal_form(&mut self, how: Combination, members: &[TypeId]) -> Answer<TypeId> {
        /// Making a new type costs more than a question about existing types.
        const COST: usize = 20;
        self.budget.spend(COST)?;
        Ok(match descend(|| self.normalise(how, members.to_vec()))?[..] {
            [only] => only,
            ref several => self.relation.types.intern(Type::Combined(how, several.into())),
        })
    }

    /// The normal form of a combination, for types that are never written down.
    pub(crate) fn combine_normally(
        &mut self,
        how: Combination,
        members: &[TypeId],
    ) -> Answer<TypeId> {
        let combined = self.combine(how, members)?;
        Ok(self.relation.types.normal(combined))
    }

    /// The record types that a value of `ty` can print at. There is such a type for each way to
    /// choose a record from every union, with the earlier sides first. For example, `({a:Nat} ∨
    /// {b:Nat} ∨ String) ∧ {c:Nat}` has `{a:Nat, c:Nat}` and `{b:Nat, c:Nat}`. Their number is a
    /// product, so only the first `MOST_MEMBERS` count.
    pub fn record_forms(&mut self, ty: TypeId) -> Answer<Vec<TypeId>> {
        let ty = self.relation.types.normal(ty);
        let Type::Combined(how, members) = self.head(ty) else {
            return Ok(Vec::from_iter(matches!(self.head(ty), Type::Record(_)).then_some(ty)));
        };
        let mut forms = descend(|| self.record_forms(members[0]))?;
        for &member in &members[1..] {
            let later = descend(|| self.record_forms(member))?;
            match how {
                Combination::Union => forms.extend(later),
                Combination::Intersection => {
                    let pairs = forms.iter().flat_map(|&s| later.iter().map(move |&t| [s, t]));
                    forms = pairs
                        .take(MOST_MEMBERS)
                        .map(|pair| self.merge_group(&pair))
                        .collect::<Answer<_>>()?;
                }
            }
        }
        Ok(forms)
    }

    fn normalise(&mut self, how: Combination, mut members: Vec<TypeId>) -> Answer<Vec<TypeId>> {
        loop {
            members = members
                .iter()
                .flat_map(|&member| self.relation.types.members(member, how))
                .collect();
            if how == Combination::Intersection {
                members = self.merge_parts(&members)?;
            }
            members = self.absorb(how, &members, Self::is_below)?;
            match self.simpler_member(how, &members)? {
                Some((index, simpler)) => members[index] = simpler,
                None => return Ok(members),
            }
        }
    }

    /// Merges the records among the parts of an intersection, and the arrows of each domain.
    fn merge_parts(&mut self, parts: &[TypeId]) -> Answer<Vec<TypeId>> {
        #[derive(PartialEq, Eq, Hash)]
        enum Group {
            Records,
            ArrowsFrom(TypeId),
            Alone(usize),
        }
        let mut groups: IndexMap<Group, Vec<TypeId>> = IndexMap::default();
        let mut domains = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            let group = match self.head(part) {
                Type::Record(_) => Group::Records,
                Type::Arrow(domain, _) => Group::ArrowsFrom(self.domain_key(domain, &mut domains)?),
                Type::Top
                | Type::Bot
                | Type::Base(_)
                | Type::Variant(_)
                | Type::Apply(..)
                | Type::Combined(..)
                | Type::Variable(_)
                | Type::Quantified(_)
                | Type::Alias(..)
                | Type::Unknown => Group::Alone(index),
            };
            groups.entry(group).or_default().push(part);
        }
        groups
            .values()
            .map(|group| if let [only] = group[..] { Ok(only) } else { self.merge_group(group) })
            .collect()
    }

    /// A type that stands for all the equivalent domains of an intersection. That is the canonical
    /// form, but a recursive type may not have one yet, so it is compared with the `earlier` keys.
    fn domain_key(&mut self, domain: TypeId, earlier: &mut Vec<TypeId>) -> Answer<TypeId> {
        let is_recursive = self.relation.types.is_recursive(domain);
        for &other in earlier.iter() {
            if (is_recursive || self.relation.types.is_recursive(other))
                && self.is_subtype(domain, other)?
                && self.is_subtype(other, domain)?
            {
                return Ok(other);
            }
        }
        let key = if is_recursive { domain } else { self.relation.types.canonical(domain) };
        earlier.push(key);
        Ok(key)
    }

    /// Merges several records into a single record, or several arrows with equivalent domains into
    /// a single arrow.
    fn merge_group(&mut self, group: &[TypeId]) -> Answer<TypeId> {
        let types = &self.relation.types;
        let merged = if let Type::Arrow(domain, _) = *types.head(group[0]) {
            let results: Vec<_> = group.iter().map(|&arrow| types.arrow_parts(arrow).1).collect();
            Type::Arrow(domain, self.merge_components(&results)?)
        } else {
            let mut fields: IndexMap<_, Vec<_>> = IndexMap::default();
            for (label, ty) in group.iter().flat_map(|&record| types.labelled(record).iter()) {
                fields.entry(label).or_default().push(ty);
            }
            let fields = fields.into_iter().map(|(label, types)| match types[..] {
                [only] => Ok((label, only)),
                _ => Ok((label, self.merge_components(&types)?)),
            });
            Type::Record(fields.collect::<Answer<_>>()?)
        };
        Ok(self.relation.types.intern(merged))
    }

    /// The intersection of some fields or results. Recursive ones are left unnormalised, since
    /// their normal form may be the one that is being found.
    fn merge_components(&mut self, components: &[TypeId]) -> Answer<TypeId> {
        if components.iter().any(|&component| self.relation.types.is_recursive(component)) {
            return self.intersect_recursive(components);
        }
        self.combine_normally(Combination::Intersection, components)
    }

    /// Subtyping, as the order by which members absorb each other.
    fn is_below(&mut self, sub: TypeId, sup: TypeId) -> Answer<bool> {
        self.budget.spend(1)?;
        self.is_subtype(sub, sup)
    }

    /// Drops each member that another absorbs in this order. Of equivalent members the first stays.
    pub(super) fn absorb(
        &mut self,
        how: Combination,
        members: &[TypeId],
        order: Order<Self>,
    ) -> Answer<Vec<TypeId>> {
        let mut kept: Vec<TypeId> = Vec::new();
        for &member in members {
            if any(&kept, |&other| self.is_absorbed(how, member, other, order))? {
                continue;
            }
            for other in std::mem::take(&mut kept) {
                kept.extend((!self.is_absorbed(how, other, member, order)?).then_some(other));
            }
            kept.push(member);
        }
        Ok(kept)
    }

    /// Whether `member` adds nothing to a combination that has `other`.
    fn is_absorbed(
        &mut self,
        how: Combination,
        member: TypeId,
        other: TypeId,
        order: Order<Self>,
    ) -> Answer<bool> {
        match how {
            Combination::Intersection => order(self, other, member),
            Combination::Union => order(self, member, other),
        }
    }

    /// Finds a nested combination that one of its own members can replace, and returns its position
    /// and the replacement. In `A ∧ (B ∨ C) ∨ B ∨ C`, the first side can be replaced by `B ∨ C`.
    /// With this step, types that are equivalent by the laws of a lattice have the same normal
    /// form, up to order (Whitman's canonical form).
    fn simpler_member(
        &mut self,
        how: Combination,
        members: &[TypeId],
    ) -> Answer<Option<(usize, TypeId)>> {
        for (index, &member) in members.iter().enumerate() {
            let Type::Combined(_, inner) = self.head(member) else { continue };
            for &simpler in inner.iter() {
                if self.is_absorbed_by_all(how, simpler, members)? {
                    return Ok(Some((index, simpler)));
                }
            }
        }
        Ok(None)
    }

    /// Whether `ty` adds nothing to the combination of `members`, which may not have been made yet.
    fn is_absorbed_by_all(
        &mut self,
        how: Combination,
        ty: TypeId,
        members: &[TypeId],
    ) -> Answer<bool> {
        if any(members, |&member| self.is_absorbed(how, ty, member, Self::is_below))? {
            return Ok(true);
        }
        let Type::Combined(kind, inner) = self.head(ty) else { return Ok(false) };
        self.budget.spend(1)?;
        let is_absorbed = |&ty: &TypeId| descend(|| self.is_absorbed_by_all(how, ty, members));
        if kind == how { all(inner.iter(), is_absorbed) } else { any(inner.iter(), is_absorbed) }
    }
}

impl Relation {
    /// Finds a type that was in normal form until the newest axiom made one of its members absorb
    /// another. This needs no budget, because each of these types was once normalised within a
    /// budget.
    pub(crate) fn find_no_longer_normal(&mut self) -> Option<TypeId> {
        // The search starts from the end, since a type as it was written comes after its canonical
        // form.
        (0..self.types.count()).rev().map(TypeId::new).find(|&ty| {
            let Type::Combined(how, members) = self.types.written(ty).clone() else { return false };
            self.types.normal(ty) == ty
                && self.solve(self.axioms().len(), |solver| {
                    Ok(solver.absorb(how, &members, Solver::is_below)?.len() < members.len()
                        || solver.simpler_member(how, &members)?.is_some())
                })
        })
    }
}
