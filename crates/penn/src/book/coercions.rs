//! `⟦S <: T⟧`, the translation of a subtyping derivation to a function of type `⟦S⟧ → ⟦T⟧`.
//!
//! Every coercion is a lambda. A function here is given the lambda's parameter, and returns its
//! body.

use lsubc_stlc::{TermId, VariableId};
use lsubc_typing::{SubId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    /// ──────── S-Refl, SA-Refl
    ///  T <: T
    /// ```
    /// `λx. x`
    pub(crate) fn s_refl(&mut self, x: VariableId) -> TermId {
        self.target.variable(x)
    }

    /// ```text
    /// ────────── S-Top, SA-Top
    ///  S <: Top
    /// ```
    /// `λx. unit`
    pub(crate) fn s_top(&mut self) -> TermId {
        self.target.unit()
    }

    /// ```text
    ///  S <: U    U <: T
    /// ────────────────── S-Trans
    ///       S <: T
    /// ```
    /// `λx. ⟦U <: T⟧ (⟦S <: U⟧ x)`
    pub(crate) fn s_trans(&mut self, first: SubId, second: SubId, x: VariableId) -> TermId {
        let x = self.target.variable(x);
        let halfway = self.coerce(first, x);
        self.coerce(second, halfway)
    }

    /// ```text
    ///  T₁ <: S₁    S₂ <: T₂
    /// ────────────────────── S-Arrow, SA-Arrow
    ///   S₁ → S₂ <: T₁ → T₂
    /// ```
    /// `λf. λx. ⟦S₂ <: T₂⟧ (f (⟦T₁ <: S₁⟧ x))`
    pub(crate) fn s_arrow(&mut self, domain: SubId, result: SubId, f: VariableId) -> TermId {
        self.lambda("x", self.source.relation[domain].sub, |this, x| {
            let x = this.target.variable(x);
            let argument = this.coerce(domain, x);
            let call = this.target.call(f, [argument]);
            this.coerce(result, call)
        })
    }

    /// ```text
    /// ────────────────────────────────────────────────────── S-RcdWidth
    ///  {l₁:T₁, …, lₙ:Tₙ, …, lₙ₊ₖ:Tₙ₊ₖ} <: {l₁:T₁, …, lₙ:Tₙ}
    /// ```
    /// `λr. {l₁ = r.l₁, …, lₙ = r.lₙ}`
    pub(crate) fn s_rcd_width(&mut self, sup: TypeId, r: VariableId) -> TermId {
        self.copy_fields(sup, r, |_, _, field| field)
    }

    /// ```text
    ///  Sᵢ <: Tᵢ for each i
    /// ───────────────────── S-RcdDepth
    ///   {lᵢ:Sᵢ} <: {lᵢ:Tᵢ}
    /// ```
    /// `λr. {lᵢ = ⟦Sᵢ <: Tᵢ⟧ r.lᵢ}`
    ///
    /// The algorithm's rule also drops and reorders fields. Its coercion is the same term, because
    /// that term reads only the labels of the supertype, in their order.
    ///
    /// ```text
    ///  each lᵢ is some kⱼ, with Sⱼ <: Tᵢ
    /// ─────────────────────────────────── SA-Rcd
    ///          {kⱼ:Sⱼ} <: {lᵢ:Tᵢ}
    /// ```
    /// `λr. {lᵢ = ⟦Sⱼ <: Tᵢ⟧ r.lᵢ}`
    pub(crate) fn s_rcd_depth(&mut self, sup: TypeId, premises: &[SubId], r: VariableId) -> TermId {
        self.copy_fields(sup, r, |this, index, field| this.coerce(premises[index], field))
    }

    /// ```text
    ///  {kⱼ:Sⱼ} is a permutation of {lᵢ:Tᵢ}
    /// ───────────────────────────────────── S-RcdPerm
    ///           {kⱼ:Sⱼ} <: {lᵢ:Tᵢ}
    /// ```
    /// `λr. {lᵢ = r.lᵢ}`
    pub(crate) fn s_rcd_perm(&mut self, sup: TypeId, r: VariableId) -> TermId {
        self.copy_fields(sup, r, |_, _, field| field)
    }

    /// `{lᵢ = convert(i, r.lᵢ)}`, over the labels of `sup`.
    fn copy_fields(
        &mut self,
        sup: TypeId,
        r: VariableId,
        convert: impl Fn(&mut Self, usize, TermId) -> TermId,
    ) -> TermId {
        let fields = self.labelled(sup).labels().enumerate().map(|(index, label)| {
            let field = self.target.field(r, label);
            (label, convert(self, index, field))
        });
        let fields = fields.collect();
        self.target.record(fields)
    }
}
