//! Where a failure goes: to the nearest `try`, or out of the machine. Its cause is put into words
//! only in the second case.

use std::fmt::Display;

use lsubc_base::{Failure, Span, abridge, quote};
use lsubc_typing::{DerivationId, Rule};

use super::{Control, Machine, Transition};
use crate::primitive::Fault;
use crate::value::Value;
use crate::{Clue, Halt, print};

const OUT_OF_MEMORY: &str = "out of memory";

impl Machine<'_> {
    /// Fails, past any `try`, unless the heap can take this many more bytes.
    pub(super) fn require_heap(&self, bytes: usize, span: Span) -> Result<(), Halt> {
        if self.evaluator.limits.has_room_for(bytes) {
            return Ok(());
        }
        Err(Halt::Failed { cause: OUT_OF_MEMORY.to_owned(), span })
    }

    pub(super) fn raise(&mut self, cause: impl Display, span: Span) -> Transition {
        self.raise_lazily(span, |_| cause.to_string())
    }

    /// Drops the waiting terms up to the nearest `try`, and goes on with its handler. If there is
    /// none, the stack stays as it is, for the report.
    pub(super) fn raise_lazily(
        &mut self,
        span: Span,
        cause: impl FnOnce(&mut Self) -> String,
    ) -> Transition {
        let handler_of = |term: DerivationId| {
            let Rule::Try { handler, .. } = self.program.derivations[term].rule else {
                return None;
            };
            Some(handler)
        };
        let mut frames = self.stack.frames().iter().enumerate().rev();
        match frames.find_map(|(depth, frame)| Some((depth, handler_of(frame.term)?))) {
            Some((depth, handler)) => {
                self.stack.pop_to(depth);
                Ok(Control::Evaluate(handler))
            }
            None => Err(Halt::Failed { cause: cause(self), span }),
        }
    }

    pub(super) fn raise_assumption(&mut self, failure: Failure, span: Span) -> Transition {
        self.raise(failure, span).inspect_err(|_| self.host.note_failure(Clue::SuggestsKeepGoing))
    }

    /// The failure of an operation whose operands start at this height of the stack.
    pub(super) fn fault(&mut self, fault: Fault, operands: usize, span: Span) -> Transition {
        let fatal = |cause| Err(Halt::Failed { cause, span });
        match fault {
            Fault::Failure(failure) => self.raise_lazily(span, |machine| {
                failure.with_details(&details(failure, &machine.stack.operands[operands..]))
            }),
            Fault::Index { index, length } => {
                self.raise_lazily(span, |_| Failure::Index.with_details(&[index, length as i64]))
            }
            Fault::File(failure, error) => self.raise_lazily(span, |machine| {
                let mut details = details(failure, &machine.stack.operands[operands..]);
                details.push(lsubc_base::describe_io_error(&error));
                failure.with_details(&details)
            }),
            Fault::Exit(status) => Err(Halt::Exit(status)),
            Fault::OutOfMemory => fatal(OUT_OF_MEMORY.to_owned()),
            Fault::Input(error) => fatal(format!("cannot read standard input: {error}")),
            Fault::Output(error) => Err(Halt::Output(error)),
        }
    }
}

/// The values that the message shows, of an operation that has failed on these operands.
fn details(failure: Failure, operands: &[Value]) -> Vec<String> {
    let show = |value: &Value| match value {
        Value::Float(number) => format!("{number:?}"),
        Value::String(text) => quote(&abridge(text)),
        Value::Unit | Value::Bool(_) | Value::Nat(_) | Value::Int(_) | Value::Object(_) => {
            print::ground(value)
        }
    };
    match (failure, operands) {
        (Failure::Overflow | Failure::NegativeShift | Failure::EmptyList, _) => Vec::new(),
        (Failure::TextIndex, [Value::String(text), positions @ ..]) => {
            positions.iter().map(show).chain([text.length().to_string()]).collect()
        }
        _ => vec![show(&operands[0])],
    }
}
