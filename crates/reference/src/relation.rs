//! The subtype relation, for the questions that arise only at run time.

use lsubc_base::{EntityRef, HashMap};
use lsubc_typing::{Program, Relation, TypeId, Types};

/// A copy of the program's relation. Deciding a subtyping adds to a relation, and the evaluator may
/// not change the program.
#[derive(Default)]
pub(crate) struct ScratchRelation {
    relation: Option<Relation>,
    /// How many commands, axioms and types the program had when it was copied.
    size: [usize; 3],
    /// The results of [`ScratchRelation::substituted`]. A recursive type would be copied anew.
    substituted: HashMap<(TypeId, Vec<(TypeId, TypeId)>), TypeId>,
}

impl ScratchRelation {
    pub(crate) fn of(&mut self, program: &Program) -> &mut Relation {
        let size =
            [program.commands.len(), program.relation.axioms().len(), program.types().count()];
        if std::mem::replace(&mut self.size, size) != size {
            self.relation = None;
            self.substituted.clear();
        }
        self.relation.get_or_insert_with(|| program.relation.scratch_copy())
    }

    /// One of the program's types, with some of its free variables replaced.
    pub(crate) fn substituted(
        &mut self,
        program: &Program,
        ty: TypeId,
        substitution: Vec<(TypeId, TypeId)>,
    ) -> TypeId {
        self.of(program);
        let types = &mut self.relation.as_mut().expect("the copy has just been made").types;
        *self
            .substituted
            .entry((ty, substitution))
            .or_insert_with_key(|(ty, substitution)| types.substituted(*ty, substitution))
    }

    /// The arena that has `ty`, which is the copy's if the type was made at run time.
    pub(crate) fn types<'a>(&'a mut self, program: &'a Program, ty: TypeId) -> &'a Types {
        if ty.index() < program.types().count() { program.types() } else { &self.of(program).types }
    }
}
