//! A stack that a program runs on. An overflow hits its guard, so calls check nothing.

use std::cell::Cell;
use std::ops::Range;
use std::ptr;

use crate::context::Context;
use crate::cpu;
use crate::os::{GRANULE, Mapping, Registers, signal};

/// The top of a stack uses small pages for this many bytes. Most programs need no more, and should
/// not pay for clearing a huge page.
const SHALLOW: usize = 1 << 20;

pub struct Stack {
    memory: Mapping,
}

/// The frame pointer at the moment when the stack overflowed.
pub struct Overflow(pub usize);

/// What the fault handler knows of the program that runs on this thread.
#[derive(Clone, Copy)]
struct FaultWatch {
    guard: usize,
    context: *mut Context,
    overflow: Option<usize>,
}

const IDLE: FaultWatch = FaultWatch { guard: 0, context: ptr::null_mut(), overflow: None };

thread_local! {
    static WATCH: Cell<FaultWatch> = const { Cell::new(IDLE) };
}

impl Stack {
    pub fn new(size: usize) -> Option<Stack> {
        let memory = Mapping::new(size.max(1).checked_add(GRANULE)?)?;
        memory.guard_start()?;
        memory.prefer_huge_pages(GRANULE..memory.size().saturating_sub(SHALLOW));
        Some(Stack { memory })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.memory.start() + GRANULE..self.memory.end()
    }

    /// Runs `entry` until it returns, escapes or overflows.
    ///
    /// # Safety
    /// `entry` is compiled code for `context`, which is ready for it, and the stack is not in use.
    pub unsafe fn call(&self, context: *mut Context, entry: usize) -> Result<(), Overflow> {
        signal::catch_faults(recover);
        let outer =
            WATCH.replace(FaultWatch { guard: self.memory.start(), context, overflow: None });
        // SAFETY: by the caller's promise.
        unsafe { cpu::enter(context, entry, self.memory.end()) };
        WATCH.replace(outer).overflow.map_or(Ok(()), |frame| Err(Overflow(frame)))
    }

    /// Tells the fault handler that the program now runs on this stack.
    pub fn watch(&self) {
        WATCH.set(FaultWatch { guard: self.memory.start(), ..WATCH.get() });
    }

    /// Gives back the memory that a deep recursion touched.
    pub fn shrink(&self) {
        self.memory.release(GRANULE..self.memory.size().saturating_sub(SHALLOW));
    }
}

/// Turns a fault in the guard into a call of [`cpu::escape`]. Only compiled code runs on this
/// stack, and it leaves the heap consistent after every instruction.
fn recover(address: usize, registers: Registers) -> bool {
    let watch = WATCH.get();
    if watch.context.is_null() || address.wrapping_sub(watch.guard) >= GRANULE {
        return false;
    }
    // SAFETY: the registers are in the signal's frame, from which the kernel will restore them.
    unsafe {
        WATCH.set(FaultWatch { overflow: Some(*registers.frame_pointer), ..watch });
        *registers.first_argument = watch.context as usize;
        *registers.program_counter = cpu::escape as *const () as usize;
    }
    true
}
