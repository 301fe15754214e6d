//! Recursive types and recursive coercions (chapters 20 and 21).
//!
//! `⟦Rec X. T⟧` is `Rec X. ⟦T⟧`. The target's recursive types are equi-recursive too, so nothing is
//! folded or unfolded at run time. A cycle in a derivation becomes a cycle of calls:
//!
//! ```text
//! letrec ⟦Nats <: Floats⟧ = λv. case v of <nil=x> ⇒ <nil=x> | <cons=x> ⇒ <cons=⟦c1⟧ x>,
//!        ⟦c1⟧ = λr. {⟦Nat <: Float⟧ r.1, ⟦Nats <: Floats⟧ r.2}
//! ```
//!
//! Such a coercion terminates, because a value is a finite tree up to its functions and cells, and
//! coercing one of those only wraps it.

use lsubc_base::{EntityRef, Symbol};
use lsubc_stlc::{self as stlc, Binder, Coercion, CoercionId, Erasability, TermId};
use lsubc_typing::{Meaning, Spelling, SubId, Subtyping, Type, TypeId};

use crate::Translator;

/// A recursive type whose translation has begun.
#[derive(Clone, Copy)]
pub(crate) struct UnfinishedType {
    /// How many knots the translation had made at that time.
    knots_before: usize,
    knot: Option<stlc::TypeId>,
}

impl Translator<'_> {
    /// `⟦T⟧` for a type that is recursive or contains a recursive type.
    ///
    /// Each knot of the source becomes a knot, so that the result reads as the source does. But a
    /// cycle can also go round them, through normal and canonical forms, as the fields of `X ∧ Y`
    /// do. So a type that is met again with no knot in between gets a knot too.
    pub(crate) fn recursive_type(&mut self, ty: TypeId) -> stlc::TypeId {
        let earlier = self.unfinished_types.get(&ty);
        if earlier.is_some_and(|earlier| earlier.knots_before == self.knots) {
            return self.knot(ty, Binder::Variable(Symbol::new("X")));
        }
        self.unfinished_types.insert(ty, UnfinishedType { knots_before: self.knots, knot: None });
        let types = self.source.types();
        let translated = if let Type::Alias(spelling, Meaning::Knot(_)) = types.written(ty) {
            let binder = match *spelling {
                Spelling::Rec(variable) => Binder::Variable(variable),
                Spelling::Name(..) => Binder::Name(Symbol::new(&types.brief(ty))),
            };
            self.knot(ty, binder);
            self.ty(types.meaning(ty).expect("a checked type is complete"))
        } else {
            self.type_by_parts(ty)
        };
        let knot = self.unfinished_types.remove(&ty).and_then(|unfinished| unfinished.knot);
        knot.inspect(|&knot| self.target.types.tie(knot, translated)).unwrap_or(translated)
    }

    /// Whether a derivation can be a step of a cycle. The bound of a variable may be recursive.
    pub(crate) fn may_be_on_cycle(&self, id: SubId) -> bool {
        let (types, sub) = (self.source.types(), self.source.relation[id].sub);
        types.is_recursive(sub) || types.is_generic(sub)
    }

    fn knot(&mut self, ty: TypeId, binder: Binder) -> stlc::TypeId {
        let knot = self.target.types.knot(binder);
        self.types.insert(ty, knot);
        self.unfinished_types.entry(ty).and_modify(|unfinished| unfinished.knot = Some(knot));
        self.knots += 1;
        knot
    }

    /// ```text
    ///  Σ, S <: T ⊢ C :: unfold S <: unfold T
    /// ─────────────────────────────────────── S-Rec, SA-Rec
    ///               Σ ⊢ S <: T
    /// ```
    /// `letrec ⟦S <: T⟧ = ⟦C⟧ in ⟦S <: T⟧`
    ///
    /// ```text
    ///  S <: T ∈ Σ
    /// ──────────── S-Assume, SA-Assume
    ///  Σ ⊢ S <: T
    /// ```
    /// `⟦S <: T⟧`, which is the name that the `letrec` binds.
    ///
    /// The translation can enter a cycle at any of its steps. So each coercion between recursive
    /// types gets its name here, before its function is built.
    pub(crate) fn recursive_coercion(&mut self, id: SubId) -> CoercionId {
        let Subtyping { sub, sup, .. } = self.source.relation[id];
        let (from, to) = (self.ty(sub), self.ty(sup));
        let coercion = self.target.coercions.push(Coercion {
            rule: "",
            judgement: String::new(),
            from,
            to,
            parameters: 0,
            function: TermId::new(0),
            erasability: Erasability::Always,
        });
        self.coercions.insert(id, coercion);
        self.target.coercions[coercion] = self.coercion_by_rule(id);
        coercion
    }
}
