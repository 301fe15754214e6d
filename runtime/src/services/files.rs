//! The services that read and write whole files.
//!
//! No service can raise a failure. So each leaves its error in the run, and compiled code asks for
//! it next.

use std::fs;

use super::io::flush;
use super::strings::take_gathered;
use crate::run::Run;
use crate::{object, system};

pub unsafe extern "C" fn read(run: &mut Run, path: usize) -> usize {
    flush(run);
    // SAFETY: it is a string, and nothing has been allocated yet.
    let outcome = system::read_file(unsafe { object::text(path) }, run.heap.limit());
    run.file_error = outcome.as_ref().err().map(system::describe);
    run.gathered = String::from_utf8(outcome.unwrap_or_default())
        .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned());
    take_gathered(run)
}

pub unsafe extern "C" fn write(run: &mut Run, path: usize, text: usize) {
    flush(run);
    // SAFETY: both are strings, and nothing is allocated.
    let outcome = unsafe { fs::write(object::text(path), object::text(text)) };
    run.file_error = outcome.as_ref().err().map(system::describe);
}

pub extern "C" fn succeeded(run: &mut Run) -> i64 {
    run.file_error.is_none().into()
}
