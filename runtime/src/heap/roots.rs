//! The pointers from which a collection starts.

use std::ops::Range;

use crate::frames::Frames;
use crate::object::WORD;
use crate::threads::{Threads, ThreadsToScan};

pub struct Roots<'a> {
    frames: &'a mut Frames,
    stack: Range<usize>,
    threads: &'a mut Threads,
    /// The total stack depth of the other threads that the collection has visited.
    depth_of_threads: usize,
    globals: Range<usize>,
    extra_roots: &'a mut [usize],
    /// Pointers that keep nothing alive, and become null when their objects die.
    pub weak: &'a mut [usize],
}

impl<'a> Roots<'a> {
    /// # Safety
    /// `stack` starts at the innermost frame pointer of a waiting program. `globals` spans that
    /// program's global pointers, and `extra_roots` has all others that it or a service will use
    /// again. Each of `weak` is null or the address of an object.
    pub unsafe fn new(
        frames: &'a mut Frames,
        stack: Range<usize>,
        threads: &'a mut Threads,
        globals: Range<usize>,
        extra_roots: &'a mut [usize],
        weak: &'a mut [usize],
    ) -> Roots<'a> {
        Roots { frames, stack, threads, depth_of_threads: 0, globals, extra_roots, weak }
    }

    pub fn stack_depth(&self) -> usize {
        self.stack.len() + self.depth_of_threads
    }

    /// Visits the address of each root.
    pub fn each(
        &mut self,
        with_globals: bool,
        threads: ThreadsToScan,
        mut visit: impl FnMut(usize),
    ) {
        self.extra_roots.iter_mut().for_each(|pointer| visit(&raw mut *pointer as usize));
        if with_globals {
            self.globals.clone().step_by(WORD).for_each(&mut visit);
        }
        self.depth_of_threads = self.threads.each_root(threads, self.frames, &mut visit);
        // SAFETY: by the promise made to `new`.
        unsafe { self.frames.each_root(self.stack.start, 0, visit) };
    }
}
