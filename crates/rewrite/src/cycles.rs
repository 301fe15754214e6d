//! Carries the cycles of a subtyping derivation over to a rewritten copy of it.
//!
//! Each use of S-Rec in the copy makes a new assumption, and the uses of S-Assume follow it. A
//! derivation may also start inside a cycle, and meet an S-Assume before the S-Rec that it belongs
//! to. That S-Rec is then owed, and must be rewritten too before the copy is complete.

use lsubc_base::{HashMap, IndexMap};
use lsubc_typing::{AssumptionId, Relation, SubId, SubRule, Subtyping};

#[derive(Default)]
pub(crate) struct Cycles {
    /// The copy's assumption for each assumption of the original.
    renamed: HashMap<AssumptionId, AssumptionId>,
    /// The uses of S-Rec whose assumptions the copy has used, but not made.
    owed: IndexMap<AssumptionId, SubId>,
}

impl Cycles {
    /// The copy of `step`, which is a use of S-Assume.
    pub fn assume(&mut self, relation: &mut Relation, step: SubId, old: AssumptionId) -> SubId {
        let new = *self.renamed.entry(old).or_insert_with(|| {
            self.owed.extend(relation.assumed_by(step).map(|recursion| (old, recursion)));
            relation.assume()
        });
        let Subtyping { sub, sup, .. } = relation[step];
        relation.conclude(sub, sup, SubRule::Assumption(new))
    }

    /// The assumption for the copy of an S-Rec to make. This must be called before the premise is
    /// rewritten.
    pub fn enter(&mut self, relation: &mut Relation, old: AssumptionId) -> AssumptionId {
        if self.owed.swap_remove(&old).is_none() {
            self.renamed.insert(old, relation.assume());
        }
        self.renamed[&old]
    }

    pub fn next_owed(&self) -> Option<SubId> {
        self.owed.last().map(|(_, &step)| step)
    }
}
