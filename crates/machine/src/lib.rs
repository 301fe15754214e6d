//! The last IR before Cranelift: first-order functions over machine words, in SSA form.
//!
//! Every decision about representation has been made. What is left to the code generator is how
//! to allocate, how to find roots, and how to unwind.

mod dominance;
mod flow;
mod ir;
mod print;
mod verify;

pub use ir::*;
pub use verify::verify;
