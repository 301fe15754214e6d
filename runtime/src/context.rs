//! The block of memory that the pinned register points to while compiled code runs.
//!
//! Compiled code reaches all of the runtime through it, so it refers to no symbol of the runtime,
//! and is the same in the JIT and in an executable.

use crate::Service;
use crate::object::WORD;

/// The most pointers that compiled code may hold in registers when it calls [`Context::refill`].
pub const SAVED_POINTERS: usize = 24;

/// The most values that the message of a failed check shows.
pub const MOST_DETAILS: usize = 3;

/// The state that compiled code shares with the runtime. The program's globals follow it in memory,
/// the pointers first.
#[derive(Default)]
#[repr(C)]
pub struct Context {
    /// The allocation cursor, which is the address of the newest object. Allocation moves it down,
    /// as far as `limit`.
    pub cursor: usize,
    pub limit: usize,

    /// An object is young if its address, less `young_start`, is below `young_size`.
    pub young_start: usize,
    pub young_size: usize,
    /// The next free entry of the remembered set, where the write barrier records an old field that
    /// points to a young object. The barrier records nothing once this has reached
    /// `remembered_end`.
    pub remembered: usize,
    pub remembered_end: usize,
    /// Not zero if a global pointer was set since the last collection.
    pub globals_changed: usize,

    /// Code that switches to the system stack, and calls its first argument, one of `services`,
    /// with the other arguments.
    pub trampoline: usize,
    pub services: Services,

    /// Code that collects, and leaves `cursor` at `request` fresh bytes. It preserves all
    /// registers.
    pub refill: usize,
    pub request: usize,
    /// The first `saved_count` of `saved` are roots during `refill`.
    pub saved_count: usize,
    pub saved: [usize; SAVED_POINTERS],

    /// The values at fault in a failed check, such as an index and a length. If they were arguments
    /// of [`Service::Raise`], they would be moved to particular registers before every check.
    pub details: [u64; MOST_DETAILS],
    /// Code that runs other threads until this one is woken. It is called as a C function.
    pub suspend: usize,

    /// The stack pointer with which the system stack was left. Services run below it.
    pub(crate) system_stack: usize,
    /// The frame pointer with which the program's stack was left.
    pub(crate) last_frame: usize,
    /// The address of the current [`crate::run::Run`].
    pub(crate) run: usize,
}

/// The address of each service, by its number.
#[repr(transparent)]
pub struct Services(pub [usize; Service::COUNT]);

impl Default for Services {
    fn default() -> Services {
        Services(Service::addresses())
    }
}

/// The offset of a global from the start of the context.
pub fn global_offset(index: usize) -> usize {
    size_of::<Context>() + index * WORD
}
