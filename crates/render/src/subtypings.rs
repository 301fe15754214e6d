//! Subtyping derivations as trees, with the large ones that recur set apart as lemmas.

use lsubc_base::{IndexMap, Span, descend};
use lsubc_typing::{Relation, SubId, TypeId};

use crate::sharing::Sharing;
use crate::{Document, Judgement, Justification, Node, NodeId, Section, Subject, View};

/// The tree of one subtyping derivation, followed by its lemmas.
pub fn subtyping(relation: &Relation, derivation: SubId, view: View) -> Document {
    let mut draft = Draft::new(relation, view, [derivation]);
    let root = draft.reference(derivation, Span::default());
    draft.section(Subject::Subtyping, root);
    draft.finish()
}

/// A document that is being written.
pub(crate) struct Draft<'a> {
    pub view: View,
    relation: &'a Relation,
    sharing: Sharing,
    /// Those referred to so far, in the order of their numbers, each with its first use.
    lemmas: IndexMap<SubId, Span>,
    /// How many of them have their section.
    proved: usize,
    document: Document,
}

impl<'a> Draft<'a> {
    /// `uses` has each derivation that will be referred to, as often as it will be.
    pub fn new(relation: &'a Relation, view: View, uses: impl IntoIterator<Item = SubId>) -> Self {
        let (lemmas, proved, document) = Default::default();
        Draft { view, relation, sharing: Sharing::of(relation, uses), lemmas, proved, document }
    }

    pub fn finish(self) -> Document {
        self.document
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.document.nodes.push(node)
    }

    /// Adds a tree, and after it the lemmas that it is the first to use.
    pub fn section(&mut self, subject: Subject, root: NodeId) {
        self.document.sections.push(Section { subject, root });
        while let Some((&subtyping, &span)) = self.lemmas.get_index(self.proved) {
            self.proved += 1;
            let root = self.derivation(subtyping, span);
            self.document.sections.push(Section { subject: Subject::Lemma(self.proved), root });
        }
    }

    /// The derivation itself, or a leaf that names it if it is a lemma.
    pub fn reference(&mut self, subtyping: SubId, span: Span) -> NodeId {
        if !self.sharing.is_lemma(subtyping) {
            return descend(|| self.derivation(subtyping, span));
        }
        let entry = self.lemmas.entry(subtyping);
        let justification = Justification::Lemma(entry.index() + 1);
        entry.or_insert(span);
        let judgement = self.judgement(self.relation[subtyping].sub, self.relation[subtyping].sup);
        self.add(Node { judgement, justification, span, premises: Vec::new() })
    }

    fn derivation(&mut self, subtyping: SubId, span: Span) -> NodeId {
        let step = &self.relation[subtyping];
        let premises = step.rule.premises().into_iter();
        let premises = premises.map(|premise| self.reference(premise, span)).collect();
        let judgement = self.judgement(step.sub, step.sup);
        let justification = Justification::Rule(self.view.subtyping_rule(self.relation, subtyping));
        self.add(Node { judgement, justification, span, premises })
    }

    pub fn judgement(&self, sub: TypeId, sup: TypeId) -> Judgement {
        let types = &self.relation.types;
        Judgement::Subtyping { sub: types.brief(sub), sup: types.brief(sup) }
    }
}
