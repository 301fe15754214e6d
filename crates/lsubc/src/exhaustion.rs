//! Ends `lsubc` with a clear message when the system refuses it memory.

use std::io::Write;
use std::process;
use std::sync::atomic::{AtomicBool, Ordering};

use lsubc_runtime::{Frugal, Watched, standard_error};
use mimalloc::MiMalloc;

use crate::outcome::Status;

/// The compiler makes many small objects, on which the C library's allocator is slow.
#[global_allocator]
static ALLOCATOR: Watched<Frugal<MiMalloc>> = Watched { allocator: Frugal(MiMalloc), on_refusal };

static IS_PROGRAM_RUNNING: AtomicBool = AtomicBool::new(false);

/// From now on, an allocation that the system refuses does not end the process. The user's program
/// fails instead, and its report gives the place in the source.
pub fn let_program_handle_failed_allocations() {
    IS_PROGRAM_RUNNING.store(true, Ordering::Relaxed);
}

extern "C" fn on_refusal() {
    if !IS_PROGRAM_RUNNING.load(Ordering::Relaxed) {
        exit_out_of_memory();
    }
}

/// Whether a panic says that the system refused a new stack segment. `stacker` reports that in no
/// other way.
pub fn is_refusal_of_stack(panic: &str) -> bool {
    panic.contains("failed to allocate stack")
}

pub fn exit_out_of_memory() -> ! {
    let _ =
        standard_error().write_all(b"error: there is not enough memory to compile this program\n");
    process::exit(Status::UsageOrIo.code().into())
}
