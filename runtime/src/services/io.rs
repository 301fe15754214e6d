//! The services for output, input, the program's arguments, the clock and `exit`.

use std::io::Write;
use std::ops::Range;

use super::strings::{fill, format};
use crate::input::ReadError;
use crate::object;
use crate::report::RunError;
use crate::run::Run;
use crate::text;

pub unsafe extern "C" fn print(run: &mut Run, string: usize) {
    // SAFETY: it is a string, and nothing is allocated.
    if let Err(error) = run.output.write_all(unsafe { object::text(string) }.as_bytes()) {
        run.stop(RunError::Output(error));
    }
}

pub unsafe extern "C" fn print_error(run: &mut Run, string: usize) {
    flush(run);
    // SAFETY: it is a string, and nothing is allocated.
    _ = crate::standard_error().write_all(unsafe { object::text(string) }.as_bytes());
}

/// Writes what has been printed so far, so that it comes before whatever the program does next.
pub fn flush(run: &mut Run) {
    if let Err(error) = run.output.flush() {
        run.stop(RunError::Output(error));
    }
}

pub extern "C" fn exit(run: &mut Run, status: usize) -> ! {
    flush(run);
    run.stop(RunError::Exit(status as u8))
}

pub extern "C" fn clock(_: &mut Run) -> u64 {
    crate::clock().to_bits()
}

pub extern "C" fn argument_count(run: &mut Run) -> usize {
    run.arguments.len()
}

pub extern "C" fn argument(run: &mut Run, index: usize) -> usize {
    let arguments = run.arguments;
    format(run, &arguments[index])
}

pub extern "C" fn at_end(run: &mut Run) -> i64 {
    (run.input.unread().is_empty() && !read_more(run)).into()
}

pub extern "C" fn next_line(run: &mut Run) -> usize {
    let mut searched = 0;
    let line = loop {
        let unread = run.input.unread();
        if let Some(offset) = text::find_byte(&unread[searched..], b'\n') {
            let length = searched + offset;
            let ending = if unread[..length].ends_with(b"\r") { 2 } else { 1 };
            let taken = run.input.take(length + 1);
            break taken.start..taken.end - ending;
        }
        searched = unread.len();
        if !read_more(run) {
            break run.input.take(searched);
        }
    };
    decode(run, line)
}

pub extern "C" fn read_all(run: &mut Run) -> usize {
    while read_more(run) {}
    let rest = run.input.take(run.input.unread().len());
    let string = decode(run, rest);
    run.input.release();
    string
}

/// Reads more input, and returns false at its end. The output is flushed first, because the user
/// may need to see a prompt before typing.
fn read_more(run: &mut Run) -> bool {
    flush(run);
    match run.input.read_more(run.heap.limit()) {
        Ok(more) => more,
        Err(ReadError::TooLong) => run.out_of_memory(),
        Err(ReadError::System(error)) => {
            run.fail_fatally(format!("cannot read the input: {error}"))
        }
    }
}

/// A string of bytes that were taken from the input.
fn decode(run: &mut Run, taken: Range<usize>) -> usize {
    let bytes = run.input.taken(taken.clone());
    if bytes.is_ascii() {
        let string = run.allocate_string(taken.len(), taken.len(), &mut []);
        // SAFETY: the string was made for these bytes.
        unsafe { fill(string, 0, run.input.taken(taken)) };
        return string;
    }
    let (size, characters) = text::decode(bytes).fold((0, 0), |(size, characters), piece| {
        (size + piece.len(), characters + piece.chars().count())
    });
    let (string, mut offset) = (run.allocate_string(size, characters, &mut []), 0);
    for piece in text::decode(run.input.taken(taken)) {
        // SAFETY: the string was made for these pieces.
        unsafe { fill(string, offset, piece.as_bytes()) };
        offset += piece.len();
    }
    string
}
