//! The case analysis of the translation.
//!
//! Each type former and each rule is sent to its function in [`book`](crate::book) or
//! [`extensions`](crate::extensions), with the [`plumbing`](crate::plumbing) applied around the
//! call. The matches list every variant, so a new form does not compile until it has a translation.

mod coercions;
mod commands;
mod erasability;
mod terms;
mod types;
