//! Draws derivations as text, LaTeX or JSON. A derivation first becomes a plain [`Document`] of
//! rule names and judgements, so that each format only has to lay it out.

// Adding a form of type or rule must fail to compile until every `match` handles it.
#![warn(clippy::wildcard_enum_match_arm)]

mod document;
mod excerpt;
mod json;
mod latex;
mod refutation;
mod selection;
mod sharing;
mod sketch;
mod subtypings;
mod text;
mod typings;
mod view;

pub use document::{Document, Judgement, Justification, Node, NodeId, Section, Subject};
pub use refutation::refutation;
pub use selection::{Unselected, select};
pub use sketch::{RewriteSketch, sketch};
pub use subtypings::subtyping;
pub use typings::{algorithmic, derivations};
pub use view::View;
