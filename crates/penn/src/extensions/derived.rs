//! Ascription, `let` and sequencing, which the book introduces as derived forms.

use lsubc_stlc::{TermId, VariableId};
use lsubc_typing::{Definition, DerivationId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    ///    Γ ⊢ t : T
    /// ──────────────── T-Ascribe, TA-Ascribe
    ///  Γ ⊢ t as T : T
    /// ```
    /// `⟦t⟧`
    pub(crate) fn t_ascribe(&mut self, term: DerivationId) -> TermId {
        self.term(term)
    }

    /// ```text
    ///  Γ ⊢ t₁ : T₁    Γ, x:T₁ ⊢ t₂ : T₂
    /// ────────────────────────────────── T-Let, TA-Let
    ///     Γ ⊢ let x = t₁ in t₂ : T₂
    /// ```
    /// `let x = ⟦t₁⟧ in ⟦t₂⟧`
    pub(crate) fn t_let(&mut self, definition: Definition, body: DerivationId) -> TermId {
        let ((variable, value), body) = (self.definition(definition), self.term(body));
        self.target.let_in(variable, value, body)
    }

    /// The target variable and the value for `x = t`, in a `let` or at the top level.
    pub(crate) fn definition(&mut self, definition: Definition) -> (VariableId, TermId) {
        let value = self.defined_value(definition.value);
        (self.bind(definition.binding), value)
    }

    /// ```text
    ///  Γ ⊢ tᵢ : Unit for each i < n    Γ ⊢ tₙ : T
    /// ──────────────────────────────────────────── T-Seq, TA-Seq
    ///             Γ ⊢ (t₁; …; tₙ) : T
    /// ```
    /// `(⟦t₁⟧; …; ⟦tₙ⟧)`
    pub(crate) fn t_seq(&mut self, terms: &[DerivationId]) -> TermId {
        let (&last, effects) = terms.split_last().expect("a sequence is not empty");
        let mut terms: Vec<_> = effects.iter().map(|&effect| self.operand(effect)).collect();
        terms.push(self.term(last));
        self.target.sequence(terms)
    }
}
