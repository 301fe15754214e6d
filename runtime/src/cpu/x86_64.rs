//! The routines for x86-64, where Cranelift pins `r15`.

use std::arch::naked_asm;

use super::{LAST_FRAME, RUN, SYSTEM_STACK};
use crate::context::Context;

/// Makes a frame, and moves to the system stack. The frame is marked as a signal's frame, because
/// only then does a debugger follow a backtrace from one stack to another.
macro_rules! leave_program_stack {
    () => {
        ".cfi_startproc
        .cfi_signal_frame
        push rbp
        .cfi_def_cfa_offset 16
        .cfi_offset rbp, -16
        mov rbp, rsp
        .cfi_def_cfa_register rbp
        mov [r15 + {last_frame}], rbp
        mov rsp, [r15 + {system_stack}]"
    };
}

macro_rules! return_to_program {
    () => {
        "leave
        .cfi_def_cfa rsp, 8
        .cfi_restore rbp
        ret
        .cfi_endproc"
    };
}

/// # Safety
/// `entry` is compiled code for `context`, and `stack` the aligned top of an unused stack.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(context: *mut Context, entry: usize, stack: usize) {
    naked_asm!(
        // A backtrace of the program ends here.
        ".cfi_startproc",
        ".cfi_undefined rip",
        ".irp register, rbp, rbx, r12, r13, r14, r15",
        "push \\register",
        ".endr",
        "sub rsp, 8",
        "mov r15, rdi",
        "mov [r15 + {system_stack}], rsp",
        "mov rsp, rdx",
        "xor ebp, ebp",
        "call rsi",
        "mov rdi, r15",
        "jmp {escape}",
        ".cfi_endproc",
        system_stack = const SYSTEM_STACK,
        escape = sym escape,
    )
}

/// # Safety
/// A call of [`enter`] with `context` is in progress, and no frame since has anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn escape(context: *mut Context) -> ! {
    naked_asm!(
        "mov rsp, [rdi + {system_stack}]",
        "add rsp, 8",
        ".irp register, r15, r14, r13, r12, rbx, rbp",
        "pop \\register",
        ".endr",
        "ret",
        system_stack = const SYSTEM_STACK,
    )
}

/// # Safety
/// Only compiled code calls it.
#[unsafe(naked)]
pub unsafe extern "C" fn trampoline() {
    naked_asm!(
        leave_program_stack!(),
        "mov rax, rdi",
        "mov rdi, [r15 + {run}]",
        "call rax",
        return_to_program!(),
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
        leave_program_stack!(),
        ".irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11",
        "push \\register",
        ".endr",
        "sub rsp, 16 * 8 + 8",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        "movsd [rsp + 8 * \\n], xmm\\n",
        ".endr",
        "mov rdi, [r15 + {run}]",
        "call {refill}",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        "movsd xmm\\n, [rsp + 8 * \\n]",
        ".endr",
        "add rsp, 16 * 8 + 8",
        ".irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax",
        "pop \\register",
        ".endr",
        return_to_program!(),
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
    naked_asm!("mov r15, rdi", "mov rbp, rdx", "mov rsp, rcx", "jmp rsi")
}

/// The words that [`suspend`] keeps below its frame pointer.
pub const SAVED_REGISTERS: usize = 4;

/// # Safety
/// Only compiled code calls it.
#[unsafe(naked)]
pub unsafe extern "C" fn suspend() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        ".irp register, r14, r13, r12, rbx",
        "push \\register",
        ".endr",
        "mov rsp, [r15 + {system_stack}]",
        "mov rdi, [r15 + {run}]",
        "mov rsi, rbp",
        "call {next}",
        "jmp {proceed}",
        system_stack = const SYSTEM_STACK,
        run = const RUN,
        next = sym crate::services::threads::after_suspending,
        proceed = sym proceed,
    )
}

/// # Safety
/// It is only jumped to, with the frame pointer of a suspended thread in `rax`.
#[unsafe(naked)]
unsafe extern "C" fn proceed() {
    naked_asm!(
        "lea rsp, [rax - 8 * {saved}]",
        ".irp register, rbx, r12, r13, r14, rbp",
        "pop \\register",
        ".endr",
        "ret",
        saved = const SAVED_REGISTERS,
    )
}

/// # Safety
/// Only [`proceed`] returns to it, from a [`super::first_frame`].
#[unsafe(naked)]
pub unsafe extern "C" fn begin() {
    naked_asm!(
        // A backtrace of a thread ends here.
        ".cfi_startproc",
        ".cfi_undefined rip",
        "mov rdi, r12",
        "call rbx",
        "mov rsp, [r15 + {system_stack}]",
        "mov rdi, [r15 + {run}]",
        "call {next}",
        "jmp {proceed}",
        ".cfi_endproc",
        system_stack = const SYSTEM_STACK,
        run = const RUN,
        next = sym crate::services::threads::after_finishing,
        proceed = sym proceed,
    )
}
