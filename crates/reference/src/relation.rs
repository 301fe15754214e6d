//! The subtype relation, for the questions that arise only at run time.

use lsubc_base::EntityRef;
use lsubc_typing::{Program, Relation, TypeId, Types};

/// A copy of the program's relation. Deciding a subtyping adds to a relation, and the evaluator may
/// not change the program.
#[derive(Default)]
pub(crate) struct ScratchRelation {
    relation: Option<Relation>,
    /// How many commands, axioms and types the program had when it was copied.
    size: [usize; 3],
}

impl ScratchRelation {
    pub(crate) fn of(&mut self, program: &Program) -> &mut Relation {
        let size =
            [program.commands.len(), program.relation.axioms().len(), program.types().count()];
        if std::mem::replace(&mut self.size, size) != size {
            self.relation = None;
        }
        self.relation.get_or_insert_with(|| program.relation.scratch_copy())
    }

    /// The arena that has `ty`, which is the copy's if the type was made at run time.
    pub(crate) fn types<'a>(&'a mut self, program: &'a Program, ty: TypeId) -> &'a Types {
        if ty.index() < program.types().count() { program.types() } else { &self.of(program).types }
    }
}
