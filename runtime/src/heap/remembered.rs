//! The remembered set: the old fields that may point into the nursery. The write barrier records
//! them inline.
//!
//! The barrier stops recording when the buffer is full, and the next collection is then a major
//! one, which needs no record. The buffer grows with the old generation, so the stores that filled
//! it pay for that collection.

use crate::context::Context;
use crate::object::WORD;
use crate::os::Mapping;

const LEAST_SIZE: usize = 2 << 20;

pub struct RememberedSet {
    memory: Mapping,
    /// Large arrays that began full of young pointers. Recording each element would fill the
    /// buffer, so the next collection scans them whole, which costs about as much as filling did.
    pub arrays: Vec<usize>,
}

fn size_for(old_bytes: usize) -> usize {
    (old_bytes / 8 / WORD * WORD).max(LEAST_SIZE)
}

impl RememberedSet {
    pub fn new(old_capacity: usize) -> Option<RememberedSet> {
        Some(RememberedSet { memory: Mapping::new(size_for(old_capacity))?, arrays: Vec::new() })
    }

    pub fn has_overflowed(&self, context: &Context) -> bool {
        context.remembered == context.remembered_end
    }

    /// The addresses of the recorded fields. A field may be listed twice.
    pub fn slots(&self, context: &Context) -> &[usize] {
        let count = (context.remembered - self.memory.start()) / WORD;
        // SAFETY: the barrier wrote these words, and does not run during a collection.
        unsafe { std::slice::from_raw_parts(self.memory.start() as *const usize, count) }
    }

    /// Empties the set. The buffer is made large enough to record one store of each object in a
    /// full nursery, given that an object has at least one field.
    pub fn clear(&mut self, context: &mut Context, old_bytes: usize, nursery_bytes: usize) {
        let size = size_for(old_bytes).max((nursery_bytes / 2).next_multiple_of(WORD));
        self.arrays.clear();
        context.remembered = self.memory.start();
        context.remembered_end = self.memory.start() + size.min(self.memory.size());
    }
}
