//! The messages of failures, with the values at fault.

use std::mem;

use lsubc_base::{Failure, LONGEST_DESCRIPTION, MOST_STEPS_OF_TEXT, abridge, quote};

use super::machine::{Frame, Machine, State};
use super::value::{Environment, Value};
use crate::{TermId, TermKind};

impl Machine<'_> {
    /// The message of a [`TermKind::FailWith`], whose detail is evaluated only if it will be read.
    pub(super) fn message(
        &mut self,
        failure: Failure,
        detail: TermId,
        scope: Environment,
    ) -> String {
        if self.pending_failure.is_some() || self.is_caught() {
            return failure.to_string();
        }
        // The detail runs on a fresh stack, with its own output and its own budget of steps.
        let (stack, output) = (mem::take(&mut self.stack), mem::take(&mut self.output));
        let steps = mem::replace(&mut self.surroundings.steps, MOST_STEPS_OF_TEXT);
        self.pending_failure = Some(failure);
        let result = self.run(State::Evaluate(detail, scope));
        (self.stack, self.surroundings.steps, self.pending_failure) = (stack, steps, None);

        let printed = mem::replace(&mut self.output, output);
        let printed = if failure == Failure::Error { "" } else { &printed };
        match result {
            Ok(Value::String(text)) => failure.with_details(&[abridge(printed) + &text]),
            _ => {
                let start: String = printed.chars().take(LONGEST_DESCRIPTION).collect();
                failure.with_unfinished_detail(start)
            }
        }
    }

    fn is_caught(&self) -> bool {
        let is_guard = |frame: &&Frame| matches!(frame, Frame::Try { .. } | Frame::Uncatchable);
        matches!(self.stack.iter().rfind(is_guard), Some(Frame::Try { .. }))
    }

    /// Whether a failure's detail is being evaluated, and must stop before this term is reduced.
    /// The text of an `error` stops at its first effect, and any other detail once it has printed
    /// enough.
    pub(super) fn abandons_detail_at(&self, kind: &TermKind) -> bool {
        match self.pending_failure {
            None => false,
            Some(Failure::Error) => is_observable(kind),
            Some(_) => self.output.chars().count() > LONGEST_DESCRIPTION,
        }
    }
}

/// Whether reducing the term has an effect, other than output, that the rest of the program could
/// see.
fn is_observable(kind: &TermKind) -> bool {
    match kind {
        TermKind::Assign { .. }
        | TermKind::Update { .. }
        | TermKind::Send { .. }
        | TermKind::Receive(_)
        | TermKind::Spawn(_) => true,
        TermKind::Primitive { primitive, .. } => primitive.abandons_text(),
        TermKind::Variable(_)
        | TermKind::Literal(_)
        | TermKind::Lambda { .. }
        | TermKind::Apply { .. }
        | TermKind::Coerce { .. }
        | TermKind::Let { .. }
        | TermKind::LetRec { .. }
        | TermKind::Sequence(_)
        | TermKind::If { .. }
        | TermKind::Record(_)
        | TermKind::Project { .. }
        | TermKind::Inject { .. }
        | TermKind::Case { .. }
        | TermKind::Absurd(_)
        | TermKind::TypeLambda { .. }
        | TermKind::TypeApply { .. }
        | TermKind::Pack { .. }
        | TermKind::Unpack { .. }
        | TermKind::Coercion(_)
        | TermKind::Ref(_)
        | TermKind::Deref(_)
        | TermKind::List(_)
        | TermKind::Cons { .. }
        | TermKind::ListCase { .. }
        | TermKind::Map { .. }
        | TermKind::NewArray { .. }
        | TermKind::Length(_)
        | TermKind::Index { .. }
        | TermKind::NewChannel
        | TermKind::Placeholder
        | TermKind::Fail(_)
        | TermKind::FailWith(..)
        | TermKind::Uncatchable(_)
        | TermKind::Try { .. } => false,
    }
}

/// The message of an operation that has failed on these operands.
#[expect(clippy::wildcard_enum_match_arm, reason = "the checker rules out the other values")]
pub(super) fn of_operation(failure: Failure, operands: &[Value]) -> String {
    let show = |value: &Value| match value {
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::String(text) => quote(&abridge(text)),
        _ => unreachable!("only numbers and strings make an operation fail"),
    };
    let details: Vec<_> = match (failure, operands) {
        (Failure::Overflow | Failure::NegativeShift, _) => Vec::new(),
        (Failure::ReadFile, [path]) => {
            vec![show(path), "this run has only the files that it writes".into()]
        }
        (Failure::TextIndex, [Value::String(text), positions @ ..]) => {
            positions.iter().map(show).chain([text.chars().count().to_string()]).collect()
        }
        _ => vec![show(&operands[0])],
    };
    failure.with_details(&details)
}
