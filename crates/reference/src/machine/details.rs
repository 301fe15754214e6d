//! The details of a failure that take evaluation to find: the text of `error`, and the value that a
//! `where` refuses. That evaluation runs on a machine of its own, which cannot be observed.

use std::io;

use lsubc_base::{Failure, LONGEST_DESCRIPTION, MOST_STEPS_OF_TEXT, Span};
use lsubc_typing::{DerivationId, Operation, Rule, TypeId};

use super::{Machine, Transition};
use crate::fuel::Fuel;
use crate::value::Value;
use crate::{Halt, Host, print};

impl Machine<'_> {
    /// `error`. If it is applied to a text, the application is the term that waits for it.
    pub(super) fn raise_error(&mut self, error: DerivationId, span: Span) -> Transition {
        self.raise_lazily(span, |machine| {
            let waiting = machine.stack.frames().last().filter(|frame| frame.premise == 0);
            match waiting.and_then(|frame| machine.program.as_error_with_text(frame.term)) {
                Some((function, text)) if function == error => {
                    machine.message(Failure::Error, |aside| aside.evaluate_text(text, span))
                }
                _ => Failure::Error.to_string(),
            }
        })
    }

    /// A failure whose message shows a value, printed at the type `ty`.
    pub(super) fn raise_showing(
        &mut self,
        failure: Failure,
        (value, ty): (Value, TypeId),
        span: Span,
    ) -> Transition {
        let show =
            |aside: &mut Machine| print::value(aside, value, ty, span).map(|()| String::new());
        self.raise_lazily(span, |machine| machine.message(failure, show))
    }

    /// Completes the message with what `detail` prints, and then with what it returns.
    fn message(
        &mut self,
        failure: Failure,
        detail: impl FnOnce(&mut Machine) -> Result<String, Halt>,
    ) -> String {
        // Fuel is limited within another detail, and in the check of a `coerce`.
        if self.evaluator.fuel != Fuel::Unlimited {
            return failure.to_string();
        }
        let mut host = MessageHost {
            arguments: self.host.arguments(),
            printed: (failure != Failure::Error).then(String::new),
        };
        self.evaluator.fuel = Fuel::Left(MOST_STEPS_OF_TEXT);
        self.evaluator.is_confined = true;
        let mut aside = Machine::new(self.program, self.evaluator, &mut host);
        aside.running_axiom = self.running_axiom;
        aside.stack.enter(self.stack.environment());
        let result = detail(&mut aside);
        (self.evaluator.fuel, self.evaluator.is_confined) = Default::default();

        let printed = host.printed.unwrap_or_default();
        match result {
            Ok(text) => failure.with_details(&[printed + &text]),
            Err(_) => failure.with_unfinished_detail(printed),
        }
    }

    fn evaluate_text(&mut self, text: DerivationId, span: Span) -> Result<String, Halt> {
        let value = self.evaluate(text)?;
        let Value::String(text) = self.convert(value, TypeId::STRING, span)? else {
            unreachable!("the value has been converted to a string")
        };
        Ok(text.to_string())
    }
}

/// Whether a rule changes a cell, a channel or the threads, or uses the world outside, once this premise has its value.
pub(super) fn is_observable(rule: &Rule, premise: u32) -> bool {
    use Operation::{Receive, Send, Spawn, Update};
    if let Rule::Primitive { primitive, operands } = rule {
        return primitive.abandons_text() && premise as usize + 1 == operands.len();
    }
    matches!(
        (rule, premise),
        (Rule::Operation { operation: Receive | Spawn, .. }, 0)
            | (Rule::Assign { .. } | Rule::Operation { operation: Send, .. }, 1)
            | (Rule::Operation { operation: Update, .. }, 2)
    )
}

/// The world as a detail sees it. To read input, or to print too much, stops the detail.
struct MessageHost {
    arguments: Vec<Vec<u8>>,
    /// `None` if what is printed is dropped.
    printed: Option<String>,
}

impl Host for MessageHost {
    fn write(&mut self, text: &str) -> io::Result<()> {
        let Some(printed) = &mut self.printed else { return Ok(()) };
        let mut characters = text.chars();
        let room = LONGEST_DESCRIPTION - printed.chars().count();
        printed.extend(characters.by_ref().take(room));
        characters.next().map_or(Ok(()), |_| Err(io::ErrorKind::StorageFull.into()))
    }

    fn arguments(&self) -> Vec<Vec<u8>> {
        self.arguments.clone()
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        self.read_line()
    }
}
