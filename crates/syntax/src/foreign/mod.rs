//! The notation of other languages, which is recognised only to say how it is written in lsubc.
//!
//! Someone who types `fun x -> x` is helped by "a function starts with `lambda`", and not by
//! "expected `;`, found `->`". Nothing here changes how a correct program is read: an
//! explanation is shown only for a command that the parser or the checker refuses.

mod comments;
mod constructs;
mod numbers;
mod pattern;
mod words;

pub use comments::comment_at;
pub use constructs::construct;
pub use numbers::{number_advice, number_at};
pub use words::{Declares, declares, operator, type_advice};

/// What to say about a notation that lsubc does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Advice {
    pub title: &'static str,
    pub help: &'static str,
}
