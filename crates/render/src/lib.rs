//! Draws derivations. They first become a plain [`Document`] of rule names and judgements, so that
//! a format has only to lay it out.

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
pub use sketch::{Step, sketch};
pub use subtypings::subtyping;
pub use typings::{algorithmic, derivations};
pub use view::View;
