//! Checks that every cycle of a subtyping derivation passes through a type constructor.
//!
//! Without this check, any subtyping would have a proof in which each step follows by its rule:
//!
//! ```text
//! ──────────── S-Assume   ──────────── S-Refl
//!  Top <: Nat              Nat <: Nat
//! ──────────────────────────────────── S-Trans
//!              Top <: Nat
//!             ──────────── S-Rec
//!              Top <: Nat
//! ```

use lsubc_base::{Component, bottom_up};

use crate::{Relation, SubId, SubRule};

/// A step on a cycle that no constructor guards. With each of its steps, `steps` must hold the
/// whole of any cycle through that step.
pub(super) fn find_unguarded_cycle(relation: &Relation, steps: &[SubId]) -> Option<SubId> {
    if steps.iter().all(|&step| relation.assumed_by(step).is_none()) {
        return None;
    }
    let unguarded = |step: SubId| match &relation[step].rule {
        rule if is_guard(rule) => Vec::new(),
        rule => rule.premises().into_iter().chain(relation.assumed_by(step)).collect(),
    };
    bottom_up(steps.iter().copied(), unguarded).into_iter().find_map(|component| match component {
        Component::Single(_) => None,
        Component::Cycle(cycle) => Some(cycle[0]),
    })
}

/// Whether the premises of a rule are about the parts of its types, under a constructor.
fn is_guard(rule: &SubRule) -> bool {
    match rule {
        SubRule::Arrow { .. }
        | SubRule::Record(_)
        | SubRule::RecordDepth(_)
        | SubRule::Variant(_)
        | SubRule::VariantDepth(_)
        | SubRule::Covariant(_)
        | SubRule::Contravariant(_)
        | SubRule::Invariant(..)
        | SubRule::Quantified { .. }
        | SubRule::ViewDepth(_) => true,
        SubRule::Reflexive
        | SubRule::Transitive(..)
        | SubRule::Top
        | SubRule::Bot
        | SubRule::Axiom(_)
        | SubRule::RecordWidth
        | SubRule::RecordPermutation
        | SubRule::VariantWidth
        | SubRule::VariantPermutation
        | SubRule::View
        | SubRule::Part(_)
        | SubRule::PartDepth(..)
        | SubRule::AllParts(_)
        | SubRule::Distribute
        | SubRule::Merge(_)
        | SubRule::Side(_)
        | SubRule::SideDepth(..)
        | SubRule::AllSides(_)
        | SubRule::Normalise(_)
        | SubRule::Variable
        | SubRule::Promotion(_)
        | SubRule::Recursion(..)
        | SubRule::Assumption(_) => false,
    }
}
