//! A document as JSON, with the schema of `docs/derivations.md`. Nodes refer to each other by
//! index, so that a deep tree does not overflow the stack of a JSON parser.

use lsubc_base::{EntityRef, Span};
use lsubc_syntax::Sources;
use serde::Serialize;

use crate::{self as plain, Document};

/// The version goes up when a reader of the old schema could misread the new schema.
const VERSION: u32 = 1;

impl Document {
    pub fn json(&self, sources: &Sources) -> String {
        let sections = self.sections.iter().map(|section| Section::new(section, sources)).collect();
        let nodes = self.nodes.values().map(|node| Node::new(node, sources)).collect();
        let text = serde_json::to_string_pretty(&Root { version: VERSION, sections, nodes });
        text.expect("the schema has only strings as keys") + "\n"
    }
}

#[derive(Serialize)]
struct Root<'a> {
    version: u32,
    sections: Vec<Section<'a>>,
    nodes: Vec<Node<'a>>,
}

#[derive(Serialize)]
struct Section<'a> {
    #[serde(flatten)]
    subject: Subject,
    place: Option<Place<'a>>,
    root: usize,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Subject {
    Term,
    Definition { name: &'static str },
    Lemma { number: usize },
    Subtyping,
}

#[derive(Serialize)]
struct Node<'a> {
    judgement: Judgement<'a>,
    justification: Justification<'a>,
    premises: Vec<usize>,
    place: Option<Place<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Judgement<'a> {
    Typing { context: &'a [String], term: &'a str, r#type: &'a str },
    Subtyping { subtype: &'a str, supertype: &'a str },
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Justification<'a> {
    Rule { name: &'a str },
    Lemma { number: usize },
    Attempt { name: &'a str },
    Failure { reason: &'a str },
}

#[derive(Serialize)]
struct Place<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

impl<'a> Section<'a> {
    fn new(section: &plain::Section, sources: &'a Sources) -> Self {
        let (subject, span) = match section.subject {
            plain::Subject::Term(span) => (Subject::Term, span),
            plain::Subject::Definition(name, span) => {
                (Subject::Definition { name: name.as_str() }, span)
            }
            plain::Subject::Lemma(number) => (Subject::Lemma { number }, Span::default()),
            plain::Subject::Subtyping => (Subject::Subtyping, Span::default()),
        };
        Section { subject, place: Place::new(span, sources), root: section.root.index() }
    }
}

impl<'a> Node<'a> {
    fn new(node: &'a plain::Node, sources: &'a Sources) -> Self {
        let judgement = match &node.judgement {
            plain::Judgement::Typing { context, term, ty } => {
                Judgement::Typing { context, term, r#type: ty }
            }
            plain::Judgement::Subtyping { sub, sup } => {
                Judgement::Subtyping { subtype: sub, supertype: sup }
            }
        };
        let justification = match &node.justification {
            plain::Justification::Rule(name) => Justification::Rule { name },
            &plain::Justification::Lemma(number) => Justification::Lemma { number },
            plain::Justification::Attempt(name) => Justification::Attempt { name },
            plain::Justification::Failure(reason) => Justification::Failure { reason },
        };
        let premises = node.premises.iter().map(|premise| premise.index()).collect();
        Node { judgement, justification, premises, place: Place::new(node.span, sources) }
    }
}

impl<'a> Place<'a> {
    fn new(span: Span, sources: &'a Sources) -> Option<Self> {
        sources.file_of(span)?;
        let (start, end) = (sources.locate(span), sources.locate(Span { start: span.end, ..span }));
        let (file, line, column) = (start.name, start.line, start.column);
        Some(Place { file, line, column, end_line: end.line, end_column: end.column })
    }
}
