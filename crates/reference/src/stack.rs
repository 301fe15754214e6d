//! The environment and the continuation of the machine, which live in vectors and not on the Rust
//! stack.

use std::ops::Range;

use lsubc_typing::{BindingId, DerivationId};

use crate::value::{Local, Value};

/// A vector shorter than this is left to grow by itself.
const SHORT: usize = 1 << 10;

/// A term that waits for the value of one of its premises.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) term: DerivationId,
    /// Counted from 0, in the order of evaluation.
    pub(crate) premise: u32,
    /// The range of `Stack::locals` that is the term's environment.
    start: u32,
    end: u32,
    /// The height of `Stack::operands`.
    operands: u32,
}

impl Frame {
    pub(crate) fn environment(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub(crate) struct Stack {
    frames: Vec<Frame>,
    /// The environments of all unfinished calls. Each is in ascending order of binding.
    locals: Vec<Local>,
    /// Where the current environment starts. It reaches to the end of `locals`.
    start: usize,
    /// The values of the premises that the waiting terms have already evaluated.
    pub(crate) operands: Vec<Value>,
}

impl Stack {
    pub(crate) fn push(&mut self, term: DerivationId, premise: u32) {
        let (start, end) = (self.start as u32, self.locals.len() as u32);
        self.frames.push(Frame { term, premise, start, end, operands: self.operands.len() as u32 });
    }

    /// Takes the innermost frame, and goes back to its environment and its operands.
    pub(crate) fn pop(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        self.start = frame.start as usize;
        self.locals.truncate(frame.end as usize);
        self.operands.truncate(frame.operands as usize);
        Some(frame)
    }

    /// Takes the frame at this depth, and drops all the frames inside it.
    pub(crate) fn pop_to(&mut self, depth: usize) {
        self.frames.truncate(depth + 1);
        self.pop();
    }

    /// The outermost is first.
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// Where the current environment starts among the locals.
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    pub(crate) fn environment(&self) -> &[Local] {
        &self.locals[self.start..]
    }

    /// Starts the environment of a call. The new environment overwrites all variables that no frame
    /// will come back to, which is why a tail call takes no space.
    pub(crate) fn enter(&mut self, captured: &[Local]) {
        self.start = self.frames.last().map_or(0, |frame| frame.end as usize);
        self.locals.truncate(self.start);
        self.locals.extend_from_slice(captured);
    }

    pub(crate) fn bind(&mut self, variable: BindingId, value: Value) {
        debug_assert!(self.locals[self.start..].last().is_none_or(|&(outer, _)| outer < variable));
        self.locals.push((variable, value));
    }

    pub(crate) fn lookup(&self, variable: BindingId) -> Option<&Value> {
        let environment = self.environment();
        let index = environment.binary_search_by_key(&variable, |&(binding, _)| binding).ok()?;
        Some(&environment[index].1)
    }

    /// A type variable is skipped if it stands for nothing, as when the coherence check runs a term
    /// from inside a generic function.
    pub(crate) fn capture(&self, variables: &[BindingId]) -> Vec<Local> {
        let mut captured = Vec::with_capacity(variables.len());
        captured.extend(
            variables
                .iter()
                .filter_map(|&variable| Some((variable, self.lookup(variable)?.clone()))),
        );
        captured
    }

    /// The bytes that the stack has reserved.
    pub(crate) fn bytes(&self) -> usize {
        self.frames.capacity() * size_of::<Frame>()
            + self.locals.capacity() * size_of::<Local>()
            + self.operands.capacity() * size_of::<Value>()
    }

    /// Whether there is room for another call within `limit` bytes. The vectors grow here, ahead
    /// of need, because a push cannot report that the system has refused it memory.
    pub(crate) fn make_room(&mut self, limit: usize) -> bool {
        let Some(mut spare) = limit.checked_sub(self.bytes()) else { return false };
        grow(&mut self.frames, &mut spare)
            && grow(&mut self.locals, &mut spare)
            && grow(&mut self.operands, &mut spare)
    }
}

/// Doubles a vector that is nearly full, and takes the bytes from `spare`. It returns false if the
/// bytes are not there.
fn grow<T>(items: &mut Vec<T>, spare: &mut usize) -> bool {
    let capacity = items.capacity();
    if capacity < SHORT || items.len() < capacity - capacity / 16 {
        return true;
    }
    let Some(left) = spare.checked_sub(capacity * size_of::<T>()) else { return false };
    *spare = left;
    items.try_reserve_exact(2 * capacity - items.len()).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_keeps_only_the_variables_that_a_frame_needs() {
        let [kept, passing] = [0, 1].map(BindingId::from_u32);
        let mut stack = Stack::default();
        stack.bind(kept, Value::Unit);
        stack.push(DerivationId::from_u32(0), 0);
        for _ in 0..100 {
            stack.enter(&[]);
            stack.bind(passing, Value::Unit);
        }
        assert_eq!(stack.locals.len(), 2);
        assert!(stack.lookup(kept).is_none());
        stack.pop();
        assert!(stack.lookup(kept).is_some() && stack.lookup(passing).is_none());
    }
}
