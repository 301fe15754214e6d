//! When to collect: how large the nursery is, and when a collection is a major one.

use crate::Settings;

/// The nursery's size while few objects survive. It fits the second-level cache.
const SMALL_NURSERY: usize = 512 << 10;
/// While many objects survive, the nursery grows to give them time to die. It grows to this size,
/// or in a large heap up to [`LARGE_NURSERY`].
const MEDIUM_NURSERY: usize = 8 << 20;
const LARGE_NURSERY: usize = 64 << 20;

/// The least growth of the old generation between major collections.
const LEAST_GROWTH: usize = 8 << 20;

/// Under stress, every allocation collects as long as the stack is no deeper than this.
const SHALLOW_STACK: usize = 16 << 10;

pub struct Policy {
    settings: Settings,
    nursery: usize,
    /// The live bytes that the last major collection found.
    live: usize,
    /// The size of the old generation that triggers the next major collection.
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

    /// The size to open the nursery at. Every collection scans the whole stack, so the nursery
    /// grows with the stack's depth. That keeps the total work of a deep recursion linear.
    pub fn nursery_size(&self, stack_depth: usize) -> usize {
        let size = if self.settings.stress {
            stack_depth.saturating_sub(SHALLOW_STACK) / 16
        } else {
            self.nursery.max(stack_depth / 2)
        };
        size.min(self.largest_nursery())
    }

    pub fn wants_major(&self, tenured: usize) -> bool {
        // Under stress, every other collection is a major one at first. They get rarer as they grow
        // costly.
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
