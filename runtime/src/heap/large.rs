//! Strings that are too long to be worth copying. Each has a block from the system's allocator,
//! with a word for its mark before the header. A major collection frees those it did not mark.

use std::alloc::{self, Layout};

use super::POISON;
use crate::object::{Header, WORD};

/// The size in bytes from which a string is large.
pub const THRESHOLD: usize = 128 << 10;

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

    pub fn allocate(&mut self, header: Header) -> Option<usize> {
        let layout = Layout::from_size_align(WORD + header.bytes(), WORD).ok()?;
        self.blocks.try_reserve(1).ok()?;
        // SAFETY: the size is not zero.
        let start = unsafe { alloc::alloc(layout) };
        if start.is_null() {
            return None;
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
                unsafe { block.start.write_bytes(POISON, block.layout.size()) };
            }
            marked
        });
        self.bytes = self.blocks.iter().map(|block| block.layout.size()).sum();
    }
}

/// # Safety
/// `object` came from [`LargeObjects::allocate`], and has not been freed.
pub unsafe fn mark(object: usize) {
    // SAFETY: the mark is the word before the header.
    unsafe { *((object - WORD) as *mut u64) = 1 };
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: the block was allocated with this layout.
        unsafe { alloc::dealloc(self.start, self.layout) };
    }
}
