//! The steps that communicate, and those that change which thread the machine runs.

use std::mem;

use lsubc_base::{Failure, Span};
use lsubc_typing::DerivationId;

use super::{Control, Machine, Step};
use crate::Halt;
use crate::stack::Stack;
use crate::value::Value;

impl Machine<'_> {
    /// The new thread starts inside the `spawn` term, which waits there for the function to call.
    pub(super) fn spawn(&mut self, term: DerivationId, function: Value) -> Step {
        let mut stack = Stack::default();
        stack.push(term, 1);
        let ticket = self.evaluator.threads.suspend(stack);
        self.evaluator.threads.wake(ticket, function);
        Ok(Control::Return(Value::Unit))
    }

    pub(super) fn send(&mut self, channel: &Value, message: Value) -> Step {
        self.evaluator.threads.send(&mut channel.channel().borrow_mut(), message);
        Ok(Control::Return(Value::Unit))
    }

    pub(super) fn receive(&mut self, channel: &Value, span: Span) -> Step {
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
    pub(super) fn switch(&mut self) -> Step {
        let (main, span) = self.suspended_main.expect("the main thread is not running");
        let Some((ticket, stack, value)) = self.evaluator.threads.next_ready() else {
            return Err(Halt::Failed { cause: Failure::Deadlock.to_string(), span });
        };
        if ticket == main {
            self.suspended_main = None;
        }
        self.stack = stack;
        Ok(Control::Return(value))
    }

    /// A failure ends the command, so no later message may be handed to its main thread.
    pub(super) fn abandon_main(&mut self) {
        if let Some((main, _)) = self.suspended_main.take() {
            self.evaluator.threads.abandon(main);
        }
    }
}
