//! The checker's questions to the solver.
//!
//! If the command's budget runs out, checking goes on as it does after any other error: with the
//! type `Unknown`, which fits everywhere. The spent budget is then the command's only error.

use super::CommandChecker;
use crate::relation::Start;
use crate::{Answer, Combination, Exhausted, Mismatch, Solver, SubId, TypeId};

impl CommandChecker<'_> {
    /// Puts a question to the solver. Returns `recovery` if the budget runs out.
    pub(super) fn ask<T>(
        &mut self,
        recovery: T,
        question: impl FnOnce(&mut Solver) -> Answer<T>,
    ) -> T {
        /// The standard library sees only `Nat <: Int` and `Int <: Float`.
        const TOWER: usize = 2;
        let axioms = if self.is_library { TOWER } else { self.program.relation.axioms().len() };
        match question(
            &mut self.program.relation.solver(&mut self.budget).with_first_axioms(axioms),
        ) {
            Ok(answer) => answer,
            Err(Exhausted(_)) => recovery,
        }
    }

    pub(super) fn subtype(&mut self, sub: TypeId, sup: TypeId) -> Option<SubId> {
        self.ask(None, |solver| solver.subtype(sub, sup))
    }

    pub(super) fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        self.ask(true, |solver| solver.is_subtype(sub, sup))
    }

    /// Why `sub <: sup` does not hold, if it does not.
    pub(super) fn mismatch(&mut self, sub: TypeId, sup: TypeId) -> Option<Mismatch> {
        self.ask(None, |solver| Ok(solver.require(sub, sup)?.err()))
    }

    pub(super) fn join_all(&mut self, types: &[TypeId], start: Start) -> TypeId {
        self.ask(TypeId::UNKNOWN, |solver| solver.join_all(types, start))
    }

    /// The body of a quantified type, with `argument` in the place of its variable.
    pub(super) fn instance(&mut self, quantified: TypeId, argument: TypeId) -> TypeId {
        self.ask(TypeId::UNKNOWN, |solver| solver.instance(quantified, argument))
    }

    /// The union of some types, in normal form.
    pub(super) fn union_of(&mut self, sides: &[TypeId]) -> TypeId {
        self.ask(TypeId::UNKNOWN, |solver| solver.combine_normally(Combination::Union, sides))
    }
}
