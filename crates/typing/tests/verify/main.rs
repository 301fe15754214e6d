//! The verifier rejects each way in which a derivation can be wrong.
//!
//! A step is written as the types of its premises and its conclusion: `Nat -> Bool; Nat ⊢ Bool` is
//! an instance of T-App. [`spoilings`] makes the wrong steps that differ from a right one in a
//! single type, so every type that a rule constrains has a test. Wrong shapes are listed one by
//! one.

mod commands;
mod quantifiers;
mod subtyping;
mod typing;

use lsubc_fixture::Frontend;
use lsubc_typing::{SubId, SubRule, TypeId};

/// The types that a step must have exactly. Where a rule allows any type, a step says `String`.
const CONSTRAINED: [&str; 7] = ["Nat", "Int", "Bool", "Unit", "Bot", "Top", "Metres"];

/// The step, with one of its constrained types replaced by an unrelated type, in every way.
fn spoilings(step: &str) -> Vec<String> {
    let occurrences = CONSTRAINED.iter().flat_map(|name| step.match_indices(name));
    let spoil = |(start, name): (usize, &str)| {
        format!("{}Other{}", &step[..start], &step[start + name.len()..])
    };
    occurrences.map(spoil).collect()
}

/// The premises and the conclusion.
fn split(step: &str) -> (Vec<&str>, &str) {
    let (premises, conclusion) = step.split_once('⊢').unwrap_or(("", step));
    (premises.split(';').filter(|premise| !premise.trim().is_empty()).collect(), conclusion)
}

/// A checked program, to which a test adds steps that the checker would never make.
struct Forge {
    frontend: Frontend,
}

impl Forge {
    fn new() -> Forge {
        Forge::with("Other; base Metres = Nat;")
    }

    fn with(text: &str) -> Forge {
        let (frontend, diagnostics) = lsubc_fixture::frontend(text);
        assert!(diagnostics.is_empty(), "{diagnostics:?}");
        Forge { frontend }
    }

    fn ty(&mut self, text: &str) -> TypeId {
        let (ty, diagnostics) = self.frontend.questions().resolve("type", text);
        assert!(diagnostics.is_empty(), "{diagnostics:?} in {text}");
        ty.expect(text).0
    }

    /// The two sides of `S <: T`.
    fn sides(&mut self, judgement: &str) -> (TypeId, TypeId) {
        let (sub, sup) = judgement.split_once("<:").expect(judgement);
        (self.ty(sub), self.ty(sup))
    }

    /// A derivation of `S <: T`. If there is none, it is a false use of S-Refl.
    fn subtyping(&mut self, judgement: &str) -> SubId {
        let (sub, sup) = self.sides(judgement);
        let relation = &mut self.frontend.checker.program.relation;
        relation
            .subtype(sub, sup)
            .unwrap_or_else(|| relation.conclude(sub, sup, SubRule::Reflexive))
    }
}
