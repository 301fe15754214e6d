//! Uses a term at the type that its context needs. All the algorithm's uses of T-Sub start here.
//!
//! A TA- rule is recorded as its T- rule, with T-Sub on some premises. `render` folds each T-Sub
//! into the rule below, which gives the premises `Γ ⊢ t : S` and `S <: T` that the TA- rules are
//! drawn with. Where `S` is already `T`, there is no T-Sub, and so no subtyping premise is printed.

use lsubc_syntax::ast::TermId;

use super::{CommandChecker, Expected};
use crate::problem::{ProblemKind, Role, TypeForm};
use crate::{Constructor, DerivationId, Reason, Rule, Type, TypeId};

impl CommandChecker<'_> {
    /// A derivation of the term at exactly `ty`.
    pub(super) fn check(&mut self, term: TermId, ty: TypeId, role: Role) -> DerivationId {
        let derivation = self.infer(term, Some(ty));
        self.expect(derivation, ty, role)
    }

    /// Brings a derivation to `ty` by T-Sub, or reports why its type is not a subtype of `ty`.
    pub(super) fn expect(&mut self, term: DerivationId, ty: TypeId, role: Role) -> DerivationId {
        if self.fits(term, ty) {
            return self.subsume(term, ty);
        }
        let (culprit, wanted) = self.blame(term, ty);
        if let Some(mismatch) = self.mismatch(self.type_of(culprit), wanted) {
            let (found, _) = mismatch.innermost();
            let label = match mismatch.reason {
                Reason::MissingField(label) => Some(label),
                Reason::Unrelated
                | Reason::ExtraCase(_)
                | Reason::NoSide
                | Reason::NoPart
                | Reason::DifferentBounds
                | Reason::KernelRule => None,
            };
            self.report(self.span_of(culprit), ProblemKind::Mismatch { role, mismatch });
            self.blame_join(culprit, found, label);
        }
        term
    }

    pub(super) fn fits(&mut self, term: DerivationId, ty: TypeId) -> bool {
        self.is_subtype(self.type_of(term), ty)
    }

    /// Applies T-Sub, unless the term already has the type `ty`. The caller knows that the
    /// subtyping holds.
    pub(super) fn subsume(&mut self, term: DerivationId, ty: TypeId) -> DerivationId {
        let found = self.type_of(term);
        let subtyping = self.subtype(found, ty);
        let Some(subtyping) = subtyping.filter(|_| !self.types().same(found, ty)) else {
            return term;
        };
        if let Some(obstacle) = self.program.relation.obstacle(subtyping) {
            self.report(
                self.span_of(term),
                ProblemKind::NoCoercion { sub: found, sup: ty, obstacle },
            );
        }
        self.program.subsume(term, subtyping)
    }

    /// A derivation of a term that is about to be taken apart, at the normal form of its type or
    /// of its bound.
    pub(super) fn infer_subject(&mut self, term: TermId) -> DerivationId {
        let (term, types) = (self.infer(term, None), self.program.types());
        let normal = types.normal(types.exposed(self.type_of(term)));
        self.subsume(term, normal)
    }

    /// Raises a term whose type is a variable to its least supertype that is none.
    pub(super) fn expose(&mut self, term: DerivationId) -> DerivationId {
        let (ty, types) = (self.type_of(term), self.program.types());
        if types.variable(ty).is_some() { self.subsume(term, types.exposed(ty)) } else { term }
    }

    /// The innermost subterm that explains why `term` does not fit `ty`, and the type that the
    /// subterm would need. For example, it finds the one wrong branch of an `if` whose join is
    /// `Top`.
    fn blame(&mut self, mut term: DerivationId, mut ty: TypeId) -> (DerivationId, TypeId) {
        loop {
            let (results, wanted) = self.results(term, ty);
            let results: Vec<_> = results.into_iter().map(|r| self.program.unsubsumed(r)).collect();
            match results.into_iter().find(|&result| !self.fits(result, wanted)) {
                Some(result) => (term, ty) = (result, wanted),
                None => return (term, ty),
            }
        }
    }

    /// The subterms that give a term its value, and the type that they need for the term to fit
    /// `ty`.
    fn results(&mut self, term: DerivationId, ty: TypeId) -> (Vec<DerivationId>, TypeId) {
        let rule = &self.program.derivations[term].rule;
        let premises = rule.premises();
        let head = self.normal_head(ty);
        if let (Rule::Abstraction { .. }, &Type::Arrow(_, result)) = (rule, &head) {
            (premises, result)
        } else if let (Rule::List(_), &Type::Apply(Constructor::List, element)) = (rule, &head) {
            (premises, element)
        } else if let (&Rule::TypeAbstraction { parameter, .. }, Some(wanted)) =
            (rule, self.universal(ty))
            && let Some(variable) = self.program.bound_variable(parameter)
            && self.program.types().same(variable.bound, wanted.bound)
        {
            (premises, self.instance(ty, self.program.bindings[parameter].ty))
        } else {
            (rule.results(), ty)
        }
    }

    /// The component that `pick` finds in the expected type. If the expected type is a combination,
    /// all the members that have the component must agree on it.
    pub(super) fn expected_part(
        &self,
        expected: Expected,
        pick: impl Fn(&Type) -> Option<TypeId>,
    ) -> Expected {
        let types = self.program.types();
        let Type::Combined(_, members) = types.normal_head(expected?) else {
            return pick(types.normal_head(expected?));
        };
        let mut found = members.iter().filter_map(|&member| pick(types.normal_head(member)));
        found
            .next()
            .filter(|&first| found.all(|other| types.canonical(other) == types.canonical(first)))
    }

    /// The `T` of an expected `constructor T`.
    pub(super) fn expected_argument(
        &self,
        expected: Expected,
        constructor: Constructor,
    ) -> Expected {
        self.expected_part(expected, |head| {
            let Type::Apply(found, argument) = *head else { return None };
            (found == constructor).then_some(argument)
        })
    }

    /// Reports that a term cannot be taken apart as `wanted`, unless its type is an earlier error.
    pub(super) fn wrong_form(&mut self, term: DerivationId, wanted: TypeForm) {
        let found = self.type_of(term);
        if self.normal_head(found) != Type::Unknown {
            let own = self.type_of(self.program.unsubsumed(term));
            let shown = if self.program.types().variable(own).is_some() { own } else { found };
            self.report(self.span_of(term), ProblemKind::WrongForm { wanted, found: shown });
            self.blame_join(term, found, None);
        }
    }
}
