//! Seeing a type in the form that an elimination needs.
//!
//! A `Bot` has every form. A union has a form if all its sides have, and what is inside is the
//! union of what is inside them. An intersection has it if a part has, and the best part is taken.
//! T-Sub then raises the term to the form, and the ordinary rule applies.

use lsubc_base::{IndexMap, Symbol, descend};
use lsubc_syntax::ast::TermId;

use super::Context;
use crate::problem::{Form, Role};
use crate::{Combination, Constructor, DerivationId, Fields, Type, TypeId, Types, Variance};

impl Context<'_> {
    /// What `look` finds in a type that is not a combination, extended to those that are.
    fn inside(
        &mut self,
        ty: TypeId,
        look: &dyn Fn(&Types, TypeId) -> Option<TypeId>,
    ) -> Option<TypeId> {
        match self.shape(ty) {
            Type::Bot => Some(TypeId::BOT),
            Type::Combined(how, members) if self.program.relation.spend(members.len()) => {
                let found: Vec<_> = descend(|| {
                    members.iter().filter_map(|&member| self.inside(member, look)).collect()
                });
                match how {
                    Combination::Intersection => self.least(found),
                    Combination::Union if found.len() < members.len() => None,
                    Combination::Union => Some(self.program.relation.combine_normally(how, &found)),
                }
            }
            _ => look(self.program.types(), self.program.types().normal(ty)),
        }
    }

    /// The type that is below all the others, or else one that has none below it.
    fn least(&mut self, types: Vec<TypeId>) -> Option<TypeId> {
        let relation = &mut self.program.relation;
        types
            .into_iter()
            .reduce(|best, next| if relation.is_subtype(next, best) { next } else { best })
    }

    pub(super) fn field(&mut self, ty: TypeId, label: Symbol) -> Option<TypeId> {
        self.inside(ty, &|types, ty| match types.form(ty) {
            Type::Record(fields) => fields.get(label),
            _ => None,
        })
    }

    /// The term at a type `constructor T`, or at one that this is a view of, and the `T`, which is
    /// unknown after an error.
    pub(super) fn open(
        &mut self,
        term: DerivationId,
        constructor: Constructor,
        wanted: Form,
    ) -> (DerivationId, TypeId) {
        let ty = self.type_of(term);
        if let Some(contents) = self.program.types().contents_as(ty, constructor) {
            return (term, contents);
        }
        if let Some(contents) = self.inside(ty, &|types, ty| types.contents_as(ty, constructor)) {
            let view = self.types().apply(constructor, contents);
            if constructor.variance() == Variance::Covariant || self.fits(term, view) {
                return (self.raise(term, view), contents);
            }
        }
        self.wrong_form(term, wanted);
        (term, TypeId::UNKNOWN)
    }

    /// A place that is written to through the contravariant `view`, and the value that is written.
    pub(super) fn deliver(
        &mut self,
        place: DerivationId,
        value: TermId,
        view: Constructor,
        wanted: Form,
        role: Role,
    ) -> [DerivationId; 2] {
        let ty = self.type_of(place);
        let types = self.program.types();
        let parts = types.members(ty, Combination::Intersection);
        let mut writable =
            parts.iter().filter_map(|&part| Some((part, types.contents_as(part, view)?)));
        if let (Some((part, contents)), None) = (writable.next(), writable.next()) {
            return [self.raise(place, part), self.check(value, contents, role)];
        }
        let value = self.infer(value, None);
        let (any, this) = (self.types().apply(view, TypeId::BOT), self.type_of(value));
        if !self.fits(place, any) {
            self.wrong_form(place, wanted);
            return [place, value];
        }
        let needed = self.types().apply(view, this);
        [self.expect(place, needed, role), value]
    }

    /// A variant type above `ty`, or `Bot`. Of the parts of an intersection, those that
    /// `is_covered` come first.
    pub(super) fn variant_view(
        &mut self,
        ty: TypeId,
        is_covered: &dyn Fn(&Fields) -> bool,
    ) -> Option<TypeId> {
        let Type::Combined(how, members) = self.shape(ty) else {
            return matches!(self.shape(ty), Type::Variant(_) | Type::Bot).then_some(ty);
        };
        self.program.relation.spend(members.len()).then_some(())?;
        let views: Vec<_> = descend(|| {
            members.iter().filter_map(|&member| self.variant_view(member, is_covered)).collect()
        });
        let cases = |this: &Self, view| match this.shape(view) {
            Type::Variant(cases) => cases,
            _ => Fields::from_iter([]),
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
        let relation = &mut self.program.relation;
        let all = payloads
            .iter()
            .map(|(&label, types)| (label, relation.combine_normally(how, types)))
            .collect();
        (views.len() == members.len()).then(|| self.types().intern(Type::Variant(all)))
    }
}
