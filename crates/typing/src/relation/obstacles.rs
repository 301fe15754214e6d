//! Decides whether a valid derivation has a coercion.
//!
//! S-Inter4 gives `(S → A) ∧ (S → B) <: S → A ∧ B`. Its coercion would have to call both branches,
//! and so repeat their effects. The rule cannot be dropped from the relation without losing
//! transitivity. So the relation keeps the distributive rules, and this separate check refuses a
//! derivation that needs them at run time.

use lsubc_base::{HashSet, descend};

use crate::{Relation, SubId, SubRule, Subtyping, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A value of this type would have to be put together from several branches.
    TwoBranches(TypeId),
    /// These contents of a cell are equivalent, but only by a distributive rule, and so have
    /// different canonical forms.
    DifferentCellLayouts(TypeId, TypeId),
}

impl Relation {
    /// Why a derivation has no coercion, if it has none.
    pub fn obstacle(&mut self, id: SubId) -> Option<Obstacle> {
        let mut seen = HashSet::default();
        let obstacle = self.find_obstacle(id, &mut seen);
        // A step on a cycle is known to be clear only once the whole search has found nothing.
        if obstacle.is_none() {
            self.obstacles.extend(seen.into_iter().map(|step| (step, None)));
        }
        obstacle
    }

    fn find_obstacle(&mut self, id: SubId, seen: &mut HashSet<SubId>) -> Option<Obstacle> {
        if let Some(&known) = self.obstacles.get(&id) {
            return known;
        }
        if !seen.insert(id) {
            return None;
        }
        let obstacle = self.obstacle_in_last_rule(&self[id]).or_else(|| {
            let mut next = self[id].rule.coerced_premises().into_iter().chain(self.assumed_by(id));
            descend(|| next.find_map(|step| self.find_obstacle(step, seen)))
        })?;
        self.obstacles.insert(id, Some(obstacle));
        Some(obstacle)
    }

    pub(super) fn obstacle_in_last_rule(&self, step: &Subtyping) -> Option<Obstacle> {
        let Subtyping { sub, sup, ref rule } = *step;
        match *rule {
            SubRule::Distribute => Some(Obstacle::TwoBranches(sup)),
            SubRule::Invariant(forward, _)
                if self.types.canonical(sub) != self.types.canonical(sup) =>
            {
                Some(Obstacle::DifferentCellLayouts(self[forward].sub, self[forward].sup))
            }
            SubRule::Reflexive
            | SubRule::Transitive(..)
            | SubRule::Top
            | SubRule::Bot
            | SubRule::Axiom(_)
            | SubRule::Arrow { .. }
            | SubRule::Record(_)
            | SubRule::RecordWidth
            | SubRule::RecordDepth(_)
            | SubRule::RecordPermutation
            | SubRule::Variant(_)
            | SubRule::VariantWidth
            | SubRule::VariantDepth(_)
            | SubRule::VariantPermutation
            | SubRule::Covariant(_)
            | SubRule::Contravariant(_)
            | SubRule::Invariant(..)
            | SubRule::View
            | SubRule::ViewDepth(_)
            | SubRule::Part(_)
            | SubRule::PartDepth(..)
            | SubRule::AllParts(_)
            | SubRule::Merge(_)
            | SubRule::Side(_)
            | SubRule::SideDepth(..)
            | SubRule::AllSides(_)
            | SubRule::Normalise(_)
            | SubRule::Variable
            | SubRule::Promotion(_)
            | SubRule::Quantified { .. }
            | SubRule::Recursion(..)
            | SubRule::Assumption(_) => None,
        }
    }
}
