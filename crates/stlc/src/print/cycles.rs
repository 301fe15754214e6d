//! Finds the coercions that call each other, which are printed as one `letrec`.

use std::rc::Rc;

use lsubc_base::{Component, HashMap, IndexSet, bottom_up};

use crate::{CoercionId, Program};

/// For each recursive coercion, all those on its cycles, oldest first.
pub(super) type Cycles = HashMap<CoercionId, Rc<[CoercionId]>>;

impl Program {
    /// The coercions that the function of a coercion names, from left to right.
    pub(super) fn called_by(&self, id: CoercionId) -> Vec<CoercionId> {
        let mut named = IndexSet::default();
        let mut pending = vec![self.coercions[id].function];
        while let Some(term) = pending.pop() {
            let kind = &self.terms[term].kind;
            named.extend(kind.coercion());
            pending.extend(kind.subterms().into_iter().rev());
        }
        named.into_iter().collect()
    }

    pub(super) fn cycles(&self) -> Cycles {
        let mut cycles = Cycles::default();
        for component in bottom_up(self.coercions.keys(), |id| self.called_by(id)) {
            if let Component::Cycle(members) = component {
                let group: Rc<[_]> = members.into();
                cycles.extend(group.iter().map(|&member| (member, group.clone())));
            }
        }
        cycles
    }
}
