//! The numbers and layouts of Linux, with glibc or musl.

use std::ffi::{c_int, c_ulong};

use super::Registers;

/// What `cc` needs after a program's object file and the runtime's library.
pub const LINKER_ARGUMENTS: &[&str] = &[
    "-Wl,--gc-sections,--strip-debug,--as-needed,-z,noexecstack",
    "-static-libgcc",
    "-pthread",
    "-ldl",
    "-lm",
];

/// `MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE`
pub const MAP_FLAGS: c_int = 0x2 | 0x20 | 0x4000;
/// `MADV_DONTNEED`
pub const ADVISE_RELEASE: c_int = 4;
/// `MADV_HUGEPAGE`
pub const ADVISE_HUGE_PAGES: Option<c_int> = Some(14);
pub const RLIMIT_AS: c_int = 9;
pub const SC_PAGESIZE: c_int = 30;
pub const SC_PHYS_PAGES: c_int = 85;
pub const SIGBUS: c_int = 7;
pub const SS_DISABLE: c_int = 2;
/// `SA_SIGINFO | SA_ONSTACK`
pub const HANDLER_FLAGS: c_int = 0x4 | 0x0800_0000;
/// The offset of `si_addr` in `siginfo_t`, in words.
pub const FAULT_ADDRESS: usize = 2;

/// `nfds_t`
pub type PollCount = c_ulong;

/// `struct sigaction`
#[derive(Default)]
#[repr(C)]
pub struct Action {
    pub handler: usize,
    pub mask: [u64; 16],
    pub flags: c_int,
    pub restorer: usize,
}

/// `stack_t`
#[derive(Default)]
#[repr(C)]
pub struct SignalStack {
    pub start: usize,
    pub flags: c_int,
    pub size: usize,
}

/// # Safety
/// `context` is the `ucontext_t` of a signal that is being handled.
pub unsafe fn registers(context: *mut usize) -> Registers {
    if cfg!(target_arch = "x86_64") {
        Registers::at(context.wrapping_add(5), [10, 8, 16])
    } else {
        Registers::at(context.wrapping_add(23), [29, 0, 32])
    }
}
