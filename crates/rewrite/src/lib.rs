//! Rewrites one derivation of a program into another.
//!
//! The declarative rules give a term many derivations, and so many translations. Coherence is the
//! claim that those translations all behave alike. [`declarative()`] and [`vary()`] lead from the
//! algorithm's derivation to the others. [`normalise()`] leads back, by the argument of
//! chapter 16.

#![warn(clippy::wildcard_enum_match_arm)]

mod chooser;
mod cycles;
mod declarative;
mod normalise;
mod transitivity;
mod vary;

pub use declarative::{declarative, declarative_subtyping};
pub use normalise::{Change, Rewrite, normalise};
pub use vary::{vary, vary_branches};

use lsubc_typing::{CommandKind, DerivationId, Program, Relation, SubId, TypeId};

/// Replaces the derivation of each command's terms. `rewrite` is also given the number of axioms
/// that are declared above the command. The new derivation may use only those axioms.
fn rewrite_commands(
    program: &mut Program,
    mut rewrite: impl FnMut(&mut Program, usize, DerivationId) -> DerivationId,
) {
    for id in program.commands.keys() {
        let (mut kind, axioms) = (program.commands[id].kind.clone(), program.axioms_above(id));
        let mut replace = |root: &mut DerivationId| *root = rewrite(program, axioms, *root);
        match &mut kind {
            CommandKind::Evaluate(term) => replace(term),
            CommandKind::Recursive(group) => {
                group.iter_mut().for_each(|member| replace(&mut member.value))
            }
            CommandKind::Define(only)
            | CommandKind::Base { predicate: Some(only), .. }
            | CommandKind::Coerce { function: only, .. } => replace(&mut only.value),
            CommandKind::Unpack(unpacking) => replace(&mut unpacking.package),
            CommandKind::Base { predicate: None, .. }
            | CommandKind::Bounded(_)
            | CommandKind::Abbreviate(_)
            | CommandKind::Assume(_)
            | CommandKind::Opaque(_)
            | CommandKind::Rejected => {}
        }
        program.commands[id].kind = kind;
    }
}

/// The algorithm's derivation of `sub <: sup` from the first `axioms` axioms, if it has a coercion.
fn algorithmic_subtyping(
    relation: &mut Relation,
    axioms: usize,
    sub: TypeId,
    sup: TypeId,
) -> Option<SubId> {
    let derivation = relation.attempt(axioms, &[sub, sup], |solver| solver.subtype(sub, sup))??;
    relation.obstacle(derivation).is_none().then_some(derivation)
}
