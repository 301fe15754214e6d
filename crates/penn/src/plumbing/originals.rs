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
//!
//! An origin in generic code has type variables. Its case of `Dynamic` then also holds their coercions
//! to their bounds, through which a cast sees a part whose type is a variable.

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
    /// Nor does a variable, whose original is that of the value at its bound.
    pub(crate) fn original_of(&mut self, ty: TypeId, x: VariableId) -> TermId {
        if let Type::Variable(variable) = *self.normal_head(ty) {
            let promoted = self.promote(ty, x);
            return self.let_bind("bound", promoted, |this, x| this.original_of(variable.bound, x));
        }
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
        // An arm may bind a type variable of `x` anew, and then cannot mention `x`.
        let is_generic = self.target.types.is_generic(self.target.variables[x].ty);
        let dynamic = self.target.types.intern(stlc::Type::Dynamic);
        let alias = is_generic.then(|| self.target.declare("built′", dynamic));
        let built = |this: &mut Self| match alias {
            Some(alias) => this.target.variable(alias),
            None => this.target.field(x, original_label()),
        };
        let arms = origins.iter().enumerate().map(|(index, &origin)| {
            let (label, original) = (self.dynamic_label(origin), self.dynamic_payload_type(origin));
            let variable = self.target.declare("original", original);
            let body = self.open_original(origin, variable, |this, bare| {
                let value = this.assemble(origin, bare, built);
                arm(this, index, value)
            });
            Arm { label, variable, body }
        });
        let (arms, subject) = (arms.collect(), built(self));
        let case = self.target.term(
            TermKind::Case { subject, arms, default: Some(default) },
            self.target.type_of(default),
        );
        let Some(alias) = alias else { return case };
        let value = self.target.field(x, original_label());
        self.target.let_in(alias, value, case)
    }

    /// Takes apart what `Dynamic` holds for an origin, and gives `body` the bare value, with the
    /// coercions of the origin's variables in scope.
    fn open_original(
        &mut self,
        origin: TypeId,
        payload: VariableId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        let variables = self.local_variables(&[origin]);
        if variables.is_empty() {
            return body(self, payload);
        }
        let bare = self.target.field(payload, Symbol::position(variables.len()));
        let (coercions, body) =
            self.with_bounds(&variables, false, |this| this.let_bind("bare", bare, body));
        coercions.into_iter().enumerate().rfold(body, |body, (position, c)| {
            let value = self.target.field(payload, Symbol::position(position));
            self.target.let_in(c, value, body)
        })
    }

    pub(crate) fn pair(&mut self, bare: TermId, dynamic: TermId) -> TermId {
        self.target
            .record([bare_label(), original_label()].into_iter().zip([bare, dynamic]).collect())
    }

    fn inject_dynamic(&mut self, ty: TypeId, bare: VariableId) -> TermId {
        let (label, bare) = (self.dynamic_label(ty), self.target.variable(bare));
        let dynamic = self.target.types.intern(stlc::Type::Dynamic);
        let mut parts = self.bounds_of(&self.local_variables(&[ty]));
        if parts.is_empty() {
            return self.target.inject(label, bare, dynamic);
        }
        parts.push(bare);
        let payload = self.target.record((0..).map(Symbol::position).zip(parts).collect());
        self.target.inject(label, payload, dynamic)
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
    /// branches. If `ty` has variables, this is a tuple of their coercions and then the bare value.
    fn dynamic_payload_type(&mut self, ty: TypeId) -> stlc::TypeId {
        let variables = self.local_variables(&[ty]);
        if !variables.is_empty() {
            let mut parts: Vec<_> =
                variables.into_iter().map(|variable| self.bound_type(variable)).collect();
            parts.push(self.bare_type(ty));
            return self
                .target
                .types
                .intern(stlc::Type::Record((0..).map(Symbol::position).zip(parts).collect()));
        }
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
