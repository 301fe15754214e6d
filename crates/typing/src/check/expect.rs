//! Using a term at a type that its context needs. All the algorithm's uses of T-Sub start here.

use lsubc_syntax::ast::TermId;

use super::{Context, Expected};
use crate::problem::{Form, Kind, Role};
use crate::{Constructor, DerivationId, Rule, Type, TypeId};

impl Context<'_> {
    /// A derivation of the term at exactly `ty`.
    pub(super) fn check(&mut self, term: TermId, ty: TypeId, role: Role) -> DerivationId {
        let derivation = self.infer(term, Some(ty));
        self.expect(derivation, ty, role)
    }

    /// Raises a derivation to `ty`, or reports why that cannot be done.
    pub(super) fn expect(&mut self, term: DerivationId, ty: TypeId, role: Role) -> DerivationId {
        if self.fits(term, ty) {
            return self.raise(term, ty);
        }
        let (culprit, wanted) = self.blame(term, ty);
        if let Err(mismatch) = self.program.relation.require(self.type_of(culprit), wanted) {
            self.report(self.span_of(culprit), Kind::Mismatch { role, mismatch });
        }
        term
    }

    pub(super) fn fits(&mut self, term: DerivationId, ty: TypeId) -> bool {
        self.program.relation.is_subtype(self.type_of(term), ty)
    }

    /// Raises a derivation to a type that is known to be above its own.
    pub(super) fn raise(&mut self, term: DerivationId, ty: TypeId) -> DerivationId {
        let found = self.type_of(term);
        let subtyping = self.program.relation.subtype(found, ty);
        let Some(subtyping) = subtyping.filter(|_| !self.types().same(found, ty)) else {
            return term;
        };
        if let Some(obstacle) = self.program.relation.obstacle(subtyping) {
            self.report(self.span_of(term), Kind::Unrunnable { sub: found, sup: ty, obstacle });
        }
        self.program.subsume(term, subtyping)
    }

    /// A derivation of a term that is about to be taken apart, at its type's normal form.
    pub(super) fn subject(&mut self, term: TermId) -> DerivationId {
        let term = self.infer(term, None);
        let normal = self.program.types().normal(self.type_of(term));
        self.raise(term, normal)
    }

    /// The innermost subterm that explains why `term` does not fit `ty`, and the type that it
    /// would need: one wrong branch, say, rather than the whole `if` whose join is `Top`.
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

    /// The subterms whose value a term yields, and what `ty` asks of them.
    fn results(&mut self, term: DerivationId, ty: TypeId) -> (Vec<DerivationId>, TypeId) {
        let rule = &self.program.derivations[term].rule;
        let premises = rule.premises();
        match (rule, self.shape(ty)) {
            (Rule::Abstraction { .. }, Type::Arrow(_, result)) => (premises, result),
            (Rule::List(_), Type::Apply(Constructor::List, element)) => (premises, element),
            _ => (rule.results(), ty),
        }
    }

    /// What `pick` finds in the expected type, or in those members of it that have it, if they agree.
    pub(super) fn expected_part(
        &self,
        expected: Expected,
        pick: impl Fn(&Type) -> Option<TypeId>,
    ) -> Expected {
        let types = self.program.types();
        let Type::Combined(_, members) = types.shape(expected?) else {
            return pick(types.shape(expected?));
        };
        let mut found = members.iter().filter_map(|&member| pick(types.shape(member)));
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
        self.expected_part(expected, |form| match *form {
            Type::Apply(found, argument) if found == constructor => Some(argument),
            _ => None,
        })
    }

    /// Reports that a term cannot be taken apart as `wanted`, unless its type is an earlier error.
    pub(super) fn wrong_form(&mut self, term: DerivationId, wanted: Form) {
        let found = self.type_of(term);
        if self.shape(found) != Type::Unknown {
            self.report(self.span_of(term), Kind::WrongForm { wanted, found });
        }
    }
}
