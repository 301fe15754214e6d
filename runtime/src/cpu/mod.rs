//! The moves between the system stack and the program's, which Rust cannot express.
//!
//! Each processor has the same routines:
//!
//! - `enter` saves the host's registers, pins the context, and calls an entry on the other stack.
//! - `escape` returns from `enter`, from any depth of either stack.
//! - `trampoline` calls a service on the system stack, so no overflow strikes inside the runtime.
//! - `refill` does the same for the collector, and preserves every register.
//! - `resume` continues at a handler in a frame of the program.
//! - `suspend` leaves a thread's registers below a frame of its own, and asks for the next thread.
//! - `proceed` returns from the `suspend` of that thread.
//! - `begin` is where a new thread seems to have called `suspend`. It calls the thread's function.

use std::mem::offset_of;

use crate::context::Context;

#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
mod host;

pub use host::{SAVED_REGISTERS, enter, escape, refill, resume, suspend, trampoline};

const SYSTEM_STACK: usize = offset_of!(Context, system_stack);
const LAST_FRAME: usize = offset_of!(Context, last_frame);
const RUN: usize = offset_of!(Context, run);

/// Lays out what `suspend` would have left for a thread that is about to call `function` with
/// `argument`, and gives its frame pointer.
///
/// # Safety
/// `top` is the aligned end of a stack that is not in use.
pub unsafe fn first_frame(top: usize, function: usize, argument: usize) -> usize {
    // SAFETY: a stack has room for these few words.
    unsafe {
        let frame = (top as *mut usize).sub(2);
        frame.cast::<[usize; 2]>().write([0, host::begin as *const () as usize]);
        frame.sub(SAVED_REGISTERS).cast::<[usize; 2]>().write([function, argument]);
        frame as usize
    }
}
