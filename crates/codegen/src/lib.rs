//! From the machine IR to native code, with Cranelift.
//!
//! ```text
//! Program ─layout, liveness, lower→ CLIF ─compile→ code ─tables, link→ Jit, or an object file
//! ```
//!
//! The program must pass [`lsubc_machine::verify`].

#![deny(unsafe_code)]
#![warn(clippy::undocumented_unsafe_blocks)]

mod compile;
#[expect(unsafe_code, reason = "a debugger reads a list of the generated code")]
mod debugger;
mod early_spills;
mod error;
#[expect(unsafe_code, reason = "this is where generated code is called")]
mod jit;
mod layout;
mod link;
mod listing;
mod liveness;
mod loops;
mod lower;
mod object;
mod root_slots;
mod symbols;
mod tables;
mod target;

pub use error::Error;
pub use jit::Jit;
pub use listing::{Listing, assembly, clif};
pub use lsubc_runtime::{
    Excerpt, LIBRARY as RUNTIME_LIBRARY, LINKER_ARGUMENTS, RunError, RunFailure, Settings,
    StartError,
};
pub use object::object;

use lsubc_base::Span;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Whether Cranelift's own optimiser runs.
    pub optimize: bool,
    /// Gives the place and the line that a failure shows. It is never asked about the default span,
    /// which means no place.
    pub locate: &'a dyn Fn(Span) -> Excerpt,
}
