//! Finds the type at which a term can be taken apart.
//!
//! In `r.a`, where `r : {a:Nat, b:Bool} \/ {a:Int}`, T-Proj needs a record type. This module finds
//! `{a:Int}`, T-Sub brings `r` to that type, and the ordinary rule applies. In general:
//!
//! - `Bot` can be taken apart in every way, and each of its components is `Bot`.
//! - A union has a component if all its sides have it. Its type is the union of their types.
//! - An intersection has a component if some part has it. The least of their types is taken.

use lsubc_base::{IndexMap, Symbol, descend};
use lsubc_syntax::ast::TermId;

use super::{CommandChecker, Conclusion};
use crate::problem::{Role, TypeForm};
use crate::{Combination, Constructor, DerivationId, Fields, Rule, Type, TypeId, Types, Variance};

impl CommandChecker<'_> {
    /// The type of one component of `ty`, such as a field. `look` finds the component in a type
    /// that is not a combination, and this function extends it to `Bot`, unions and intersections.
    fn component(
        &mut self,
        ty: TypeId,
        look: &dyn Fn(&Types, TypeId) -> Option<TypeId>,
    ) -> Option<TypeId> {
        match self.normal_head(ty) {
            Type::Bot => Some(TypeId::BOT),
            Type::Combined(how, members) if self.budget.spend(members.len()).is_ok() => {
                let found: Vec<_> = descend(|| {
                    members.iter().filter_map(|&member| self.component(member, look)).collect()
                });
                match how {
                    Combination::Intersection => self.least(found),
                    Combination::Union if found.len() < members.len() => None,
                    Combination::Union => Some(self.union_of(&found)),
                }
            }
            Type::Top
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Combined(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => look(self.program.types(), self.program.types().normal(ty)),
        }
    }

    /// The least of some types. If there is no least type, the result is a minimal one.
    fn least(&mut self, types: Vec<TypeId>) -> Option<TypeId> {
        types.into_iter().reduce(|best, next| if self.is_subtype(next, best) { next } else { best })
    }

    pub(super) fn field(&mut self, ty: TypeId, label: Symbol) -> Option<TypeId> {
        self.component(ty, &|types, ty| {
            let Type::Record(fields) = types.head(ty) else { return None };
            fields.get(label)
        })
    }

    /// Brings a term to a type `constructor T`, and returns the derivation and `T`. A `Ref T`
    /// counts as a `Source T` without a coercion, and likewise for the other views. After an error,
    /// `T` is `Unknown`.
    pub(super) fn expect_constructor(
        &mut self,
        term: DerivationId,
        constructor: Constructor,
        wanted: TypeForm,
    ) -> (DerivationId, TypeId) {
        let term = self.expose(term);
        let ty = self.type_of(term);
        if let Some(contents) = self.program.types().contents_as(ty, constructor) {
            return (term, contents);
        }
        if let Some(contents) = self.component(ty, &|types, ty| types.contents_as(ty, constructor))
        {
            let view = self.types().apply(constructor, contents);
            if constructor.variance() == Variance::Covariant || self.fits(term, view) {
                return (self.subsume(term, view), contents);
            }
        }
        self.wrong_form(term, wanted);
        (term, TypeId::UNKNOWN)
    }

    /// Checks an assignment or a send, and returns the derivations of the place and the value.
    /// `view` is `Sink` or `Output`.
    pub(super) fn check_write(
        &mut self,
        place: DerivationId,
        value: TermId,
        view: Constructor,
        wanted: TypeForm,
        role: Role,
    ) -> [DerivationId; 2] {
        let ty = self.type_of(place);
        let types = self.program.types();
        let parts = types.members(ty, Combination::Intersection);
        let mut writable =
            parts.iter().filter_map(|&part| Some((part, types.contents_as(part, view)?)));
        if let (Some((part, contents)), None) = (writable.next(), writable.next()) {
            return [self.subsume(place, part), self.check(value, contents, role)];
        }
        let value = self.infer(value, None);
        let (any_sink, value_type) = (self.types().apply(view, TypeId::BOT), self.type_of(value));
        if !self.fits(place, any_sink) {
            self.wrong_form(place, wanted);
            return [place, value];
        }
        let needed = self.types().apply(view, value_type);
        [self.expect(place, needed, role), value]
    }

    /// A variant type above `ty`, or `Bot`. Among the parts of an intersection, it prefers a
    /// variant whose cases pass `is_covered`.
    pub(super) fn variant_view(
        &mut self,
        ty: TypeId,
        is_covered: &dyn Fn(&Fields) -> bool,
    ) -> Option<TypeId> {
        let Type::Combined(how, members) = self.normal_head(ty) else {
            return matches!(self.normal_head(ty), Type::Variant(_) | Type::Bot).then_some(ty);
        };
        self.budget.spend(members.len()).ok()?;
        let views: Vec<_> = descend(|| {
            members.iter().filter_map(|&member| self.variant_view(member, is_covered)).collect()
        });
        let cases = |this: &Self, view| {
            let Type::Variant(cases) = this.normal_head(view) else { return Fields::from_iter([]) };
            cases
        };
        if how == Combination::Intersection {
            let covered =
                views.iter().copied().filter(|&view| is_covered(&cases(self, view))).collect();
            return self.least(covered).or(views.first().copied());
        }
        let mut payloads: IndexMap<Symbol, Vec<TypeId>> = IndexMap::default();
        for &view in &views {
            cases(self, view)
                .iter()
                .for_each(|(label, ty)| payloads.entry(label).or_default().push(ty));
        }
        let all = payloads.iter().map(|(&label, types)| (label, self.union_of(types))).collect();
        (views.len() == members.len()).then(|| self.types().intern(Type::Variant(all)))
    }
}

/// ```text
///   Γ ⊢ t : Bot
/// ──────────────── T-Unreachable, TA-Unreachable
///  Γ ⊢ E[t] : Bot
/// ```
/// `E[t]` is a `case` on `t`, `unwrap t`, the opening of `t`, or a write to `t`. Evaluation never gets past `t`, so the
/// derivation leaves out the rest of the term.
pub(super) fn unreachable_after(subject: DerivationId) -> Conclusion {
    (Rule::Unreachable(subject), TypeId::BOT)
}
