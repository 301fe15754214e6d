//! Channels, built from cells and variants, and the start of a thread.
//!
//! A channel is a chain of *slots*, one for each message, with a cursor for the senders and one for
//! the receivers. Whichever side is first at a slot fills it and adds the next:
//!
//! ```text
//! channel = {sending: Ref slot, receiving: Ref slot}
//! slot    = Ref (<empty> | <full=message, slot> | <awaited=thread, slot>)
//! ```
//!
//! A slot is emptied once both sides have passed it. A dead slot in the old generation would
//! otherwise carry all those after it through the next minor collection.
//!
//! Whatever can run out of stack or memory comes before the first write, since later commands may
//! use the channel after a failure.

use lsubc_base::{Span, Symbol};

use super::Builder;
use crate::ir::{
    Arm, Atom, Atoms, Block, FunctionId, Label, Loop, Operator, Pattern, Program, Tail,
};

const SENDING: &str = "sending";
const RECEIVING: &str = "receiving";

const EMPTY: &str = "empty";
const FULL: &str = "full";
const AWAITED: &str = "awaited";

/// One of a channel's cursors, with the slot that it points to and the contents of that slot.
#[derive(Clone, Copy)]
struct Position {
    cursor: Atom,
    slot: Atom,
    contents: Atom,
    span: Span,
}

impl Builder {
    pub(super) fn new_channel(&mut self, span: Span) -> Atom {
        let slot = self.new_slot(span);
        let labels = [SENDING, RECEIVING].map(|label| (Symbol::new(label), ()));
        let cursors = labels.map(|_| self.emit(Operator::NewCell, [slot], span));
        self.emit(Operator::Record(labels.into_iter().collect()), cursors, span)
    }

    /// Sends a message. The code is a loop only so that it can skip the slots of threads that a
    /// failure has ended.
    pub(super) fn send(&mut self, channel: Atom, message: Atom, span: Span) -> Atom {
        self.join(|this, exit| {
            let again = this.function.labels.push(());
            let body = this.block(|this| {
                let at = this.position(channel, SENDING, span);
                let awaited = this.block(|this| this.hand_over(at, message, [exit, again]));
                let empty = this.block(|this| {
                    let next = this.new_slot(span);
                    let full = this.inject(FULL, [message, next], span);
                    this.pass(at, full, next);
                    Tail::jump(exit, Atom::UNIT)
                });
                switch(at.contents, AWAITED, awaited, empty)
            });
            let (parameters, initial) = Default::default();
            Tail::Loop(Box::new(Loop { label: again, parameters, initial, body }))
        })
    }

    /// Gives the message to the thread that awaits this slot, if that can still be woken.
    fn hand_over(&mut self, at: Position, message: Atom, [exit, again]: [Label; 2]) -> Tail {
        let [thread, next] = self.payloads(at.contents, AWAITED, at.span);
        let full = self.inject(FULL, [message, next], at.span);
        let woken = self.emit(Operator::Wake, [thread], at.span);
        self.pass(at, full, next);
        let arm = |truth, tail| Arm { pattern: Pattern::Truth(truth), body: Block::of(tail) };
        let (done, retry) = (Tail::jump(exit, Atom::UNIT), Tail::Jump(again, Atoms::new()));
        Tail::Switch(woken, vec![arm(true, done), arm(false, retry)])
    }

    pub(super) fn receive(&mut self, channel: Atom, span: Span) -> Atom {
        let at = self.position(channel, RECEIVING, span);
        self.join(|this, exit| {
            let full = this.block(|this| {
                let [message, next] = this.payloads(at.contents, FULL, span);
                let empty = this.inject(EMPTY, [], span);
                this.pass(at, empty, next);
                Tail::jump(exit, message)
            });
            let empty = this.block(|this| this.wait(at, exit));
            switch(at.contents, FULL, full, empty)
        })
    }

    /// Marks the slot as awaited and suspends. Only the sender that fills the slot wakes the
    /// thread, so the slot is full afterwards.
    fn wait(&mut self, at: Position, exit: Label) -> Tail {
        let (thread, next) =
            (self.emit(Operator::CurrentThread, [], at.span), self.new_slot(at.span));
        let awaited = self.inject(AWAITED, [thread, next], at.span);
        self.pass(at, awaited, next);
        self.emit(Operator::Suspend, [], at.span);
        let full = self.emit(Operator::Read, [at.slot], at.span);
        let message = self.emit(Operator::Payload(Symbol::new(FULL), 0), [full], at.span);
        let empty = self.inject(EMPTY, [], at.span);
        self.emit(Operator::Write, [at.slot, empty], at.span);
        Tail::jump(exit, message)
    }

    /// The thunk goes in a cell, which is one pointer however the closure is laid out.
    pub(super) fn spawn(&mut self, program: &mut Program, thunk: Atom, span: Span) -> Atom {
        let task = self.emit(Operator::NewCell, [thunk], span);
        self.emit(Operator::Spawn(thread_entry(program, span)), [task], span)
    }

    fn position(&mut self, channel: Atom, side: &str, span: Span) -> Position {
        let cursor = self.emit(Operator::Project(Symbol::new(side)), [channel], span);
        let slot = self.emit(Operator::Read, [cursor], span);
        Position { cursor, slot, contents: self.emit(Operator::Read, [slot], span), span }
    }

    /// Leaves `contents` in the slot, and moves the cursor to the next.
    fn pass(&mut self, at: Position, contents: Atom, next: Atom) {
        self.emit(Operator::Write, [at.slot, contents], at.span);
        self.emit(Operator::Write, [at.cursor, next], at.span);
    }

    fn new_slot(&mut self, span: Span) -> Atom {
        let empty = self.inject(EMPTY, [], span);
        self.emit(Operator::NewCell, [empty], span)
    }

    fn inject<const N: usize>(&mut self, case: &str, operands: [Atom; N], span: Span) -> Atom {
        self.emit(Operator::Inject(Symbol::new(case)), operands, span)
    }

    fn payloads(&mut self, contents: Atom, case: &str, span: Span) -> [Atom; 2] {
        [0, 1].map(|index| self.emit(Operator::Payload(Symbol::new(case), index), [contents], span))
    }
}

fn switch(subject: Atom, case: &str, then: Block, otherwise: Block) -> Tail {
    let then = Arm { pattern: Pattern::Case(Symbol::new(case)), body: then };
    Tail::Switch(subject, vec![then, Arm { pattern: Pattern::Any, body: otherwise }])
}

/// Makes the function that a new thread starts in: `thread(task) = (!task) unit`. Each `spawn` gets
/// its own function, so that the flow analysis keeps the closures of different spawns apart.
fn thread_entry(program: &mut Program, span: Span) -> FunctionId {
    let mut builder = Builder::new(Symbol::new("thread"), span);
    let task = builder.parameter(Some(Symbol::new("task")));
    let thunk = builder.emit(Operator::Read, [task.into()], span);
    builder.emit(Operator::Apply, [thunk, Atom::UNIT], span);
    program.functions.push(builder.finish(Tail::jump(Label::RETURN, Atom::UNIT)))
}
