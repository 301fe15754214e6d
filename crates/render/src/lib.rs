//! Draws derivations. They first become a plain [`Document`] of rule names and judgements, so that
//! a format has only to lay it out.

mod algorithmic;
mod document;
mod excerpt;
mod sharing;
mod text;

use lsubc_syntax::Sources;
use lsubc_typing::Program;

pub use algorithmic::algorithmic;
pub use document::{Document, Judgement, Justification, Node, NodeId, Section, Subject};

/// The algorithmic derivations of a program, for a terminal of `width` columns.
pub fn text(program: &Program, sources: &Sources, width: usize) -> String {
    text::draw(&algorithmic(program, sources), sources, width)
}
