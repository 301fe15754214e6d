//! Finds the coercions between the contents of a cell, as written, and their canonical form.

use lsubc_base::{EntityRef, HashMap};
use lsubc_typing::{Program, SubId, Type, TypeId, Variance};

/// A cell holds the canonical form of its contents, which all equivalent types share.
#[derive(Clone, Copy, Debug)]
pub struct CellForm {
    /// From the contents as they were written to the canonical form.
    pub store: SubId,
    /// From the canonical form back to the contents as they were written.
    pub load: SubId,
}

/// The coercions for the contents of each `Ref`, `Array` and `Chan` type that are not canonical.
pub(super) fn cell_forms(program: &mut Program) -> HashMap<TypeId, CellForm> {
    let mut forms = HashMap::default();
    let relation = &mut program.relation;
    let axioms = relation.axioms().len();
    for ty in (0..relation.types.count()).map(TypeId::new) {
        let Type::Apply(constructor, contents) = *relation.types.written(ty) else { continue };
        let canonical = relation.types.canonical(contents);
        if constructor.variance() == Variance::Invariant
            && !relation.types.same(contents, canonical)
            && let Some(store) = relation.coercible(axioms, contents, canonical)
            && let Some(load) = relation.coercible(axioms, canonical, contents)
        {
            forms.insert(contents, CellForm { store, load });
        }
    }
    forms
}
