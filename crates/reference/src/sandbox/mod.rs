//! Evaluation at compile time: with no input, no output and a limit on steps. The coherence check
//! uses it to run functions on values of its own making, and to compare their results.

mod likeness;

use std::io;

use lsubc_base::{HashMap, Primitive, Span};
use lsubc_typing::{AxiomId, CommandId, Definition, DerivationId, Program, TypeId};

pub use crate::cast::first_type_of;
pub use crate::describe::describe_exactly;
use crate::describe::{abridge, describe};
use crate::fuel::Fuel;
pub use crate::machine::Machine;
pub use crate::value::{Contents, Value};
use crate::{Evaluator, Halt, Host, print};
pub use likeness::{Comparer, Likeness};

const STEPS_PER_DEFINITION: usize = 1_000_000;

/// The first trial may take this share of the steps. Each trial that runs out lowers the limit for
/// the rest, as a function that is too slow for one large sample is too slow for the larger ones.
const SHARES: usize = 50;
const LEAST_TRIAL_LIMIT: usize = 2_000;

#[derive(Default)]
pub struct Sandbox {
    evaluator: Evaluator,
    /// The commands that have been run, and whether each came to its end.
    outcomes: HashMap<CommandId, bool>,
}

impl Sandbox {
    /// Whether the command's definitions have values.
    pub fn define(&mut self, program: &Program, command: CommandId) -> bool {
        *self.outcomes.entry(command).or_insert_with(|| {
            self.evaluator.fuel = Fuel::Left(STEPS_PER_DEFINITION);
            self.evaluator.run(program, command, &mut Isolation).is_ok()
        })
    }

    /// Trials that may take `steps` in all. If they are to test an axiom, no conversion in them
    /// uses it unasked.
    pub fn trials<'a>(
        &'a mut self,
        program: &'a Program,
        axiom: Option<AxiomId>,
        span: Span,
        steps: usize,
    ) -> Trials<'a> {
        let (evaluator, limit) = (&mut self.evaluator, steps / SHARES);
        Trials { program, span, axiom, evaluator, left: steps, first_limit: limit, limit }
    }
}

/// The runs that audit one command, which share a budget.
pub struct Trials<'a> {
    pub program: &'a Program,
    pub span: Span,
    evaluator: &'a mut Evaluator,
    axiom: Option<AxiomId>,
    left: usize,
    first_limit: usize,
    limit: usize,
}

pub enum Outcome<T> {
    Gave(T),
    Failed(String),
    OutOfSteps,
}

impl<T> Outcome<T> {
    pub fn result(self) -> Option<T> {
        match self {
            Outcome::Gave(result) => Some(result),
            Outcome::Failed(_) | Outcome::OutOfSteps => None,
        }
    }

    /// The end of a sentence about the run, such as `gives 3`.
    pub fn words(self, show: impl FnOnce(T) -> String) -> String {
        match self {
            Outcome::Gave(result) => format!("gives {}", show(result)),
            Outcome::Failed(cause) => format!("fails: {cause}"),
            Outcome::OutOfSteps => "reaches the step limit".to_owned(),
        }
    }
}

impl Trials<'_> {
    pub fn run<T>(&mut self, trial: impl FnOnce(&mut Machine) -> Result<T, Halt>) -> Outcome<T> {
        let granted = self.limit.min(self.left);
        self.evaluator.fuel = Fuel::Left(granted);
        let mut host = Isolation;
        let mut machine = Machine::new(self.program, self.evaluator, &mut host);
        // The axiom on trial must not be what makes two results look alike.
        machine.running_axiom = self.axiom;
        let result = trial(&mut machine);
        let Fuel::Left(unused) = self.evaluator.fuel else {
            self.left -= granted;
            self.limit = (self.limit / 4).max(LEAST_TRIAL_LIMIT);
            return Outcome::OutOfSteps;
        };
        self.left -= granted - unused;
        match result {
            Ok(result) => Outcome::Gave(result),
            Err(Halt::Failed { cause, .. }) => Outcome::Failed(cause),
            Err(Halt::Exit(status)) => {
                Outcome::Failed(format!("it exits with the status {status}"))
            }
            Err(Halt::Output(error)) => Outcome::Failed(error.to_string()),
        }
    }

    /// Makes a trial, and also gives each use of an operator in it that met an
    /// [edge case](lsubc_base::is_edge_case) of arithmetic.
    pub fn run_noting_edge_cases<T>(
        &mut self,
        trial: impl FnOnce(&mut Machine) -> Result<T, Halt>,
    ) -> (Outcome<T>, Vec<(Span, Primitive)>) {
        self.evaluator.edge_cases = Some(Vec::new());
        (self.run(trial), self.evaluator.edge_cases.take().unwrap_or_default())
    }

    /// Prepares a term from inside a command to be evaluated by itself.
    pub fn admit_term(&mut self, term: DerivationId) {
        self.evaluator.captures.analyse(self.program, term, None);
    }

    /// The same for a local `letrec` group.
    pub fn admit_group(&mut self, members: &[Definition]) {
        self.evaluator.captures.analyse_group(self.program, members);
    }

    /// Gives trials of another function the first limit again.
    pub fn restore_limit(&mut self) {
        self.limit = self.first_limit;
    }

    pub fn has_steps(&self) -> bool {
        self.left > 0
    }

    /// The start of a value's text at a type, or its description if it cannot be printed.
    pub fn show(&mut self, value: &Value, ty: TypeId) -> String {
        let span = self.span;
        match self.run(|machine| print::whole(machine, value.clone(), ty, span)).result() {
            Some(text) => abridge(&text),
            None => describe(self.program.types(), value),
        }
    }
}

/// A coercion has no effects, but a predicate may.
struct Isolation;

impl Host for Isolation {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }
}
