//! What the translation needs besides its rules.
//!
//! Two features change how values are represented: casts need [`originals`], and `fix` needs
//! [`thunks`]. The plan says which types each of them affects. In a program where it affects none,
//! the output is the book's.

mod bounds;
mod labels;
mod originals;
mod support;
mod thunks;
mod variables;

pub(crate) use support::SupportKey;
pub(crate) use variables::Access;
