//! Subtyping derivations as trees. A large derivation that is used more than once is drawn only
//! once, as a lemma.
//!
//! S-Assume is drawn only above the S-Rec that makes its assumption, or in a lemma that was met
//! there. A step of a cycle can also be used outside it, and then cites the S-Rec as a lemma.

use lsubc_base::{HashSet, IndexMap, Span, descend};
use lsubc_typing::{AssumptionId, Relation, SubId, SubRule, TypeId};

use crate::sharing::Sharing;
use crate::{Document, Judgement, Justification, Node, NodeId, Section, Subject, View};

/// The tree of one subtyping derivation, followed by its lemmas.
pub fn subtyping(relation: &Relation, derivation: SubId, view: View) -> Document {
    let mut builder = DocumentBuilder::new(relation, view, [derivation]);
    let root = builder.reference(derivation, Span::default());
    builder.section(Subject::Subtyping, root);
    builder.finish()
}

/// A document that is being written.
pub(crate) struct DocumentBuilder<'a> {
    pub view: View,
    relation: &'a Relation,
    sharing: Sharing,
    /// The lemmas that have been referred to, in the order of their numbers, each with the place of
    /// its first use.
    lemmas: IndexMap<SubId, Span>,
    /// How many of those lemmas have been given their section.
    proved: usize,
    /// The assumptions that may be used at the current place.
    assumptions: HashSet<AssumptionId>,
    /// The assumptions that the current tree and its lemmas have made so far.
    made: Vec<AssumptionId>,
    document: Document,
}

impl<'a> DocumentBuilder<'a> {
    /// `uses` lists each derivation that the document will refer to, once for each reference.
    pub fn new(relation: &'a Relation, view: View, uses: impl IntoIterator<Item = SubId>) -> Self {
        let (lemmas, proved, assumptions, made, document) = Default::default();
        DocumentBuilder {
            view,
            relation,
            sharing: Sharing::of(relation, uses),
            lemmas,
            proved,
            assumptions,
            made,
            document,
        }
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
            self.assumptions.extend(self.made.drain(..));
            let root = self.derivation(subtyping, span);
            self.document.sections.push(Section { subject: Subject::Lemma(self.proved), root });
        }
        self.assumptions.clear();
        self.made.clear();
    }

    /// The derivation itself, or a leaf that names it if it is a lemma.
    pub fn reference(&mut self, subtyping: SubId, span: Span) -> NodeId {
        let lemma = if let SubRule::Assumption(assumption) = self.relation[subtyping].rule {
            self.relation.assumed_by(subtyping).filter(|_| !self.assumptions.contains(&assumption))
        } else {
            Some(subtyping).filter(|&step| self.sharing.is_lemma(step))
        };
        let Some(lemma) = lemma else { return descend(|| self.derivation(subtyping, span)) };
        let entry = self.lemmas.entry(lemma);
        let justification = Justification::Lemma(entry.index() + 1);
        entry.or_insert(span);
        let judgement = self.judgement(self.relation[subtyping].sub, self.relation[subtyping].sup);
        self.add(Node { judgement, justification, span, premises: Vec::new() })
    }

    fn derivation(&mut self, subtyping: SubId, span: Span) -> NodeId {
        let step = &self.relation[subtyping];
        let made = if let SubRule::Recursion(made, _) = step.rule { Some(made) } else { None };
        let made = made.filter(|&assumption| self.assumptions.insert(assumption));
        let premises = step.rule.premises().into_iter();
        let premises = premises.map(|premise| self.reference(premise, span)).collect();
        if let Some(assumption) = made {
            self.assumptions.remove(&assumption);
            self.made.push(assumption);
        }
        let judgement = self.judgement(step.sub, step.sup);
        let justification =
            Justification::Rule(self.view.name(self.relation.last_rule(subtyping)).to_owned());
        self.add(Node { judgement, justification, span, premises })
    }

    pub fn judgement(&self, sub: TypeId, sup: TypeId) -> Judgement {
        let types = &self.relation.types;
        Judgement::Subtyping { sub: types.brief(sub), sup: types.brief(sup) }
    }
}
