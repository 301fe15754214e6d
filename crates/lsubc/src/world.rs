//! This process's streams and arguments, as the reference evaluator sees them.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lsubc_reference::Host;
use lsubc_runtime::standard_output;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

pub struct World {
    pub output: Box<dyn Write>,
    input: BufReader<Input>,
    arguments: Vec<String>,
    interrupted: Arc<AtomicBool>,
}

/// Standard input, with a wait that Ctrl-C can end.
struct Input {
    interrupted: Arc<AtomicBool>,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The system restarts a read after a signal, so the wait is made apart from it.
        const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };
        let stream = io::stdin();
        while !self.interrupted.load(Ordering::Relaxed) {
            match poll(&mut [PollFd::new(&stream, PollFlags::IN)], Some(&PATIENCE)) {
                Ok(0) | Err(Errno::INTR) => {}
                _ => return Ok(rustix::io::read(&stream, buffer)?),
            }
        }
        Err(io::Error::other("interrupted"))
    }
}

impl World {
    pub fn new(arguments: Vec<String>) -> World {
        let interrupted = Arc::default();
        let input = BufReader::new(Input { interrupted: Arc::clone(&interrupted) });
        World { output: standard_output(), input, arguments, interrupted }
    }

    /// From now on Ctrl-C stops the running term, and not the process.
    pub fn stop_on_interrupt(&self) -> io::Result<()> {
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&self.interrupted))
            .map(drop)
    }

    pub fn forget_interrupt(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    /// It stops in the middle of a line once it has `most` bytes.
    pub fn read_line_up_to(&mut self, most: usize) -> io::Result<Vec<u8>> {
        const PIECE: usize = 64 << 10;
        self.prompt();
        let mut line = Vec::new();
        while line.len() < most && line.last() != Some(&b'\n') {
            // Growing by itself, a line too long for memory would abort the process.
            line.try_reserve(line.len().min(PIECE))?;
            if self.input.by_ref().take(PIECE as u64).read_until(b'\n', &mut line)? == 0 {
                break;
            }
        }
        Ok(line)
    }

    /// A prompt must be shown before the program waits for its answer.
    fn prompt(&mut self) {
        if !self.input.buffer().contains(&b'\n') {
            // What cannot be written stays in the buffer, and is reported by the next write.
            let _ = self.output.flush();
        }
    }
}

impl Host for World {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.write_all(text.as_bytes())
    }

    fn arguments(&self) -> Vec<Vec<u8>> {
        self.arguments.iter().map(|word| word.clone().into_bytes()).collect()
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.read_line_up_to(usize::MAX)
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        self.prompt();
        let mut rest = Vec::new();
        self.input.read_to_end(&mut rest)?;
        Ok(rest)
    }
}
