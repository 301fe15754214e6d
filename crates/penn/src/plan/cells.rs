//! Finds the coercions between the contents of a cell, as written, and their canonical form.

use lsubc_base::{EntityRef, HashMap};
use lsubc_typing::{Relation, SubId, Type, TypeId, Types, Variance};

/// A cell holds the canonical form of its contents, which all equivalent types share.
#[derive(Clone, Copy, Debug)]
pub struct CellForm {
    /// From the contents as they were written to the canonical form.
    pub store: SubId,
    /// From the canonical form back to the contents as they were written.
    pub load: SubId,
}

/// The forms in which cells hold their contents.
#[derive(Debug, Default)]
pub(super) struct Cells {
    /// The coercions for the contents of each `Ref`, `Array` and `Chan` type that need any.
    pub forms: HashMap<TypeId, CellForm>,
    /// How many of the program's types have been looked at.
    examined: usize,
    /// The result of [`Cells::stored`] for each canonical type.
    stored: HashMap<TypeId, TypeId>,
}

impl Cells {
    /// Finds the forms for the types that are new since the last call.
    pub fn update(&mut self, relation: &mut Relation) {
        while self.examined < relation.types.count() {
            if let Type::Apply(constructor, contents) =
                *relation.types.written(TypeId::new(self.examined))
                && constructor.variance() == Variance::Invariant
                && let Some(form) = self.form(relation, contents)
            {
                self.forms.insert(contents, form);
            }
            self.examined += 1;
        }
    }

    /// The coercions between a type and the form that a cell holds it in, unless the two are the same.
    pub fn form(&mut self, relation: &mut Relation, contents: TypeId) -> Option<CellForm> {
        let (axioms, stored) =
            (relation.axioms().len(), self.stored(&mut relation.types, contents));
        if relation.types.same(contents, stored) {
            return None;
        }
        Some(CellForm {
            store: relation.coercible(axioms, contents, stored)?,
            load: relation.coercible(axioms, stored, contents)?,
        })
    }

    /// Generic code and its instances must agree on the form, so with quantifiers it is sorted at
    /// every depth. Any canonical form will do without them.
    fn stored(&mut self, types: &mut Types, contents: TypeId) -> TypeId {
        let canonical = types.canonical(contents);
        match types.has_variables() {
            true => {
                *self.stored.entry(canonical).or_insert_with(|| types.sorted_throughout(canonical))
            }
            false => canonical,
        }
    }
}
