//! Ways over terms, whatever their form.

use lsubc_base::SecondaryMap;

use crate::{CoercionId, Program, TermId, TermKind, VariableId};

impl Program {
    /// A term and all the terms in it, each before its subterms.
    pub(super) fn within(&self, root: TermId) -> impl Iterator<Item = TermId> {
        self.walk(root, TermKind::subterms)
    }

    /// A term and those that `onward` leads to from it.
    pub(super) fn walk(
        &self,
        root: TermId,
        onward: impl Fn(&TermKind) -> Vec<TermId>,
    ) -> impl Iterator<Item = TermId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(onward(&self.terms[term].kind).into_iter().rev());
            Some(term)
        })
    }

    /// How often each coercion is named in `root` and in the coercions that it leads to.
    pub(crate) fn uses(&self, root: CoercionId) -> SecondaryMap<CoercionId, usize> {
        let mut uses = SecondaryMap::new();
        let mut pending = vec![root];
        while let Some(user) = pending.pop() {
            for term in self.within(self.coercions[user].function) {
                if let TermKind::Coerce { coercion, .. } | TermKind::Map { coercion, .. } =
                    self.terms[term].kind
                {
                    uses[coercion] += 1;
                    pending.extend((uses[coercion] == 1).then_some(coercion));
                }
            }
        }
        uses
    }
}

impl TermKind {
    /// The variables that the term itself binds.
    pub(super) fn binders_mut(&mut self) -> Vec<&mut VariableId> {
        match self {
            Self::Lambda { parameter: variable, .. } | Self::Let { variable, .. } => vec![variable],
            Self::LetRec { group, .. } => group.iter_mut().map(|(variable, _)| variable).collect(),
            Self::Case { arms, .. } => arms.iter_mut().map(|arm| &mut arm.variable).collect(),
            Self::ListCase { head, tail, .. } => vec![head, tail],
            _ => Vec::new(),
        }
    }
}
