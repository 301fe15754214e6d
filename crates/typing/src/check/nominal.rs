//! Nominal base types: `base X = T where p`, `X t` and `unwrap t`.

use lsubc_base::{Span, Symbol};
use lsubc_syntax::ast::{self, Name, TermId, TermKind};

use super::elimination::unreachable_after;
use super::{CommandChecker, Conclusion, Scope, UNKNOWN, resolve};
use crate::problem::{ProblemKind, Role, TypeForm};
use crate::{Combination, CommandKind, Declared, Rule, Type, TypeId};

pub(super) const UNWRAP: &str = "unwrap";

impl CommandChecker<'_> {
    pub(super) fn base(
        &mut self,
        name: Name,
        representation: ast::TypeId,
        predicate: Option<TermId>,
    ) -> CommandKind {
        let representation = self.resolve(representation);
        let predicate = predicate.map(|predicate| {
            let arrow = self.types().arrow(representation, TypeId::BOOL);
            let value = self.check(predicate, arrow, Role::Predicate);
            self.define_synthetic(&format!("where[{}]", name.symbol), arrow, value)
        });
        let ty = self.types().declare(Declared {
            name: name.symbol,
            representation: Some(representation),
            predicate: predicate.map(|predicate| predicate.binding),
        });
        self.export_type(name, ty);
        CommandKind::Base { ty, predicate }
    }

    /// The rule for `head argument`, if `head` wraps or unwraps.
    pub(super) fn nominal_call(&mut self, head: TermId, argument: TermId) -> Option<Conclusion> {
        let ast::Term { ref kind, span } = self.ast.terms[head];
        if let TermKind::Constructor(name) = *kind {
            return Some(self.wrap(name, span, argument));
        }
        let TermKind::Variable(name) = *kind else { return None };
        (name.as_str() == UNWRAP && self.scope.lookup(name).is_none())
            .then(|| self.unwrap(argument))
    }

    /// ```text
    ///  base X = T    Γ ⊢ t : T
    /// ───────────────────────── T-Wrap
    ///        Γ ⊢ X t : X
    ///
    ///  base X = T    Γ ⊢ t : S    S <: T
    /// ─────────────────────────────────── TA-Wrap
    ///             Γ ⊢ X t : X
    /// ```
    fn wrap(&mut self, name: Symbol, span: Span, value: TermId) -> Conclusion {
        let (ty, representation) = self.nominal(name, span);
        (Rule::Wrap(self.check(value, representation, Role::Argument)), ty)
    }

    /// `X` on its own is the function that wraps.
    pub(super) fn constructor(&mut self, name: Symbol, span: Span) -> Conclusion {
        let (ty, representation) = self.nominal(name, span);
        let expansion = self.eta_expand(&[representation], span, |_, x| (Rule::Wrap(x[0]), ty));
        let known = ty != TypeId::UNKNOWN;
        if known { (Rule::Constant(expansion), self.type_of(expansion)) } else { UNKNOWN }
    }

    /// ```text
    ///  base X = T    Γ ⊢ t : X
    /// ───────────────────────── T-Unwrap, TA-Unwrap
    ///     Γ ⊢ unwrap t : T
    /// ```
    fn unwrap(&mut self, value: TermId) -> Conclusion {
        let value = self.infer_subject(value);
        let types = self.program.types();
        let mut parts = types.members(self.type_of(value), Combination::Intersection).into_iter();
        let ty =
            parts.find(|&part| types.representation(part).is_some()).unwrap_or(self.type_of(value));
        match self.types().representation(ty) {
            Some(representation) => (Rule::Unwrap(self.subsume(value, ty)), representation),
            None if self.normal_head(ty) == Type::Bot => unreachable_after(value),
            None => {
                self.wrong_form(value, TypeForm::Nominal);
                UNKNOWN
            }
        }
    }

    /// The nominal type of this name, and the type that it wraps. Both are `Unknown` after an
    /// error.
    fn nominal(&mut self, name: Symbol, span: Span) -> (TypeId, TypeId) {
        let declared = self.scope.types.get(&name).copied();
        if let Some((ty, command)) = declared {
            self.depend(command, name);
            let ty = self.types().normal(ty);
            if let Some(representation) = self.types().representation(ty) {
                return (ty, representation);
            }
        }
        let is_reported = match declared {
            Some((ty, _)) => self.normal_head(ty) == Type::Unknown,
            None => self.may_be_imported(),
        };
        let is_type = declared.is_some() || resolve::names().any(|built_in| built_in == name);
        if !is_reported && is_type {
            self.report(span, ProblemKind::TypeAsTerm(name));
        } else if !is_reported {
            let near = self.scope.suggest(name, |scope: &Scope| {
                scope.term_names().into_iter().chain(scope.types.keys().copied()).collect()
            });
            self.report(span, ProblemKind::NotNominal { name, near });
        }
        (TypeId::UNKNOWN, TypeId::UNKNOWN)
    }
}
