//! Strings and arrays that are too long to be worth copying. Each has a block from the system's
//! allocator, with a word for its mark before the header. A major collection frees those that it
//! did not mark.

use std::alloc::{GlobalAlloc, Layout, System};

use super::{AllocationRequest, POISON};
use crate::object::WORD;
use crate::os;

/// The size in bytes from which a sequence is large.
pub const THRESHOLD: usize = 128 << 10;

/// From this size on, a block is worth backing with huge pages.
const HUGE: usize = 4 << 20;

/// Under stress, at most this much of a dead block is overwritten, since most of it may never have
/// been touched.
const MOST_POISON: usize = 1 << 20;

#[derive(Default)]
pub struct LargeObjects {
    blocks: Vec<Block>,
    bytes: usize,
}

struct Block {
    start: *mut u8,
    layout: Layout,
}

impl LargeObjects {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn allocate(
        &mut self,
        AllocationRequest { header, bytes, zeroed }: AllocationRequest,
    ) -> Option<usize> {
        let layout = Layout::from_size_align(WORD + bytes, WORD).ok()?;
        self.blocks.try_reserve(1).ok()?;
        // SAFETY: the size is not zero.
        let start =
            unsafe { if zeroed { System.alloc_zeroed(layout) } else { System.alloc(layout) } };
        if start.is_null() {
            return None;
        }
        if bytes >= HUGE {
            os::prefer_huge_pages(start as usize..start as usize + bytes);
        }
        // SAFETY: the block has room for the mark and the header.
        unsafe { start.cast::<[u64; 2]>().write([0, header.large().bits()]) };
        self.blocks.push(Block { start, layout });
        self.bytes += layout.size();
        Some(start as usize + WORD)
    }

    /// Frees what is not marked, and clears the marks.
    pub fn sweep(&mut self, stress: bool) {
        self.blocks.retain(|block| {
            // SAFETY: the block is allocated, and begins with its mark.
            let marked = unsafe { block.start.cast::<u64>().replace(0) } != 0;
            if stress && !marked {
                // SAFETY: the block is still allocated, and nothing points to it.
                unsafe { block.start.write_bytes(POISON, block.layout.size().min(MOST_POISON)) };
            }
            marked
        });
        self.bytes = self.blocks.iter().map(|block| block.layout.size()).sum();
    }
}

/// The objects that are marked but not yet scanned. Each mark links to the next, so that marking
/// needs no memory.
pub struct Marked {
    first: usize,
}

/// Ends the list of marked objects. It differs from every address, and from the zero that means
/// unmarked.
const LAST: usize = 1;

impl Default for Marked {
    fn default() -> Marked {
        Marked { first: LAST }
    }
}

impl Marked {
    /// # Safety
    /// `object` came from [`LargeObjects::allocate`], and is not freed while the list is in use.
    pub unsafe fn mark(&mut self, object: usize) {
        // SAFETY: by the caller's promise.
        unsafe {
            if !is_marked(object) {
                *mark_of(object) = std::mem::replace(&mut self.first, object);
            }
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let object = Some(self.first).filter(|&first| first != LAST)?;
        // SAFETY: by the promise made to `mark`.
        self.first = unsafe { *mark_of(object) };
        Some(object)
    }
}

/// # Safety
/// `object` came from [`LargeObjects::allocate`], and has not been freed.
pub unsafe fn is_marked(object: usize) -> bool {
    // SAFETY: by the caller's promise.
    unsafe { *mark_of(object) != 0 }
}

fn mark_of(object: usize) -> *mut usize {
    (object - WORD) as *mut usize
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: the block was allocated with this layout.
        unsafe { System.dealloc(self.start, self.layout) };
    }
}
