//! Tells a Rust program that it has run out of memory, before the standard library aborts it.

use std::alloc::{GlobalAlloc, Layout};

pub struct Watched<Allocator> {
    pub allocator: Allocator,
    /// It must not allocate or unwind. If it returns, the allocation fails as usual.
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
