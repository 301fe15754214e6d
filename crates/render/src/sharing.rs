//! Finds the subtyping derivations to draw once, as lemmas. They form a DAG, which can be
//! exponentially larger as a tree.

use lsubc_base::{SecondaryMap, descend};
use lsubc_typing::{Relation, SubId};

/// A derivation with no more steps than this is easier to read again than to look up.
const SMALL: usize = 6;

#[derive(Default)]
pub(crate) struct Sharing(SecondaryMap<SubId, Usage>);

#[derive(Clone, Copy, Default)]
struct Usage {
    /// The number of edges of the DAG that lead to the derivation.
    uses: usize,
    /// The size of the derivation as a tree.
    steps: usize,
}

impl Sharing {
    /// `uses` has a derivation once for each place where it is wanted.
    pub(crate) fn of(relation: &Relation, uses: impl IntoIterator<Item = SubId>) -> Sharing {
        let mut sharing = Sharing::default();
        uses.into_iter().for_each(|subtyping| _ = sharing.visit(relation, subtyping));
        sharing
    }

    pub(crate) fn is_lemma(&self, subtyping: SubId) -> bool {
        let Usage { uses, steps } = self.0[subtyping];
        uses > 1 && steps > SMALL
    }

    /// Counts a use of a derivation, and returns its size as a tree.
    fn visit(&mut self, relation: &Relation, subtyping: SubId) -> usize {
        self.0[subtyping].uses += 1;
        if self.0[subtyping].uses == 1 {
            let premises = relation[subtyping].rule.premises().into_iter();
            let sizes = premises.map(|premise| descend(|| self.visit(relation, premise)));
            self.0[subtyping].steps = sizes.fold(1, usize::saturating_add);
            // A derivation that starts inside a cycle needs the rest of that cycle drawn too.
            if let Some(recursion) =
                relation.assumed_by(subtyping).filter(|&id| self.0[id].uses == 0)
            {
                descend(|| self.visit(relation, recursion));
            }
        }
        self.0[subtyping].steps
    }
}
