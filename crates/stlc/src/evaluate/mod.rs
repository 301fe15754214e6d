//! An evaluator of the target, for comparing one translation with another. It runs every coercion
//! as it is written, and is built for plainness, not speed.
//!
//! A run is repeatable. Its files are in memory, its clock stands still, and its standard error goes to
//! its output.

mod failures;
mod machine;
mod operations;
mod primitive;
mod value;

use lsubc_base::{Primitive, Span};

use crate::{CommandKind, Program, TermId, VariableId};
use machine::Machine;
use value::{Environment, Value};

/// The inputs of a run, apart from the program.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings<'a> {
    pub arguments: &'a [String],
    pub input: &'a str,
    /// The most steps that the run may take. Allocation costs steps, so this bounds memory too.
    pub steps: usize,
}

/// The observable result of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Behaviour {
    pub output: String,
    pub ending: Ending,
    /// Each use of an operator in the source that overflowed, or met an
    /// [edge case](lsubc_base::is_edge_case) of `Float`.
    pub edge_cases: Vec<(Span, Primitive)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed {
        cause: String,
        span: Span,
    },
    /// The failure was inside a declared coercion, where no `try` could catch it.
    CoercionFailed {
        cause: String,
        span: Span,
    },
    /// The program called `exit` with this status.
    Exited(u8),
    OutOfSteps,
}

/// Runs a well-typed program.
pub fn evaluate(program: &Program, surroundings: Surroundings) -> Behaviour {
    let mut machine = Machine::new(program, surroundings);
    machine.define_functions(&program.support);
    let outcome = program.commands.iter().try_for_each(|command| machine.command(&command.kind));
    let ending = outcome.err().unwrap_or(Ending::Finished);
    Behaviour { output: machine.output, ending, edge_cases: machine.edge_cases }
}

impl Machine<'_> {
    fn command(&mut self, command: &CommandKind) -> Result<(), Ending> {
        match *command {
            CommandKind::Evaluate { term, printer } => {
                let value = self.evaluate(term)?;
                if let Some(printer) = printer {
                    let printer = self.evaluate(printer)?;
                    let call = self.call(printer, value);
                    self.run(call)?;
                }
            }
            CommandKind::Define { variable, value } => {
                self.globals[variable] = self.evaluate(value)?
            }
            CommandKind::Recursive(ref group) => self.define_functions(group),
            CommandKind::Unpack(unpacking) => {
                let Value::Record(contents) = self.evaluate(unpacking.package)? else {
                    unreachable!("a package holds a pair")
                };
                for (part, value) in unpacking.parts.into_iter().zip(&contents.0) {
                    self.globals[part] = value.clone();
                }
            }
            CommandKind::Abbreviate(_) | CommandKind::Nothing => {}
        }
        Ok(())
    }

    fn define_functions(&mut self, group: &[(VariableId, TermId)]) {
        for &(variable, lambda) in group {
            self.globals[variable] = Value::Closure(lambda, Environment::default());
        }
    }
}
