//! Every derivation on the page, as one table of steps in which equal subtrees are shared.
//!
//! Sharing takes the place of a document's lemmas: the reader unfolds a shared tree where it is
//! used, and has nothing to look up.

use lsubc_base::{HashMap, IndexSet, descend};
use lsubc_render::{Document, Judgement, Justification, NodeId, Subject};
use serde::{Serialize, Serializer};

use crate::utf16::{Utf16Offsets, Utf16Span};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct TextId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct StepId(usize);

/// One judgement, derived by the rules of chapter 16 and by those of chapter 15.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Proof {
    pub algorithmic: StepId,
    pub declarative: StepId,
}

#[derive(Default, Serialize)]
pub(crate) struct Forest {
    #[serde(serialize_with = "in_order")]
    texts: IndexSet<String>,
    #[serde(serialize_with = "in_order")]
    steps: IndexSet<Step>,
}

#[derive(PartialEq, Eq, Hash, Serialize)]
struct Step {
    /// `Γ`, `t` and `T` of a typing, or `S` and `T` of a subtyping.
    parts: Vec<TextId>,
    /// The rule's name or, at a leaf that fails, the reason.
    rule: TextId,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    premises: Vec<StepId>,
    /// A subtyping has no span, so that all its uses share one step.
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Utf16Span>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    fails: bool,
}

fn in_order<S: Serializer>(set: &IndexSet<impl Serialize>, to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(set)
}

impl Forest {
    pub(crate) fn text(&mut self, text: String) -> TextId {
        TextId(self.texts.insert_full(text).0)
    }

    /// Adds a document, and returns the root step of each of its trees that is not a lemma.
    pub(crate) fn add_document(
        &mut self,
        document: &Document,
        offsets: &Utf16Offsets,
    ) -> Vec<StepId> {
        let (mut roots, mut lemmas) = (Vec::new(), HashMap::default());
        for section in &document.sections {
            match section.subject {
                Subject::Lemma(number) => lemmas.extend([(number, section.root)]),
                Subject::Term(_) | Subject::Definition(..) | Subject::Subtyping => {
                    roots.push(section.root)
                }
            }
        }
        let imported = HashMap::default();
        let mut importer = Importer { forest: self, document, offsets, lemmas, imported };
        roots.into_iter().map(|root| importer.step(root)).collect()
    }
}

/// Copies the trees of one document into the forest.
struct Importer<'a> {
    forest: &'a mut Forest,
    document: &'a Document,
    offsets: &'a Utf16Offsets<'a>,
    /// The root of each lemma, by its number.
    lemmas: HashMap<usize, NodeId>,
    /// The root step of each lemma that has already been copied.
    imported: HashMap<usize, StepId>,
}

impl Importer<'_> {
    fn step(&mut self, id: NodeId) -> StepId {
        let node = &self.document.nodes[id];
        let (rule, fails) = match &node.justification {
            Justification::Lemma(number) => return self.lemma(*number),
            Justification::Rule(name) => (name, false),
            Justification::Attempt(words) | Justification::Failure(words) => (words, true),
        };
        let (parts, span) = match &node.judgement {
            Judgement::Typing { context, term, ty } => {
                let context = context.iter().fold("Γ".to_owned(), |all, entry| all + ", " + entry);
                (vec![context, term.clone(), ty.clone()], self.offsets.span(node.span))
            }
            Judgement::Subtyping { sub, sup } => (vec![sub.clone(), sup.clone()], None),
        };
        let parts = parts.into_iter().map(|part| self.forest.text(part)).collect();
        let rule = self.forest.text(rule.clone());
        let premises = descend(|| node.premises.iter().map(|&it| self.step(it)).collect());
        StepId(self.forest.steps.insert_full(Step { parts, rule, premises, span, fails }).0)
    }

    fn lemma(&mut self, number: usize) -> StepId {
        if let Some(&known) = self.imported.get(&number) {
            return known;
        }
        let step = self.step(self.lemmas[&number]);
        self.imported.insert(number, step);
        step
    }
}
