//! Where a program's output goes.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, LineWriter, Write};
use std::os::fd::AsFd;

const BUFFER_SIZE: usize = 64 << 10;

/// Standard output, buffered by the line on a terminal and by the block elsewhere.
pub fn standard_output() -> Box<dyn Write> {
    // Rust's own handle reports success when the stream is not open for writing.
    match io::stdout().as_fd().try_clone_to_owned().map(File::from) {
        Ok(file) if file.is_terminal() => Box::new(LineWriter::new(file)),
        Ok(file) => Box::new(BufWriter::with_capacity(BUFFER_SIZE, file)),
        Err(_) => Box::new(io::stdout()),
    }
}
