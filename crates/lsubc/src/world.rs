//! This process's streams and arguments, as the reference evaluator sees them.

use std::io::{self, BufRead, BufReader, Read, Stdin, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lsubc_reference::Host;
use lsubc_runtime::standard_output;

pub struct World {
    pub output: Box<dyn Write>,
    input: BufReader<Stdin>,
    arguments: Vec<String>,
    interrupted: Arc<AtomicBool>,
}

impl World {
    pub fn new(arguments: Vec<String>) -> World {
        let (output, input) = (standard_output(), BufReader::new(io::stdin()));
        World { output, input, arguments, interrupted: Arc::default() }
    }

    /// From now on Ctrl-C stops the running term, and not the process.
    pub fn stop_on_interrupt(&self) -> io::Result<()> {
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&self.interrupted))
            .map(drop)
    }

    pub fn forget_interrupt(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    /// A prompt must be shown before the program waits for its answer.
    fn read(
        &mut self,
        read: fn(&mut BufReader<Stdin>, &mut Vec<u8>) -> io::Result<usize>,
    ) -> io::Result<Vec<u8>> {
        if !self.input.buffer().contains(&b'\n') {
            // What cannot be written stays in the buffer, and is reported by the next write.
            let _ = self.output.flush();
        }
        let mut bytes = Vec::new();
        read(&mut self.input, &mut bytes)?;
        Ok(bytes)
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
        self.read(|input, line| input.read_until(b'\n', line))
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        self.read(Read::read_to_end)
    }
}
