//! The type checker. Its result is not a type but a derivation, which [`verify`] checks
//! independently and later stages translate.

mod check;
mod derivation;
mod message;
mod operation;
mod plan;
mod problem;
mod relation;
mod rewrite;
mod show;
mod types;
mod verify;

pub use check::Checker;
pub use derivation::*;
pub use operation::Operation;
pub use plan::{CellForm, FixedLambda, Method, Plan, Test, TestId};
pub use problem::Problem;
pub use relation::{
    Axiom, AxiomId, Conversion, Diamond, Mismatch, Obstacle, Reason, Relation, Step, SubId,
    SubRule, Subtyping,
};
pub use rewrite::{Change, Rewrite, declarative, normalise, vary};
pub use types::{
    Base, Combination, Constructor, Declared, DeclaredId, Fields, Type, TypeId, Types, Variance,
};
pub use verify::{Invalid, verify, verify_subtyping};
