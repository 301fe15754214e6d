//! Address space that costs no memory until it is touched.

use std::ffi::c_int;
use std::io;
use std::ops::Range;

use super::host;

/// A multiple of the page size of every supported system.
pub const GRANULE: usize = 64 << 10;

const PROT_NONE: c_int = 0;
const PROT_READ_WRITE: c_int = 1 | 2;
const PROT_READ_EXECUTE: c_int = 1 | 4;
const MAP_FAILED: usize = usize::MAX;

unsafe extern "C" {
    fn mmap(at: usize, size: usize, access: c_int, flags: c_int, file: c_int, offset: i64)
    -> usize;
    fn munmap(start: usize, size: usize) -> c_int;
    fn mprotect(start: usize, size: usize, access: c_int) -> c_int;
    fn madvise(start: usize, size: usize, advice: c_int) -> c_int;
}

/// Zeroed memory, which is reached only through addresses and never through references.
pub struct Mapping {
    start: usize,
    size: usize,
}

impl Mapping {
    pub fn new(size: usize) -> Option<Mapping> {
        let size = size.checked_next_multiple_of(GRANULE)?;
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe { mmap(0, size, PROT_READ_WRITE, host::MAP_FLAGS, -1, 0) };
        (start != MAP_FAILED).then(|| Mapping { start, size })
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn end(&self) -> usize {
        self.start + self.size
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Unmaps the last `bytes`, which is a multiple of [`GRANULE`] and less than the size.
    pub fn shorten(&mut self, bytes: usize) {
        // SAFETY: the pages are this mapping's own, and it no longer counts them as such.
        if unsafe { munmap(self.end() - bytes, bytes) } == 0 {
            self.size -= bytes;
        }
    }

    /// Makes any access to the first [`GRANULE`] fault.
    pub fn guard_start(&self) -> Option<()> {
        // SAFETY: the pages are this mapping's own.
        (unsafe { mprotect(self.start, GRANULE, PROT_NONE) } == 0).then_some(())
    }

    /// Gives the memory at these offsets back to the system. It stays usable, with any contents.
    pub fn release(&self, offsets: Range<usize>) {
        // SAFETY: the pages are this mapping's own, and their contents are given up.
        unsafe { advise(self.addresses(offsets), host::ADVISE_RELEASE) };
    }

    pub fn prefer_huge_pages(&self, offsets: Range<usize>) {
        prefer_huge_pages(self.addresses(offsets));
    }

    fn addresses(&self, offsets: Range<usize>) -> Range<usize> {
        self.start + offsets.start..self.start + offsets.end.min(self.size)
    }
}

/// Tries to make writable memory executable, as a JIT does. A hardened host refuses, for example
/// under SELinux or systemd's `MemoryDenyWriteExecute`.
pub fn probe_executable_memory() -> io::Result<()> {
    let memory = Mapping::new(GRANULE).ok_or(io::ErrorKind::OutOfMemory)?;
    // SAFETY: the pages are this mapping's own, and nothing uses them.
    match unsafe { mprotect(memory.start, memory.size, PROT_READ_EXECUTE) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Asks for fewer page faults at these addresses, at the price of touching more memory in each.
pub fn prefer_huge_pages(addresses: Range<usize>) {
    if let Some(advice) = host::ADVISE_HUGE_PAGES {
        // SAFETY: this advice changes the contents of no page.
        unsafe { advise(addresses, advice) };
    }
}

/// # Safety
/// Following the advice harms nothing at these addresses. Advice that is refused does no harm.
unsafe fn advise(addresses: Range<usize>, advice: c_int) {
    let start = addresses.start.next_multiple_of(GRANULE);
    let end = addresses.end / GRANULE * GRANULE;
    if start < end {
        // SAFETY: by the caller's promise.
        unsafe { madvise(start, end - start, advice) };
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the pages are this mapping's own.
        unsafe { munmap(self.start, self.size) };
    }
}
