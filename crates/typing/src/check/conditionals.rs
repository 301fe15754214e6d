//! The rule for `if`, and for long chains of `else if`.

use std::iter;

use lsubc_base::Span;
use lsubc_syntax::ast::{TermId, TermKind};

use super::{CommandChecker, Conclusion, Expected};
use crate::problem::Role;
use crate::{Rule, TypeId};

/// In the book's derivation, each `if` of an `else if` chain has its own join, and coerces the
/// result of the next `if`. For n branches of different variant types, that makes n coercions of up
/// to n cases each. So in a chain of at least this length, every branch is coerced straight to the
/// type of the whole chain.
const LONG_CHAIN: usize = 32;

/// One `if` of a chain.
#[derive(Clone, Copy)]
struct Link {
    condition: TermId,
    then: TermId,
    otherwise: TermId,
    span: Span,
}

impl CommandChecker<'_> {
    /// ```text
    ///  Γ ⊢ t₁ : Bool    Γ ⊢ t₂ : T    Γ ⊢ t₃ : T
    /// ─────────────────────────────────────────── T-If
    ///        Γ ⊢ if t₁ then t₂ else t₃ : T
    ///
    ///  Γ ⊢ t₁ : T₁    T₁ <: Bool    Γ ⊢ t₂ : T₂    T₂ <: T    Γ ⊢ t₃ : T₃    T₃ <: T
    /// ─────────────────────────────────────────────────────────────────────────────── TA-If
    ///                          Γ ⊢ if t₁ then t₂ else t₃ : T
    /// ```
    /// In TA-If, `T` is the join of `T₂` and `T₃`.
    pub(super) fn conditional(&mut self, term: TermId, expected: Expected) -> Conclusion {
        let links = iter::successors(self.link(term), |link| self.link(link.otherwise));
        let links: Vec<_> = links.collect();
        if links.len() >= LONG_CHAIN {
            return self.chain(&links, expected);
        }
        let Link { condition, then, otherwise, .. } = links[0];
        let condition = self.check(condition, TypeId::BOOL, Role::Condition);
        let mut branches = [then, otherwise].map(|branch| self.infer(branch, expected));
        let ty = self.join_branches(&mut branches, expected);
        let [then, otherwise] = branches;
        (Rule::If { condition, then, otherwise }, ty)
    }

    fn link(&self, term: TermId) -> Option<Link> {
        let term = &self.ast.terms[term];
        let TermKind::If { condition, then, otherwise } = term.kind else { return None };
        Some(Link { condition, then, otherwise, span: term.span })
    }

    fn chain(&mut self, links: &[Link], expected: Expected) -> Conclusion {
        let (mut conditions, mut branches) = (Vec::new(), Vec::new());
        for link in links {
            conditions.push(self.check(link.condition, TypeId::BOOL, Role::Condition));
            branches.push(self.infer(link.then, expected));
        }
        branches.push(self.infer(links[links.len() - 1].otherwise, expected));
        let ty = self.join_branches_from_right(&mut branches, expected);
        let rule = |index: usize, otherwise| Rule::If {
            condition: conditions[index],
            then: branches[index],
            otherwise,
        };
        let rest = (1..links.len()).rfold(branches[links.len()], |otherwise, index| {
            self.conclude((rule(index, otherwise), ty), links[index].span)
        });
        (rule(0, rest), ty)
    }
}
