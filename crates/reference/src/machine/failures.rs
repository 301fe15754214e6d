//! Where a failure goes: to the nearest `try`, or out of the machine.

use std::fmt::Display;

use lsubc_base::{Failure, Span};
use lsubc_typing::Rule;

use super::{Control, Machine, Step};
use crate::Halt;
use crate::primitive::Fault;

const OUT_OF_MEMORY: &str = "out of memory";

impl Machine<'_> {
    /// Fails, past any `try`, unless the heap can take this many more bytes.
    pub(super) fn require_heap(&self, bytes: usize, span: Span) -> Result<(), Halt> {
        if self.evaluator.limits.has_room_for(bytes) {
            return Ok(());
        }
        Err(Halt::Failed { cause: OUT_OF_MEMORY.to_owned(), span })
    }

    /// Drops the waiting terms up to the nearest `try`, and goes on with its handler. The cause is
    /// put into words only if there is none.
    pub(super) fn raise(&mut self, cause: impl Display, span: Span) -> Step {
        while let Some(frame) = self.stack.pop() {
            if let Rule::Try { handler, .. } = self.program.derivations[frame.term].rule {
                return Ok(Control::Evaluate(handler));
            }
        }
        Err(Halt::Failed { cause: cause.to_string(), span })
    }

    pub(super) fn fault(&mut self, fault: Fault, span: Span) -> Step {
        let fatal = |cause| Err(Halt::Failed { cause, span });
        match fault {
            Fault::Failure(failure) => self.raise(failure, span),
            Fault::Index { index, length } => {
                self.raise(format_args!("{}: index {index}, length {length}", Failure::Index), span)
            }
            Fault::OutOfMemory => fatal(OUT_OF_MEMORY.to_owned()),
            Fault::Input(error) => fatal(format!("cannot read standard input: {error}")),
            Fault::Output(error) => Err(Halt::Output(error)),
        }
    }
}
