//! Subtyping, joins and meets for variables and quantifiers, in kernel F<: (chapters 26 and 28).

use lsubc_base::Quantifier;

use super::bounds::Bound;
use super::decide::Decision;
use super::solver::{Answer, Solver, Work, all};
use crate::{PremiseRole, Quantified, Reason, SubRule, Type, TypeId, TypeVariable};

impl Solver<'_> {
    /// [`Types::instance`](crate::Types::instance), within the budget. Each of n type applications
    /// can double the size of the one before.
    pub fn instance(&mut self, quantified: TypeId, argument: TypeId) -> Answer<TypeId> {
        self.budget.check()?;
        let types = &mut self.relation.types;
        let (before, instance) = (types.count(), types.instance(quantified, argument));
        self.budget.spend_on(Work::Instances, types.count() - before)?;
        Ok(instance)
    }

    /// ```text
    ///  X<:T ∈ Γ                      X<:U ∈ Γ    Γ ⊢ U <: T
    /// ──────────── S-TVar, SA-TVar   ──────────────────────── SA-Trans-TVar
    ///  Γ ⊢ X <: T                          Γ ⊢ X <: T
    ///
    /// ──────────── SA-Refl-TVar
    ///  Γ ⊢ X <: X
    /// ```
    /// The third rule is SA-Refl under the name that chapter 28 gives it.
    pub(super) fn variable(&mut self, variable: TypeVariable, sup: TypeId) -> Decision {
        if self.relation.types.same(variable.bound, sup) {
            return Ok(SubRule::Variable);
        }
        self.premise(PremiseRole::Bound(variable.name), variable.bound, sup).map(SubRule::Promotion)
    }

    /// ```text
    ///  U₁ <: U₂    U₂ <: U₁    Γ, X<:U₂ ⊢ S <: T
    /// ─────────────────────────────────────────── S-All, SA-All
    ///        Γ ⊢ ∀X<:U₁. S <: ∀X<:U₂. T
    ///
    ///  U₁ <: U₂    U₂ <: U₁    Γ, X<:U₁ ⊢ S <: T
    /// ─────────────────────────────────────────── S-Some, SA-Some
    ///      Γ ⊢ {∃X<:U₁, S} <: {∃X<:U₂, T}
    /// ```
    /// Where the two bounds are the same type, their premises are left out.
    pub(super) fn quantifiers(
        &mut self,
        ends: [TypeId; 2],
        [lower, upper]: [Quantified; 2],
    ) -> Decision {
        let (own, other) = match lower.quantifier {
            _ if lower.quantifier != upper.quantifier => return Err(Reason::Unrelated.into()),
            Quantifier::All => (upper.bound, lower.bound),
            Quantifier::Some => (lower.bound, upper.bound),
        };
        let mut bounds = None;
        if !self.relation.types.same(own, other) {
            let onward = self.subtype(own, other)?.ok_or(Reason::DifferentBounds)?;
            bounds = Some([onward, self.subtype(other, own)?.ok_or(Reason::KernelRule)?]);
        }
        let variable = self.relation.types.opening_variable(&ends, own);
        let (sub, sup) = (self.instance(ends[0], variable)?, self.instance(ends[1], variable)?);
        Ok(SubRule::Quantified {
            variable,
            bounds,
            body: self.premise(PremiseRole::Body, sub, sup)?,
        })
    }

    /// The bound of incomparable types, of which the one at `index` is a variable. Their join is
    /// that of its bound and the others. Nothing but `Bot` is below them all.
    pub(super) fn bound_with_variable(
        &mut self,
        bound: Bound,
        operands: &[TypeId],
        index: usize,
    ) -> Answer<Option<TypeId>> {
        let variable =
            self.relation.types.variable(operands[index]).filter(|_| bound == Bound::Join);
        let Some(variable) = variable else { return Ok(None) };
        let mut operands = operands.to_vec();
        operands[index] = variable.bound;
        self.bound(bound, &operands).map(Some)
    }

    /// The bound of quantified types, of which `first` is the first. There is one only if their
    /// quantifiers are the same, and their bounds equivalent.
    pub(super) fn bound_of_quantifiers(
        &mut self,
        bound: Bound,
        operands: &[TypeId],
        first: Quantified,
    ) -> Answer<Option<TypeId>> {
        let others: Vec<_> =
            operands[1..].iter().filter_map(|&ty| self.relation.types.quantified(ty)).collect();
        let matches_first = |other: Quantified| {
            Ok(other.quantifier == first.quantifier
                && self.is_subtype(other.bound, first.bound)?
                && self.is_subtype(first.bound, other.bound)?)
        };
        if !all(others, matches_first)? {
            return Ok(None);
        }
        let variable = self.relation.types.opening_variable(operands, first.bound);
        let bodies = operands.iter().map(|&ty| self.instance(ty, variable));
        let bodies = bodies.collect::<Answer<Vec<_>>>()?;
        let body = self.bound(bound, &bodies)?;
        Ok(Some(self.relation.types.intern(Type::Quantified(Quantified {
            variable,
            body,
            ..first
        }))))
    }
}
