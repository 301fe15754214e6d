//! One derivation of a program: checked, translated, checked again and run.

use std::fmt;

use lsubc_rewrite::{vary, vary_branches};
use lsubc_stlc::{self as stlc, Behaviour, Ending, IllTyped, Surroundings};
use lsubc_typing::{Invalid, Program};

/// A fault of the compiler, never of the program.
#[derive(Debug)]
pub enum Fault {
    Derivation(Invalid),
    Translation(IllTyped),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Derivation(invalid) => invalid.fmt(f),
            Fault::Translation(ill_typed) => ill_typed.fmt(f),
        }
    }
}

impl std::error::Error for Fault {}

pub(crate) fn translate(program: &mut Program) -> Result<stlc::Program, Fault> {
    lsubc_typing::verify(program).map_err(Fault::Derivation)?;
    let target = lsubc_penn::translate(program);
    stlc::check(&target).map_err(Fault::Translation)?;
    Ok(target)
}

pub(crate) fn run(program: &mut Program, surroundings: Surroundings) -> Result<Behaviour, Fault> {
    Ok(stlc::evaluate(&translate(program)?, surroundings))
}

/// How the derivations that are compared were chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variety {
    /// Each overloaded function takes the branches that the algorithm chose.
    SameBranches,
    AnyBranches,
}

impl Variety {
    pub(crate) fn derive(self, program: &mut Program, seed: u64) {
        match self {
            Variety::SameBranches => vary(program, seed),
            Variety::AnyBranches => vary_branches(program, seed),
        }
    }

    /// Whether two runs show a real disagreement. A branch for integers and one for `Float` may
    /// differ by overflow, by rounding and in the sign of a zero, and then only one run has met
    /// that edge case.
    pub(crate) fn disagree(self, left: &Behaviour, right: &Behaviour) -> bool {
        conflict(left, right)
            && (self == Variety::SameBranches || left.edge_cases == right.edge_cases)
    }
}

/// Whether two runs show that their programs differ.
fn conflict(left: &Behaviour, right: &Behaviour) -> bool {
    let may_become = |short: &Behaviour, long: &Behaviour| {
        short.ending == Ending::OutOfSteps && long.output.starts_with(&short.output)
    };
    let end_alike = match (&left.ending, &right.ending) {
        // The order of the fields in an intermediate type decides which of two coercions fails
        // first.
        (Ending::CoercionFailed { .. }, Ending::CoercionFailed { .. }) => true,
        (left, right) => left == right,
    };
    !(end_alike && left.output == right.output
        || may_become(left, right)
        || may_become(right, left))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_that_is_cut_short_answers_only_for_its_output_so_far() {
        let run =
            |output: &str, ending| Behaviour { output: output.into(), ending, edge_cases: vec![] };
        let cut = |output| run(output, Ending::OutOfSteps);
        let whole = |output| run(output, Ending::Finished);
        assert!(!conflict(&cut("a"), &whole("ab")));
        assert!(!conflict(&cut("abc"), &cut("a")));
        assert!(conflict(&cut("b"), &cut("ab")));
        assert!(conflict(&whole("a"), &cut("ab")));
        assert!(conflict(&whole("a"), &whole("ab")));
    }
}
