//! Chooses the translation of each type.

use lsubc_base::{Symbol, descend};
use lsubc_stlc::{self as stlc, Type as Target};
use lsubc_typing::{Base, Constructor, Fields, Quantified, Spelling, Type, TypeId};

use crate::Translator;

impl<'a> Translator<'a> {
    /// `⟦T⟧`. Each type is translated once, and an abbreviation keeps its name.
    pub(crate) fn ty(&mut self, ty: TypeId) -> stlc::TypeId {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let translated = descend(|| match self.source.types().is_recursive(ty) {
            true => self.recursive_type(ty),
            false => self.type_by_parts(ty),
        });
        *self.types.entry(ty).or_insert(translated)
    }

    /// `⟦T⟧`, from the translations of its parts.
    pub(crate) fn type_by_parts(&mut self, ty: TypeId) -> stlc::TypeId {
        let types = self.source.types();
        if let Some(meaning) = types.meaning(ty) {
            let meaning = self.ty(meaning);
            match self.name_of(ty) {
                Some(name) => self.target.types.intern(Target::Named(name, meaning)),
                None => meaning,
            }
        } else if self.keeps_original(ty) {
            self.type_with_original(ty)
        } else {
            self.bare_type(ty)
        }
    }

    /// The name of an abbreviation, with its arguments as the source wrote them.
    pub(crate) fn name_of(&self, ty: TypeId) -> Option<Symbol> {
        let Type::Alias(Spelling::Name(..), _) = self.source.types().written(ty) else {
            return None;
        };
        Some(Symbol::new(&self.source.types().brief(ty)))
    }

    /// `⟦T⟧` without the original value that a cast may need beside it.
    pub(crate) fn bare_type(&mut self, ty: TypeId) -> stlc::TypeId {
        let bare = match *self.normal_head(ty) {
            Type::Top => self.top_type(),
            Type::Base(Base::Ground(ground)) => self.ground_type(ground),
            Type::Arrow(domain, result) if self.is_lazy(ty) => self.lazy_arrow_type(domain, result),
            Type::Arrow(domain, result) => self.arrow_type(domain, result),
            Type::Record(ref fields) => self.record_type(fields),

            // A head is never an alias, and only a rejected command has an unknown type.
            Type::Bot | Type::Alias(..) | Type::Unknown => Target::Empty,
            Type::Base(Base::Declared(id)) => self.declared_type(self.source.types().declared[id]),
            Type::Variant(ref cases) => Target::Variant(cases.map(|case| self.ty(case))),
            Type::Variable(_) => return self.variable_type(ty),
            Type::Quantified(quantified) => self.quantified_type(quantified),
            Type::Combined(how, _) => self.combination_type(how, ty),
            Type::Apply(Constructor::List, element) => Target::List(self.ty(element)),
            Type::Apply(Constructor::Ref, contents) => Target::Ref(self.stored_type(contents)),
            Type::Apply(Constructor::Array, element) => Target::Array(self.stored_type(element)),
            Type::Apply(Constructor::Chan, message) => Target::Channel(self.stored_type(message)),
            Type::Apply(Constructor::Source | Constructor::Input, read) => self.reader_type(read),
            Type::Apply(Constructor::Sink | Constructor::Output, written) => {
                self.writer_type(written)
            }
        };
        self.target.types.intern(bare)
    }

    /// The head constructor of a type's normal form. A type is translated as its normal form is.
    pub(crate) fn normal_head(&self, ty: TypeId) -> &'a Type {
        self.source.types().normal_head(ty)
    }

    /// The fields of a record type, or the cases of a variant type.
    pub(crate) fn labelled(&self, ty: TypeId) -> &'a Fields {
        self.source.types().labelled(ty)
    }

    pub(crate) fn quantified(&self, ty: TypeId) -> Quantified {
        self.source.types().quantified(ty).expect("a valid derivation has a quantifier here")
    }

    /// The constructor and the argument of a type such as `Ref T`.
    pub(crate) fn applied(&self, ty: TypeId) -> (Constructor, TypeId) {
        let Type::Apply(constructor, argument) = *self.normal_head(ty) else {
            unreachable!("a valid derivation has a type constructor here")
        };
        (constructor, argument)
    }
}
