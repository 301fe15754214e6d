//! This process's streams, arguments and files, as the host of the reference evaluator.

use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lsubc_reference::{Clue, Host};
use lsubc_runtime::{standard_error, standard_output};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{Errno, ioctl_fionbio};

use crate::failure::FailureTrace;
use crate::limits;

pub struct ProcessHost {
    pub output: Box<dyn Write>,
    pub trace: FailureTrace,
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
        // The system restarts a read after a signal, so we wait with `poll`, which can time out.
        const POLL_INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };
        let stream = io::stdin();
        while !self.interrupted.load(Ordering::Relaxed) {
            let readiness = poll(&mut [PollFd::new(&stream, PollFlags::IN)], Some(&POLL_INTERVAL));
            if matches!(readiness, Ok(0) | Err(Errno::INTR)) {
                continue;
            }
            match rustix::io::read(&stream, &mut *buffer) {
                // The stream is non-blocking, and another process took what was ready.
                Err(Errno::AGAIN) => {}
                outcome => return Ok(outcome?),
            }
        }
        Err(io::Error::other("interrupted"))
    }
}

/// Puts the terminal back in blocking mode, if an earlier program left it non-blocking. The line
/// editor reads and writes the terminal itself and cannot wait, so the REPL does what a shell does.
pub fn make_terminal_blocking() {
    for stream in [io::stdin().as_fd(), io::stdout().as_fd()] {
        if stream.is_terminal() {
            // If this fails, the editor reports the error that it then meets.
            let _ = ioctl_fionbio(stream, false);
        }
    }
}

impl ProcessHost {
    pub fn new(arguments: Vec<String>) -> ProcessHost {
        let interrupted = Arc::default();
        let input = BufReader::new(Input { interrupted: Arc::clone(&interrupted) });
        ProcessHost {
            output: standard_output(),
            trace: FailureTrace::default(),
            input,
            arguments,
            interrupted,
        }
    }

    /// From now on Ctrl-C stops the running term, and not the process.
    pub fn stop_on_interrupt(&self) -> io::Result<()> {
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&self.interrupted))
            .map(drop)
    }

    pub fn forget_interrupt(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    /// Reads a line, but stops in the middle of it after about `most` bytes.
    pub fn read_line_up_to(&mut self, most: usize) -> io::Result<Vec<u8>> {
        const CHUNK: usize = 64 << 10;
        self.flush_before_waiting();
        let mut line = Vec::new();
        while line.len() < most && line.last() != Some(&b'\n') {
            // If `read_until` had to grow the buffer, a line too long for memory would abort the
            // process.
            line.try_reserve(line.len().min(CHUNK))?;
            if self.input.by_ref().take(CHUNK as u64).read_until(b'\n', &mut line)? == 0 {
                break;
            }
        }
        Ok(line)
    }

    /// A prompt must be shown before the program waits for its answer.
    fn flush_before_waiting(&mut self) {
        if !self.input.buffer().contains(&b'\n') {
            // What cannot be written stays in the buffer, and is reported by the next write.
            let _ = self.output.flush();
        }
    }
}

impl Host for ProcessHost {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.write_all(text.as_bytes())
    }

    fn arguments(&self) -> Vec<Vec<u8>> {
        self.arguments.iter().map(|word| word.clone().into_bytes()).collect()
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.read_line_up_to(usize::MAX)
    }

    fn write_error(&mut self, text: &str) {
        // What cannot be flushed stays in the buffer, and is reported by the next write.
        _ = self.output.flush();
        _ = standard_error().write_all(text.as_bytes());
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        _ = self.output.flush();
        lsubc_runtime::read_file(path, limits::from_environment().unwrap_or_default().heap)
    }

    fn write_file(&mut self, path: &str, text: &str) -> io::Result<()> {
        _ = self.output.flush();
        std::fs::write(path, text)
    }

    fn clock(&self) -> f64 {
        lsubc_runtime::clock()
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    fn note_failure(&mut self, clue: Clue) {
        self.trace.add(clue);
    }

    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        self.flush_before_waiting();
        let mut rest = Vec::new();
        self.input.read_to_end(&mut rest)?;
        Ok(rest)
    }
}
