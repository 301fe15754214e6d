//! A loaded program, with the heap, globals and threads that last from one entry to the next.

use std::io::{Read, Write};
use std::ops::Range;

use crate::context::{Context, global_offset};
use crate::cursors::Cursors;
use crate::frames::Frames;
use crate::heap::Heap;
use crate::image::{Entry, Image};
use crate::input::Input;
use crate::os::Mapping;
use crate::run::Run;
use crate::stack::{Overflow, Stack};
use crate::threads::Threads;
use crate::{RunError, Settings, StartError, Statistics, cpu};

/// Address space that the heap and the stack must leave for the allocator and for threads.
const HEADROOM: usize = 4 << 20;

pub struct Session {
    image: Image,
    /// The [`Context`], then the globals.
    context: Mapping,
    heap: Heap,
    stack: Stack,
    threads: Threads,
    frames: Frames,
    cursors: Cursors,
    arguments: Vec<String>,
    input: Input,
}

impl Session {
    /// Reserves address space, less than `settings` asks for if it must, and touches almost none.
    ///
    /// # Safety
    /// `image` is encoded and linked [`crate::image::Tables`]. They, and the code that they
    /// describe, outlive the session, and that code keeps to the layouts of this crate.
    pub unsafe fn new(image: *const u8, settings: Settings) -> Result<Session, StartError> {
        // SAFETY: by the caller's promise.
        let image = unsafe { Image::new(image) };
        std::iter::successors(Some(settings), |settings| settings.reduced())
            .find_map(|settings| Session::reserve(image, settings))
            .ok_or(StartError::NoMemory)
    }

    fn reserve(image: Image, settings: Settings) -> Option<Session> {
        let memory = Mapping::new(global_offset(image.globals.count as usize))?;
        let stack = Stack::new(settings.max_stack)?;
        let mut context = Context {
            trampoline: cpu::trampoline as *const () as usize,
            refill: cpu::refill as *const () as usize,
            suspend: cpu::suspend as *const () as usize,
            ..Context::default()
        };
        let heap = Heap::new(settings, &mut context)?;
        drop(Mapping::new(HEADROOM)?);
        // SAFETY: the mapping is aligned, and begins with room for a context.
        unsafe { (memory.start() as *mut Context).write(context) };
        Some(Session {
            image,
            context: memory,
            heap,
            threads: Threads::new(&stack),
            stack,
            frames: Frames::new(image),
            cursors: Cursors::default(),
            arguments: Vec::new(),
            input: Input::new(Box::new(crate::standard_input())),
        })
    }

    /// The program's arguments, without its name. At first there are none.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.arguments = arguments;
    }

    /// What the program reads in place of standard input.
    pub fn set_input(&mut self, source: Box<dyn Read>) {
        self.input = Input::new(source);
    }

    pub fn entries(&self) -> usize {
        self.image.entries.len()
    }

    /// Runs entries until one fails, then flushes `output`. The session stays usable either way.
    pub fn run(&mut self, entries: Range<usize>, output: &mut dyn Write) -> Result<(), RunError> {
        let entries = &self.image.entries[entries];
        let outcome = entries.iter().try_for_each(|entry| self.run_entry(entry, output));
        if outcome.is_err() {
            self.threads.recover();
        }
        let flushed = output.flush().map_err(RunError::Output);
        outcome.and(flushed)
    }

    pub fn statistics(&self) -> Statistics {
        // SAFETY: the context was written at the start, and no program is running.
        self.heap.statistics(unsafe { &*(self.context.start() as *const Context) })
    }

    fn run_entry(&mut self, entry: &Entry, output: &mut dyn Write) -> Result<(), RunError> {
        let context = self.context.start() as *mut Context;
        let mut run = Run {
            context,
            heap: &mut self.heap,
            frames: &mut self.frames,
            cursors: &mut self.cursors,
            arguments: &self.arguments,
            input: &mut self.input,
            output,
            image: &self.image,
            entry,
            main_stack: &self.stack,
            threads: &mut self.threads,
            scratch: String::new(),
            gathered: String::new(),
            file_error: None,
            pending: None,
            error: None,
        };
        // SAFETY: the code is the image's, `run` outlives the call, and `&mut self` shows that
        // nothing else is on the stack.
        let outcome = unsafe {
            (*context).run = &raw mut run as usize;
            self.stack.call(context, self.image.functions[entry.function as usize].address)
        };
        match outcome {
            Ok(()) => run.error.map_or(Ok(()), Err),
            Err(Overflow(frame)) => Err(run.overflow(frame)),
        }
    }
}
