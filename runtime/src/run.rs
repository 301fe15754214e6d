//! One run of an entry, as the services see it.

use std::io::Write;

use crate::context::{Context, global_offset};
use crate::cpu;
use crate::cursors::Cursors;
use crate::failure::PendingFailure;
use crate::frames::Frames;
use crate::heap::{AllocationRequest, Heap, OutOfMemory, Roots};
use crate::image::{Entry, Image};
use crate::input::Input;
use crate::object::{self, Header, LENGTH_OFFSET, WORD};
use crate::report::RunError;
use crate::stack::Stack;
use crate::threads::Threads;

/// The state that services work on. Only services call its methods, so the program is always
/// waiting in the call that `last_frame` leads to. The methods that do not return run no
/// destructors on their way out.
pub struct Run<'a> {
    pub context: *mut Context,
    pub heap: &'a mut Heap,
    pub frames: &'a mut Frames,
    pub cursors: &'a mut Cursors,
    pub arguments: &'a [String],
    pub input: &'a mut Input,
    pub output: &'a mut dyn Write,
    pub image: &'a Image,
    pub entry: &'a Entry,
    pub main_stack: &'a Stack,
    pub threads: &'a mut Threads,
    /// A buffer for text on its way into the heap. It is kept here so that a service owns nothing
    /// that must be dropped.
    pub scratch: String,
    /// The pieces of a `concat` so far, or a file on its way into the heap.
    pub gathered: String,
    /// Why the last file could not be read or written.
    pub file_error: Option<String>,
    pub pending: Option<PendingFailure>,
    /// Why the run ended early.
    pub error: Option<RunError>,
}

impl Run<'_> {
    pub fn context(&mut self) -> &mut Context {
        // SAFETY: the context outlives the run, and compiled code is waiting.
        unsafe { &mut *self.context }
    }

    /// The stack of the running thread.
    pub fn stack(&self) -> &Stack {
        self.threads.stack().unwrap_or(self.main_stack)
    }

    /// Collects, and leaves the cursor at `bytes` fresh bytes.
    pub fn refill(&mut self, bytes: usize, extra_roots: &mut [usize]) {
        let (heap, context, mut roots) = self.heap_and_roots(extra_roots);
        if heap.refill(context, &mut roots, bytes).is_err() {
            self.out_of_memory();
        }
    }

    /// Allocates a string whose bytes are still to be written. A collection updates the pointers in
    /// `extra_roots`.
    #[inline(always)]
    pub fn allocate_string(
        &mut self,
        bytes: usize,
        characters: usize,
        extra_roots: &mut [usize],
    ) -> usize {
        let string = self.allocate(Header::string(bytes), characters, bytes, false, extra_roots);
        // SAFETY: the last word is the string's own. It holds the padding, or a length of zero.
        unsafe { ((string + object::sequence_size(bytes) - WORD) as *mut usize).write(0) };
        string
    }

    /// Allocates a string or an array with room for `contents` bytes. They start as zeros only if
    /// the object is large and `zeroed` is set.
    #[inline(always)]
    pub fn allocate(
        &mut self,
        header: Header,
        length: usize,
        contents: usize,
        zeroed: bool,
        extra_roots: &mut [usize],
    ) -> usize {
        let request = AllocationRequest { header, bytes: object::sequence_size(contents), zeroed };
        let sequence = match request.try_nursery(self.context()) {
            Some(sequence) => sequence,
            None => self.allocate_slowly(request, extra_roots),
        };
        // SAFETY: every sequence has room for its length.
        unsafe { ((sequence + LENGTH_OFFSET) as *mut usize).write(length) };
        sequence
    }

    #[cold]
    fn allocate_slowly(&mut self, request: AllocationRequest, extra_roots: &mut [usize]) -> usize {
        let (heap, context, mut roots) = self.heap_and_roots(extra_roots);
        match heap.allocate(context, &mut roots, request) {
            Ok(sequence) => sequence,
            Err(OutOfMemory) => self.out_of_memory(),
        }
    }

    fn heap_and_roots<'a>(
        &'a mut self,
        extra_roots: &'a mut [usize],
    ) -> (&'a mut Heap, &'a mut Context, Roots<'a>) {
        let (start, top) = (self.context as usize, self.stack().addresses().end);
        let pointers = self.image.globals.pointers as usize;
        let globals = start + global_offset(0)..start + global_offset(pointers);
        // SAFETY: the context outlives the run, and compiled code is waiting.
        let context = unsafe { &mut *self.context };
        let (stack, weak) = (context.last_frame..top, &mut self.cursors.strings);
        // SAFETY: the trampoline recorded the innermost frame, and these globals are the pointers.
        let roots =
            unsafe { Roots::new(self.frames, stack, self.threads, globals, extra_roots, weak) };
        (self.heap, context, roots)
    }

    /// Ends the run, past any `try`.
    pub fn stop(&mut self, error: RunError) -> ! {
        self.error = Some(error);
        // SAFETY: a run exists only within `enter`, and services own nothing.
        unsafe { cpu::escape(self.context) }
    }
}
