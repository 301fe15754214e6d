//! Generic traversals of terms.

use lsubc_base::SecondaryMap;

use crate::{CoercionId, Program, TermId, TermKind, VariableId};

impl Program {
    /// A term and all the terms in it, each before its subterms.
    pub(super) fn descendants(&self, root: TermId) -> impl Iterator<Item = TermId> {
        self.walk(root, TermKind::subterms)
    }

    /// A pre-order traversal from `root`, in which `children` chooses the subterms to enter.
    pub(super) fn walk(
        &self,
        root: TermId,
        children: impl Fn(&TermKind) -> Vec<TermId>,
    ) -> impl Iterator<Item = TermId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(children(&self.terms[term].kind).into_iter().rev());
            Some(term)
        })
    }

    /// How often each coercion is named in `root` and in the coercions that it leads to.
    pub(crate) fn coercion_uses(&self, root: CoercionId) -> SecondaryMap<CoercionId, usize> {
        let mut uses = SecondaryMap::new();
        let mut pending = vec![root];
        while let Some(user) = pending.pop() {
            for term in self.descendants(self.coercions[user].function) {
                if let Some(coercion) = self.terms[term].kind.coercion() {
                    uses[coercion] += 1;
                    pending.extend((uses[coercion] == 1 && coercion != root).then_some(coercion));
                }
            }
        }
        uses
    }
}

impl TermKind {
    /// The variables that the term itself binds.
    pub fn binders_mut(&mut self) -> Vec<&mut VariableId> {
        match self {
            Self::Lambda { parameter: variable, .. } | Self::Let { variable, .. } => vec![variable],
            Self::LetRec { group, .. } => group.iter_mut().map(|(variable, _)| variable).collect(),
            Self::Case { arms, .. } => arms.iter_mut().map(|arm| &mut arm.variable).collect(),
            Self::ListCase { head, tail, .. } => vec![head, tail],
            Self::Unpack { unpacking, .. } => unpacking.parts.iter_mut().collect(),
            Self::Variable(_)
            | Self::TypeLambda { .. }
            | Self::TypeApply { .. }
            | Self::Pack { .. }
            | Self::Coercion(_)
            | Self::Literal(_)
            | Self::Apply { .. }
            | Self::Coerce { .. }
            | Self::Sequence(_)
            | Self::If { .. }
            | Self::Record(_)
            | Self::Project { .. }
            | Self::Inject { .. }
            | Self::Absurd(_)
            | Self::Ref(_)
            | Self::Deref(_)
            | Self::Assign { .. }
            | Self::Primitive { .. }
            | Self::List(_)
            | Self::Cons { .. }
            | Self::Map { .. }
            | Self::NewArray { .. }
            | Self::Length(_)
            | Self::Index { .. }
            | Self::Update { .. }
            | Self::NewChannel
            | Self::Placeholder
            | Self::Send { .. }
            | Self::Receive(_)
            | Self::Spawn(_)
            | Self::Fail(_)
            | Self::FailWith(..)
            | Self::Uncatchable(_)
            | Self::Try { .. } => Vec::new(),
        }
    }
}
