//! The moves between the host's stack and the program's, which Rust cannot express.
//!
//! Each processor has the same five routines:
//!
//! - `enter` saves the host's registers, pins the context, and calls an entry on the other stack.
//! - `escape` returns from `enter`, from any depth of either stack.
//! - `gateway` calls a service on the host's stack, so no overflow strikes inside the runtime.
//! - `refill` does the same for the collector, and preserves every register.
//! - `resume` continues at a handler in a frame of the program.

use std::mem::offset_of;

use crate::context::Context;

#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
mod host;

pub use host::{enter, escape, gateway, refill, resume};

const SYSTEM_STACK: usize = offset_of!(Context, system_stack);
const LAST_FRAME: usize = offset_of!(Context, last_frame);
const RUN: usize = offset_of!(Context, run);
