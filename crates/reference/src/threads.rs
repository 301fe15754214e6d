//! The threads that are not running, and the channels that they wait on.
//!
//! A suspended thread is only its stack, whose innermost frame waits for a value. Its `try`
//! handlers are frames of that stack, and so are its own.

use std::collections::VecDeque;

use lsubc_base::HashMap;

use crate::memory::Charge;
use crate::stack::Stack;
use crate::value::Value;

/// Identifies one suspension of a thread. Tickets are never reused, so a channel may safely keep
/// the ticket of a thread that a failure has ended.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Ticket(u64);

/// A channel has queued messages or waiting receivers, but never both.
#[derive(Default)]
pub struct Channel {
    pub(crate) messages: VecDeque<Value>,
    pub(crate) receivers: VecDeque<Ticket>,
    /// The memory of the queue of messages.
    charge: Charge,
}

impl Channel {
    fn queue(&mut self, message: Value) {
        self.messages.push_back(message);
        self.charge = Charge::new(self.messages.capacity() * size_of::<Value>());
    }
}

/// A thread's entry among the suspended ones, in a table that may be half empty.
const THREAD_BYTES: usize = 2 * size_of::<(Ticket, Stack, Charge)>();

#[derive(Default)]
pub(crate) struct Threads {
    suspended: HashMap<Ticket, (Stack, Charge)>,
    /// The threads that can run, oldest first, each with the value that it resumes with.
    ready: VecDeque<(Ticket, Value)>,
    issued: u64,
}

impl Threads {
    pub(crate) fn suspend(&mut self, stack: Stack) -> Ticket {
        self.issued += 1;
        let charge = Charge::new(THREAD_BYTES + stack.bytes());
        self.suspended.insert(Ticket(self.issued), (stack, charge));
        Ticket(self.issued)
    }

    pub(crate) fn wake(&mut self, ticket: Ticket, value: Value) {
        self.ready.push_back((ticket, value));
    }

    pub(crate) fn abandon(&mut self, ticket: Ticket) -> Option<Stack> {
        self.suspended.remove(&ticket).map(|(stack, _)| stack)
    }

    /// Hands the message to the thread that has waited longest, or else queues it.
    pub(crate) fn send(&mut self, channel: &mut Channel, message: Value) {
        let mut receivers = std::iter::from_fn(|| channel.receivers.pop_front());
        match receivers.find(|receiver| self.suspended.contains_key(receiver)) {
            Some(receiver) => self.wake(receiver, message),
            None => channel.queue(message),
        }
    }

    /// Takes out the thread that has been ready longest.
    pub(crate) fn next_ready(&mut self) -> Option<(Ticket, Stack, Value)> {
        std::iter::from_fn(|| self.ready.pop_front())
            .find_map(|(ticket, value)| Some((ticket, self.suspended.remove(&ticket)?.0, value)))
    }
}
