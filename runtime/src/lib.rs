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
mod frames;
mod heap;
mod input;
mod os;
mod output;
mod run;
mod services;
mod session;
mod settings;
mod stack;
mod threads;

pub use allocator::Watched;
pub use heap::Statistics;
pub use os::LINKER_ARGUMENTS;
pub use os::signal::is_ignored;
pub use output::standard_output;
pub use run::{RunError, RunFailure};
pub use services::Service;
pub use session::Session;
pub use settings::{Settings, StartError};

/// This crate as a static library. It defines `main`, which runs the image named
/// [`image::SYMBOL`].
#[cfg(not(standalone))]
pub static LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/liblsubc_runtime.a"));
