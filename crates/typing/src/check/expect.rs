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
        match self.program.relation.subtype(found, ty) {
            Some(subtyping) if !self.types().same(found, ty) => {
                self.program.subsume(term, subtyping)
            }
            _ => term,
        }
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
        match (rule, self.form(ty)) {
            (Rule::Abstraction { .. }, Type::Arrow(_, result)) => (premises, result),
            (Rule::Try { .. }, _) => (premises, ty),
            (Rule::List(_), Type::Apply(Constructor::List, element)) => (premises, element),
            (
                Rule::If { .. } | Rule::Case { .. } | Rule::ListCase { .. } | Rule::Test { .. },
                _,
            ) => (premises[1..].to_vec(), ty),
            (Rule::Let { .. } | Rule::LetRec { .. } | Rule::Sequence(_), _) => {
                (premises[premises.len() - 1..].to_vec(), ty)
            }
            _ => (Vec::new(), ty),
        }
    }

    /// The `T` of an expected `constructor T`.
    pub(super) fn expected_argument(
        &self,
        expected: Expected,
        constructor: Constructor,
    ) -> Expected {
        self.program.types().argument(expected?, constructor)
    }

    /// The term at a type `constructor T`, and that `T`, which is unknown after an error.
    pub(super) fn open(
        &mut self,
        term: DerivationId,
        constructor: Constructor,
        wanted: Form,
    ) -> (DerivationId, TypeId) {
        match self.form(self.type_of(term)) {
            Type::Apply(found, argument) if found == constructor => (term, argument),
            Type::Bot => {
                let ty = self.types().apply(constructor, TypeId::BOT);
                (self.raise(term, ty), TypeId::BOT)
            }
            _ => {
                self.wrong_form(term, wanted);
                (term, TypeId::UNKNOWN)
            }
        }
    }

    /// Reports that a term cannot be taken apart as `wanted`, unless its type is an earlier error.
    pub(super) fn wrong_form(&mut self, term: DerivationId, wanted: Form) {
        let found = self.type_of(term);
        if self.form(found) != Type::Unknown {
            self.report(self.span_of(term), Kind::WrongForm { wanted, found });
        }
    }
}
