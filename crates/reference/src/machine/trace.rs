//! Finds the calls that were waiting when a command failed.
//!
//! The machine keeps no record of calls, only of the terms that wait for a premise. In `1 + f x`
//! the sum waits for `f x`, and if the next waiting term has another environment, then `f` has been
//! called. A tail call leaves no waiting term, and so is missing.

use lsubc_base::{HashMap, Span};
use lsubc_typing::{DerivationId, Program, Rule};

use super::Machine;
use crate::Clue;

impl Machine<'_> {
    /// Tells the host of the calls that led to the term at `innermost`, from the inside out.
    pub(super) fn trace(&mut self, innermost: Span) {
        let program = self.program;
        let mut premises = HashMap::default();
        let (mut inner, mut inner_start) = (innermost, self.stack.start());
        for frame in self.stack.frames().iter().rev() {
            let premise = premises
                .entry((frame.term, frame.premise))
                .or_insert_with(|| Premise::new(program, frame.term, frame.premise));
            // A callee's environment starts where its caller's ends. The top level may have an
            // empty one, and there only the inner term can tell whether a call came between.
            let has_called = frame.environment().start != inner_start
                || frame.environment().is_empty() && !premise.tails.contains(&inner);
            if has_called {
                self.host.note_failure(Clue::Call(premise.call));
            }
            (inner, inner_start) =
                (program.derivations[frame.term].span, frame.environment().start);
        }
        if self.suspended_main.is_some() {
            self.host.note_failure(Clue::InSpawnedThread);
        }
    }
}

/// A premise that a term waits for.
struct Premise {
    /// The premise itself, and the terms that are in tail position within it.
    tails: Vec<Span>,
    /// The call in tail position if there is just one, and otherwise the whole premise.
    call: Span,
}

impl Premise {
    fn new(program: &Program, term: DerivationId, index: u32) -> Premise {
        let span = |term: DerivationId| program.derivations[term].span;
        // `X v` and `spawn f` go on waiting after their last premise, for a call of their own.
        let Some(&premise) = program.derivations[term].rule.premises().get(index as usize) else {
            return Premise { tails: vec![span(term)], call: span(term) };
        };
        let (mut tails, mut calls, mut pending) = (Vec::new(), Vec::new(), vec![premise]);
        while let Some(tail) = pending.pop() {
            let rule = &program.derivations[tail].rule;
            tails.push(span(tail));
            calls.extend(
                matches!(
                    rule,
                    Rule::Application { .. } | Rule::TypeApplication { .. } | Rule::Fix(_)
                )
                .then(|| span(tail)),
            );
            pending.extend(tail_premises(rule));
        }
        Premise { tails, call: if let [only] = calls[..] { only } else { span(premise) } }
    }
}

/// The premises whose value can become that of the conclusion as it is.
fn tail_premises(rule: &Rule) -> Vec<DerivationId> {
    if let Rule::Subsumption { term: last, .. }
    | Rule::Constant(last)
    | Rule::Ascription(last)
    | Rule::Unreachable(last)
    | Rule::And(_, last)
    | Rule::Or(_, last)
    | Rule::Try { handler: last, .. } = *rule
    {
        return vec![last];
    }
    rule.results()
}
