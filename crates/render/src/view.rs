//! The two ways to draw a derivation.

use lsubc_typing::RuleName;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// The system of chapter 16, which has no T-Sub. Where a premise ends in T-Sub, the rule below
    /// gets two premises instead: the term at its minimal type `S`, and `S <: T`.
    Algorithmic,
    /// The system of chapter 15, in which each step is drawn as it stands. For a tree with no `SA-`
    /// rule, first apply [`lsubc_rewrite::declarative`] or
    /// [`lsubc_rewrite::declarative_subtyping`].
    Declarative,
}

impl View {
    pub(crate) fn name(self, rule: RuleName) -> &'static str {
        match self {
            View::Algorithmic => rule.algorithmic(),
            View::Declarative => rule.declarative(),
        }
    }
}
