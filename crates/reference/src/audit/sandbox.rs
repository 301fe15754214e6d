//! Evaluation at compile time: with no input, no output and a limit on steps.

use std::io;

use lsubc_base::{HashMap, Span};
use lsubc_typing::{AxiomId, CommandId, Program};

use crate::fuel::Fuel;
use crate::machine::Machine;
use crate::{Evaluator, Halt, Host};

const STEPS_PER_DEFINITION: usize = 1_000_000;
const STEPS_PER_AUDIT: usize = 20_000_000;

/// The steps that one trial may take. Each trial that runs out lowers the limit for the rest, as a
/// function that is too slow for one large sample is too slow for the larger ones.
const FIRST_TRIAL_LIMIT: usize = 400_000;
const LEAST_TRIAL_LIMIT: usize = 2_000;

#[derive(Default)]
pub(super) struct Sandbox {
    evaluator: Evaluator,
    /// The commands that have been run, and whether each came to its end.
    outcomes: HashMap<CommandId, bool>,
}

impl Sandbox {
    /// Whether the command's definitions have values.
    pub(super) fn define(&mut self, program: &Program, command: CommandId) -> bool {
        *self.outcomes.entry(command).or_insert_with(|| {
            self.evaluator.fuel = Fuel::Left(STEPS_PER_DEFINITION);
            self.evaluator.run(program, command, &mut Isolation).is_ok()
        })
    }

    pub(super) fn trials<'a>(
        &'a mut self,
        program: &'a Program,
        axiom: AxiomId,
        span: Span,
    ) -> Trials<'a> {
        let evaluator = &mut self.evaluator;
        Trials { program, span, axiom, evaluator, left: STEPS_PER_AUDIT, limit: FIRST_TRIAL_LIMIT }
    }
}

/// The runs that audit one axiom, which share a budget.
pub(super) struct Trials<'a> {
    pub(super) program: &'a Program,
    pub(super) span: Span,
    axiom: AxiomId,
    evaluator: &'a mut Evaluator,
    left: usize,
    limit: usize,
}

pub(super) enum Outcome<T> {
    Gave(T),
    Failed(String),
    OutOfSteps,
}

impl Trials<'_> {
    pub(super) fn run<T>(
        &mut self,
        trial: impl FnOnce(&mut Machine) -> Result<T, Halt>,
    ) -> Outcome<T> {
        let granted = self.limit.min(self.left);
        self.evaluator.fuel = Fuel::Left(granted);
        let mut host = Isolation;
        let mut machine = Machine::new(self.program, self.evaluator, &mut host);
        // The axiom on trial must not be what makes two results look alike.
        machine.within = Some(self.axiom);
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
            Err(Halt::Output(error)) => Outcome::Failed(error.to_string()),
        }
    }

    /// Gives trials of another function the first limit again.
    pub(super) fn restore_limit(&mut self) {
        self.limit = FIRST_TRIAL_LIMIT;
    }
}

/// A coercion has no effects, but a predicate may.
struct Isolation;

impl Host for Isolation {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }
}
