//! Whether a valid derivation has a coercion.
//!
//! The distributive rules are sound for pure functions, which can be called twice unnoticed. Here
//! they cannot, so a derivation that needs one is refused by this separate check, and the subtype
//! relation itself stays the one that the rules define.

use lsubc_base::descend;

use crate::{Relation, SubId, SubRule, Subtyping, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A value of this type would have to be put together from several branches.
    TwoBranches(TypeId),
    /// These contents of a cell are equivalent, but only by a distributive rule, and so have
    /// different canonical forms.
    TwoCells(TypeId, TypeId),
}

impl Relation {
    /// The algorithm's derivation of `sub <: sup`, if it has a coercion.
    pub fn runnable(&mut self, sub: TypeId, sup: TypeId) -> Option<SubId> {
        self.subtype(sub, sup).filter(|&id| self.obstacle(id).is_none())
    }

    pub fn obstacle(&mut self, id: SubId) -> Option<Obstacle> {
        if let Some(&known) = self.obstacles.get(&id) {
            return known;
        }
        let Subtyping { sub, sup, ref rule } = self[id];
        let obstacle = match *rule {
            SubRule::Distribute => Some(Obstacle::TwoBranches(sup)),
            SubRule::Invariant(forward, _)
                if self.types.canonical(sub) != self.types.canonical(sup) =>
            {
                Some(Obstacle::TwoCells(self[forward].sub, self[forward].sup))
            }
            _ => {
                let premises = rule.running_premises();
                descend(|| premises.into_iter().find_map(|premise| self.obstacle(premise)))
            }
        };
        self.obstacles.insert(id, obstacle);
        obstacle
    }
}
