//! The rules for references.

use lsubc_syntax::ast::TermId;

use super::{Conclusion, Context, Expected};
use crate::problem::{Form, Role};
use crate::{Constructor, DerivationId, Rule, Type, TypeId};

impl Context<'_> {
    /// ```text
    ///      Γ ⊢ t : T
    /// ─────────────────── T-Ref
    ///  Γ ⊢ ref t : Ref T
    /// ```
    pub(super) fn reference(&mut self, contents: TermId, expected: Expected) -> Conclusion {
        let (contents, ty) = self.initial_contents(Constructor::Ref, contents, expected);
        (Rule::Ref(contents), ty)
    }

    /// A new cell has no minimal type, since it is invariant. It gets the type that is expected of
    /// it if the contents fit that, and else the contents' own.
    pub(super) fn initial_contents(
        &mut self,
        constructor: Constructor,
        contents: TermId,
        expected: Expected,
    ) -> (DerivationId, TypeId) {
        let expected = self.expected_argument(expected, constructor);
        let contents = self.infer(contents, expected);
        let ty = expected.filter(|&ty| self.fits(contents, ty)).unwrap_or(self.type_of(contents));
        (self.raise(contents, ty), self.types().apply(constructor, ty))
    }

    /// ```text
    ///  Γ ⊢ t : Source T
    /// ────────────────── T-Deref
    ///     Γ ⊢ !t : T
    /// ```
    /// A `Ref` is read as it is, without becoming a `Source`.
    pub(super) fn dereference(&mut self, cell: TermId) -> Conclusion {
        let cell = self.infer(cell, None);
        let (cell, ty) = self.open(cell, Constructor::Source, Form::Readable);
        (Rule::Deref(cell), ty)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Sink T    Γ ⊢ t₂ : T
    /// ─────────────────────────────── T-Assign
    ///       Γ ⊢ t₁ := t₂ : Unit
    /// ```
    /// A `Ref` is written as it is, without becoming a `Sink`.
    pub(super) fn assignment(&mut self, cell: TermId, value: TermId) -> Conclusion {
        let cell = self.subject(cell);
        if self.shape(self.type_of(cell)) == Type::Bot {
            self.infer(value, None);
            return (Rule::Unreachable(cell), TypeId::BOT);
        }
        let [cell, value] =
            self.deliver(cell, value, Constructor::Sink, Form::Writable, Role::Assigned);
        (Rule::Assign { cell, value }, TypeId::UNIT)
    }
}
