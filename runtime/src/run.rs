//! One run of an entry, as the services see it, and the ways in which it can end early.

use std::fmt::{self, Display};
use std::io::{self, Write};

use crate::context::{Context, global_offset};
use crate::cpu;
use crate::cursors::Cursors;
use crate::frames::Frames;
use crate::heap::{Heap, OutOfMemory, Request, Roots};
use crate::image::{Extent, FATAL, Image};
use crate::input::Input;
use crate::object::{self, Header, LENGTH_OFFSET, WORD};
use crate::stack::Stack;
use crate::threads::Threads;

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
    /// The detail completes the cause.
    Uncaught {
        cause: Extent,
        detail: String,
        place: Option<Extent>,
    },
    OutOfMemory {
        place: Option<Extent>,
    },
    Input {
        error: io::Error,
        place: Option<Extent>,
    },
    Output(io::Error),
}

/// Its methods are only called by services. So the program is waiting in the call that
/// `last_frame` leads to, and the methods that do not return drop nothing on their way out.
pub struct Run<'a> {
    pub context: *mut Context,
    pub heap: &'a mut Heap,
    pub frames: &'a mut Frames,
    pub cursors: &'a mut Cursors,
    pub arguments: &'a [String],
    pub input: &'a mut Input,
    pub output: &'a mut dyn Write,
    pub image: &'a Image,
    pub main_stack: &'a Stack,
    pub threads: &'a mut Threads,
    /// Text on its way into the heap. It is here so that a service owns nothing.
    pub scratch: String,
    pub stop: Option<Stop>,
}

impl Run<'_> {
    pub fn context(&mut self) -> &mut Context {
        // SAFETY: the context outlives the run, and compiled code is waiting.
        unsafe { &mut *self.context }
    }

    /// That of the running thread.
    pub fn stack(&self) -> &Stack {
        self.threads.stack().unwrap_or(self.main_stack)
    }

    /// Collects, and leaves the cursor at `bytes` fresh bytes.
    pub fn refill(&mut self, bytes: usize, held: &mut [usize]) {
        let (heap, context, mut roots) = self.heap_and_roots(held);
        if heap.refill(context, &mut roots, bytes).is_err() {
            self.out_of_memory();
        }
    }

    /// A string whose bytes are still to be written. The pointers in `held` are kept up to date.
    #[inline(always)]
    pub fn allocate_string(
        &mut self,
        bytes: usize,
        characters: usize,
        held: &mut [usize],
    ) -> usize {
        let string = self.allocate(Header::string(bytes), characters, bytes, false, held);
        // SAFETY: the last word is the string's own. It holds the padding, or a length of zero.
        unsafe { ((string + object::sequence_size(bytes) - WORD) as *mut usize).write(0) };
        string
    }

    /// A sequence with room for `contents` bytes, which are zero if it is large and `zeroed`.
    #[inline(always)]
    pub fn allocate(
        &mut self,
        header: Header,
        length: usize,
        contents: usize,
        zeroed: bool,
        held: &mut [usize],
    ) -> usize {
        let request = Request { header, bytes: object::sequence_size(contents), zeroed };
        let sequence = match request.try_nursery(self.context()) {
            Some(sequence) => sequence,
            None => self.allocate_slowly(request, held),
        };
        // SAFETY: every sequence has room for its length.
        unsafe { ((sequence + LENGTH_OFFSET) as *mut usize).write(length) };
        sequence
    }

    #[cold]
    fn allocate_slowly(&mut self, request: Request, held: &mut [usize]) -> usize {
        let (heap, context, mut roots) = self.heap_and_roots(held);
        match heap.allocate(context, &mut roots, request) {
            Ok(sequence) => sequence,
            Err(OutOfMemory) => self.out_of_memory(),
        }
    }

    fn heap_and_roots<'a>(
        &'a mut self,
        held: &'a mut [usize],
    ) -> (&'a mut Heap, &'a mut Context, Roots<'a>) {
        let (start, top) = (self.context as usize, self.stack().addresses().end);
        let pointers = self.image.globals.pointers as usize;
        let globals = start + global_offset(0)..start + global_offset(pointers);
        // SAFETY: the context outlives the run, and compiled code is waiting.
        let context = unsafe { &mut *self.context };
        let (stack, weak) = (context.last_frame..top, &mut self.cursors.strings);
        // SAFETY: the gateway recorded the innermost frame, and these globals are the pointers.
        let roots = unsafe { Roots::new(self.frames, stack, self.threads, globals, held, weak) };
        (self.heap, context, roots)
    }

    /// Continues at the nearest handler, or ends the run with the cause that the call names, which
    /// `detail` completes.
    pub fn raise(&mut self, detail: impl Display) -> ! {
        let last_frame = self.context().last_frame;
        let mut cause = None;
        // SAFETY: the gateway recorded the innermost frame.
        let catcher = unsafe { self.frames.callers(last_frame) }.find(|frame| {
            cause.get_or_insert(frame.site.call.cause);
            frame.site.call.handler_offset != 0
        });
        if let Some(frame) = catcher.filter(|frame| frame.site.call.handler_offset != FATAL) {
            let handler = frame.site.function + frame.site.call.handler_offset as usize;
            let stack = frame.pointer - frame.site.call.frame_size as usize;
            // SAFETY: a handler expects only its frame and the pinned register.
            unsafe { cpu::resume(self.context, handler, frame.pointer, stack) }
        }
        let (cause, place) = (cause.unwrap_or_default(), self.place());
        self.stop(Stop::Uncaught { cause, detail: detail.to_string(), place })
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

    pub fn place(&mut self) -> Option<Extent> {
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
