//! Values that carry what they were built as, for casts to see.
//!
//! Where the plan says that a type carries, `⟦T⟧` is `{seen: …, built: Dynamic}`. The first field is
//! the book's translation. The second is the value as it was built, labelled with its type, and
//! coercions pass it on untouched. For every other type, the functions here change nothing.

use lsubc_base::{Labelled, Symbol};
use lsubc_stlc::{self as stlc, Arm, TermId, TermKind, VariableId};
use lsubc_typing::{Combination, Type, TypeId};

use crate::{Support, Translator};

fn labels() -> [Symbol; 2] {
    ["seen", "built"].map(Symbol::new)
}

impl Translator<'_> {
    pub(crate) fn carries(&self, ty: TypeId) -> bool {
        self.plan.carries(self.source.types(), ty)
    }

    pub(crate) fn carrier(&mut self, ty: TypeId) -> stlc::TypeId {
        let parts = [self.seen(ty), self.target.types.intern(stlc::Type::Dynamic)];
        self.target
            .types
            .intern(stlc::Type::Record(Labelled::from_iter(labels().into_iter().zip(parts))))
    }

    /// A value without what it carries.
    pub(crate) fn see(&mut self, ty: TypeId, value: TermId) -> TermId {
        if self.carries(ty) { self.target.project(value, labels()[0]) } else { value }
    }

    /// A term that is made from the variable `x` without what it carries.
    pub(crate) fn with_seen(
        &mut self,
        ty: TypeId,
        x: VariableId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        if !self.carries(ty) {
            return body(self, x);
        }
        let seen = self.target.field(x, labels()[0]);
        self.share("seen", seen, body)
    }

    /// A value that is built here and now. An overloaded lambda is built from the product of its
    /// branches as they are seen. They all carry, or none does, and each carries the whole.
    pub(crate) fn build(&mut self, ty: TypeId, seen: TermId) -> TermId {
        let is_overload = matches!(self.shape(ty), Type::Combined(Combination::Intersection, _));
        if !self.carries(if is_overload { self.member_at(ty, 0) } else { ty }) {
            return seen;
        }
        self.share("new", seen, |this, new| this.stamp(ty, new, |this| this.pack(ty, new)))
    }

    /// A value of type `to` that was made from `x`, of type `from`, and so was built as `x` was.
    pub(crate) fn carry(
        &mut self,
        to: TypeId,
        seen: TermId,
        from: TypeId,
        x: VariableId,
    ) -> TermId {
        if !self.carries(to) {
            return seen;
        }
        let built = self.as_built(from, x);
        self.pair(seen, built)
    }

    /// What `x` was built as. A combination never carries, so one of its members is asked.
    fn as_built(&mut self, ty: TypeId, x: VariableId) -> TermId {
        let Type::Combined(how, ref members) = *self.shape(ty) else {
            return if self.carries(ty) {
                self.target.field(x, labels()[1])
            } else {
                self.pack(ty, x)
            };
        };
        let of_member = |this: &mut Self, member, value| {
            this.share("member", value, |this, value| this.as_built(member, value))
        };
        let dynamic = self.target.types.intern(stlc::Type::Dynamic);
        let signature = ([("x", self.ty(ty))], dynamic);
        let function =
            self.support(Support::AsBuilt(ty), "built′", signature, |this, [x]| match how {
                Combination::Union => this
                    .by_side(ty, x, dynamic, |this, _, side, value| of_member(this, side, value)),
                Combination::Intersection => {
                    let first = this.part(ty, 0, None, x);
                    of_member(this, members[0], first)
                }
            });
        let x = self.target.variable(x);
        self.target.call(function, [x])
    }

    /// `case x.built of <Tᵢ=value> ⇒ armᵢ | _ ⇒ default`, where `x` is of a carrying type. Each arm
    /// is made from its position and the whole value at its origin `Tᵢ`.
    pub(crate) fn by_origin(
        &mut self,
        x: VariableId,
        origins: &[TypeId],
        default: TermId,
        mut arm: impl FnMut(&mut Self, usize, TermId) -> TermId,
    ) -> TermId {
        let arms = origins.iter().enumerate().map(|(index, &origin)| {
            let (label, original) = (self.tag(origin), self.original(origin));
            let variable = self.target.declare("original", original);
            let value = self.stamp(origin, variable, |this| this.target.field(x, labels()[1]));
            Arm { label, variable, body: arm(self, index, value) }
        });
        let (arms, subject) = (arms.collect(), self.target.field(x, labels()[1]));
        self.target.term(
            TermKind::Case { subject, arms, default: Some(default) },
            self.target.type_of(default),
        )
    }

    fn pair(&mut self, seen: TermId, built: TermId) -> TermId {
        self.target.record(labels().into_iter().zip([seen, built]).collect())
    }

    fn pack(&mut self, ty: TypeId, seen: VariableId) -> TermId {
        let (label, seen) = (self.tag(ty), self.target.variable(seen));
        let dynamic = self.target.types.intern(stlc::Type::Dynamic);
        self.target.inject(label, seen, dynamic)
    }

    /// The case of `Dynamic` for values built at `ty`.
    fn tag(&mut self, ty: TypeId) -> Symbol {
        let types = self.source.types();
        let (label, original) = (self.label(types.plain(types.normal(ty))), self.original(ty));
        self.target.dynamic.insert(label, original);
        label
    }

    /// What `Dynamic` holds of a value built at `ty`.
    fn original(&mut self, ty: TypeId) -> stlc::TypeId {
        if !matches!(self.shape(ty), Type::Combined(..)) {
            return self.seen(ty);
        }
        let branches = self.members(ty).map(|branch| self.seen(branch));
        self.target.types.intern(stlc::Type::Record(branches))
    }

    /// The whole value at `ty`, from what `Dynamic` holds of it.
    fn stamp(
        &mut self,
        ty: TypeId,
        original: VariableId,
        mut built: impl FnMut(&mut Self) -> TermId,
    ) -> TermId {
        let mut stamped = |this: &mut Self, seen| {
            let built = built(this);
            this.pair(seen, built)
        };
        if !matches!(self.shape(ty), Type::Combined(..)) {
            let seen = self.target.variable(original);
            return if self.carries(ty) { stamped(self, seen) } else { seen };
        }
        let members = self.members(ty);
        let branches = members.labels().map(|label| {
            let seen = self.target.field(original, label);
            (label, stamped(self, seen))
        });
        let branches = branches.collect();
        self.target.record(branches)
    }
}
