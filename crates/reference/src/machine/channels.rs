//! The steps that communicate, and those that change which thread the machine runs.

use std::mem;

use lsubc_base::{Failure, Span};
use lsubc_typing::DerivationId;

use super::{Control, Machine, Transition};
use crate::Halt;
use crate::stack::Stack;
use crate::value::Value;

impl Machine<'_> {
    /// The new thread starts inside the `spawn` term, which waits there for the function to call.
    pub(super) fn spawn(&mut self, term: DerivationId, function: Value) -> Transition {
        let mut stack = Stack::default();
        stack.push(term, 1);
        let ticket = self.evaluator.threads.suspend(stack);
        self.evaluator.threads.wake(ticket, function);
        Ok(Control::Return(Value::Unit))
    }

    pub(super) fn send(&mut self, channel: &Value, message: Value) -> Transition {
        self.evaluator.threads.send(&mut channel.channel().borrow_mut(), message);
        Ok(Control::Return(Value::Unit))
    }

    pub(super) fn receive(&mut self, channel: &Value, span: Span) -> Transition {
        let mut channel = channel.channel().borrow_mut();
        if let Some(message) = channel.messages.pop_front() {
            return Ok(Control::Return(message));
        }
        let ticket = self.evaluator.threads.suspend(mem::take(&mut self.stack));
        channel.receivers.push_back(ticket);
        self.suspended_main.get_or_insert((ticket, span));
        self.switch()
    }

    /// Goes on with another thread, after the running one has ended or begun to wait.
    pub(super) fn switch(&mut self) -> Transition {
        let (main, span) = self.suspended_main.expect("the main thread is not running");
        let Some((ticket, stack, value)) = self.evaluator.threads.next_ready() else {
            return Err(self.deadlock(span));
        };
        if ticket == main {
            self.suspended_main = None;
        }
        self.stack = stack;
        Ok(Control::Return(value))
    }

    /// A deadlock is a failure of the main thread, which waits in the `recv` at `span`.
    fn deadlock(&mut self, span: Span) -> Halt {
        self.stack = self.abandon_main().unwrap_or_default();
        self.trace(span);
        // The step that found the deadlock is traced too, and must add no calls.
        self.stack = Stack::default();
        Halt::Failed { cause: Failure::Deadlock.to_string(), span }
    }

    /// A failure ends the command, so no later message may be handed to its main thread. Gives the
    /// stack of that thread, if it was suspended.
    pub(super) fn abandon_main(&mut self) -> Option<Stack> {
        let (main, _) = self.suspended_main.take()?;
        self.evaluator.threads.abandon(main)
    }
}
