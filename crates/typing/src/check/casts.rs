//! Down-casts and type tests. Their subject may have any type: the question is left to run time.

use lsubc_syntax::ast::{self, Name, TermId};

use super::{CommandChecker, Conclusion, Expected};
use crate::problem::GenericProblem;
use crate::{Rule, TypeId};

impl CommandChecker<'_> {
    /// Types have no effect at run time, so a cast cannot ask about a variable.
    fn cast_target(&mut self, syntax: ast::TypeId) -> TypeId {
        let ty = self.resolve(syntax);
        if self.program.types().is_generic(ty) {
            self.report_generic(self.ast.types[syntax].span, GenericProblem::InCast(ty));
        }
        ty
    }

    /// ```text
    ///     Γ ⊢ t : S
    /// ───────────────── T-Downcast, TA-Downcast
    ///  Γ ⊢ t as! T : T
    /// ```
    pub(super) fn cast(&mut self, subject: TermId, ty: ast::TypeId) -> Conclusion {
        let subject = self.infer(subject, None);
        (Rule::Cast { subject, axioms: self.program.relation.axioms().len() }, self.cast_target(ty))
    }

    /// ```text
    ///  Γ ⊢ t₁ : S    Γ, x:T ⊢ t₂ : U    Γ ⊢ t₃ : U
    /// ───────────────────────────────────────────── T-Typetest
    ///    Γ ⊢ if t₁ in T then x → t₂ else t₃ : U
    ///
    ///  Γ ⊢ t₁ : S    Γ, x:T ⊢ t₂ : U₂    U₂ <: U    Γ ⊢ t₃ : U₃    U₃ <: U
    /// ───────────────────────────────────────────────────────────────────── TA-Typetest
    ///                Γ ⊢ if t₁ in T then x → t₂ else t₃ : U
    /// ```
    /// In TA-Typetest, `U` is the join of `U₂` and `U₃`.
    pub(super) fn type_test(
        &mut self,
        subject: TermId,
        ty: ast::TypeId,
        name: Name,
        [then, otherwise]: [TermId; 2],
        expected: Expected,
    ) -> Conclusion {
        let subject = self.infer(subject, None);
        let tested = self.cast_target(ty);
        let binding = self.new_binding(name, tested);
        let then = self.with_bindings(&[binding], |this| this.infer(then, expected));
        let mut branches = [then, self.infer(otherwise, expected)];
        let ty = self.join_branches(&mut branches, expected);
        let ([then, otherwise], axioms) = (branches, self.program.relation.axioms().len());
        (Rule::Test { subject, axioms, binding, then, otherwise }, ty)
    }
}
