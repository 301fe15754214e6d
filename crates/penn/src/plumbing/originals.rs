//! Values that keep their original, for casts to test.
//!
//! After `r = {a=1, b=2} as {a:Nat}`, the cast `r as! {b:Nat}` needs the field that the coercion
//! dropped. So a value of type `{a:Nat}` keeps its *original*: the value as it was first built. The
//! type that it was built at is its *origin*.
//!
//! The plan says which types keep their original. For such a type, `⟦T⟧` is
//! `{seen: …, built: Dynamic}`. The field `seen` is the *bare* value, which is the book's
//! translation. The field `built` is the original, labelled with its origin. A coercion converts
//! `seen` and passes `built` on unchanged. For every other type, the functions here add nothing.

use lsubc_base::{Labelled, Symbol};
use lsubc_stlc::{self as stlc, Arm, TermId, TermKind, VariableId};
use lsubc_typing::{Combination, Type, TypeId};

use super::SupportKey;
use crate::Translator;

/// The label of the bare value.
fn bare_label() -> Symbol {
    Symbol::new("seen")
}

/// The label of the original.
fn original_label() -> Symbol {
    Symbol::new("built")
}

impl Translator<'_> {
    pub(crate) fn keeps_original(&self, ty: TypeId) -> bool {
        self.plan.keeps_original(self.source.types(), ty)
    }

    /// `{seen: …, built: Dynamic}`
    pub(crate) fn type_with_original(&mut self, ty: TypeId) -> stlc::TypeId {
        let parts = [self.bare_type(ty), self.target.types.intern(stlc::Type::Dynamic)];
        self.target.types.intern(stlc::Type::Record(Labelled::from_iter(
            [bare_label(), original_label()].into_iter().zip(parts),
        )))
    }

    /// The bare value of `value`, which has the source type `ty`.
    pub(crate) fn strip_original(&mut self, ty: TypeId, value: TermId) -> TermId {
        if self.keeps_original(ty) { self.target.project(value, bare_label()) } else { value }
    }

    /// Gives `body` a variable that holds the bare value of `x`.
    pub(crate) fn with_bare(
        &mut self,
        ty: TypeId,
        x: VariableId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        if !self.keeps_original(ty) {
            return body(self, x);
        }
        let bare = self.target.field(x, bare_label());
        self.let_bind("seen", bare, body)
    }

    /// A term whose value is a bare value of the source type `ty`.
    pub(crate) fn bare_term(&mut self, kind: TermKind, ty: TypeId) -> TermId {
        let ty = self.bare_type(ty);
        self.target.term(kind, ty)
    }

    /// Converts `x` from `sub` to `sup`. `convert` maps the bare value, and the original is kept.
    pub(crate) fn convert_bare(
        &mut self,
        [sub, sup]: [TypeId; 2],
        x: VariableId,
        convert: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        let bare = self.with_bare(sub, x, convert);
        self.inherit_original(sup, bare, sub, x)
    }

    /// Completes a newly built bare value, which is its own original.
    ///
    /// For an overloaded lambda, `bare` is the record of its bare branches. Either all the branches
    /// keep an original or none does, and the original of each branch is the whole record.
    pub(crate) fn attach_original(&mut self, ty: TypeId, bare: TermId) -> TermId {
        let is_overload =
            matches!(self.normal_head(ty), Type::Combined(Combination::Intersection, _));
        if !self.keeps_original(if is_overload { self.member_at(ty, 0) } else { ty }) {
            return bare;
        }
        self.let_bind("new", bare, |this, new| {
            this.assemble(ty, new, |this| this.inject_dynamic(ty, new))
        })
    }

    /// Completes a bare value of type `to` with the original of `x`, which has the type `from`.
    pub(crate) fn inherit_original(
        &mut self,
        to: TypeId,
        bare: TermId,
        from: TypeId,
        x: VariableId,
    ) -> TermId {
        if !self.keeps_original(to) {
            return bare;
        }
        let dynamic = self.original_of(from, x);
        self.pair(bare, dynamic)
    }

    /// The original of `x`, as a `Dynamic`. An intersection or a union never keeps an original
    /// itself, so the original is taken from one of its members.
    fn original_of(&mut self, ty: TypeId, x: VariableId) -> TermId {
        let Type::Combined(how, ref members) = *self.normal_head(ty) else {
            return if self.keeps_original(ty) {
                self.target.field(x, original_label())
            } else {
                self.inject_dynamic(ty, x)
            };
        };
        let of_member = |this: &mut Self, member, value| {
            this.let_bind("member", value, |this, value| this.original_of(member, value))
        };
        let dynamic = self.target.types.intern(stlc::Type::Dynamic);
        let signature = ([("x", self.ty(ty))], dynamic);
        let function = self.support_function(
            SupportKey::OriginalOf(ty),
            "built′",
            signature,
            |this, [x]| match how {
                Combination::Union => this.case_on_union(ty, x, dynamic, |this, _, side, value| {
                    of_member(this, side, value)
                }),
                Combination::Intersection => {
                    let first = this.project_part(ty, 0, x);
                    of_member(this, members[0], first)
                }
            },
        );
        let x = self.target.variable(x);
        self.target.call(function, [x])
    }

    /// `case x.built of <Tᵢ=original> ⇒ armᵢ | _ ⇒ default`, where the type of `x` keeps its
    /// original. `arm` is given `i` and the original as a value of type `⟦Tᵢ⟧`.
    pub(crate) fn case_on_original(
        &mut self,
        x: VariableId,
        origins: &[TypeId],
        default: TermId,
        mut arm: impl FnMut(&mut Self, usize, TermId) -> TermId,
    ) -> TermId {
        let arms = origins.iter().enumerate().map(|(index, &origin)| {
            let (label, original) = (self.dynamic_label(origin), self.dynamic_payload_type(origin));
            let variable = self.target.declare("original", original);
            let value =
                self.assemble(origin, variable, |this| this.target.field(x, original_label()));
            Arm { label, variable, body: arm(self, index, value) }
        });
        let (arms, subject) = (arms.collect(), self.target.field(x, original_label()));
        self.target.term(
            TermKind::Case { subject, arms, default: Some(default) },
            self.target.type_of(default),
        )
    }

    fn pair(&mut self, bare: TermId, dynamic: TermId) -> TermId {
        self.target
            .record([bare_label(), original_label()].into_iter().zip([bare, dynamic]).collect())
    }

    fn inject_dynamic(&mut self, ty: TypeId, bare: VariableId) -> TermId {
        let (label, bare) = (self.dynamic_label(ty), self.target.variable(bare));
        let dynamic = self.target.types.intern(stlc::Type::Dynamic);
        self.target.inject(label, bare, dynamic)
    }

    /// The label of the case of `Dynamic` for values built at `ty`. The case is added if it is new.
    fn dynamic_label(&mut self, ty: TypeId) -> Symbol {
        let types = self.source.types();
        let (label, original) =
            (self.label(types.plain(types.normal(ty))), self.dynamic_payload_type(ty));
        self.target.dynamic.insert(label, original);
        label
    }

    /// What `Dynamic` holds for a value built at `ty`: the bare value, or an overload's bare
    /// branches.
    fn dynamic_payload_type(&mut self, ty: TypeId) -> stlc::TypeId {
        if !matches!(self.normal_head(ty), Type::Combined(..)) {
            return self.bare_type(ty);
        }
        let branches = self.members(ty).map(|branch| self.bare_type(branch));
        self.target.types.intern(stlc::Type::Record(branches))
    }

    /// Makes a value of type `⟦ty⟧` from `original`, the payload of its case of `Dynamic`.
    /// `dynamic` generates the term for each `built` field.
    fn assemble(
        &mut self,
        ty: TypeId,
        original: VariableId,
        mut dynamic: impl FnMut(&mut Self) -> TermId,
    ) -> TermId {
        let mut paired = |this: &mut Self, bare| {
            let dynamic = dynamic(this);
            this.pair(bare, dynamic)
        };
        if !matches!(self.normal_head(ty), Type::Combined(..)) {
            let bare = self.target.variable(original);
            return if self.keeps_original(ty) { paired(self, bare) } else { bare };
        }
        let members = self.members(ty);
        let branches = members.labels().map(|label| {
            let bare = self.target.field(original, label);
            (label, paired(self, bare))
        });
        let branches = branches.collect();
        self.target.record(branches)
    }
}
