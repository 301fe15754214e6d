//! Ends `lsubc` with a clear message when the system refuses it memory.

use std::io::{self, Write};
use std::process;
use std::sync::atomic::{AtomicBool, Ordering};

use lsubc_runtime::Watched;
use mimalloc::MiMalloc;

use crate::outcome::Status;

/// The compiler makes many small objects, on which the C library's allocator is slow.
#[global_allocator]
static ALLOCATOR: Watched<MiMalloc> = Watched { allocator: MiMalloc, on_refusal };

static IS_RUNNING: AtomicBool = AtomicBool::new(false);

/// From now on a refusal is left to the user's program, which fails with its place.
pub fn leave_to_program() {
    IS_RUNNING.store(true, Ordering::Relaxed);
}

extern "C" fn on_refusal() {
    if !IS_RUNNING.load(Ordering::Relaxed) {
        give_up();
    }
}

/// `stacker` has no way to say so but a panic.
pub fn is_refusal_of_stack(panic: &str) -> bool {
    panic.contains("failed to allocate stack")
}

pub fn give_up() -> ! {
    let _ = io::stderr().write_all(b"error: there is not enough memory to compile this program\n");
    process::exit(Status::Trouble as i32)
}
