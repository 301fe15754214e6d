//! The type checker. Its result is a typing derivation, which [`verify()`] checks independently and
//! later stages translate. [`RuleName`] lists the rules by the names that lsubc prints.

// Adding a form of type, term or rule must fail to compile until every `match` handles it.
#![warn(clippy::wildcard_enum_match_arm)]

mod check;
mod constructor;
mod derivation;
mod error_text;
mod message;
mod operation;
mod problem;
mod program;
mod relation;
mod rule_names;
mod types;
mod verify;
mod vocabulary;

pub use check::{Checker, Checkpoint, TakeBack};
pub use constructor::{Constructor, Variance};
pub use derivation::*;
pub use operation::Operation;
pub use problem::Problem;
pub use program::*;
pub use relation::{
    Answer, AssumptionId, Axiom, AxiomId, Budget, Conversion, Diamond, Exhausted, Mismatch,
    NotContractive, Obstacle, PremiseRole, Reason, Relation, Solver, SubId, SubRule, Subtyping,
    Walk, Work,
};
pub use rule_names::RuleName;
pub use types::{
    Base, Combination, Declared, DeclaredId, Fields, Meaning, Quantified, Spelling, Type, TypeId,
    TypeVariable, Types,
};
pub use verify::{Invalid, verify, verify_subtyping};
