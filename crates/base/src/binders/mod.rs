//! Types that bind variables, in an arena where types share their parts and may contain themselves.
//!
//! A quantifier names its variable, so `All X. X -> X` and `All Y. Y -> Y` are different nodes. De
//! Bruijn indices would make them one, but would not keep a recursive type finite: in
//! `All X. Rec T. All Y. {X, T}` the index of `X` grows at each unfolding. So types keep their
//! names, and [`Quantifiers`] maps each quantified type to a *representative*, which is the first
//! one that differed from it only in the names of bound variables.
//!
//! The source and the target both describe their types to this module as a [`TypeGraph`].

mod equality;
mod free;

use std::hash::Hash;

pub use equality::{Quantifiers, is_instance};
pub use free::FreeVariables;

use crate::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    All,
    Some,
}

/// A way to read the types of an arena. A variable is a type whose only free variable is itself,
/// and that has no parts.
pub trait TypeGraph {
    type Id: Copy + Ord + Hash;
    type Label: Eq + Hash;

    /// The type that this one stands for, past any abbreviations.
    fn resolve(&self, ty: Self::Id) -> Self::Id;

    /// The constructor and the parts of a resolved type. The label of a quantifier must not depend
    /// on its variable.
    fn node(&self, ty: Self::Id) -> Node<Self::Id, Self::Label>;

    /// The variable that a resolved type binds in its last part, if it is a quantifier.
    fn binds(&self, ty: Self::Id) -> Option<Self::Id>;

    fn variables(&self) -> &FreeVariables<Self::Id>;

    /// The id that all equal types share, unless it has not been found yet.
    fn representative(&self, ty: Self::Id) -> Option<Self::Id>;

    /// Whether the expansion of a representative is infinite.
    fn is_infinite(&self, representative: Self::Id) -> bool;
}
