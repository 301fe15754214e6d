//! The threads that are not running, and the channels that they wait on.
//!
//! A suspended thread is only its stack, whose innermost frame waits for a value. Its `try`
//! handlers are frames of that stack, and so are its own.

use std::collections::VecDeque;

use lsubc_base::HashMap;

use crate::memory::Charge;
use crate::stack::Stack;
use crate::value::Value;

/// Names one suspension of a thread, and is never used again. So a queue may keep the ticket of a
/// thread that was abandoned: it no longer finds anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Ticket(u64);

/// At most one of its queues is in use.
#[derive(Default)]
pub(crate) struct Channel {
    pub(crate) messages: VecDeque<Value>,
    pub(crate) receivers: VecDeque<Ticket>,
    /// For the room that the messages have taken.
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
    /// Longest ready first, each with the value that it goes on with.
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

    pub(crate) fn abandon(&mut self, ticket: Ticket) {
        self.suspended.remove(&ticket);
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
