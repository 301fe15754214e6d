//! `⟦Γ ⊢ t : T⟧`, the translation of a typing derivation to a term of type `⟦T⟧`.
//!
//! T-Sub becomes the application of a coercion. Each other rule becomes the term that it typed.

use lsubc_base::Symbol;
use lsubc_stlc::TermId;
use lsubc_typing::{BindingId, DerivationId, SubId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    ///   x:T ∈ Γ
    /// ─────────── T-Var, TA-Var
    ///  Γ ⊢ x : T
    /// ```
    /// `x`
    pub(crate) fn t_var(&mut self, x: BindingId) -> TermId {
        self.target.variable(self.variables[&x].variable)
    }

    /// ```text
    ///     Γ, x:T₁ ⊢ t : T₂
    /// ──────────────────────── T-Abs, TA-Abs
    ///  Γ ⊢ λx:T₁. t : T₁ → T₂
    /// ```
    /// `λx:⟦T₁⟧. ⟦t⟧`
    pub(crate) fn t_abs(&mut self, parameter: BindingId, body: DerivationId) -> TermId {
        let (parameter, body) = (self.bind(parameter), self.term(body));
        self.target.lambda(parameter, body)
    }

    /// ```text
    ///  Γ ⊢ t₁ : T₁ → T₂    Γ ⊢ t₂ : T₁
    /// ───────────────────────────────── T-App, TA-App
    ///           Γ ⊢ t₁ t₂ : T₂
    /// ```
    /// `⟦t₁⟧ ⟦t₂⟧`
    pub(crate) fn t_app(&mut self, function: DerivationId, argument: DerivationId) -> TermId {
        let (function, argument) = (self.operand(function), self.term(argument));
        self.target.apply(function, argument)
    }

    /// ```text
    ///  Γ ⊢ tᵢ : Tᵢ for each i
    /// ──────────────────────── T-Rcd, TA-Rcd
    ///  Γ ⊢ {lᵢ=tᵢ} : {lᵢ:Tᵢ}
    /// ```
    /// `{lᵢ = ⟦tᵢ⟧}`
    pub(crate) fn t_rcd(&mut self, fields: &[(Symbol, DerivationId)]) -> TermId {
        let fields = fields.iter().map(|&(label, field)| (label, self.term(field))).collect();
        self.target.record(fields)
    }

    /// ```text
    ///  Γ ⊢ t : {lᵢ:Tᵢ}
    /// ───────────────── T-Proj, TA-Proj
    ///   Γ ⊢ t.lⱼ : Tⱼ
    /// ```
    /// `⟦t⟧.lⱼ`
    pub(crate) fn t_proj(&mut self, record: DerivationId, label: Symbol) -> TermId {
        let record = self.operand(record);
        self.target.project(record, label)
    }

    /// ```text
    ///  Γ ⊢ t : S    S <: T
    /// ───────────────────── T-Sub
    ///       Γ ⊢ t : T
    /// ```
    /// `⟦S <: T⟧ ⟦t⟧`
    ///
    /// The term is passed to the coercion, and not substituted into it, so the term runs once.
    pub(crate) fn t_sub(&mut self, term: DerivationId, subtyping: SubId) -> TermId {
        let term = self.term(term);
        self.apply_coercion(subtyping, term)
    }
}
