//! The nursery, where new objects are allocated. Compiled code fills it downwards. Nothing scans it
//! from end to end, so bytes that were reserved but never written do no harm.

use super::POISON;
use super::copy::{OVERSHOOT, Region};
use crate::context::Context;
use crate::os::Mapping;

/// This many bytes at the top use small pages, so that a short program touches little memory.
const SMALL_PAGES: usize = 1 << 20;

/// A nursery that has shrunk keeps this much memory, since it may soon grow again.
const RETAINED: usize = 8 << 20;

pub struct Nursery {
    memory: Mapping,
    /// Where the cursor was when the nursery was opened.
    opened_at: usize,
    /// The lowest address that may have been touched.
    low_water: usize,
}

impl Nursery {
    /// Reserves a nursery, which has no room for allocation until [`Nursery::open`].
    pub fn new(capacity: usize, context: &mut Context) -> Option<Nursery> {
        let memory = Mapping::new(capacity + OVERSHOOT)?;
        memory.prefer_huge_pages(0..memory.size().saturating_sub(SMALL_PAGES));
        let top = memory.end() - OVERSHOOT;
        (context.young_start, context.young_size) = (memory.start(), memory.size());
        (context.cursor, context.limit) = (top, top);
        Some(Nursery { memory, opened_at: top, low_water: top })
    }

    pub fn region(&self) -> Region {
        Region { start: self.memory.start(), size: self.memory.size() }
    }

    pub fn used(&self, context: &Context) -> usize {
        self.opened_at - context.cursor
    }

    /// Forgets the objects, and makes the next allocation take its slow path.
    pub fn close(&mut self, context: &mut Context, stress: bool) {
        if stress {
            // SAFETY: these bytes are the nursery's, and what was live in them has moved.
            unsafe { (context.cursor as *mut u8).write_bytes(POISON, self.used(context)) };
        }
        self.low_water = self.low_water.min(context.cursor);
        self.opened_at = context.cursor;
        context.limit = context.cursor;
    }

    /// Makes room for `size` bytes, which is no more than the capacity.
    pub fn open(&mut self, context: &mut Context, size: usize, stress: bool) {
        let top = self.memory.end() - OVERSHOOT;
        // Under stress, allocation continues below the poisoned bytes, so that a stale pointer does
        // not find a new object.
        if !stress || top - context.cursor + size > SMALL_PAGES {
            context.cursor = top;
        }
        self.opened_at = context.cursor;
        context.limit = context.cursor - size;

        let kept = (2 * size).max(RETAINED);
        if top - self.low_water > 2 * kept {
            self.low_water = top - kept;
            self.memory.release(0..self.low_water - self.memory.start());
        }
    }
}
