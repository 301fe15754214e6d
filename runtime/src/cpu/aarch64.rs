//! The routines for aarch64, where Cranelift pins `x21` and never allocates `x16` to `x18`.

use std::arch::naked_asm;

use super::{LAST_FRAME, RUN, SYSTEM_STACK};
use crate::context::Context;

/// # Safety
/// `entry` is compiled code for `context`, and `stack` the aligned top of an unused stack.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(context: *mut Context, entry: usize, stack: usize) {
    naked_asm!(
        "sub sp, sp, #160",
        ".irp n, 8, 9, 10, 11, 12, 13, 14, 15",
        "str d\\n, [sp, #8 * (\\n - 8)]",
        ".endr",
        ".irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30",
        "str x\\n, [sp, #8 * (\\n - 11)]",
        ".endr",
        "mov x21, x0",
        "mov x16, sp",
        "str x16, [x21, #{system_stack}]",
        "mov sp, x2",
        "mov x29, xzr",
        "blr x1",
        "mov x0, x21",
        "b {escape}",
        system_stack = const SYSTEM_STACK,
        escape = sym escape,
    )
}

/// # Safety
/// A call of [`enter`] with `context` is in progress, and no frame since has anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn escape(context: *mut Context) -> ! {
    naked_asm!(
        "ldr x16, [x0, #{system_stack}]",
        "mov sp, x16",
        ".irp n, 8, 9, 10, 11, 12, 13, 14, 15",
        "ldr d\\n, [sp, #8 * (\\n - 8)]",
        ".endr",
        ".irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30",
        "ldr x\\n, [sp, #8 * (\\n - 11)]",
        ".endr",
        "add sp, sp, #160",
        "ret",
        system_stack = const SYSTEM_STACK,
    )
}

/// # Safety
/// Only compiled code calls it.
#[unsafe(naked)]
pub unsafe extern "C" fn trampoline() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "str x29, [x21, #{last_frame}]",
        "ldr x16, [x21, #{system_stack}]",
        "mov sp, x16",
        "mov x16, x0",
        "ldr x0, [x21, #{run}]",
        "blr x16",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        last_frame = const LAST_FRAME,
        system_stack = const SYSTEM_STACK,
        run = const RUN,
    )
}

/// # Safety
/// Only compiled code calls it. That code keeps nothing in the upper lanes of a vector register.
#[unsafe(naked)]
pub unsafe extern "C" fn refill() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "str x29, [x21, #{last_frame}]",
        "ldr x16, [x21, #{system_stack}]",
        "sub sp, x16, #8 * 48",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
        "str x\\n, [sp, #8 * \\n]",
        ".endr",
        ".irp n, 0,1,2,3,4,5,6,7,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
        "str d\\n, [sp, #8 * (16 + \\n)]",
        ".endr",
        "ldr x0, [x21, #{run}]",
        "bl {refill}",
        ".irp n, 0,1,2,3,4,5,6,7,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
        "ldr d\\n, [sp, #8 * (16 + \\n)]",
        ".endr",
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
        "ldr x\\n, [sp, #8 * \\n]",
        ".endr",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        last_frame = const LAST_FRAME,
        system_stack = const SYSTEM_STACK,
        run = const RUN,
        refill = sym crate::services::refill,
    )
}

/// # Safety
/// `handler` belongs to the call that is waiting in the frame from `stack` to `frame`, and no
/// frame of the runtime has anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn resume(
    context: *mut Context,
    handler: usize,
    frame: usize,
    stack: usize,
) -> ! {
    naked_asm!("mov x21, x0", "mov x29, x2", "mov sp, x3", "br x1")
}

/// How many words [`suspend`] keeps below its frame pointer. The word for `x21` is not used.
pub const SAVED_REGISTERS: usize = 18;

/// # Safety
/// Only compiled code calls it.
#[unsafe(naked)]
pub unsafe extern "C" fn suspend() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "sub sp, sp, #8 * {saved}",
        ".irp n, 19, 20, 22, 23, 24, 25, 26, 27, 28",
        "str x\\n, [sp, #8 * (\\n - 19)]",
        ".endr",
        ".irp n, 8, 9, 10, 11, 12, 13, 14, 15",
        "str d\\n, [sp, #8 * (\\n + 2)]",
        ".endr",
        "ldr x16, [x21, #{system_stack}]",
        "mov sp, x16",
        "ldr x0, [x21, #{run}]",
        "mov x1, x29",
        "bl {next}",
        "b {proceed}",
        saved = const SAVED_REGISTERS,
        system_stack = const SYSTEM_STACK,
        run = const RUN,
        next = sym crate::services::threads::after_suspending,
        proceed = sym proceed,
    )
}

/// # Safety
/// It is only jumped to, with the frame pointer of a suspended thread in `x0`.
#[unsafe(naked)]
unsafe extern "C" fn proceed() {
    naked_asm!(
        "sub sp, x0, #8 * {saved}",
        ".irp n, 19, 20, 22, 23, 24, 25, 26, 27, 28",
        "ldr x\\n, [sp, #8 * (\\n - 19)]",
        ".endr",
        ".irp n, 8, 9, 10, 11, 12, 13, 14, 15",
        "ldr d\\n, [sp, #8 * (\\n + 2)]",
        ".endr",
        "mov sp, x0",
        "ldp x29, x30, [sp], #16",
        "ret",
        saved = const SAVED_REGISTERS,
    )
}

/// # Safety
/// Only [`proceed`] returns to it, from a [`super::first_frame`]. In Cranelift's convention for
/// tail calls, the first argument is in `x2`.
#[unsafe(naked)]
pub unsafe extern "C" fn begin() {
    naked_asm!(
        "mov x2, x20",
        "blr x19",
        "ldr x16, [x21, #{system_stack}]",
        "mov sp, x16",
        "ldr x0, [x21, #{run}]",
        "bl {next}",
        "b {proceed}",
        system_stack = const SYSTEM_STACK,
        run = const RUN,
        next = sym crate::services::threads::after_finishing,
        proceed = sym proceed,
    )
}
