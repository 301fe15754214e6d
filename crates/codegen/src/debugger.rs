//! Tells a debugger the names of the JIT's functions, through GDB's JIT interface: a list of
//! object files in this process's memory, and a function at which the debugger stops to read it.

use std::hint::black_box;
use std::ptr::null_mut;
use std::sync::Mutex;

/// `struct jit_code_entry`
#[repr(C)]
struct Entry {
    next: *mut Entry,
    previous: *mut Entry,
    file: *const u8,
    size: u64,
}

/// `struct jit_descriptor`
#[repr(C)]
struct Descriptor {
    version: u32,
    action: Action,
    subject: *mut Entry,
    first: *mut Entry,
}

#[repr(u32)]
enum Action {
    None,
    Register,
    Unregister,
}

// SAFETY: the name is reserved for this interface, and nothing else in the process defines it.
#[unsafe(export_name = "__jit_debug_descriptor")]
static mut DESCRIPTOR: Descriptor =
    Descriptor { version: 1, action: Action::None, subject: null_mut(), first: null_mut() };

/// Guards the descriptor and every entry.
static LOCK: Mutex<()> = Mutex::new(());

// SAFETY: as for the descriptor.
#[unsafe(export_name = "__jit_debug_register_code")]
#[inline(never)]
extern "C" fn breakpoint() {
    // Only the debugger reads the descriptor, so the writes to it would otherwise look dead.
    black_box(&raw const DESCRIPTOR);
}

/// Keeps an object file in the debugger's list until it is dropped.
pub struct Registration {
    entry: *mut Entry,
    _file: Vec<u8>,
}

impl Registration {
    pub fn new(file: Vec<u8>) -> Registration {
        let _guard = LOCK.lock();
        let size = file.len() as u64;
        // SAFETY: the lock is held, and each entry in the list belongs to a live registration.
        unsafe {
            let next = DESCRIPTOR.first;
            let entry = Entry { next, previous: null_mut(), file: file.as_ptr(), size };
            let entry = Box::into_raw(Box::new(entry));
            if let Some(next) = next.as_mut() {
                next.previous = entry;
            }
            DESCRIPTOR.first = entry;
            announce(Action::Register, entry);
            Registration { entry, _file: file }
        }
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        let _guard = LOCK.lock();
        // SAFETY: the lock is held, and the entry came from a box and is in the list until now.
        unsafe {
            let Entry { next, previous, .. } = *self.entry;
            match previous.as_mut() {
                Some(previous) => previous.next = next,
                None => DESCRIPTOR.first = next,
            }
            if let Some(next) = next.as_mut() {
                next.previous = previous;
            }
            announce(Action::Unregister, self.entry);
            drop(Box::from_raw(self.entry));
        }
    }
}

/// # Safety
/// [`LOCK`] is held.
unsafe fn announce(action: Action, subject: *mut Entry) {
    // SAFETY: by the caller's promise.
    unsafe {
        (DESCRIPTOR.action, DESCRIPTOR.subject) = (action, subject);
        breakpoint();
        (DESCRIPTOR.action, DESCRIPTOR.subject) = (Action::None, null_mut());
    }
}
