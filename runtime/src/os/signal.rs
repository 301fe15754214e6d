//! Catches memory faults, on a stack of their own.

use std::cell::Cell;
use std::ffi::c_int;
use std::ptr;
use std::sync::OnceLock;

use super::host::{self, Action, SignalStack};
use super::{GRANULE, Mapping, Registers};

const SIG_IGN: usize = 1;
const SIGSEGV: c_int = 11;
const FAULTS: [c_int; 2] = [SIGSEGV, host::SIGBUS];

unsafe extern "C" {
    fn sigaction(signal: c_int, new: *const Action, old: *mut Action) -> c_int;
    fn sigaltstack(new: *const SignalStack, old: *mut SignalStack) -> c_int;
}

/// Given the address that faulted, repairs the registers and returns true, or declines.
pub type Recover = fn(usize, Registers) -> bool;

struct Installed {
    recover: Recover,
    previous: [Action; FAULTS.len()],
}

static INSTALLED: OnceLock<Installed> = OnceLock::new();

thread_local! {
    static HAS_SIGNAL_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Sends this thread's faults to `recover`, which must be the same in every call.
pub fn catch_faults(recover: Recover) {
    INSTALLED.get_or_init(|| Installed { recover, previous: FAULTS.map(install) });
    if !HAS_SIGNAL_STACK.get() {
        HAS_SIGNAL_STACK.set(provide_signal_stack().is_some());
    }
}

fn install(signal: c_int) -> Action {
    let handler = on_fault as *const () as usize;
    let action = Action { handler, flags: host::HANDLER_FLAGS, ..Action::default() };
    let mut previous = Action::default();
    // SAFETY: both structures have the system's layout, and the handler has the type for its flags.
    unsafe { sigaction(signal, &action, &mut previous) };
    previous
}

/// Gives this thread a stack for signal handlers, unless it has one. The threads of a Rust program
/// have one already, but the thread of a built executable does not.
fn provide_signal_stack() -> Option<()> {
    let mut current = SignalStack::default();
    // SAFETY: this only reads the setting, into a structure of the system's layout.
    unsafe { sigaltstack(ptr::null(), &mut current) };
    if current.flags & host::SS_DISABLE != 0 {
        let memory = std::mem::ManuallyDrop::new(Mapping::new(2 * GRANULE)?);
        let stack = SignalStack { start: memory.start(), size: memory.size(), flags: 0 };
        // SAFETY: the memory is never unmapped, and has no other use.
        unsafe { sigaltstack(&stack, ptr::null_mut()) };
    }
    Some(())
}

unsafe extern "C" fn on_fault(signal: c_int, information: *const usize, context: *mut usize) {
    let Some(installed) = INSTALLED.get() else { return };
    // SAFETY: the kernel passes a `siginfo_t` and a `ucontext_t`.
    let (address, registers) =
        unsafe { (*information.add(host::FAULT_ADDRESS), host::registers(context)) };
    if !(installed.recover)(address, registers) {
        // The instruction faults again on return, and then meets the handler from before.
        let previous = &installed.previous[usize::from(signal != SIGSEGV)];
        // SAFETY: the system gave this action.
        unsafe { sigaction(signal, previous, ptr::null_mut()) };
    }
}

/// Whether this process ignores the signal, as one that `nohup` starts does SIGHUP.
pub fn is_ignored(signal: c_int) -> bool {
    let mut current = Action::default();
    // SAFETY: this only reads the action, into a structure of the system's layout.
    unsafe { sigaction(signal, ptr::null(), &mut current) };
    current.handler == SIG_IGN
}

/// Makes a write to a closed pipe an error, as the start-up code of a Rust program does.
#[cfg(standalone)]
pub fn ignore_broken_pipes() {
    const SIGPIPE: c_int = 13;
    let action = Action { handler: SIG_IGN, ..Action::default() };
    // SAFETY: the structure has the system's layout, and names no code.
    unsafe { sigaction(SIGPIPE, &action, ptr::null_mut()) };
}
