//! What happens when a program fails: it goes on at a handler, or the run ends with a report.
//!
//! Nothing is put into words before the search for a handler has failed. A simple detail, such as
//! an index, waits in the context meanwhile. A detail that takes code to compute, such as the text
//! of `error ("no " ++ name)`, takes two services: `Unwind` returns only if there is no handler,
//! and `RaiseWith` then ends the run with the text that the code in between has computed.

use std::fmt::Write;

use crate::frames::CallSite;
use crate::image::{Cause, FATAL, Image, NONE, Placeholder};
use crate::report::{RunError, RunFailure, Trace};
use crate::run::Run;
use crate::{Service, cpu, object, text};

/// How many characters of a value a report shows.
pub const LONGEST_DESCRIPTION: usize = 160;

/// The most steps that computing the text of an `error` may take.
pub const MOST_STEPS_OF_TEXT: usize = 5_000_000;

/// Allocation counts as steps too, since one step can copy a string of any length.
const BYTES_PER_STEP: u64 = 16;

/// A failure that is known to end the run, while compiled code computes its detail.
pub struct PendingFailure {
    /// The cause to report if the code of the detail does not finish.
    cause: Cause,
    trace: Trace<u32>,
    /// What the code of the detail has printed, which is the start of the detail.
    printed: String,
    steps: u64,
    /// What the program had allocated before it failed.
    bytes_allocated: u64,
}

impl Run<'_> {
    /// Continues at the nearest handler, or ends the run with the cause that the call names.
    pub fn raise(&mut self) -> ! {
        self.resume_at_handler();
        self.raise_past_handlers()
    }

    /// Ends the run with the cause that the call names, whatever handlers there are.
    pub fn raise_past_handlers(&mut self) -> ! {
        let cause = self.cause_of_call();
        let failure = self.interrupted_failure().unwrap_or_else(|| {
            let trace = self.trace();
            self.report(cause, "", trace)
        });
        self.stop(failure)
    }

    /// Continues at the nearest handler. If there is none it returns, and the failure is pending.
    pub fn unwind(&mut self) {
        self.resume_at_handler();
        if self.pending.is_some() {
            self.raise_past_handlers();
        }
        self.pending = Some(PendingFailure {
            cause: self.cause_of_call(),
            trace: self.trace(),
            printed: String::new(),
            steps: 0,
            bytes_allocated: self.bytes_allocated(),
        });
        self.context().services.0[Service::Print as usize] = print_to_report as *const () as usize;
    }

    /// As [`Run::raise`], with a text that completes the cause.
    pub fn raise_with(&mut self, text: &str) -> ! {
        self.resume_at_handler();
        let (printed, trace) = match self.take_pending() {
            Some(pending) => (pending.printed, pending.trace),
            None => (String::new(), self.trace()),
        };
        let cause = self.cause_of_call();
        let failure = self.report(cause, &(printed + text), trace);
        self.stop(failure)
    }

    /// Counts a step of the pending failure's text, and ends the run if there are too many.
    pub fn spend_step(&mut self) {
        let bytes_allocated = self.bytes_allocated();
        let Some(pending) = &mut self.pending else { return };
        pending.steps += 1;
        let for_memory = (bytes_allocated - pending.bytes_allocated) / BYTES_PER_STEP;
        if pending.steps + for_memory > MOST_STEPS_OF_TEXT as u64 {
            self.raise_past_handlers();
        }
    }

    pub fn out_of_memory(&mut self) -> ! {
        self.fail_fatally("out of memory".into())
    }

    /// Ends the run with a cause of the runtime's own, whatever handlers there are.
    pub fn fail_fatally(&mut self, cause: String) -> ! {
        let trace = self.trace();
        let failure = self.fatal_failure(cause, trace);
        self.stop(failure)
    }

    /// The report of a stack overflow, which has already ended the run with this frame pointer.
    pub fn overflow(&mut self, frame: usize) -> RunError {
        let stack = self.stack().addresses();
        // SAFETY: these addresses are mapped, and leave out the guard.
        let trace = trace_of(unsafe { self.frames.sites_after_overflow(frame, stack) });
        let trace = self.with_command(trace, frame);
        self.stack().shrink();
        self.fatal_failure("stack overflow".into(), trace)
    }

    fn fatal_failure(&mut self, cause: String, trace: Trace<u32>) -> RunError {
        self.interrupted_failure().unwrap_or_else(|| failure(self.image, cause, false, trace))
    }

    /// The report of the pending failure, if there is one. Whatever stops the code that computes a
    /// detail, the failure to report is the original one.
    fn interrupted_failure(&mut self) -> Option<RunError> {
        let PendingFailure { cause, trace, printed, .. } = self.take_pending()?;
        Some(self.report(cause, &printed, trace))
    }

    fn take_pending(&mut self) -> Option<PendingFailure> {
        self.context().services = Default::default();
        self.pending.take()
    }

    /// Returns only if no `try` catches the failure.
    fn resume_at_handler(&mut self) {
        let last_frame = self.context().last_frame;
        // SAFETY: the trampoline recorded the innermost frame.
        let mut callers = unsafe { self.frames.callers(last_frame) };
        let catcher = callers.find(|frame| frame.site.call.handler_offset != 0);
        if let Some(frame) = catcher.filter(|frame| frame.site.call.handler_offset != FATAL) {
            let handler = frame.site.function + frame.site.call.handler_offset as usize;
            let stack = frame.pointer - frame.site.call.frame_size as usize;
            // SAFETY: a handler expects only its frame and the pinned register.
            unsafe { cpu::resume(self.context, handler, frame.pointer, stack) }
        }
    }

    fn cause_of_call(&mut self) -> Cause {
        let last_frame = self.context().last_frame;
        // SAFETY: the trampoline recorded the innermost frame.
        let call = unsafe { self.frames.callers(last_frame) }.next();
        call.and_then(|frame| self.image.cause(frame.site.call)).unwrap_or_default()
    }

    fn trace(&mut self) -> Trace<u32> {
        let last_frame = self.context().last_frame;
        // SAFETY: the trampoline recorded the innermost frame.
        let trace = trace_of(unsafe { self.frames.callers(last_frame) }.map(|frame| frame.site));
        self.with_command(trace, last_frame)
    }

    /// Adds the running command to the trace of the calls above `frame`. Only the entry's frame
    /// knows the command, so for a spawned thread it comes from the stack of the main thread.
    fn with_command(&mut self, mut trace: Trace<u32>, frame: usize) -> Trace<u32> {
        let main_frame = self.threads.main_frame();
        if self.threads.stack().is_some() && frame != main_frame {
            // SAFETY: the main thread is suspended there, and its frames never move.
            let main = unsafe { self.frames.callers(main_frame) };
            trace.command = trace_of(main.map(|frame| frame.site)).command;
            trace.is_in_spawned_thread = true;
        }
        trace.command = trace.command.or(Some(self.entry.place).filter(|&place| place != NONE));
        trace.place = trace.place.or(trace.command);
        trace
    }

    /// Fills the placeholders of the cause with the context's details, and with `computed`.
    fn report(&mut self, cause: Cause, computed: &str, trace: Trace<u32>) -> RunError {
        let mut details = self.context().details.into_iter();
        let mut next = || details.next().unwrap_or_default();
        let mut words = String::new();
        for character in self.image.text(cause.template).chars() {
            // Writing to a string cannot fail.
            _ = match Placeholder::marked_by(character) {
                None => words.write_char(character),
                Some(Placeholder::Computed) => words.write_str(computed),
                Some(Placeholder::FileError) => {
                    words.write_str(self.file_error.as_deref().unwrap_or_default())
                }
                Some(Placeholder::Int) => write!(words, "{}", next() as i64),
                Some(Placeholder::Float) => {
                    write!(words, "{}", text::show_float(f64::from_bits(next())))
                }
                Some(Placeholder::String) => {
                    // SAFETY: compiled code has just stored a string, and nothing was allocated.
                    let string = unsafe { object::text(next() as usize) };
                    let start = text::abridge(string, LONGEST_DESCRIPTION).to_string();
                    write!(words, "{}", text::show_string(&start))
                }
            };
        }
        failure(self.image, words, cause.suggests_keep_going != 0, trace)
    }

    fn bytes_allocated(&self) -> u64 {
        // SAFETY: the context outlives the run, and compiled code is waiting.
        self.heap.statistics(unsafe { &*self.context }).bytes_allocated
    }
}

/// Turns the calls on a stack into a trace. Shared code has no place in the source, so the failure
/// is placed at the innermost call that has one.
fn trace_of(sites: impl Iterator<Item = CallSite>) -> Trace<u32> {
    let mut trace = Trace::default();
    for CallSite { call, .. } in sites {
        if call.command != NONE {
            trace.command = Some(call.command);
        }
        match trace.place {
            _ if call.place == NONE => {}
            None => trace.place = Some(call.place),
            Some(_) => trace.push_call(call.place),
        }
    }
    trace
}

fn failure(image: &Image, cause: String, suggests_keep_going: bool, trace: Trace<u32>) -> RunError {
    let trace = trace.map(|place| image.excerpt(place));
    RunError::Failure(Box::new(RunFailure { cause, trace, suggests_keep_going }))
}

/// Takes the place of [`Service::Print`] while a failure is pending. So the code that prints a
/// result can also show a value in a report, and is stopped once it has printed enough.
unsafe extern "C" fn print_to_report(run: &mut Run, string: usize) {
    let Some(PendingFailure { printed, .. }) = &mut run.pending else { return };
    // SAFETY: it is a string, and nothing is allocated.
    let mut characters = unsafe { object::text(string) }.chars();
    let room = LONGEST_DESCRIPTION - printed.chars().count();
    printed.extend(characters.by_ref().take(room));
    if characters.next().is_some() {
        run.raise_past_handlers();
    }
}
