//! When to collect: how large the nursery is, and when a collection is a major one.

use crate::Settings;

/// While few objects survive, the nursery stays in the second-level cache.
const SMALL_NURSERY: usize = 512 << 10;
/// While many do, it grows to give them time to die: this far, or further in a large heap.
const MEDIUM_NURSERY: usize = 8 << 20;
const LARGE_NURSERY: usize = 64 << 20;

/// The least growth of the old generation between major collections.
const LEAST_GROWTH: usize = 8 << 20;

/// Under stress, a stack that is no deeper is scanned at every allocation.
const SHALLOW_STACK: usize = 16 << 10;

pub struct Policy {
    settings: Settings,
    nursery: usize,
    /// What the last major collection found.
    live: usize,
    /// The size of the old generation that calls for the next.
    threshold: usize,
    minors_since_major: usize,
    majors: usize,
}

impl Policy {
    pub fn new(settings: Settings) -> Policy {
        Policy {
            settings,
            nursery: SMALL_NURSERY,
            live: 0,
            threshold: LEAST_GROWTH.min(settings.max_heap),
            minors_since_major: 0,
            majors: 0,
        }
    }

    pub fn largest_nursery(&self) -> usize {
        (self.settings.max_stack / 2).max(LARGE_NURSERY).min(self.settings.max_heap / 4)
    }

    /// Every collection scans the whole stack. Allocating in proportion to its depth between two
    /// of them keeps the total linear.
    pub fn nursery_size(&self, stack_depth: usize) -> usize {
        let size = if self.settings.stress {
            stack_depth.saturating_sub(SHALLOW_STACK) / 16
        } else {
            self.nursery.max(stack_depth / 2)
        };
        size.min(self.largest_nursery())
    }

    pub fn wants_major(&self, tenured: usize) -> bool {
        // Under stress they begin at every other collection, and thin out as they grow costly.
        let stress_interval = 1 + self.live / 256 + self.majors / 16;
        tenured > self.threshold
            || self.settings.stress && self.minors_since_major >= stress_interval
    }

    pub fn after_minor(&mut self, allocated: usize, survived: usize) {
        self.minors_since_major += 1;
        if survived > allocated / 32 {
            let most = (self.live / 4).clamp(MEDIUM_NURSERY, LARGE_NURSERY);
            self.nursery = (self.nursery * 2).min(most);
        } else if survived < allocated / 1024 {
            self.nursery = (self.nursery / 4 * 3).max(SMALL_NURSERY);
        }
    }

    pub fn after_major(&mut self, live: usize, stack_depth: usize) {
        self.live = live;
        self.threshold = (live + live.max(LEAST_GROWTH) + stack_depth).min(self.settings.max_heap);
        self.minors_since_major = 0;
        self.majors += 1;
    }
}
