//! Cheney's algorithm: the objects that were copied but not yet scanned are the work list.

use std::ptr;

use super::large;
use super::space::Space;
use crate::object::{Header, WORD, field_offset};

/// A small object is copied as this many bytes, whatever its size, which takes no loop. Every
/// space leaves that much room past its last object.
pub const OVERSHOOT: usize = 4 * WORD;

#[derive(Clone, Copy)]
pub struct Region {
    pub start: usize,
    pub size: usize,
}

impl Region {
    pub const NONE: Region = Region { start: 0, size: 0 };

    fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size
    }
}

/// Moves what is reachable in `young`, and in a `MAJOR` collection in `old`, to a space.
pub struct Copier<'a, const MAJOR: bool> {
    young: Region,
    old: Region,
    destination: &'a mut Space,
    /// The end of the copies. The space learns of it in [`Copier::finish`].
    end: usize,
}

impl<'a, const MAJOR: bool> Copier<'a, MAJOR> {
    pub fn new(young: Region, old: Region, destination: &'a mut Space) -> Self {
        Copier { young, old, end: destination.end, destination }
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
            if self.young.contains(object) || MAJOR && self.old.contains(object) {
                *slot = self.copy(object);
            } else if MAJOR && object != 0 && (*(object as *const Header)).is_large() {
                large::mark(object);
            }
        }
    }

    /// # Safety
    /// `object` is in one of the two regions.
    #[inline(always)]
    unsafe fn copy(&mut self, object: usize) -> usize {
        // SAFETY: the header gives the size, and both spaces allow for the overshoot.
        unsafe {
            let header = *(object as *const Header);
            if let Some(copy) = header.new_address() {
                return copy;
            }
            let (copy, bytes) = (self.end, header.bytes());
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

    /// Copies everything that the copies so far can reach.
    ///
    /// # Safety
    /// Every root has been forwarded.
    pub unsafe fn finish(mut self) {
        let mut object = self.destination.end;
        while object < self.end {
            // SAFETY: the copies lie end to end, and the header counts the pointers of each.
            unsafe {
                let header = *(object as *const Header);
                for index in 0..header.pointers() {
                    self.forward(object + field_offset(index));
                }
                object += header.bytes();
            }
        }
        self.destination.end = self.end;
    }
}
