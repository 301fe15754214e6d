//! The services for threads, and the host's half of a switch between two of them.

use crate::heap::OutOfMemory;
use crate::run::Run;
use crate::threads::Ticket;

/// Queues a new thread. `function` is an index into the image's functions.
pub extern "C" fn spawn(run: &mut Run, function: usize, argument: usize) {
    let function = run.image.functions[function].address;
    if !run.threads.has_room(run.heap.limit()) || run.threads.spawn(function, argument).is_err() {
        run.out_of_memory();
    }
}

pub extern "C" fn current(run: &mut Run) -> Ticket {
    run.threads.ticket()
}

pub extern "C" fn wake(run: &mut Run, ticket: Ticket) -> i64 {
    run.threads.wake(ticket).into()
}

/// Called by [`crate::cpu::suspend`]. Gives the frame pointer to go on from.
pub extern "C" fn after_suspending(run: &mut Run, frame: usize) -> usize {
    run.threads.suspend(frame);
    next_thread(run)
}

/// As [`after_suspending`], but called when a spawned thread has returned.
pub extern "C" fn after_finishing(run: &mut Run) -> usize {
    run.threads.finish();
    next_thread(run)
}

fn next_thread(run: &mut Run) -> usize {
    if run.threads.bytes() > run.heap.limit() {
        out_of_memory(run);
    }
    // SAFETY: the thread that ran has just stopped, and services run on the system stack.
    match unsafe { run.threads.advance() } {
        Ok(Some(frame)) => {
            run.stack().watch();
            frame
        }
        Ok(None) => deadlock(run),
        Err(OutOfMemory) => out_of_memory(run),
    }
}

/// Reports a deadlock. Its message is in the image, at the call in which the main thread waits.
fn deadlock(run: &mut Run) -> ! {
    run.context().last_frame = run.threads.main_frame();
    run.raise_past_handlers()
}

/// Reports a lack of memory during a switch. No thread is running, so the failure is placed where
/// the main thread waits.
fn out_of_memory(run: &mut Run) -> ! {
    run.context().last_frame = run.threads.main_frame();
    run.out_of_memory()
}
