//! The translation of what section 15.6 leaves out, with a file for each feature.
//!
//! The rules are drawn as in [`book`](crate::book), which explains the notation.

mod arrays;
mod base;
mod bottom;
mod casts;
mod cells;
mod channels;
mod combinations;
mod derived;
mod errors;
mod input;
mod lists;
mod nominal;
mod quantifiers;
mod recursion;
mod recursive_types;
mod variants;

pub(crate) use casts::Phase;
pub(crate) use recursion::Recursive;
pub(crate) use recursive_types::UnfinishedType;
