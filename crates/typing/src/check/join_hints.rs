//! Traces an error back to the join that lost what the program needs.
//!
//! ```text
//! shape = if round then {radius=1, colour="red"} else {side=2, color="red"};
//! shape.colour;
//! ```
//!
//! The error is at `shape.colour`, but the mistake is in the second branch. The search starts at
//! the faulty term, and goes through its subterms and the definitions of its variables. It looks
//! for branches whose join is the type in the error, where some branch had a more precise type. No
//! typing rule depends on this module.

use lsubc_base::{HashSet, Symbol};

use super::CommandChecker;
use crate::problem::{Hint, nearest};
use crate::{DerivationId, Fields, Operation, Program, Rule, Type, TypeId};

/// The most steps of derivations, and the most pairs of types, that the search for one error
/// visits.
const MOST_STEPS: usize = 2000;

impl CommandChecker<'_> {
    /// Adds a hint to the latest error if a join caused it. `joined` is the type of `term`, or a
    /// part of that type. The error is that `joined` lacks the field `label`, or that `joined` is
    /// `Top`.
    pub(super) fn blame_join(&mut self, term: DerivationId, joined: TypeId, label: Option<Symbol>) {
        let head = self.normal_head(joined);
        let label = label.filter(|_| matches!(head, Type::Record(_)));
        if label.is_none() && head != Type::Top {
            return;
        }
        if !self.scope.may_search() {
            return;
        }
        let mut search = Search { program: self.program, joined, label, steps_left: MOST_STEPS };
        let (mut pending, mut seen) = (vec![term], HashSet::default());
        while let Some(step) = pending.pop().filter(|_| seen.len() < MOST_STEPS) {
            if !seen.insert(step) {
                continue;
            }
            if let (Some(hint), Some(problem)) = (search.hint_at(step), self.problems.last_mut()) {
                problem.hint = Some(hint);
                return;
            }
            let rule = &self.program.derivations[step].rule;
            if let Rule::Variable(binding) = rule {
                pending.extend(self.scope.inferred.get(binding));
            }
            // An ascription or a cast has the type that the program asked for, so no join is to
            // blame.
            if !matches!(rule, Rule::Ascription(_) | Rule::Cast { .. }) {
                pending.extend(rule.premises());
            }
        }
    }
}

struct Search<'a> {
    program: &'a Program,
    joined: TypeId,
    /// The field that is missing from `joined`, or none if `joined` is `Top`.
    label: Option<Symbol>,
    steps_left: usize,
}

/// A branch of a join, and the part of its own type that became the type in the error.
type Branch = (DerivationId, TypeId);

impl Search<'_> {
    /// The hint for this step, if it is the join that caused the error.
    fn hint_at(&mut self, step: DerivationId) -> Option<Hint> {
        let branches = self.branches(step);
        let types = self.program.types();
        let place = |(term, ty): Branch| (self.program.derivations[term].span, ty);
        let Some(label) = self.label else {
            let (&first, others) = branches.split_first()?;
            let &second = others.iter().find(|other| !types.same(other.1, first.1))?;
            let is_join = branches.iter().all(|&(_, ty)| *types.normal_head(ty) != Type::Top);
            return is_join.then(|| Hint::JoinedToTop([place(first), place(second)]));
        };
        let fields = |ty| {
            let Type::Record(fields) = types.normal_head(ty) else { return None };
            Some(fields)
        };
        let has_label = |&(_, ty): &Branch| fields(ty).is_some_and(|own| own.get(label).is_some());
        let having = branches.iter().copied().find(has_label)?;
        let mut lacking = branches.iter().copied().find(|branch| !has_label(branch))?;
        // In a chain of `else if`, the branch that lacks the field is itself a join.
        while let Some(inner) = self.branches_at(lacking).into_iter().find(|each| !has_label(each))
        {
            lacking = inner;
        }
        let known = fields(having.1)?;
        let others = fields(lacking.1)?.labels().filter(|&other| known.get(other).is_none());
        let near = nearest(label, others);
        Some(Hint::DroppedByJoin {
            label,
            having: place(having).0,
            lacking: place(lacking).0,
            near,
        })
    }

    fn branches_at(&mut self, (term, ty): Branch) -> Vec<Branch> {
        let outer = std::mem::replace(&mut self.joined, ty);
        let branches = self.branches(term);
        self.joined = outer;
        branches
    }

    /// The terms whose types a step joins, if the type in the error is a part of that join.
    fn branches(&mut self, step: DerivationId) -> Vec<Branch> {
        let program = self.program;
        let rule = &program.derivations[step].rule;
        let joins_items =
            matches!(rule, Rule::List(_) | Rule::Operation { operation: Operation::Cons, .. });
        let subsumed = if joins_items { rule.premises() } else { rule.results() };
        let branches = subsumed.into_iter().filter_map(|subsumed| {
            let own = program.unsubsumed(subsumed);
            Some((own, self.counterpart(program.type_of(subsumed), program.type_of(own))?))
        });
        branches.filter(|&(_, ty)| *program.types().normal_head(ty) != Type::Bot).collect()
    }

    /// `join` is a supertype of `own`. This finds the type in the error within `join`, and returns
    /// the part of `own` at the same position.
    fn counterpart(&mut self, join: TypeId, own: TypeId) -> Option<TypeId> {
        let types = self.program.types();
        let mut pending = vec![(join, own)];
        while let Some((join, own)) = pending.pop() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            if types.same(join, self.joined) {
                return Some(own);
            }
            let own = types.normal_head(own);
            let common = |join: &Fields, own: &Fields| -> Vec<_> {
                join.iter().filter_map(|(label, ty)| Some((ty, own.get(label)?))).collect()
            };
            match types.normal_head(join) {
                Type::Record(join) if let Type::Record(own) = own => {
                    pending.extend(common(join, own))
                }
                Type::Variant(join) if let Type::Variant(own) = own => {
                    pending.extend(common(join, own))
                }
                &Type::Arrow(_, join) if let Type::Arrow(_, own) = *own => {
                    pending.push((join, own))
                }
                &Type::Apply(_, join) if let Type::Apply(_, own) = *own => {
                    pending.push((join, own))
                }
                Type::Top
                | Type::Bot
                | Type::Base(_)
                | Type::Arrow(..)
                | Type::Record(_)
                | Type::Variant(_)
                | Type::Apply(..)
                | Type::Combined(..)
                | Type::Variable(_)
                | Type::Quantified(_)
                | Type::Alias(..)
                | Type::Unknown => {}
            }
        }
        None
    }
}
