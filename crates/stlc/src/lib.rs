//! The target of the Penn translation: the simply typed lambda calculus with `Unit`, in which
//! every use of subtyping is an explicit coercion. It has quantifiers and recursive types for the programs that need them, and knows nothing of the source language.

// A new form of type or term must fail to compile until every match handles it.
#![warn(clippy::wildcard_enum_match_arm)]

mod build;
mod check;
mod evaluate;
mod print;
mod simplify;
mod term;
mod types;

pub use check::{IllTyped, check};
pub use evaluate::{Behaviour, Ending, Surroundings, evaluate};
pub use print::{CoercionPart, Parts, print, print_closed, print_coercion, print_parts};
pub use simplify::simplify;
pub use term::*;
pub use types::{Binder, Type, TypeId, Types};
