//! Arrays. Each element is a [cell](super::cells), and so is stored in its canonical form.

use lsubc_base::Span;
use lsubc_stlc::{TermId, TermKind};
use lsubc_typing::{DerivationId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    ///  Γ ⊢ t₁ : Nat or Int    Γ ⊢ t₂ : T
    /// ─────────────────────────────────── T-Array, TA-Array
    ///      Γ ⊢ array t₁ t₂ : Array T
    /// ```
    /// `array ⟦t₁⟧ (store ⟦t₂⟧)`
    pub(crate) fn t_array(
        &mut self,
        size: DerivationId,
        value: DerivationId,
        ty: TypeId,
    ) -> TermId {
        let (size, value) = (self.operand(size), self.stored_element(ty, value));
        self.bare_term(TermKind::NewArray { size, value }, ty)
    }

    /// `emptyArray [T] unit` is `array 0`, of a value that is never used.
    pub(crate) fn empty_array(&mut self, unit: DerivationId, ty: TypeId) -> TermId {
        let array = self.bare_type(ty);
        let lsubc_stlc::Type::Array(element) = *self.target.types.head(array) else {
            unreachable!("an array type is translated to one")
        };
        let (size, value) = (self.target.nat(0), self.target.term(TermKind::Placeholder, element));
        let terms =
            vec![self.operand(unit), self.target.term(TermKind::NewArray { size, value }, array)];
        self.target.sequence(terms)
    }

    /// ```text
    ///   Γ ⊢ t : Array T
    /// ──────────────────── T-Length, TA-Length
    ///  Γ ⊢ length t : Nat
    /// ```
    /// `length ⟦t⟧`
    pub(crate) fn t_length(&mut self, array: DerivationId, ty: TypeId) -> TermId {
        let array = self.operand(array);
        self.bare_term(TermKind::Length(array), ty)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Array T    Γ ⊢ t₂ : Nat or Int
    /// ───────────────────────────────────────── T-Index, TA-Index
    ///              Γ ⊢ t₁.(t₂) : T
    /// ```
    /// `load ⟦t₁⟧.(⟦t₂⟧)`
    pub(crate) fn t_index(
        &mut self,
        array: DerivationId,
        index: DerivationId,
        span: Span,
    ) -> TermId {
        let (_, element) = self.applied(self.source.type_of(array));
        let (array, index) = (self.operand(array), self.operand(index));
        let stored =
            self.target.term(TermKind::Index { array, index }, self.target.element_of(array));
        let stored = self.target.at(stored, span);
        self.load(element, stored)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Array T    Γ ⊢ t₂ : Nat or Int    Γ ⊢ t₃ : T
    /// ─────────────────────────────────────────────────────── T-Update, TA-Update
    ///                 Γ ⊢ t₁.(t₂) := t₃ : Unit
    /// ```
    /// `⟦t₁⟧.(⟦t₂⟧) := store ⟦t₃⟧`
    pub(crate) fn t_update(
        &mut self,
        array: DerivationId,
        index: DerivationId,
        value: DerivationId,
        ty: TypeId,
    ) -> TermId {
        let array_type = self.source.type_of(array);
        let (array, index) = (self.operand(array), self.operand(index));
        let value = self.stored_element(array_type, value);
        self.bare_term(TermKind::Update { array, index, value }, ty)
    }

    /// Translates `value`, and converts it to the form in which the array stores its elements.
    fn stored_element(&mut self, array_type: TypeId, value: DerivationId) -> TermId {
        let value = self.term(value);
        self.store(self.applied(array_type).1, value)
    }
}
