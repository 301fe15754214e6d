//! Coherence, as something to run: however a program is derived, its translation behaves the same.
//!
//! [`compare`] tries many derivations. [`normalisation`] shows the reason to expect that they
//! agree: each can be rewritten, a step at a time, to the algorithm's.

mod normalisation;
mod survey;
mod trial;
mod witness;

pub use lsubc_render::Step;
pub use lsubc_stlc::{Behaviour, Ending};
pub use normalisation::{Normalisation, normalisation};
pub use survey::{Options, Report, compare};
pub use trial::Fault;
pub use witness::{Difference, Side};
