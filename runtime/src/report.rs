//! The report of an uncaught failure, which reads the same however the program was run.
//!
//! ```text
//! error: this text does not spell an Int: "12x"
//!  --> sum.lam:1:26
//!   |
//! 1 | next = lambda s:String. (parseInt s) + 1;
//!   |                          ^^^^^^^^^^
//!   |
//!   = note: called from sum.lam:2:30: twice = lambda s:String. 2 * next s;
//!   = note: in the command at sum.lam:3:1: twice "12x";
//! ```
//!
//! The layout follows the compiler's diagnostics. It is written out here, and has no colour,
//! because an executable holds none of the compiler's libraries.

use std::collections::VecDeque;
use std::ops::Range;
use std::{fmt, io};

/// How many calls are shown at each end of a long chain.
const CALLS_AT_EACH_END: usize = 10;

#[derive(Debug)]
pub enum RunError {
    Failure(Box<RunFailure>),
    /// The output could not be written. A closed pipe is [`io::ErrorKind::BrokenPipe`].
    Output(io::Error),
    /// The program called `exit` with this status.
    Exit(u8),
}

/// A failure that no `try` caught.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunFailure {
    pub cause: String,
    pub trace: Trace<Excerpt>,
    pub suggests_keep_going: bool,
}

/// A place in the source, with its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub file: String,
    pub line: u32,
    pub column: u32,
    /// The line as it is shown: short, and with no tab or other control character.
    pub text: String,
    /// The columns of the terminal, counted from 0, that the place takes within `text`.
    pub underline: Range<u32>,
}

/// Where a failure happened, and how the program got there. Its size is bounded, however deep the
/// stack was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace<Place> {
    /// The term that failed.
    pub place: Option<Place>,
    /// The calls that were waiting, from the inside out, with those in the middle only counted.
    innermost: Vec<Place>,
    omitted: usize,
    outermost: VecDeque<Place>,
    pub is_in_spawned_thread: bool,
    /// The command that the main thread was running.
    pub command: Option<Place>,
}

impl<Place> Default for Trace<Place> {
    fn default() -> Self {
        let (place, innermost, omitted, outermost, is_in_spawned_thread, command) =
            Default::default();
        Trace { place, innermost, omitted, outermost, is_in_spawned_thread, command }
    }
}

impl<Place> Trace<Place> {
    /// Adds a call that encloses all the calls added so far.
    pub fn push_call(&mut self, call: Place) {
        if self.innermost.len() < CALLS_AT_EACH_END {
            return self.innermost.push(call);
        }
        if self.outermost.len() == CALLS_AT_EACH_END {
            self.outermost.pop_front();
            self.omitted += 1;
        }
        self.outermost.push_back(call);
    }

    pub fn map<Other>(self, convert: impl Fn(Place) -> Other) -> Trace<Other> {
        Trace {
            place: self.place.map(&convert),
            innermost: self.innermost.into_iter().map(&convert).collect(),
            omitted: self.omitted,
            outermost: self.outermost.into_iter().map(&convert).collect(),
            is_in_spawned_thread: self.is_in_spawned_thread,
            command: self.command.map(&convert),
        }
    }
}

impl Trace<Excerpt> {
    /// A note for each link of the chain from the failure to the command.
    fn notes(&self) -> Vec<String> {
        let mut calls: Vec<_> = self.innermost.iter().chain(&self.outermost).collect();
        // The note on the command would only repeat a call that the command starts with.
        let command = self.command.as_ref().map(Excerpt::to_string);
        calls.pop_if(|call| Some(call.to_string()) == command && !self.is_in_spawned_thread);

        let (inner, outer) =
            calls.split_at(if self.omitted > 0 { CALLS_AT_EACH_END } else { calls.len() });
        let mut notes: Vec<_> = call_notes(inner).collect();
        match self.omitted {
            0 => {}
            1 => notes.push("... 1 more call ...".into()),
            count => notes.push(format!("... {count} more calls ...")),
        }
        notes.extend(call_notes(outer));
        if let Some(command) = &self.command {
            let thread = if self.is_in_spawned_thread { "a spawned thread, during " } else { "" };
            notes.push(format!("in {thread}the command at {command}: {}", command.text.trim()));
        }
        notes
    }
}

/// The calls that a recursion makes from one place share a note.
fn call_notes(calls: &[&Excerpt]) -> impl Iterator<Item = String> {
    calls.chunk_by(|first, second| first == second).map(|run| {
        let times = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
        format!("called from {}{times}: {}", run[0], run[0].text.trim())
    })
}

/// `file:line:column`
impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// All of the report but its first word, `error:`.
impl fmt::Display for RunFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        let Some(place) = &self.trace.place else { return Ok(()) };
        let Excerpt { line, text, underline, .. } = place;
        let margin = " ".repeat(line.to_string().len());
        let marks = " ".repeat(underline.start as usize) + &"^".repeat(underline.len().max(1));
        write!(f, "\n{margin}--> {place}\n{margin} |")?;
        write!(f, "\n{line} | {text}\n{margin} | {marks}\n{margin} |")?;
        for note in self.trace.notes() {
            write!(f, "\n{margin} = note: {note}")?;
        }
        if self.suggests_keep_going {
            let help = "`lsubc run --keep-going` goes on with the commands after one that fails";
            write!(f, "\n{margin} = help: {help}")?;
        }
        Ok(())
    }
}

impl RunError {
    /// The same error, for a run that goes on after a failure and so needs no `--keep-going`.
    pub fn without_advice(mut self) -> RunError {
        if let RunError::Failure(failure) = &mut self {
            failure.suggests_keep_going = false;
        }
        self
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RunError::Failure(failure) => failure.fmt(f),
            RunError::Exit(status) => write!(f, "the program exited with the status {status}"),
            RunError::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl std::error::Error for RunError {}

#[cfg(test)]
mod tests {
    use super::*;

    /// The notes for calls on these lines, in a command on line 99.
    fn notes(lines: impl IntoIterator<Item = u32>) -> Vec<String> {
        let mut trace = Trace { command: Some(99), ..Trace::default() };
        lines.into_iter().for_each(|line| trace.push_call(line));
        let (file, text) = (|| "a".to_owned(), || " f".to_owned());
        let excerpt =
            |line| Excerpt { file: file(), line, column: 1, text: text(), underline: 1..2 };
        trace.map(excerpt).notes()
    }

    #[test]
    fn a_chain_is_cut_only_when_it_is_longer_than_both_ends() {
        assert_eq!(
            notes([1; 20]),
            ["called from a:1:1 (20 times): f", "in the command at a:99:1: f"]
        );
        let cut = notes(1..=21);
        let middle = ["called from a:10:1: f", "... 1 more call ...", "called from a:12:1: f"];
        assert_eq!(cut[9..12], middle);
        assert_eq!(cut.len(), 22);
    }

    #[test]
    fn a_call_that_starts_the_command_is_not_repeated() {
        assert_eq!(notes([1, 99]), ["called from a:1:1: f", "in the command at a:99:1: f"]);
    }
}
