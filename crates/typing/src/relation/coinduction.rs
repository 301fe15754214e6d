//! Subtyping between recursive types (chapter 21).
//!
//! ```text
//!                  ──────────────── SA-Assume
//!  Nat <: Float     Nats <: Floats
//! ───────────────────────────────── SA-Rcd
//!  {Nat, Nats} <: {Float, Floats}
//! ──────────────────────────────── SA-Rec
//!          Nats <: Floats
//! ```
//!
//! A question that comes up again while it is being decided is assumed to hold. An answer that
//! uses the assumption is *provisional*: it is shared within the search, which keeps the work near
//! the number of pairs of types, but it is remembered for good only once the assumption is proved.
//! If the assumption fails, the provisional answers since it was made are dropped. A refutation is
//! always final, because assumptions can only make more subtypings hold.
//!
//! The bookkeeping is that of Tarjan's algorithm: the answers of a strongly connected component
//! become final together, when its oldest question is answered.

use lsubc_base::{IndexMap, descend};

use super::Question;
use super::decide::{Decision, Stop};
use super::solver::{Answer, Goal, Solver, Work};
use crate::{AssumptionId, Reason, SubId, SubRule, Subtyping, TypeId};

#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    /// The questions whose answers are not final yet, in the order in which they were asked.
    trail: IndexMap<Question, Attempt>,
    /// The oldest position in the trail that the current question's answer rests on.
    rests_on: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Attempt {
    /// The question is being decided. It has an assumption if it has come up again.
    UnderWay(Option<AssumptionId>),
    Provisional(SubId),
    /// The question has its final answer, and only keeps its position.
    Refuted,
}

impl Search {
    pub fn is_under_way(&self) -> bool {
        !self.trail.is_empty()
    }

    fn rest_on(&mut self, position: Option<usize>) {
        self.rests_on = self.rests_on.into_iter().chain(position).min();
    }
}

impl Solver<'_> {
    pub(super) fn subtype_coinductively(
        &mut self,
        sub: TypeId,
        sup: TypeId,
    ) -> Answer<Option<SubId>> {
        let question = (self.context, sub, sup);
        if let Some(position) = self.relation.search.trail.get_index_of(&question) {
            return Ok(self.recall(position, [sub, sup]));
        }
        // Whether a provisional derivation has a coercion depends on steps that are still to come.
        // So a derivation that has one is looked for first, in a search of its own.
        if self.context.goal == Goal::Any
            && let Some(derivation) = self.coercible(sub, sup)?
        {
            self.relation.decided.insert(question, Ok(derivation));
            return Ok(Some(derivation));
        }
        self.budget.spend_on(Work::RecursiveTypes, 1)?;
        let search = &mut self.relation.search;
        let (position, _) = search.trail.insert_full(question, Attempt::UnderWay(None));
        let outer = search.rests_on.take();
        let decision =
            descend(|| self.decide(sub, sup)).and_then(|rule| self.meet_goal(question, rule));
        let answer = self.record(question, position, decision);
        self.relation.search.rest_on(outer);
        answer
    }

    /// The answer to a question that is in the trail.
    fn recall(&mut self, position: usize, [sub, sup]: [TypeId; 2]) -> Option<SubId> {
        let relation = &mut *self.relation;
        relation.search.rest_on(Some(position));
        match relation.search.trail[position] {
            Attempt::UnderWay(assumption) => {
                let assumption = assumption.unwrap_or_else(|| relation.assume());
                relation.search.trail[position] = Attempt::UnderWay(Some(assumption));
                Some(relation.conclude(sub, sup, SubRule::Assumption(assumption)))
            }
            Attempt::Provisional(derivation) => Some(derivation),
            Attempt::Refuted => None,
        }
    }

    /// Refuses a last rule that has no coercion, if the goal is a coercion. The premises have been
    /// through the same test.
    fn meet_goal(&self, (context, sub, sup): Question, rule: SubRule) -> Decision {
        let step = Subtyping { sub, sup, rule };
        if context.goal == Goal::Coercion && self.relation.obstacle_in_last_rule(&step).is_some() {
            return Err(Reason::Unrelated.into());
        }
        Ok(step.rule)
    }

    /// Ends the attempt at `position` in the trail.
    fn record(
        &mut self,
        question: Question,
        position: usize,
        decision: Decision,
    ) -> Answer<Option<SubId>> {
        let (relation, (_, sub, sup)) = (&mut *self.relation, question);
        let Attempt::UnderWay(assumption) = relation.search.trail[position] else {
            unreachable!("an attempt ends once")
        };
        let is_final = relation.search.rests_on.is_none_or(|oldest| oldest >= position);
        if is_final {
            relation.search.rests_on = None;
        }
        match decision {
            Ok(rule) => {
                let derivation = match assumption {
                    None => relation.conclude(sub, sup, rule),
                    Some(assumption) => {
                        let [lower, upper] = [sub, sup].map(|ty| relation.types.unfolded(ty));
                        let premise = relation.conclude(lower, upper, rule);
                        relation.discharge(assumption, [sub, sup], premise)
                    }
                };
                relation.search.trail[position] = Attempt::Provisional(derivation);
                if is_final {
                    for (question, attempt) in relation.search.trail.drain(position..) {
                        if let Attempt::Provisional(derivation) = attempt {
                            relation.decided.insert(question, Ok(derivation));
                        }
                    }
                }
                Ok(Some(derivation))
            }
            Err(Stop::Refuted(refutation)) => {
                relation.decided.insert(question, Err(refutation));
                relation.search.trail[position] = Attempt::Refuted;
                if is_final || assumption.is_some() {
                    relation.search.trail.truncate(position);
                }
                Ok(None)
            }
            Err(Stop::Exhausted(exhausted)) => {
                relation.search.trail.truncate(position);
                relation.search.rests_on = None;
                Err(exhausted)
            }
        }
    }
}
