//! The walk over the steps of subtyping derivations. Steps are shared, so each is visited once. A
//! use of S-Assume leads on to the use of S-Rec that makes its assumption.

use lsubc_base::HashSet;

use crate::{Relation, SubId, SubRule};

/// The steps that have been visited. A walk can go on later from more roots, and skips those steps.
#[derive(Clone, Debug)]
pub struct Walk {
    premises: fn(&SubRule) -> Vec<SubId>,
    seen: HashSet<SubId>,
}

impl Default for Walk {
    fn default() -> Walk {
        Walk::of_coerced_premises()
    }
}

impl Walk {
    pub fn of_all_premises() -> Walk {
        Walk { premises: SubRule::premises, seen: HashSet::default() }
    }

    /// A walk that leaves out the premises which are only proofs, and have no part in the coercion.
    pub fn of_coerced_premises() -> Walk {
        Walk { premises: SubRule::coerced_premises, seen: HashSet::default() }
    }

    /// The steps of `roots` that have not been visited yet, each before its premises.
    pub fn steps<'a>(
        &'a mut self,
        relation: &'a Relation,
        mut roots: Vec<SubId>,
    ) -> impl Iterator<Item = SubId> {
        std::iter::from_fn(move || {
            let step = std::iter::from_fn(|| roots.pop()).find(|&step| self.seen.insert(step))?;
            roots.extend((self.premises)(&relation[step].rule));
            roots.extend(relation.assumed_by(step));
            Some(step)
        })
    }
}
