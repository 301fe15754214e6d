//! What a compiled program needs while it runs: a heap, stacks, threads, unwinding, text and I/O.
//!
//! The JIT links this crate as usual. The build script also compiles it, with `--cfg standalone`,
//! into the static library for executables. The code generator shares three layouts with it:
//! [`object`], [`context`] and [`image`].

#![warn(clippy::undocumented_unsafe_blocks)]

pub mod context;
pub mod image;
pub mod object;
pub mod text;

mod allocator;
mod cpu;
mod cursors;
#[cfg(standalone)]
mod executable;
mod failure;
mod frames;
mod heap;
mod input;
mod os;
mod report;
mod run;
mod services;
mod session;
mod settings;
mod stack;
mod streams;
mod system;
mod threads;

pub use allocator::{Frugal, Watched};
pub use failure::{LONGEST_DESCRIPTION, MOST_STEPS_OF_TEXT};
pub use heap::Statistics;
pub use os::signal::is_ignored;
pub use os::{Capacity, LINKER_ARGUMENTS, probe_executable_memory};
pub use report::{Excerpt, RunError, RunFailure, Trace};
pub use services::Service;
pub use session::Session;
pub use settings::{Settings, StartError};
pub use streams::{standard_error, standard_input, standard_output};
pub use system::{clock, read_file};

/// This crate as a static library. It defines `main`, which runs the image named
/// [`image::SYMBOL`].
#[cfg(not(standalone))]
pub static LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/liblsubc_runtime.a"));
