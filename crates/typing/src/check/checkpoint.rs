//! Takes commands back.
//!
//! ```text
//! λ> "a" as Nat \/ Bool                  rejected
//! λ> coerce Bool <: Nat = …              must be accepted
//! ```
//!
//! The rejected command has interned `Nat \/ Bool`. While that union exists, the checker refuses
//! the `coerce`, by which one side of the union would absorb the other. So taking a command back
//! has to remove its types as well as its names. Every arena only grows, and the scope logs its
//! changes, so a checkpoint is a handful of lengths, and going back takes time in proportion to
//! what is removed.

use lsubc_base::{EntityRef, truncate};

use super::Checker;
use super::scope::ScopeMark;
use crate::relation::RelationMark;
use crate::{BindingId, CommandId, CommandKind, Type, TypeId};

/// A state of a [`Checker`], between two commands. Going back to a checkpoint invalidates the later
/// ones.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    commands: usize,
    bindings: usize,
    derivations: usize,
    axioms: usize,
    relation: RelationMark,
    scope: ScopeMark,
}

/// How much of a command [`Checker::take_back`] removes. Its names and its axiom always go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TakeBack {
    /// The command stays in the program as [`CommandKind::Rejected`], and its types and derivations
    /// stay valid. A command that has started to run needs this, because its closures may live on
    /// in cells.
    Reject,
    /// Nothing of the command is left, and later commands reuse its ids. It must not have run.
    Erase,
}

impl Checkpoint {
    /// The id of the first command after the checkpoint.
    pub fn next_command(self) -> CommandId {
        CommandId::new(self.commands)
    }
}

impl Checker {
    pub fn checkpoint(&self) -> Checkpoint {
        let program = &self.program;
        Checkpoint {
            commands: program.commands.len(),
            bindings: program.bindings.len(),
            derivations: program.derivations.len(),
            axioms: program.relation.axioms().len(),
            relation: program.relation.mark(),
            scope: self.scope.mark(),
        }
    }

    /// Whether a union or an intersection has been made since the checkpoint. Only
    /// [`TakeBack::Erase`] stops such a type from standing in the way of a later `coerce`.
    pub fn has_new_combination(&self, since: Checkpoint) -> bool {
        let types = self.program.types();
        (since.relation.types..types.count())
            .any(|index| matches!(types.written(TypeId::new(index)), Type::Combined(..)))
    }

    /// Takes back every command since the checkpoint, so that no later command can depend on one.
    /// Each name that they defined means again what it meant before.
    pub fn take_back(&mut self, checkpoint: Checkpoint, how: TakeBack) {
        let Checker { program, scope } = self;
        scope.take_back(checkpoint.scope, how);
        scope.failed_import.take_if(|import| *import >= checkpoint.next_command());
        while program.relation.axioms().len() > checkpoint.axioms {
            program.relation.retract_axiom();
        }
        match how {
            TakeBack::Reject => {
                for index in checkpoint.commands..program.commands.len() {
                    program.commands[CommandId::new(index)].kind = CommandKind::Rejected;
                }
            }
            TakeBack::Erase => {
                for index in checkpoint.bindings..program.bindings.len() {
                    scope.inferred.remove(&BindingId::new(index));
                }
                truncate(&mut program.commands, checkpoint.commands);
                truncate(&mut program.bindings, checkpoint.bindings);
                truncate(&mut program.derivations, checkpoint.derivations);
                program.relation.truncate(checkpoint.relation);
            }
        }
    }
}
