//! Intersections and unions. In normal form, an intersection is a product and a union is a sum.
//!
//! A member is labelled with its canonical type, so equivalent combinations have the same labels,
//! and differ only in their order.

use lsubc_base::{Labelled, Symbol};
use lsubc_stlc::{self as stlc, Arm, TermId, VariableId};
use lsubc_typing::{Combination, DerivationId, SubId, Type, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// The members of a combination, under their labels.
    pub(crate) fn members(&mut self, ty: TypeId) -> Labelled<TypeId> {
        let Type::Combined(_, members) = self.shape(ty) else {
            unreachable!("a valid derivation has a combination here")
        };
        members.iter().map(|&member| (self.member_label(member), member)).collect()
    }

    pub(crate) fn member_label(&mut self, member: TypeId) -> Symbol {
        self.label(self.source.types().canonical(member))
    }

    pub(crate) fn combination(&mut self, how: Combination, ty: TypeId) -> stlc::Type {
        let members = self.members(ty).map(|member| self.ty(member));
        match how {
            Combination::Intersection => stlc::Type::Record(members),
            Combination::Union => stlc::Type::Variant(members),
        }
    }

    /// S-Inter1 and S-Inter2 are `λp. premise p.part`.
    pub(crate) fn part(
        &mut self,
        sub: TypeId,
        index: usize,
        premise: Option<SubId>,
        p: VariableId,
    ) -> TermId {
        let label = self.member_label(self.member_at(sub, index));
        let part = self.target.field(p, label);
        self.coerce(premise, part)
    }

    /// S-Inter3 is `λx. {premise₁ x, premise₂ x}`.
    pub(crate) fn all_parts(&mut self, sup: TypeId, premises: &[SubId], x: VariableId) -> TermId {
        let members = self.members(sup);
        let parts = members.labels().zip(premises).map(|(label, &premise)| {
            let x = self.target.variable(x);
            (label, self.coerce(premise, x))
        });
        let parts = parts.collect();
        self.target.record(parts)
    }

    /// S-InterRcd is `λx. {a = (premise₁ x).a, b = (premise₂ x).b}`.
    pub(crate) fn merge(&mut self, sup: TypeId, premises: &[SubId], x: VariableId) -> TermId {
        let fields = self.labelled(sup).labels().zip(premises).map(|(label, &premise)| {
            let x = self.target.variable(x);
            let single = self.coerce(premise, x);
            let single = self.see(self.source.relation[premise].sup, single);
            (label, self.target.project(single, label))
        });
        let fields = fields.collect();
        let record = self.target.record(fields);
        if !self.carries(sup) {
            return record;
        }
        let x = self.target.variable(x);
        let first = self.coerce(premises[0], x);
        self.share("first", first, |this, first| {
            this.carry(sup, record, this.source.relation[premises[0]].sup, first)
        })
    }

    /// S-Union1 and S-Union2 are `λx. <side = premise x>`.
    pub(crate) fn side(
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

    pub(crate) fn inject_side(&mut self, union: TypeId, side: TypeId, value: TermId) -> TermId {
        let (label, ty) = (self.member_label(side), self.ty(union));
        self.target.inject(label, value, ty)
    }

    /// S-Union3 is `λu. case u of <side₁=x> ⇒ premise₁ x | <side₂=x> ⇒ premise₂ x`.
    pub(crate) fn all_sides(
        &mut self,
        [sub, sup]: [TypeId; 2],
        premises: &[SubId],
        u: VariableId,
    ) -> TermId {
        let ty = self.ty(sup);
        self.by_side(sub, u, ty, |this, index, _, x| this.coerce(premises[index], x))
    }

    /// A `case` on a union. Each arm is made from the side's position, its type and its value.
    pub(crate) fn by_side(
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
        match self.shape(ty) {
            Type::Combined(_, members) => members[index],
            _ => unreachable!("a valid derivation has a combination here"),
        }
    }

    /// T-Overload is the product of its branches, leaving out those that others absorb.
    pub(crate) fn overload(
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
        let seen = members.iter().zip(parts).map(|((label, member), &source)| {
            let value = part(self, source);
            (label, self.see(member, value))
        });
        let seen = seen.collect();
        let seen = self.target.record(seen);
        self.build(ty, seen)
    }
}
