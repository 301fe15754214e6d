//! One run of an entry, as the services see it, and the ways in which it can end early.

use std::fmt;
use std::io::{self, Write};

use crate::context::{Context, global_offset};
use crate::cpu;
use crate::frames::Frames;
use crate::heap::{Heap, OutOfMemory, Roots};
use crate::image::Extent;
use crate::object::Header;

/// A failure that no `try` caught.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunFailure {
    pub cause: String,
    /// `file:line:column`, or nothing if no code involved has a place.
    pub place: String,
}

#[derive(Debug)]
pub enum RunError {
    Failure(RunFailure),
    /// The output could not be written. A closed pipe is [`io::ErrorKind::BrokenPipe`].
    Output(io::Error),
}

pub enum Stop {
    Uncaught { cause: Extent, place: Option<Extent> },
    OutOfMemory { place: Option<Extent> },
    Output(io::Error),
}

/// Its methods are only called by services. So the program is waiting in the call that
/// `last_frame` leads to, and the methods that do not return drop nothing on their way out.
pub struct Run<'a> {
    pub context: *mut Context,
    pub heap: &'a mut Heap,
    pub frames: &'a mut Frames,
    pub output: &'a mut dyn Write,
    pub pointer_globals: usize,
    pub stack_top: usize,
    /// Text on its way into the heap. It is here so that a service owns nothing.
    pub scratch: String,
    pub stop: Option<Stop>,
}

impl Run<'_> {
    pub fn context(&mut self) -> &mut Context {
        // SAFETY: the context outlives the run, and compiled code is waiting.
        unsafe { &mut *self.context }
    }

    /// Collects, and leaves the cursor at `bytes` fresh bytes.
    pub fn refill(&mut self, bytes: usize, held: &mut [usize]) {
        let (heap, context, mut roots) = self.heap_and_roots(held);
        if heap.refill(context, &mut roots, bytes).is_err() {
            self.out_of_memory();
        }
    }

    /// A string whose bytes are still to be written. The pointers in `held` are kept up to date.
    pub fn allocate_string(&mut self, length: usize, held: &mut [usize]) -> usize {
        let (heap, context, mut roots) = self.heap_and_roots(held);
        match heap.allocate_string(context, &mut roots, Header::string(length)) {
            Ok(string) => string,
            Err(OutOfMemory) => self.out_of_memory(),
        }
    }

    fn heap_and_roots<'a>(
        &'a mut self,
        held: &'a mut [usize],
    ) -> (&'a mut Heap, &'a mut Context, Roots<'a>) {
        let start = self.context as usize;
        let globals = start + global_offset(0)..start + global_offset(self.pointer_globals);
        // SAFETY: the context outlives the run, and compiled code is waiting.
        let context = unsafe { &mut *self.context };
        // SAFETY: the gateway recorded the innermost frame, and these globals are the pointers.
        let roots =
            unsafe { Roots::new(self.frames, context.last_frame..self.stack_top, globals, held) };
        (self.heap, context, roots)
    }

    /// Continues at the nearest handler, or ends the run with the cause that the call names.
    pub fn raise(&mut self) -> ! {
        let last_frame = self.context().last_frame;
        let mut cause = None;
        // SAFETY: the gateway recorded the innermost frame.
        let catcher = unsafe { self.frames.callers(last_frame) }.find(|frame| {
            cause.get_or_insert(frame.site.call.cause);
            frame.site.call.handler_offset != 0
        });
        if let Some(frame) = catcher {
            let handler = frame.site.function + frame.site.call.handler_offset as usize;
            let stack = frame.pointer - frame.site.call.frame_size as usize;
            // SAFETY: a handler expects only its frame and the pinned register.
            unsafe { cpu::resume(self.context, handler, frame.pointer, stack) }
        }
        let place = self.place();
        self.stop(Stop::Uncaught { cause: cause.unwrap_or_default(), place })
    }

    pub fn out_of_memory(&mut self) -> ! {
        let place = self.place();
        self.stop(Stop::OutOfMemory { place })
    }

    /// Ends the run, past any `try`.
    pub fn stop(&mut self, stop: Stop) -> ! {
        self.stop = Some(stop);
        // SAFETY: a run exists only within `enter`, and services own nothing.
        unsafe { cpu::escape(self.context) }
    }

    fn place(&mut self) -> Option<Extent> {
        let last_frame = self.context().last_frame;
        // SAFETY: the gateway recorded the innermost frame.
        unsafe { self.frames.nearest_place(last_frame) }
    }
}

impl fmt::Display for RunFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        if self.place.is_empty() { Ok(()) } else { write!(f, "\n --> {}", self.place) }
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RunError::Failure(failure) => failure.fmt(f),
            RunError::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl std::error::Error for RunError {}
