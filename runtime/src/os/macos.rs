//! The numbers and layouts of macOS. They are untested.

use std::ffi::{c_int, c_uint};

use super::Registers;

/// What `cc` needs after a program's object file and the runtime's library.
pub const LINKER_ARGUMENTS: &[&str] = &["-Wl,-dead_strip,-S"];

/// `MAP_PRIVATE | MAP_ANON | MAP_NORESERVE`
pub const MAP_FLAGS: c_int = 0x2 | 0x1000 | 0x40;
/// `MADV_FREE`
pub const ADVISE_RELEASE: c_int = 5;
pub const ADVISE_HUGE_PAGES: Option<c_int> = None;
pub const RLIMIT_AS: c_int = 5;
pub const SC_PAGESIZE: c_int = 29;
pub const SC_PHYS_PAGES: c_int = 200;
pub const SIGBUS: c_int = 10;
pub const SS_DISABLE: c_int = 4;
/// `SA_SIGINFO | SA_ONSTACK`
pub const HANDLER_FLAGS: c_int = 0x40 | 0x1;
/// The offset of `si_addr` in `siginfo_t`, in words.
pub const FAULT_ADDRESS: usize = 3;

/// `nfds_t`
pub type PollCount = c_uint;

/// `struct sigaction`
#[derive(Default)]
#[repr(C)]
pub struct Action {
    pub handler: usize,
    pub mask: u32,
    pub flags: c_int,
}

/// `stack_t`
#[derive(Default)]
#[repr(C)]
pub struct SignalStack {
    pub start: usize,
    pub size: usize,
    pub flags: c_int,
}

/// # Safety
/// `context` is the `ucontext_t` of a signal that is being handled.
pub unsafe fn registers(context: *mut usize) -> Registers {
    // SAFETY: the seventh word is `uc_mcontext`, where two words of exception state come first.
    let words = unsafe { (*context.add(6) as *mut usize).add(2) };
    if cfg!(target_arch = "x86_64") {
        Registers::at(words, [6, 4, 16])
    } else {
        Registers::at(words, [29, 0, 32])
    }
}
