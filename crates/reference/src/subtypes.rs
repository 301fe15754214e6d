//! The subtype relation, for the questions that arise only at run time.

use lsubc_typing::{Program, Relation};

/// A copy of the program's relation, since deciding a subtyping adds to it.
#[derive(Default)]
pub(crate) struct Subtypes {
    relation: Option<Relation>,
    /// How many commands and axioms the program had when it was copied.
    size: (usize, usize),
}

impl Subtypes {
    pub(crate) fn of(&mut self, program: &Program) -> &mut Relation {
        let size = (program.commands.len(), program.relation.axioms().len());
        if std::mem::replace(&mut self.size, size) != size {
            self.relation = None;
        }
        self.relation.get_or_insert_with(|| {
            let mut relation = program.relation.clone();
            relation.lift_budget();
            relation
        })
    }
}
