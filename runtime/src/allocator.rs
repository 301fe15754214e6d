//! Wrappers for the allocator of a Rust program that shares its process with the runtime.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

use crate::os;

/// Under a lower limit on reservations, an allocator's arena would crowd out the program's heap.
const AMPLE_LIMIT: usize = 8 << 30;

/// Whether the limit is below [`AMPLE_LIMIT`]. The answer never changes, so each block is freed by
/// the allocator that made it.
static IS_LIMITED: LazyLock<bool> = LazyLock::new(|| os::resource_limit() < AMPLE_LIMIT);

/// Uses the system's allocator in place of this one under a low `ulimit -v` or `ulimit -d`.
///
/// A fast allocator reserves a large arena at once: mimalloc takes 1 GB if it can. Under a limit of
/// 1.1 GB a program would then have less room than under a limit of 0.9 GB.
pub struct Frugal<Allocator>(pub Allocator);

// SAFETY: all the requests of a process go to the same allocator, as they came.
unsafe impl<Allocator: GlobalAlloc> GlobalAlloc for Frugal<Allocator> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: by the caller's promise.
        unsafe { if *IS_LIMITED { System.alloc(layout) } else { self.0.alloc(layout) } }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: by the caller's promise.
        unsafe {
            if *IS_LIMITED { System.alloc_zeroed(layout) } else { self.0.alloc_zeroed(layout) }
        }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: by the caller's promise.
        unsafe {
            if *IS_LIMITED {
                System.realloc(memory, layout, size)
            } else {
                self.0.realloc(memory, layout, size)
            }
        }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: by the caller's promise.
        unsafe {
            if *IS_LIMITED {
                System.dealloc(memory, layout)
            } else {
                self.0.dealloc(memory, layout)
            }
        }
    }
}

/// Tells the program that it has run out of memory, before the standard library aborts it.
pub struct Watched<Allocator> {
    pub allocator: Allocator,
    /// Called when an allocation fails. It must not allocate or unwind. If it returns, the
    /// allocation fails as usual.
    pub on_refusal: extern "C" fn(),
}

impl<Allocator> Watched<Allocator> {
    #[inline]
    fn watch(&self, memory: *mut u8) -> *mut u8 {
        if memory.is_null() {
            (self.on_refusal)();
        }
        memory
    }
}

// SAFETY: each request goes to the other allocator as it came, and its answer comes back.
unsafe impl<Allocator: GlobalAlloc> GlobalAlloc for Watched<Allocator> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: by the caller's promise.
        self.watch(unsafe { self.allocator.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: by the caller's promise.
        self.watch(unsafe { self.allocator.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: by the caller's promise.
        self.watch(unsafe { self.allocator.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: by the caller's promise.
        unsafe { self.allocator.dealloc(memory, layout) }
    }
}
