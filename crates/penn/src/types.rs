//! `⟦T⟧`, the translation of types.

use lsubc_base::descend;
use lsubc_stlc::{self as stlc, Type as Target};
use lsubc_typing::{Base, Constructor, Declared, Type, TypeId};

use crate::Translator;

impl Translator<'_> {
    pub(crate) fn ty(&mut self, ty: TypeId) -> stlc::TypeId {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let translated = descend(|| match *self.source.types().written(ty) {
            Type::Abbreviation(name, target) => {
                let target = self.ty(target);
                self.target.types.intern(Target::Named(name, target))
            }
            _ if self.carries(ty) => self.carrier(ty),
            _ => self.seen(ty),
        });
        self.types.insert(ty, translated);
        translated
    }

    /// The book's `⟦T⟧`: what a program that does not cast can see of a value.
    pub(crate) fn seen(&mut self, ty: TypeId) -> stlc::TypeId {
        let types = self.source.types();
        let seen = match *self.shape(ty) {
            Type::Combined(how, _) => self.combination(how, ty),
            Type::Top => Target::Ground(lsubc_base::Ground::Unit),
            Type::Bot | Type::Abbreviation(..) | Type::Unknown => Target::Empty,
            Type::Base(Base::Ground(ground)) => Target::Ground(ground),
            // A nominal type is only a name for what it wraps.
            Type::Base(Base::Declared(id)) => match types.declared[id] {
                Declared { name, representation: Some(wrapped), .. } => {
                    Target::Named(name, self.ty(wrapped))
                }
                Declared { name, .. } => Target::Opaque(name),
            },
            Type::Arrow(domain, result) => {
                Target::Arrow(self.parameter(ty, domain), self.ty(result))
            }
            Type::Record(ref fields) => Target::Record(fields.map(|field| self.ty(field))),
            Type::Variant(ref cases) => Target::Variant(cases.map(|case| self.ty(case))),
            Type::Apply(Constructor::Ref, contents) => Target::Ref(self.stored(contents)),
            Type::Apply(Constructor::Array, element) => Target::Array(self.stored(element)),
            Type::Apply(Constructor::Chan, message) => Target::Channel(self.stored(message)),
            Type::Apply(Constructor::List, element) => Target::List(self.ty(element)),
            // A view is a function that reads or writes the cell, and so can be coerced.
            Type::Apply(Constructor::Source | Constructor::Input, read) => {
                Target::Arrow(stlc::TypeId::UNIT, self.ty(read))
            }
            Type::Apply(Constructor::Sink | Constructor::Output, written) => {
                Target::Arrow(self.ty(written), stlc::TypeId::UNIT)
            }
        };
        self.target.types.intern(seen)
    }

    pub(crate) fn is_lazy(&self, arrow: TypeId) -> bool {
        self.plan.is_lazy(self.source.types(), arrow)
    }

    /// What a function of type `arrow` is passed: its `domain`, or a thunk of it.
    pub(crate) fn parameter(&mut self, arrow: TypeId, domain: TypeId) -> stlc::TypeId {
        if self.is_lazy(arrow) { self.thunk(domain) } else { self.ty(domain) }
    }

    pub(crate) fn thunk(&mut self, ty: TypeId) -> stlc::TypeId {
        let ty = self.ty(ty);
        self.target.types.intern(Target::Arrow(stlc::TypeId::UNIT, ty))
    }
}
