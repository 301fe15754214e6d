//! The rules for references.

use lsubc_syntax::ast::TermId;

use super::elimination::unreachable_after;
use super::{CommandChecker, Conclusion, Expected};
use crate::problem::{Role, TypeForm};
use crate::{Constructor, DerivationId, Rule, Type, TypeId};

impl CommandChecker<'_> {
    /// ```text
    ///      Γ ⊢ t : T               Γ ⊢ t : S    S <: T
    /// ─────────────────── T-Ref   ───────────────────── TA-Ref
    ///  Γ ⊢ ref t : Ref T            Γ ⊢ ref t : Ref T
    /// ```
    pub(super) fn reference(&mut self, contents: TermId, expected: Expected) -> Conclusion {
        let (contents, ty) = self.initial_contents(Constructor::Ref, contents, expected);
        (Rule::Ref(contents), ty)
    }

    /// Checks the contents of a new cell or array, and returns them with the type of the whole.
    ///
    /// `ref 1` can be a `Ref Nat` or a `Ref Int`, and neither type is below the other. So the cell
    /// gets the expected type if its contents fit, and otherwise the minimal type of the contents.
    pub(super) fn initial_contents(
        &mut self,
        constructor: Constructor,
        contents: TermId,
        expected: Expected,
    ) -> (DerivationId, TypeId) {
        let expected = self.expected_argument(expected, constructor);
        let contents = self.infer(contents, expected);
        let ty = expected.filter(|&ty| self.fits(contents, ty)).unwrap_or(self.type_of(contents));
        (self.subsume(contents, ty), self.types().apply(constructor, ty))
    }

    /// ```text
    ///  Γ ⊢ t : Source T                       Γ ⊢ t : Bot
    /// ────────────────── T-Deref, TA-Deref   ────────────── TA-DerefBot
    ///     Γ ⊢ !t : T                          Γ ⊢ !t : Bot
    /// ```
    /// A `Ref` is read directly, with no coercion to `Source`.
    pub(super) fn dereference(&mut self, cell: TermId) -> Conclusion {
        let cell = self.infer(cell, None);
        let (cell, ty) = self.expect_constructor(cell, Constructor::Source, TypeForm::Readable);
        (Rule::Deref(cell), ty)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Sink T    Γ ⊢ t₂ : T
    /// ─────────────────────────────── T-Assign
    ///       Γ ⊢ t₁ := t₂ : Unit
    ///
    ///  Γ ⊢ t₁ : Sink T    Γ ⊢ t₂ : S    S <: T
    /// ───────────────────────────────────────── TA-Assign
    ///            Γ ⊢ t₁ := t₂ : Unit
    /// ```
    /// A `Ref` is written directly, with no coercion to `Sink`.
    pub(super) fn assignment(&mut self, cell: TermId, value: TermId) -> Conclusion {
        let cell = self.infer_subject(cell);
        if self.normal_head(self.type_of(cell)) == Type::Bot {
            self.infer(value, None);
            return unreachable_after(cell);
        }
        let [cell, value] =
            self.check_write(cell, value, Constructor::Sink, TypeForm::Writable, Role::Assigned);
        (Rule::Assign { cell, value }, TypeId::UNIT)
    }
}
