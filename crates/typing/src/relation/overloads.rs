//! Chooses among the branches of an overloaded function. Calls, coercions and the reference
//! evaluator all use this module, so that they agree.

use super::solver::{Answer, Solver, any};
use crate::TypeId;

impl Solver<'_> {
    /// The positions of the minimal domains. If there is exactly one, its branch is the most
    /// specific. If there are several, a call is ambiguous, and a coercion takes the first.
    pub fn most_specific(&mut self, domains: &[TypeId]) -> Answer<Vec<usize>> {
        let mut minimal: Vec<usize> = Vec::new();
        for (index, &domain) in domains.iter().enumerate() {
            if any(&minimal, |&other| self.is_subtype(domains[other], domain))? {
                continue;
            }
            // The new domain replaces the first of its supertypes, and the other supertypes are
            // dropped.
            let mut newcomer = Some(index);
            let mut kept = Vec::new();
            for other in minimal {
                let is_superseded = self.is_subtype(domain, domains[other])?;
                kept.extend(if is_superseded { newcomer.take() } else { Some(other) });
            }
            kept.extend(newcomer);
            minimal = kept;
        }
        Ok(minimal)
    }
}
