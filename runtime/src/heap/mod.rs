//! A precise, generational, copying collector.
//!
//! Objects begin in the nursery. A minor collection moves its survivors to the end of the old
//! space, and a major one moves everything that is live to the spare space.
//!
//! A collection cannot fail half way: both spaces are reserved at the start, and the nursery is
//! never opened further than the old space could absorb.

mod copy;
mod large;
mod nursery;
mod policy;
mod remembered;
mod roots;
mod space;

pub use roots::Roots;

use copy::{Copier, Region};
use large::LargeObjects;
use nursery::Nursery;
use policy::Policy;
use remembered::RememberedSet;
use space::Space;

use crate::Settings;
use crate::context::Context;
use crate::object::{self, Header};
use crate::os::GRANULE;
use crate::threads::ThreadsToScan;

/// The most that compiled code asks for at once.
const LARGEST_REQUEST: usize = (object::MOST_FIELDS + 1) * object::WORD;

/// The system's allocator may map this much more than the block that it is asked for.
const ALLOCATOR_SLACK: usize = 128 << 10;

/// The byte that fills freed memory under stress. A word of these bytes is an address that no
/// processor accepts.
const POISON: u8 = 0xdb;

pub struct OutOfMemory;

/// A string or an array to be allocated.
#[derive(Clone, Copy)]
pub struct AllocationRequest {
    pub header: Header,
    pub bytes: usize,
    /// Whether a large object must start as zeros. A small object is never cleared.
    pub zeroed: bool,
}

impl AllocationRequest {
    /// The object with its header written, if it is small and fits without a collection.
    #[inline(always)]
    pub fn try_nursery(self, context: &mut Context) -> Option<usize> {
        if self.bytes >= large::THRESHOLD || self.bytes > context.cursor - context.limit {
            return None;
        }
        context.cursor -= self.bytes;
        // SAFETY: the cursor is at fresh bytes.
        unsafe { (context.cursor as *mut Header).write(self.header) };
        Some(context.cursor)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub bytes_allocated: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
}

pub struct Heap {
    nursery: Nursery,
    old: Space,
    spare: Space,
    large: LargeObjects,
    remembered: RememberedSet,
    policy: Policy,
    settings: Settings,
    statistics: Statistics,
}

impl Heap {
    pub fn new(settings: Settings, context: &mut Context) -> Option<Heap> {
        let capacity = settings.max_heap + LARGEST_REQUEST;
        let policy = Policy::new(settings);
        let mut heap = Heap {
            nursery: Nursery::new(policy.largest_nursery().max(LARGEST_REQUEST), context)?,
            old: Space::new(capacity)?,
            spare: Space::new(capacity)?,
            large: LargeObjects::default(),
            remembered: RememberedSet::new(capacity)?,
            policy,
            settings,
            statistics: Statistics::default(),
        };
        heap.remembered.clear(context, 0, 0);
        heap.reopen(context, 0, 0);
        Some(heap)
    }

    pub fn statistics(&self, context: &Context) -> Statistics {
        let bytes_allocated = self.statistics.bytes_allocated + self.nursery.used(context) as u64;
        Statistics { bytes_allocated, ..self.statistics }
    }

    /// The most bytes of live data.
    pub fn limit(&self) -> usize {
        self.settings.max_heap
    }

    /// Collects, and leaves the cursor at `bytes` fresh bytes.
    pub fn refill(
        &mut self,
        context: &mut Context,
        roots: &mut Roots,
        bytes: usize,
    ) -> Result<(), OutOfMemory> {
        self.collect(context, roots, bytes, false)?;
        self.reopen(context, roots.stack_depth(), bytes);
        context.cursor -= bytes;
        Ok(())
    }

    /// Allocates an object that [`AllocationRequest::try_nursery`] refused. Only the object's
    /// header is written.
    pub fn allocate(
        &mut self,
        context: &mut Context,
        roots: &mut Roots,
        request: AllocationRequest,
    ) -> Result<usize, OutOfMemory> {
        if request.bytes >= large::THRESHOLD {
            return self.allocate_large(context, roots, request);
        }
        self.refill(context, roots, request.bytes)?;
        // SAFETY: the cursor is at fresh bytes.
        unsafe { (context.cursor as *mut Header).write(request.header) };
        Ok(context.cursor)
    }

    fn allocate_large(
        &mut self,
        context: &mut Context,
        roots: &mut Roots,
        request: AllocationRequest,
    ) -> Result<usize, OutOfMemory> {
        let bytes = request.bytes;
        let mut object = None;
        if !self.settings.stress && !self.policy.wants_major(self.tenured() + bytes) {
            object = self.large.allocate(request);
        }
        if object.is_none() {
            self.collect(context, roots, bytes, !self.settings.stress)?;
            object = self.large.allocate(request).or_else(|| {
                self.release_reservation(bytes)?;
                self.large.allocate(request)
            });
            self.reopen(context, roots.stack_depth(), 0);
        }
        self.statistics.bytes_allocated += object.map_or(0, |_| bytes as u64);
        object.ok_or(OutOfMemory)
    }

    /// Shortens both spaces for good, so that the system can grant a large object of `bytes`.
    ///
    /// Under a limit on reservations, the spaces may hold nearly all that the process can map,
    /// though they are almost empty. The nursery must be closed, as the old space will absorb less.
    fn release_reservation(&mut self, bytes: usize) -> Option<()> {
        let from_each = (bytes / 2 + ALLOCATOR_SLACK).next_multiple_of(GRANULE);
        (self.old.free() >= from_each + LARGEST_REQUEST).then(|| {
            self.old.shorten(from_each);
            self.spare.shorten(from_each);
        })
    }

    /// Takes the place of the write barrier for an array that was filled with `pointers`.
    ///
    /// # Safety
    /// `array` is an array that this heap has just allocated.
    pub unsafe fn note_filled(&mut self, array: usize, pointers: &[usize]) {
        let young = self.nursery.region();
        if !young.contains(array) && pointers.iter().any(|&pointer| young.contains(pointer)) {
            self.remembered.arrays.push(array);
        }
    }

    /// The bytes outside the nursery, live or not.
    fn tenured(&self) -> usize {
        self.old.used() + self.large.bytes()
    }

    /// Whether `request` more bytes fit. The test of the old space matters only after
    /// [`Heap::release_reservation`].
    fn has_room_for(&self, request: usize) -> bool {
        self.tenured() + request <= self.settings.max_heap && self.old.free() >= LARGEST_REQUEST
    }

    /// Empties and closes the nursery, and tells whether the limit leaves room for `request` bytes.
    fn collect(
        &mut self,
        context: &mut Context,
        roots: &mut Roots,
        request: usize,
        force_major: bool,
    ) -> Result<(), OutOfMemory> {
        let allocated = self.nursery.used(context);
        self.statistics.bytes_allocated += allocated as u64;
        if force_major
            || self.remembered.has_overflowed(context)
            || self.policy.wants_major(self.tenured() + request)
        {
            self.major(roots);
        } else {
            self.minor(context, roots, allocated);
            if !self.has_room_for(request) {
                self.major(roots);
            }
        }
        context.globals_changed = 0;
        self.remembered.clear(context, self.tenured(), self.policy.nursery_size(0));
        self.nursery.close(context, self.settings.stress);
        if self.has_room_for(request) { Ok(()) } else { Err(OutOfMemory) }
    }

    fn minor(&mut self, context: &Context, roots: &mut Roots, allocated: usize) {
        let before = self.old.used();
        let mut copier = Copier::<false>::new(self.nursery.region(), Region::NONE, &mut self.old);
        // SAFETY: these are all the pointers into the nursery from outside it.
        unsafe {
            roots.each(context.globals_changed != 0, ThreadsToScan::Recent, |slot| {
                copier.forward(slot)
            });
            self.remembered.slots(context).iter().for_each(|&slot| copier.forward(slot));
            self.remembered
                .arrays
                .iter()
                .for_each(|&array| copier.scan(array, object::header(array)));
            copier.finish(roots.weak);
        }
        self.statistics.minor_collections += 1;
        self.policy.after_minor(allocated, self.old.used() - before);
    }

    fn major(&mut self, roots: &mut Roots) {
        let mut copier =
            Copier::<true>::new(self.nursery.region(), self.old.region(), &mut self.spare);
        // SAFETY: these are all the roots.
        unsafe {
            roots.each(true, ThreadsToScan::All, |slot| copier.forward(slot));
            copier.finish(roots.weak);
        }
        std::mem::swap(&mut self.old, &mut self.spare);
        self.spare.clear(self.settings.stress);
        self.large.sweep(self.settings.stress);
        self.statistics.major_collections += 1;
        self.policy.after_major(self.tenured(), roots.stack_depth());
    }

    /// Opens the nursery for at least `request` bytes.
    fn reopen(&mut self, context: &mut Context, stack_depth: usize, request: usize) {
        let size = self.policy.nursery_size(stack_depth).min(self.old.free()).max(request);
        self.nursery.open(context, size, self.settings.stress);
    }
}
