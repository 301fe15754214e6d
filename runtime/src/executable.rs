//! The `main` of an executable.

use std::ffi::{CStr, c_char, c_int};
use std::fmt::Display;
use std::io::{ErrorKind, Write};

use crate::{RunError, Session, Settings, os, standard_error, standard_output};

const SUCCESS: c_int = 0;
const SYSTEM_PROBLEM: c_int = 2;
const RUN_TIME_FAILURE: c_int = 3;

unsafe extern "C" {
    /// See [`crate::image::SYMBOL`].
    static lsubc_image: u8;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn main(count: c_int, words: *const *const c_char) -> c_int {
    os::signal::ignore_broken_pipes();
    // SAFETY: the linker put the image and the code that it describes into this executable.
    let start = |settings| unsafe { Session::new(&raw const lsubc_image, settings) };
    let mut session = match Settings::from_environment().and_then(start) {
        Ok(session) => session,
        Err(error) => return report(error, SYSTEM_PROBLEM),
    };
    // SAFETY: the C library passes this many strings, of which the first is the program's name.
    let word = |index| unsafe { CStr::from_ptr(*words.add(index)) }.to_string_lossy().into_owned();
    session.set_arguments((1..count as usize).map(word).collect());
    match session.run(0..session.entries(), &mut standard_output()) {
        Ok(()) => SUCCESS,
        Err(RunError::Exit(status)) => status.into(),
        Err(RunError::Output(error)) if error.kind() == ErrorKind::BrokenPipe => SUCCESS,
        Err(error @ RunError::Output(_)) => report(error, SYSTEM_PROBLEM),
        Err(error @ RunError::Failure(_)) => report(error, RUN_TIME_FAILURE),
    }
}

fn report(error: impl Display, status: c_int) -> c_int {
    // If standard error is closed too, the status is all that can be said.
    let _ = writeln!(standard_error(), "error: {error}");
    status
}
