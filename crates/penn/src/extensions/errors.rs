//! The terms that fail, and `try`, which catches a failure.

use lsubc_base::Failure;
use lsubc_stlc::{TermId, TermKind};
use lsubc_typing::{BindingId, DerivationId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    /// ───────────────── T-Error, TA-Error
    ///  Γ ⊢ error : Bot
    /// ```
    /// `fail`
    pub(crate) fn t_error(&mut self, ty: TypeId) -> TermId {
        self.fail(Failure::Error, ty)
    }

    /// `error "text"` is typed as an application of `error`. Its failure has the text as a message.
    pub(crate) fn error_with_text(
        &mut self,
        error: DerivationId,
        text: DerivationId,
        ty: TypeId,
    ) -> TermId {
        let (text, ty) = (self.operand(text), self.ty(ty));
        let failure = self.target.term(TermKind::FailWith(Failure::Error, text), ty);
        self.target.at(failure, self.source.derivations[error].span)
    }

    /// ```text
    /// ────────────────── T-Inert, TA-Inert
    ///  Γ ⊢ inert[T] : T
    /// ```
    /// `fail`
    pub(crate) fn t_inert(&mut self, ty: TypeId) -> TermId {
        self.fail(Failure::Inert, ty)
    }

    /// A variable that was introduced by `x : T;` has no value, so each use of it fails.
    pub(crate) fn assumed_variable(&mut self, id: BindingId) -> TermId {
        let binding = self.source.bindings[id];
        self.fail(Failure::Assumption(binding.name), binding.ty)
    }

    /// ```text
    ///  Γ ⊢ t₁ : T    Γ ⊢ t₂ : T
    /// ────────────────────────── T-Try, TA-Try
    ///   Γ ⊢ try t₁ with t₂ : T
    /// ```
    /// `try ⟦t₁⟧ with ⟦t₂⟧`
    pub(crate) fn t_try(
        &mut self,
        body: DerivationId,
        handler: DerivationId,
        ty: TypeId,
    ) -> TermId {
        let (body, handler, ty) = (self.term(body), self.term(handler), self.ty(ty));
        self.target.term(TermKind::Try { body, handler }, ty)
    }

    /// A term of type `⟦ty⟧` that fails.
    pub(crate) fn fail(&mut self, failure: Failure, ty: TypeId) -> TermId {
        let ty = self.ty(ty);
        self.target.term(TermKind::Fail(failure), ty)
    }
}
