//! Intersections and unions, which are together called *combinations*.
//!
//! `⟦Nat \/ Bool⟧` is the variant `<‹Nat›:Nat, ‹Bool›:Bool>`, and an intersection is a record in
//! the same way. The members are those of the type's normal form. A member of an intersection is
//! called a *part*, and a member of a union a *side*.
//!
//! Each member is labelled with its canonical type. Equivalent combinations therefore have the same
//! labels, and differ only in their order.

use lsubc_base::{Labelled, Symbol};
use lsubc_stlc::{self as stlc, Arm, TermId, VariableId};
use lsubc_typing::{Combination, DerivationId, SubId, Type, TypeId};

use crate::Translator;

impl<'a> Translator<'a> {
    /// `⟦T₁ ∧ T₂⟧ = {‹T₁›:⟦T₁⟧, ‹T₂›:⟦T₂⟧}` and `⟦T₁ ∨ T₂⟧ = <‹T₁›:⟦T₁⟧, ‹T₂›:⟦T₂⟧>`
    pub(crate) fn combination_type(&mut self, how: Combination, ty: TypeId) -> stlc::Type {
        let members = self.members(ty).map(|member| self.ty(member));
        match how {
            Combination::Intersection => stlc::Type::Record(members),
            Combination::Union => stlc::Type::Variant(members),
        }
    }

    /// ```text
    /// ─────────────── S-Inter1
    ///  T₁ ∧ T₂ <: T₁
    ///
    /// ─────────────── S-Inter2
    ///  T₁ ∧ T₂ <: T₂
    /// ```
    /// `λp. p.‹Tᵢ›`
    ///
    /// The algorithm's rules go on from the part by a premise.
    ///
    /// ```text
    ///    T₁ <: U
    /// ────────────── SA-Inter1
    ///  T₁ ∧ T₂ <: U
    ///
    ///    T₂ <: U
    /// ────────────── SA-Inter2
    ///  T₁ ∧ T₂ <: U
    /// ```
    /// `λp. ⟦Tᵢ <: U⟧ p.‹Tᵢ›`
    pub(crate) fn s_inter_part(
        &mut self,
        sub: TypeId,
        index: usize,
        premise: Option<SubId>,
        p: VariableId,
    ) -> TermId {
        let part = self.project_part(sub, index, p);
        self.coerce(premise, part)
    }

    /// ```text
    ///  S <: T₁    S <: T₂
    /// ──────────────────── S-Inter3, SA-Inter3
    ///     S <: T₁ ∧ T₂
    /// ```
    /// `λx. {‹T₁› = ⟦S <: T₁⟧ x, ‹T₂› = ⟦S <: T₂⟧ x}`
    pub(crate) fn s_inter3(&mut self, sup: TypeId, premises: &[SubId], x: VariableId) -> TermId {
        let members = self.members(sup);
        let parts = members.labels().zip(premises).map(|(label, &premise)| {
            let x = self.target.variable(x);
            (label, self.coerce(premise, x))
        });
        let parts = parts.collect();
        self.target.record(parts)
    }

    /// ```text
    /// ──────────────────────────────────── S-Inter4, SA-Inter4
    ///  (S → T₁) ∧ (S → T₂) <: S → T₁ ∧ T₂
    /// ```
    ///
    /// This rule has no translation. Its coercion would have to call both functions, and so would
    /// run the effects of one call twice. The checker rejects a program that needs the rule. It
    /// also rejects the axiom `{l:T₁} ∧ {l:T₂} <: {l:T₁ ∧ T₂}`, which prints as S-InterRcd.
    pub(crate) fn s_inter4(&self) -> TermId {
        unreachable!("S-Inter4 would run two branches, so the checker refuses it")
    }

    /// ```text
    ///  S <: {lᵢ:Tᵢ} for each i
    /// ───────────────────────── S-InterRcd, SA-InterRcd
    ///   S <: {l₁:T₁, …, lₙ:Tₙ}
    /// ```
    /// `λx. {lᵢ = (⟦S <: {lᵢ:Tᵢ}⟧ x).lᵢ}`
    ///
    /// If the result keeps its original, it inherits the original of the first premise's result.
    pub(crate) fn s_inter_rcd(&mut self, sup: TypeId, premises: &[SubId], x: VariableId) -> TermId {
        let fields = self.labelled(sup).labels().zip(premises).map(|(label, &premise)| {
            let x = self.target.variable(x);
            let single = self.coerce(premise, x);
            let single = self.strip_original(self.source.relation[premise].sup, single);
            (label, self.target.project(single, label))
        });
        let fields = fields.collect();
        let record = self.target.record(fields);
        if !self.keeps_original(sup) {
            return record;
        }
        let x = self.target.variable(x);
        let first = self.coerce(premises[0], x);
        self.let_bind("first", first, |this, first| {
            this.inherit_original(sup, record, this.source.relation[premises[0]].sup, first)
        })
    }

    /// ```text
    /// ─────────────── S-Union1
    ///  T₁ <: T₁ ∨ T₂
    ///
    /// ─────────────── S-Union2
    ///  T₂ <: T₁ ∨ T₂
    /// ```
    /// `λx. <‹Tᵢ› = x>`
    ///
    /// The algorithm's rules reach the side by a premise.
    ///
    /// ```text
    ///    S <: T₁
    /// ────────────── SA-Union1
    ///  S <: T₁ ∨ T₂
    ///
    ///    S <: T₂
    /// ────────────── SA-Union2
    ///  S <: T₁ ∨ T₂
    /// ```
    /// `λx. <‹Tᵢ› = ⟦S <: Tᵢ⟧ x>`
    pub(crate) fn s_union_side(
        &mut self,
        sup: TypeId,
        index: usize,
        premise: Option<SubId>,
        x: VariableId,
    ) -> TermId {
        let x = self.target.variable(x);
        let side = self.coerce(premise, x);
        self.inject_side(sup, self.member_at(sup, index), side)
    }

    /// ```text
    ///  S₁ <: T    S₂ <: T
    /// ──────────────────── S-Union3, SA-Union3
    ///     S₁ ∨ S₂ <: T
    /// ```
    /// `λu. case u of <‹Sᵢ›=x> ⇒ ⟦Sᵢ <: T⟧ x`
    pub(crate) fn s_union3(
        &mut self,
        [sub, sup]: [TypeId; 2],
        premises: &[SubId],
        u: VariableId,
    ) -> TermId {
        let ty = self.ty(sup);
        self.case_on_union(sub, u, ty, |this, index, _, x| this.coerce(premises[index], x))
    }

    /// ```text
    ///  S <: T    S and T have the same normal form
    /// ───────────────────────────────────────────── S-Normal, SA-Normal
    ///                     S <: T
    /// ```
    /// `λx. x`
    ///
    /// A type is translated as its normal form is, so the premise is not translated.
    pub(crate) fn s_normal(&mut self, x: VariableId) -> TermId {
        self.target.variable(x)
    }

    /// ```text
    ///         Γ ⊢ λx:Sᵢ. t : Sᵢ → Tᵢ for each i
    /// ───────────────────────────────────────────────── T-Overload, TA-Overload
    ///  Γ ⊢ λx:S₁, …, Sₙ. t : (S₁ → T₁) ∧ … ∧ (Sₙ → Tₙ)
    /// ```
    /// `{‹Sᵢ → Tᵢ› = ⟦λx:Sᵢ. t⟧}`
    ///
    /// The record has a field for each part of the normal form, so a branch that another absorbs is
    /// left out. If only one branch remains, there is no record.
    pub(crate) fn t_overload(
        &mut self,
        ty: TypeId,
        branches: &[DerivationId],
        parts: &[(usize, SubId)],
    ) -> TermId {
        let part = |this: &mut Self, (index, subtyping): (usize, SubId)| {
            let branch = this.term(branches[index]);
            this.coerce(subtyping, branch)
        };
        if let [only] = *parts {
            return part(self, only);
        }
        let members = self.members(ty);
        let bare = members.iter().zip(parts).map(|((label, member), &source)| {
            let value = part(self, source);
            (label, self.strip_original(member, value))
        });
        let bare = bare.collect();
        let bare = self.target.record(bare);
        self.attach_original(ty, bare)
    }

    /// The members of a combination, under their labels.
    pub(crate) fn members(&mut self, ty: TypeId) -> Labelled<TypeId> {
        let members = self.member_types(ty);
        members.iter().map(|&member| (self.member_label(member), member)).collect()
    }

    fn member_label(&mut self, member: TypeId) -> Symbol {
        self.label(self.source.types().canonical(member))
    }

    /// `p.‹T›`, where `T` is the part of the intersection at `index`.
    pub(crate) fn project_part(
        &mut self,
        intersection: TypeId,
        index: usize,
        p: VariableId,
    ) -> TermId {
        let label = self.member_label(self.member_at(intersection, index));
        self.target.field(p, label)
    }

    pub(crate) fn inject_side(&mut self, union: TypeId, side: TypeId, value: TermId) -> TermId {
        let (label, ty) = (self.member_label(side), self.ty(union));
        self.target.inject(label, value, ty)
    }

    /// `case u of …`, where `arm` is given the position, the type and the value of each side.
    pub(crate) fn case_on_union(
        &mut self,
        union: TypeId,
        u: VariableId,
        result: stlc::TypeId,
        mut arm: impl FnMut(&mut Self, usize, TypeId, TermId) -> TermId,
    ) -> TermId {
        let members = self.members(union);
        let arms = members.iter().enumerate().map(|(index, (label, side))| {
            let variable = self.declare("x", side);
            let value = self.target.variable(variable);
            Arm { label, variable, body: arm(self, index, side, value) }
        });
        let (arms, u) = (arms.collect(), self.target.variable(u));
        self.target.case(u, arms, result)
    }

    pub(crate) fn member_at(&self, ty: TypeId, index: usize) -> TypeId {
        self.member_types(ty)[index]
    }

    fn member_types(&self, ty: TypeId) -> &'a [TypeId] {
        let Type::Combined(_, members) = self.normal_head(ty) else {
            unreachable!("a valid derivation has a combination here")
        };
        members
    }
}
