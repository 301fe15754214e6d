//! The old fields that may point into the nursery, which the write barrier records inline.
//!
//! The barrier stops recording when the buffer is full, and the next collection is then a major
//! one, which needs no record. The buffer grows with the old space, so the stores that filled it
//! pay for that collection.

use crate::context::Context;
use crate::object::WORD;
use crate::os::Mapping;

const LEAST_SIZE: usize = 2 << 20;

pub struct RememberedSet {
    memory: Mapping,
}

fn size_for(old_bytes: usize) -> usize {
    (old_bytes / 8 / WORD * WORD).max(LEAST_SIZE)
}

impl RememberedSet {
    pub fn new(old_capacity: usize) -> Option<RememberedSet> {
        Some(RememberedSet { memory: Mapping::new(size_for(old_capacity))? })
    }

    pub fn has_overflowed(&self, context: &Context) -> bool {
        context.remembered == context.remembered_end
    }

    /// The addresses of the fields. One may be there twice.
    pub fn slots(&self, context: &Context) -> &[usize] {
        let count = (context.remembered - self.memory.start()) / WORD;
        // SAFETY: the barrier wrote these words, and does not run during a collection.
        unsafe { std::slice::from_raw_parts(self.memory.start() as *const usize, count) }
    }

    pub fn clear(&mut self, context: &mut Context, old_bytes: usize) {
        context.remembered = self.memory.start();
        context.remembered_end = self.memory.start() + size_for(old_bytes).min(self.memory.size());
    }
}
