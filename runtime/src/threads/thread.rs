//! One thread, and the moves of its frames off its stack and back.
//!
//! Frames always return to the addresses that they left, so no frame pointer in them changes.

use std::{mem, ptr, slice};

use super::pool::StackId;
use crate::cpu::{self, SAVED_REGISTERS};
use crate::frames::Frames;
use crate::heap::OutOfMemory;
use crate::object::WORD;

/// A buffer of no more words than this is kept for the next time.
const KEPT_BUFFER: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    /// The thread has no frames yet. `argument` is a root.
    Unstarted {
        function: usize,
        argument: usize,
    },
    Running,
    /// Waiting, or ready to go on.
    Suspended,
    Gone,
}

pub struct Thread {
    pub state: State,
    /// The stack that the thread is bound to. The main thread has its own stack, outside the pool.
    pub stack_id: Option<StackId>,
    /// The end of the thread's stack.
    pub top: usize,
    /// The thread's innermost frame pointer, while it is suspended.
    pub frame: usize,
    /// Whether the thread is listed for the next minor collection to scan.
    pub recent: bool,
    /// The thread's saved registers and frames, while they are copied out. It is empty while they
    /// are on the stack.
    buffer: Vec<usize>,
}

impl Thread {
    pub fn new(state: State, top: usize) -> Thread {
        Thread { state, stack_id: None, top, frame: 0, recent: false, buffer: Vec::new() }
    }

    /// The lowest address that a suspended thread needs.
    fn bottom(&self) -> usize {
        self.frame - SAVED_REGISTERS * WORD
    }

    /// The bytes of stack that a suspended thread needs.
    pub fn depth(&self) -> usize {
        self.top - self.bottom()
    }

    /// Copies the thread's frames from its stack to its buffer, and returns the number of bytes by
    /// which the buffer grew.
    ///
    /// # Safety
    /// It is suspended, and its frames are in place.
    pub unsafe fn copy_out(&mut self) -> Result<usize, OutOfMemory> {
        let (words, before) = (self.depth() / WORD, self.buffer.capacity());
        self.buffer.try_reserve_exact(words).map_err(|_| OutOfMemory)?;
        // SAFETY: by the caller's promise, these words of the stack are the thread's.
        let frames = unsafe { slice::from_raw_parts(self.bottom() as *const usize, words) };
        self.buffer.extend_from_slice(frames);
        Ok((self.buffer.capacity() - before) * WORD)
    }

    /// Puts its frames on its stack, and gives the number of bytes by which the buffer shrank.
    ///
    /// # Safety
    /// It is unstarted or was copied out, and its stack holds nothing that is needed.
    pub unsafe fn copy_in(&mut self) -> usize {
        if let State::Unstarted { function, argument } = self.state {
            // SAFETY: by the caller's promise.
            self.frame = unsafe { cpu::first_frame(self.top, function, argument) };
            return 0;
        }
        let (frames, bottom) = (&self.buffer, self.bottom() as *mut usize);
        // SAFETY: they go back to where they were.
        unsafe { ptr::copy_nonoverlapping(frames.as_ptr(), bottom, frames.len()) };
        self.buffer.clear();
        if self.buffer.capacity() > KEPT_BUFFER { self.drop_buffer() } else { 0 }
    }

    /// Frees the buffer, and returns the size that it had.
    pub fn drop_buffer(&mut self) -> usize {
        mem::take(&mut self.buffer).capacity() * WORD
    }

    /// Visits the address of each pointer that it holds, unless it is running. Gives the number of
    /// bytes that this covers.
    pub fn each_root(&mut self, frames: &mut Frames, mut visit: impl FnMut(usize)) -> usize {
        match &mut self.state {
            State::Unstarted { argument, .. } => {
                visit(&raw mut *argument as usize);
                size_of::<Thread>()
            }
            State::Suspended => {
                let shift = match self.buffer.is_empty() {
                    true => 0,
                    false => (self.buffer.as_mut_ptr() as usize).wrapping_sub(self.bottom()),
                };
                // SAFETY: its frames are whole, at this distance from their own addresses.
                unsafe { frames.each_root(self.frame, shift, visit) };
                self.depth()
            }
            State::Running | State::Gone => 0,
        }
    }
}
