//! Derivations as plain trees, with their wording settled and their layout open.

use std::fmt;

use lsubc_base::{PrimaryMap, Span, Symbol, handle};
use lsubc_syntax::Sources;

handle!(pub NodeId, "node");

/// The nodes live in an arena, so that a deep tree is dropped without recursion. Each is used
/// once, and comes after its premises.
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
    /// What stands over the tree, if its conclusion does not say it all.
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
    /// The term that is typed, or that the subtyping is used on. In a lemma that is its first use.
    /// It is empty for a subtyping by itself.
    pub span: Span,
    pub premises: Vec<NodeId>,
}

/// Its parts are short: a long one ends in `…`.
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
