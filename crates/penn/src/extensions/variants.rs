//! Variants, which stay variants: `⟦<lᵢ:Tᵢ>⟧ = <lᵢ:⟦Tᵢ⟧>`.

use lsubc_base::Symbol;
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{Arm, DerivationId, SubId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    ///  each kᵢ is some lⱼ, with Sᵢ <: Tⱼ
    /// ─────────────────────────────────── SA-Variant
    ///          <kᵢ:Sᵢ> <: <lⱼ:Tⱼ>
    /// ```
    /// `λv. case v of <kᵢ=x> ⇒ <kᵢ = ⟦Sᵢ <: Tⱼ⟧ x>`
    ///
    /// The three declarative rules are special cases. For width and permutation, `premises` is
    /// empty.
    ///
    /// ```text
    ///  Sᵢ <: Tᵢ for each i
    /// ───────────────────── S-VariantDepth
    ///   <lᵢ:Sᵢ> <: <lᵢ:Tᵢ>
    /// ```
    /// `λv. case v of <lᵢ=x> ⇒ <lᵢ = ⟦Sᵢ <: Tᵢ⟧ x>`
    ///
    /// ```text
    /// ────────────────────────────────────────────────────── S-VariantWidth
    ///  <l₁:T₁, …, lₙ:Tₙ> <: <l₁:T₁, …, lₙ:Tₙ, …, lₙ₊ₖ:Tₙ₊ₖ>
    /// ```
    /// `λv. case v of <lᵢ=x> ⇒ <lᵢ=x>`
    ///
    /// ```text
    ///  <kᵢ:Sᵢ> is a permutation of <lⱼ:Tⱼ>
    /// ───────────────────────────────────── S-VariantPerm
    ///           <kᵢ:Sᵢ> <: <lⱼ:Tⱼ>
    /// ```
    /// `λv. case v of <kᵢ=x> ⇒ <kᵢ=x>`
    pub(crate) fn s_variant(
        &mut self,
        [sub, sup]: [TypeId; 2],
        premises: &[SubId],
        v: VariableId,
    ) -> TermId {
        let ty = self.ty(sup);
        let arms = self.labelled(sub).iter().enumerate().map(|(index, (label, case))| {
            let variable = self.declare("x", case);
            let payload = self.target.variable(variable);
            let payload = self.coerce(premises.get(index).copied(), payload);
            stlc::Arm { label, variable, body: self.target.inject(label, payload, ty) }
        });
        let (arms, v) = (arms.collect(), self.target.variable(v));
        self.target.case(v, arms, ty)
    }

    /// ```text
    ///      Γ ⊢ t : T
    /// ─────────────────── T-Variant, TA-Variant
    ///  Γ ⊢ <l=t> : <l:T>
    /// ```
    /// `<l = ⟦t⟧>`
    pub(crate) fn t_variant(&mut self, label: Symbol, payload: DerivationId, ty: TypeId) -> TermId {
        let (payload, ty) = (self.term(payload), self.ty(ty));
        self.target.inject(label, payload, ty)
    }

    /// ```text
    ///  Γ ⊢ t : <lᵢ:Tᵢ>    Γ, xᵢ:Tᵢ ⊢ tᵢ : T for each i
    /// ───────────────────────────────────────────────── T-Case, TA-Case
    ///           Γ ⊢ case t of <lᵢ=xᵢ> ⇒ tᵢ : T
    /// ```
    /// `case ⟦t⟧ of <lᵢ=xᵢ> ⇒ ⟦tᵢ⟧`
    pub(crate) fn t_case(
        &mut self,
        subject: DerivationId,
        arms: &[Arm],
        default: Option<DerivationId>,
        ty: TypeId,
    ) -> TermId {
        let subject = self.term(subject);
        let arms = arms.iter().map(|&Arm { label, binding, body }| stlc::Arm {
            label,
            variable: self.bind(binding),
            body: self.term(body),
        });
        let arms = arms.collect();
        let (default, ty) = (default.map(|default| self.term(default)), self.ty(ty));
        self.target.term(TermKind::Case { subject, arms, default }, ty)
    }
}
