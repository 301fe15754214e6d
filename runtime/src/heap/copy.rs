//! Cheney's algorithm: the objects that were copied but not yet scanned are the work list.

use std::ptr;

use super::large::{self, Marked};
use super::space::Space;
use crate::object::{self, Header, WORD};

/// A small object is always copied as this many bytes, whatever its size, which takes no loop.
/// Every space leaves that much room past its last object.
pub const OVERSHOOT: usize = 4 * WORD;

#[derive(Clone, Copy)]
pub struct Region {
    pub start: usize,
    pub size: usize,
}

impl Region {
    pub const NONE: Region = Region { start: 0, size: 0 };

    pub fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size
    }
}

/// Copies the reachable objects of `young` to the destination. A `MAJOR` collection also copies
/// those of `old`.
pub struct Copier<'a, const MAJOR: bool> {
    young: Region,
    old: Region,
    destination: &'a mut Space,
    /// The end of the copies so far. [`Copier::finish`] stores it in the destination.
    end: usize,
    marked: Marked,
}

impl<'a, const MAJOR: bool> Copier<'a, MAJOR> {
    pub fn new(young: Region, old: Region, destination: &'a mut Space) -> Self {
        Copier { young, old, end: destination.end, destination, marked: Marked::default() }
    }

    /// Makes the pointer at `slot` point to the copy of its object.
    ///
    /// # Safety
    /// `slot` holds null or the address of an object, and the destination has room for all that
    /// is in the two regions.
    #[inline(always)]
    pub unsafe fn forward(&mut self, slot: usize) {
        let slot = slot as *mut usize;
        // SAFETY: by the caller's promise. Static objects have headers too.
        unsafe {
            let object = *slot;
            if self.moves(object) {
                *slot = self.copy(object);
            } else if MAJOR && object != 0 && object::header(object).is_large() {
                self.marked.mark(object);
            }
        }
    }

    #[inline(always)]
    fn moves(&self, object: usize) -> bool {
        self.young.contains(object) || MAJOR && self.old.contains(object)
    }

    /// # Safety
    /// `object` is in one of the two regions.
    #[inline(always)]
    unsafe fn copy(&mut self, object: usize) -> usize {
        // SAFETY: the header gives the size, and both spaces allow for the overshoot.
        unsafe {
            let header = object::header(object);
            if let Some(copy) = header.new_address() {
                return copy;
            }
            let (copy, bytes) = (self.end, object::size(object, header));
            if bytes <= OVERSHOOT {
                ptr::copy_nonoverlapping(object as *const u8, copy as *mut u8, OVERSHOOT);
            } else {
                ptr::copy_nonoverlapping(object as *const u8, copy as *mut u8, bytes);
            }
            self.end += bytes;
            *(object as *mut Header) = Header::moved(copy);
            copy
        }
    }

    /// Forwards the pointers in an object.
    ///
    /// # Safety
    /// `object` is a copy or a large object, and has this header.
    #[inline(always)]
    pub unsafe fn scan(&mut self, object: usize, header: Header) {
        // SAFETY: by the caller's promise, these are the places of its pointers.
        unsafe { object::each_pointer(object, header, |slot| self.forward(slot)) };
    }

    /// Copies or marks everything that is reachable, then updates the weak pointers.
    ///
    /// # Safety
    /// Every root has been forwarded, and each weak pointer is null or the address of an object.
    pub unsafe fn finish(mut self, weak: &mut [usize]) {
        let mut object = self.destination.end;
        // SAFETY: the copies lie end to end, and what was marked is large.
        unsafe {
            loop {
                while object < self.end {
                    let header = object::header(object);
                    self.scan(object, header);
                    object += object::size(object, header);
                }
                let Some(large) = self.marked.pop() else { break };
                self.scan(large, object::header(large));
            }
            weak.iter_mut().for_each(|pointer| *pointer = self.survivor(*pointer).unwrap_or(0));
        }
        self.destination.end = self.end;
    }

    /// Where an object is now, unless it is dead.
    ///
    /// # Safety
    /// `object` is null or was an object when the collection began.
    unsafe fn survivor(&self, object: usize) -> Option<usize> {
        // SAFETY: nothing has been freed yet.
        unsafe {
            if self.moves(object) {
                return object::header(object).new_address();
            }
            let swept = MAJOR && object != 0 && object::header(object).is_large();
            (!swept || large::is_marked(object)).then_some(object)
        }
    }
}
