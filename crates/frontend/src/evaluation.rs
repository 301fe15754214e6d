//! Runs a program with the reference evaluator, with its input and output in memory.

use std::cell::Cell;
use std::io::{self, BufRead};
use std::mem;

use lsubc_reference::{Evaluator, Halt, Host, Limits};

use crate::{Place, Program};

/// The input of a run, and its limits. Start from [`RunOptions::default`], and set the fields that
/// should differ.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// The most steps that the whole run may take. By default there is no limit.
    ///
    /// Every function call takes at least one step. The count is the same on every run, but may
    /// change from one release to the next.
    pub max_steps: Option<u64>,
    /// The most bytes that the program's values may take, and separately the most that its
    /// unfinished calls and its output may. A program that needs more fails. The default allows 4
    /// GiB of values, 1 GiB of calls and 4 GiB of output, or a quarter of each on a 32-bit target.
    pub max_bytes: Option<usize>,
    /// The program's standard input.
    pub input: String,
    /// What the program gets from `arguments unit`.
    pub arguments: Vec<String>,
}

/// What a program did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// What `lsubc run` would write to standard output: the program's own text, and the value and
    /// the type of each term.
    pub output: String,
    /// What the program wrote with `eprint` and `eprintln`.
    pub error_output: String,
    /// How the run ended.
    pub ending: Ending,
}

/// How a [`Run`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every command ran to its end.
    Finished,
    /// The program was not [accepted](Program::is_accepted), so nothing ran.
    Rejected,
    /// A command failed, for example by an uncaught `error` or a division by zero.
    #[non_exhaustive]
    Failed {
        /// What went wrong.
        cause: String,
        /// The term that failed.
        place: Place,
    },
    /// The program called `exit` with this status.
    Exited(u8),
    /// The run reached [`RunOptions::max_steps`].
    OutOfSteps,
}

impl Program {
    /// Runs the commands in order until one fails, as `lsubc run --interpret` does. Each call
    /// starts afresh. The program has no files to read or write, and its clock stands still.
    pub fn evaluate(&self, options: &RunOptions) -> Run {
        if !self.is_accepted() {
            return Run {
                output: String::new(),
                error_output: String::new(),
                ending: Ending::Rejected,
            };
        }
        let limits = options.max_bytes.map(|bytes| Limits { heap: bytes, stack: bytes });
        let limits = limits.unwrap_or_default();
        let mut evaluator = Evaluator::with_limits(limits);
        let mut host = MemoryHost {
            options,
            input: options.input.as_bytes(),
            output: String::new(),
            error_output: String::new(),
            max_output: limits.heap,
            steps: Cell::new(0),
        };
        let program = &self.checker.program;
        let halt = program.commands.iter().find_map(|(id, command)| {
            Some((evaluator.run(program, id, &mut host).err()?, command.span))
        });
        let failed = |cause, span| Ending::Failed { cause, place: Place::new(span, &self.sources) };
        let ending = match halt {
            None => Ending::Finished,
            Some(_) if host.is_out_of_steps() => Ending::OutOfSteps,
            Some((Halt::Failed { cause, span }, _)) => failed(cause, span),
            Some((Halt::Exit(status), _)) => Ending::Exited(status),
            Some((Halt::Output(error), command)) => failed(error.to_string(), command),
        };
        Run { output: host.output, error_output: host.error_output, ending }
    }
}

struct MemoryHost<'a> {
    options: &'a RunOptions,
    /// The input that has not been read yet.
    input: &'a [u8],
    output: String,
    error_output: String,
    max_output: usize,
    steps: Cell<u64>,
}

impl MemoryHost<'_> {
    fn is_out_of_steps(&self) -> bool {
        self.options.max_steps.is_some_and(|most| self.steps.get() > most)
    }
}

impl Host for MemoryHost<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        if text.len() > self.max_output - self.output.len() {
            return Err(io::Error::other("the output is larger than the limit on memory"));
        }
        self.output += text;
        Ok(())
    }

    fn write_error(&mut self, text: &str) {
        if text.len() <= self.max_output - self.error_output.len() {
            self.error_output += text;
        }
    }

    fn arguments(&self) -> Vec<Vec<u8>> {
        self.options.arguments.iter().map(|word| word.clone().into_bytes()).collect()
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.read_until(b'\n', &mut line).map(|_| line)
    }

    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        Ok(mem::take(&mut self.input).to_vec())
    }

    /// The evaluator asks this at every step, so the steps are counted here. Its own limit on steps
    /// is for the coherence check, and would leave the details out of the cause of a failure.
    fn is_interrupted(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.is_out_of_steps()
    }
}
