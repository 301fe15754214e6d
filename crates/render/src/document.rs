//! Derivations as plain trees of text, which every output format starts from.

use std::fmt;

use lsubc_base::{PrimaryMap, Span, Symbol, handle};
use lsubc_syntax::Sources;

handle!(pub NodeId, "node");

/// A sequence of trees. The nodes live in an arena, so that a deep tree is dropped without
/// recursion. Each node is used once, and comes after its premises.
#[derive(Debug, Default)]
pub struct Document {
    pub sections: Vec<Section>,
    pub nodes: PrimaryMap<NodeId, Node>,
}

/// One tree.
#[derive(Debug)]
pub struct Section {
    pub subject: Subject,
    pub root: NodeId,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject {
    /// A term that stands as a command.
    Term(Span),
    Definition(Symbol, Span),
    /// A subtyping derivation that others refer to by this number.
    Lemma(usize),
    /// A subtyping that was asked about by itself: its derivation, or the attempt at one.
    Subtyping,
}

impl Subject {
    /// The heading of the tree, if it needs one.
    pub fn heading(self, sources: &Sources) -> Option<String> {
        match self {
            Subject::Term(span) => Some(sources.locate(span).to_string()),
            Subject::Definition(name, span) => Some(format!("{}: {name}", sources.locate(span))),
            Subject::Lemma(number) => Some(Justification::Lemma(number).to_string()),
            Subject::Subtyping => None,
        }
    }
}

#[derive(Debug)]
pub struct Node {
    pub judgement: Judgement,
    pub justification: Justification,
    /// The term that is typed, or that the subtyping is used on. In a lemma, it is the term of the
    /// first use. The span is empty for a subtyping that was asked about by itself.
    pub span: Span,
    pub premises: Vec<NodeId>,
}

/// The text of a judgement. A long term, type or context is cut short with `…`.
#[derive(Debug)]
pub enum Judgement {
    /// `context` has the innermost local variables, which extend the top level's `Γ`.
    Typing {
        context: Vec<String>,
        term: String,
        ty: String,
    },
    Subtyping {
        sub: String,
        sup: String,
    },
}

#[derive(Debug)]
pub enum Justification {
    Rule(String),
    Lemma(usize),
    /// The rule that would have given the judgement, had one of its premises not failed.
    Attempt(String),
    /// Why the judgement does not hold. The node is a leaf.
    Failure(String),
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Judgement::Typing { context, term, ty } => {
                write!(f, "Γ")?;
                context.iter().try_for_each(|entry| write!(f, ", {entry}"))?;
                write!(f, " ⊢ {term} : {ty}")
            }
            Judgement::Subtyping { sub, sup } => write!(f, "{sub} <: {sup}"),
        }
    }
}

impl fmt::Display for Justification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Justification::Rule(name) => write!(f, "{name}"),
            Justification::Lemma(number) => write!(f, "Lemma {number}"),
            Justification::Attempt(name) => write!(f, "{name}?"),
            Justification::Failure(reason) => write!(f, "✗ {reason}"),
        }
    }
}
