//! One half of the old generation: objects end to end, in the order that they were copied.

use super::POISON;
use super::copy::{OVERSHOOT, Region};
use crate::os::{GRANULE, Mapping};

/// This many bytes at the start use small pages, and stay in memory when the space is cleared.
const RETAINED: usize = 2 << 20;

pub struct Space {
    memory: Mapping,
    /// The end of the last object.
    pub end: usize,
}

impl Space {
    pub fn new(capacity: usize) -> Option<Space> {
        let memory = Mapping::new(capacity + OVERSHOOT)?;
        memory.prefer_huge_pages(RETAINED..memory.size());
        Some(Space { end: memory.start(), memory })
    }

    pub fn region(&self) -> Region {
        Region { start: self.memory.start(), size: self.used() }
    }

    pub fn used(&self) -> usize {
        self.end - self.memory.start()
    }

    pub fn free(&self) -> usize {
        self.memory.end() - OVERSHOOT - self.end
    }

    /// Gives up `bytes` of the capacity, which is a multiple of [`GRANULE`] and is free.
    pub fn shorten(&mut self, bytes: usize) {
        self.memory.shorten(bytes);
    }

    pub fn clear(&mut self, stress: bool) {
        let used = self.used();
        if stress {
            // SAFETY: these bytes are the space's, and what was live in them has moved.
            unsafe { (self.memory.start() as *mut u8).write_bytes(POISON, used.min(RETAINED)) };
        }
        if used + GRANULE > RETAINED {
            self.memory.release(RETAINED..self.memory.size());
        }
        self.end = self.memory.start();
    }
}
