//! Down-casts and type tests. Their subject may have any type: the question is left to run time.

use lsubc_syntax::ast::{self, Name, TermId};

use super::{Conclusion, Context, Expected};
use crate::Rule;

impl Context<'_> {
    /// ```text
    ///      Γ ⊢ t : S
    /// ───────────────── T-Downcast
    ///  Γ ⊢ t as! T : T
    /// ```
    pub(super) fn cast(&mut self, subject: TermId, ty: ast::TypeId) -> Conclusion {
        let subject = self.infer(subject, None);
        (Rule::Cast { subject, axioms: self.program.relation.axioms().len() }, self.resolve(ty))
    }

    /// ```text
    ///  Γ ⊢ t₁ : S    Γ, x:T ⊢ t₂ : U    Γ ⊢ t₃ : U
    /// ───────────────────────────────────────────── T-Typetest
    ///     Γ ⊢ if t₁ in T then x → t₂ else t₃ : U
    /// ```
    pub(super) fn type_test(
        &mut self,
        subject: TermId,
        ty: ast::TypeId,
        name: Name,
        [then, otherwise]: [TermId; 2],
        expected: Expected,
    ) -> Conclusion {
        let subject = self.infer(subject, None);
        let tested = self.resolve(ty);
        let binding = self.local(name, tested);
        let then = self.under(&[binding], |this| this.infer(then, expected));
        let mut branches = [then, self.infer(otherwise, expected)];
        let ty = self.unite(&mut branches, expected);
        let ([then, otherwise], axioms) = (branches, self.program.relation.axioms().len());
        (Rule::Test { subject, axioms, binding, then, otherwise }, ty)
    }
}
