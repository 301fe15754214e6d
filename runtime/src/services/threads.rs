//! The services for threads, and the host's half of a switch between two of them.

use crate::heap::OutOfMemory;
use crate::run::{Run, Stop};
use crate::threads::Ticket;

/// `function` is a number in the image.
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

/// The same, when a spawned thread has returned.
pub extern "C" fn after_finishing(run: &mut Run) -> usize {
    run.threads.finish();
    next_thread(run)
}

fn next_thread(run: &mut Run) -> usize {
    if run.threads.bytes() > run.heap.limit() {
        out_of_memory(run);
    }
    // SAFETY: the thread that ran has just stopped, and services run on the host's stack.
    match unsafe { run.threads.advance() } {
        Ok(Some(frame)) => {
            run.stack().watch();
            frame
        }
        Ok(None) => deadlock(run),
        Err(OutOfMemory) => out_of_memory(run),
    }
}

/// The image has the words for it, at the call in which the main thread waits.
fn deadlock(run: &mut Run) -> ! {
    let frame = run.threads.main_frame();
    run.context().last_frame = frame;
    // SAFETY: the main thread is suspended there, and its frames never move.
    let waiting = unsafe { run.frames.callers(frame) }.next();
    let cause = waiting.map(|frame| frame.site.call.cause).unwrap_or_default();
    let place = run.place();
    run.stop(Stop::Uncaught { cause, detail: String::new(), place })
}

/// Between two threads, the failure is the main one's.
fn out_of_memory(run: &mut Run) -> ! {
    run.context().last_frame = run.threads.main_frame();
    run.out_of_memory()
}
