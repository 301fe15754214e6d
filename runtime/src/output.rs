//! Where a program's output goes.

use std::io::{self, BufWriter, IsTerminal, Write};

const BUFFER_SIZE: usize = 64 << 10;

/// Standard output, buffered by the line on a terminal and by the block elsewhere.
pub fn standard_output() -> Box<dyn Write> {
    let output = io::stdout().lock();
    if output.is_terminal() {
        Box::new(output)
    } else {
        Box::new(BufWriter::with_capacity(BUFFER_SIZE, output))
    }
}
