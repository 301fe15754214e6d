//! Coherence, as something to run: however a program is derived, it behaves the same. There are two
//! checks.
//!
//! - [`Auditor`] runs on every program, a command at a time. It tests the assumptions of the
//!   theorem: that all chains of axioms between two types agree, and that overlapping branches of
//!   an overload do.
//! - [`compare`] is `lsubc coherence`. It tests the conclusion, by running many derivations of one
//!   program.
//!
//! [`normalisation()`] shows the reason to expect that they agree: each can be rewritten, a step at
//! a time, to the algorithm's.

#![warn(clippy::wildcard_enum_match_arm)]

mod audit;
mod derivations;
mod normalisation;
mod runs;
mod shrink;

pub use audit::Auditor;
pub use derivations::{Options, Report, compare};
pub use lsubc_render::RewriteSketch;
pub use lsubc_stlc::{Behaviour, Ending};
pub use normalisation::{Normalisation, normalisation};
pub use runs::Fault;
pub use shrink::{Difference, Side};
