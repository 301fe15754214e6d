//! The front end of lsubc, a compiler for the simply typed lambda calculus with subtyping from
//! Pierce's *Types and Programming Languages*.
//!
//! [`check`] turns source text into a [`Program`], whose methods return diagnostics, types,
//! derivations and translations as owned data. The library does no input or output of its own: it
//! reads files through the trait [`Files`], and collects what a program prints in a string.
//!
//! # Checking a program
//!
//! ```
//! use lsubc_frontend::{Options, check};
//!
//! let text = "getX = lambda r:{x:Nat}. r.x;\ngetX {y=1};";
//! let program = check("example.lam", text, &Options::default());
//! assert!(!program.is_accepted());
//!
//! let error = &program.diagnostics()[0];
//! assert_eq!(error.code, "type-mismatch");
//! assert_eq!(error.place.to_string(), "example.lam:2:6");
//!
//! // The commands that have no error are still checked.
//! assert_eq!(program.typings()[0].ty.to_string(), "{x:Nat} -> Nat");
//! ```
//!
//! # Asking a subtyping question, and printing the coercion
//!
//! ```
//! use lsubc_frontend::{Options, Subtyping, check};
//!
//! let mut program = check("shapes.lam", "Point = {x:Nat, y:Nat};", &Options::default());
//!
//! let Subtyping::Holds(proof) = program.subtype("Point", "{x:Int}")?.value else {
//!     panic!("a point has a field x");
//! };
//! let coercion = proof.coercion.expect("a record coercion can be built");
//! println!("{}", coercion.simplified);
//! assert!(coercion.simplified.contains("natToInt"));
//!
//! assert!(!program.subtype("{x:Int}", "Point")?.value.holds());
//! assert_eq!(program.join("Point", "{x:Int, z:Bool}")?.value.to_string(), "{x:Int}");
//! # Ok::<(), lsubc_frontend::QuestionError>(())
//! ```
//!
//! # Evaluating
//!
//! ```
//! use lsubc_frontend::{Ending, Options, RunOptions, check};
//!
//! let text = "1 + 2; letrec spin : Nat -> Nat = lambda n:Nat. spin n; spin 0;";
//! let program = check("spin.lam", text, &Options::default());
//!
//! let mut options = RunOptions::default();
//! options.max_steps = Some(10_000);
//! let run = program.evaluate(&options);
//! assert_eq!(run.output, "3 : Nat\n");
//! assert_eq!(run.ending, Ending::OutOfSteps);
//! ```
//!
//! # Stability
//!
//! Everything in this documentation is supported, and so are the [codes](Diagnostic::code) of
//! diagnostics. Items marked `#[non_exhaustive]` will grow with the language. The wording of
//! messages and the layout of printed terms may improve in any release.

#![warn(missing_docs, clippy::wildcard_enum_match_arm)]

mod derivation;
mod diagnostic;
// The engine is no part of the documented interface, and some of it serves only the `unstable`
// module.
#[cfg_attr(not(feature = "unstable"), allow(dead_code, unused_imports))]
#[allow(missing_docs)]
mod engine;
mod evaluation;
mod files;
mod program;
mod questions;
mod translation;
mod types;

pub use derivation::{Derivation, Judgement, Root, Rules, Step};
pub use diagnostic::{Diagnostic, Place, Position, Severity};
pub use evaluation::{Ending, Run, RunOptions};
pub use files::{Files, MemoryFiles};
pub use program::{Options, Program, Typing, check, check_file};
pub use questions::{Answer, Coercion, Proof, QuestionError, Subtyping};
pub use translation::{CoercionSite, Translation};
pub use types::{Type, TypeKind};

/// The front end in terms of the compiler's own arenas, for the command line and the test
/// harnesses. Nothing here is supported: any of it may change in any release.
#[cfg(feature = "unstable")]
#[doc(hidden)]
pub mod unstable {
    pub use crate::engine::*;
}
