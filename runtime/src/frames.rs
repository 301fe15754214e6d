//! Walks the stack of a program, by frame pointers.
//!
//! A frame pointer addresses two words: the caller's frame pointer, then the return address. The
//! first frame of a thread has zero for its caller's.

use std::ops::Range;

use crate::image::{Call, Function, Image};
use crate::object::WORD;

const CACHE_SIZE: usize = 256;

/// A function that is waiting for a call to return.
#[derive(Clone, Copy)]
pub struct Frame {
    pub pointer: usize,
    pub site: CallSite,
}

#[derive(Clone, Copy)]
pub struct CallSite {
    /// The address of the function that makes the call.
    pub function: usize,
    pub call: &'static Call,
}

/// Finds calls by their return addresses. Its index is built at the first use, which most short
/// programs never reach.
pub struct Frames {
    image: Image,
    by_address: Vec<&'static Function>,
    /// A direct-mapped cache of lookups, since a deep stack repeats a few return addresses.
    cache: Vec<Option<(usize, CallSite)>>,
}

impl Frames {
    pub fn new(image: Image) -> Frames {
        Frames { image, by_address: Vec::new(), cache: Vec::new() }
    }

    /// The callers of the frame at `callee`, innermost first.
    ///
    /// # Safety
    /// `callee` is a frame pointer in the stack of a program that is not running.
    pub unsafe fn callers(&mut self, callee: usize) -> impl Iterator<Item = Frame> {
        // SAFETY: by the caller's promise.
        unsafe { self.walk(callee, 0) }
    }

    /// # Safety
    /// As for [`Frames::callers`], but the frames are `shift` bytes from their own addresses.
    unsafe fn walk(&mut self, mut callee: usize, shift: usize) -> impl Iterator<Item = Frame> {
        self.prepare();
        std::iter::from_fn(move || {
            let link = callee.wrapping_add(shift) as *const [usize; 2];
            // SAFETY: every frame in the chain begins with these two words.
            let [pointer, return_address] = unsafe { *link };
            if pointer == 0 {
                return None;
            }
            callee = pointer;
            let site = self.find(return_address).expect("every call is in the image");
            Some(Frame { pointer, site })
        })
    }

    /// Visits the address of each pointer that the callers hold.
    ///
    /// # Safety
    /// As for [`Frames::walk`].
    pub unsafe fn each_root(&mut self, callee: usize, shift: usize, mut visit: impl FnMut(usize)) {
        let image = self.image;
        // SAFETY: by the caller's promise.
        for frame in unsafe { self.walk(callee, shift) } {
            for roots in image.roots(frame.site.call) {
                let first = frame.pointer.wrapping_add(shift) - roots.depth as usize;
                (0..roots.count as usize).for_each(|index| visit(first + index * WORD));
            }
        }
    }

    /// The calls on a stack that overflowed with `callee` in the frame pointer, innermost first.
    /// A prologue that makes room for the arguments of a tail call moves its frame, and may have
    /// been stopped half way. So this trusts no link, and searches for the first whole frame.
    ///
    /// # Safety
    /// All of `stack` can be read.
    pub unsafe fn sites_after_overflow(
        &mut self,
        callee: usize,
        stack: Range<usize>,
    ) -> impl Iterator<Item = CallSite> {
        self.prepare();
        let mut callee = callee.max(stack.start);
        std::iter::from_fn(move || {
            while callee + 2 * WORD <= stack.end {
                // SAFETY: both words are within the stack.
                let [caller, return_address] = unsafe { *(callee as *const [usize; 2]) };
                let linked = callee < caller && caller < stack.end && caller.is_multiple_of(WORD);
                if let Some(site) = self.find(return_address).filter(|_| linked) {
                    callee = caller;
                    return Some(site);
                }
                callee += WORD;
            }
            None
        })
    }

    fn prepare(&mut self) {
        if self.cache.is_empty() {
            self.cache.resize(CACHE_SIZE, None);
            self.by_address.extend(self.image.functions);
            self.by_address.sort_unstable_by_key(|function| function.address);
        }
    }

    #[inline]
    fn find(&mut self, return_address: usize) -> Option<CallSite> {
        let line = (return_address >> 2) % CACHE_SIZE;
        match self.cache[line] {
            Some((address, site)) if address == return_address => Some(site),
            _ => {
                let site = self.search(return_address)?;
                self.cache[line] = Some((return_address, site));
                Some(site)
            }
        }
    }

    #[cold]
    fn search(&self, return_address: usize) -> Option<CallSite> {
        let after = self.by_address.partition_point(|function| function.address < return_address);
        let function = self.by_address[after.checked_sub(1)?];
        let offset = u32::try_from(return_address - function.address).ok()?;
        let calls = self.image.calls(function);
        let index = calls.binary_search_by_key(&offset, |call| call.return_offset).ok()?;
        Some(CallSite { function: function.address, call: &calls[index] })
    }
}
