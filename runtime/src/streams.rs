//! The standard streams. Each waits when it is not ready, even if it is in non-blocking mode.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, LineWriter, Read, Write};
use std::os::fd::AsFd;

use crate::os::Blocking;

const BUFFER_SIZE: usize = 64 << 10;

pub fn standard_input() -> impl Read {
    Blocking(io::stdin())
}

/// Standard output, buffered by the line on a terminal and by the block elsewhere.
pub fn standard_output() -> Box<dyn Write> {
    // Rust's own handle reports success when the stream is not open for writing.
    match io::stdout().as_fd().try_clone_to_owned().map(File::from) {
        Ok(file) if file.is_terminal() => Box::new(LineWriter::new(Blocking(file))),
        Ok(file) => Box::new(BufWriter::with_capacity(BUFFER_SIZE, Blocking(file))),
        Err(_) => Box::new(Blocking(io::stdout())),
    }
}

/// Standard error. It has no buffer, so writing to it allocates nothing.
pub fn standard_error() -> impl Write {
    Blocking(io::stderr())
}
