//! `⟦T⟧`, the translation of types.

use lsubc_base::descend;
use lsubc_stlc::{self as stlc, Type as Target};
use lsubc_typing::{Base, Constructor, Type, TypeId};

use crate::Translator;

impl Translator<'_> {
    pub(crate) fn ty(&mut self, ty: TypeId) -> stlc::TypeId {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let translated = descend(|| self.translate_type(ty));
        let translated = self.target.types.intern(translated);
        self.types.insert(ty, translated);
        translated
    }

    fn translate_type(&mut self, ty: TypeId) -> Target {
        let types = self.source.types();
        match *types.written(ty) {
            Type::Top => Target::Ground(lsubc_base::Ground::Unit),
            Type::Bot | Type::Unknown => Target::Empty,
            Type::Base(Base::Ground(ground)) => Target::Ground(ground),
            Type::Base(Base::Declared(id)) => Target::Opaque(types.declared[id].name),
            Type::Abbreviation(name, target) => Target::Named(name, self.ty(target)),
            Type::Arrow(domain, result) => {
                Target::Arrow(self.parameter(ty, domain), self.ty(result))
            }
            Type::Record(ref fields) => Target::Record(fields.map(|field| self.ty(field))),
            Type::Variant(ref cases) => Target::Variant(cases.map(|case| self.ty(case))),
            Type::Apply(Constructor::Ref, contents) => Target::Ref(self.stored(contents)),
            // A view is a function that reads or writes the cell, and so can be coerced.
            Type::Apply(Constructor::Source, read) => {
                Target::Arrow(stlc::TypeId::UNIT, self.ty(read))
            }
            Type::Apply(Constructor::Sink, written) => {
                Target::Arrow(self.ty(written), stlc::TypeId::UNIT)
            }
        }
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
