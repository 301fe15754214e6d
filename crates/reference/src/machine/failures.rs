//! Where a failure goes: to the nearest `try`, or out of the machine.

use std::fmt::Display;

use lsubc_base::{Failure, Span};
use lsubc_typing::Rule;

use super::{Control, Machine, Step};
use crate::Halt;
use crate::primitive::Fault;

impl Machine<'_> {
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
            Fault::OutOfMemory => fatal("out of memory".to_owned()),
            Fault::Input(error) => fatal(format!("cannot read standard input: {error}")),
            Fault::Output(error) => Err(Halt::Output(error)),
        }
    }
}
