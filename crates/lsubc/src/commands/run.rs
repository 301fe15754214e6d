//! `lsubc run`: runs a program in this process, as native code or by the reference evaluator.

use std::time::Instant;

use lsubc_base::{EntityRef, SecondaryMap, Severity};
use lsubc_codegen::{Jit, RunError, RunFailure};
use lsubc_optimize::Options;
use lsubc_reference::{Evaluator, Halt};
use lsubc_typing::{CommandId, CommandKind};

use super::{measured, whole_program};
use crate::arguments::Run;
use crate::front::{self, Checked};
use crate::outcome::{Status, Stop};
use crate::world::World;
use crate::{back, exhaustion, limits, report};

pub fn run(arguments: &Run) -> Result<Status, Stop> {
    measured(&arguments.input, arguments.stats, |checked| execute(arguments, checked))
}

fn execute(arguments: &Run, checked: &mut Checked) -> Result<Status, Stop> {
    if !arguments.keep_going {
        front::insist(checked)?;
    }
    let words = arguments.words.lossy();
    let engine = Engine::new(arguments, checked, &words)?;
    let mut runner = Runner { checked, engine, world: World::new(words) };
    let start = Instant::now();
    let status =
        if arguments.keep_going { runner.past_errors() } else { conclude(runner.until_failure()) };
    match runner.engine {
        Engine::Native(ref jit) => checked.statistics.heap = Some(jit.statistics()),
        Engine::Reference(_) => checked.statistics.is_interpreted = true,
    }
    checked.statistics.finish("run", start);
    status
}

enum Engine {
    Native(Box<Jit>),
    Reference(Box<Evaluator>),
}

impl Engine {
    fn new(arguments: &Run, checked: &mut Checked, words: &[String]) -> Result<Engine, Stop> {
        if arguments.interpret {
            let evaluator = Evaluator::with_limits(limits::from_environment()?);
            return Ok(Engine::Reference(Box::new(evaluator)));
        }
        let options = Options {
            separate_commands: arguments.keep_going,
            ..whole_program(arguments.optimization)
        };
        let mut jit = back::generate(checked, options, Jit::compile)?;
        exhaustion::leave_to_program();
        jit.set_arguments(words.to_vec());
        Ok(Engine::Native(Box::new(jit)))
    }
}

/// Output is flushed after every command or run, so a message always comes after what led to it.
struct Runner<'a> {
    checked: &'a Checked,
    engine: Engine,
    world: World,
}

/// What became of a command under `--keep-going`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Fate {
    #[default]
    Ran,
    Rejected,
    Failed,
    Skipped,
}

impl Runner<'_> {
    fn until_failure(&mut self) -> Result<(), RunError> {
        match &mut self.engine {
            Engine::Native(jit) => jit.run_all(&mut self.world.output),
            Engine::Reference(_) => {
                self.checked.program.commands.keys().try_for_each(|command| self.one(command))
            }
        }
    }

    fn past_errors(&mut self) -> Result<Status, Stop> {
        let mut fates = SecondaryMap::new();
        for command in self.checked.program.commands.keys() {
            fates[command] = self.attempt(command, &fates)?;
        }
        Ok(match self.checked.status {
            Status::Success if fates.values().any(|&fate| fate == Fate::Failed) => Status::Failed,
            status => status,
        })
    }

    fn attempt(
        &mut self,
        command: CommandId,
        fates: &SecondaryMap<CommandId, Fate>,
    ) -> Result<Fate, Stop> {
        let Checked { sources, program, diagnostics, .. } = self.checked;
        report::diagnostics(sources, &diagnostics[command]);
        if diagnostics[command].iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            return Ok(Fate::Rejected);
        }
        if let Some(reason) = obstacle(&program.commands[command], fates) {
            report::skipped(&reason, sources.locate(program.commands[command].span));
            return Ok(Fate::Skipped);
        }
        Ok(if conclude(self.one(command))? == Status::Success { Fate::Ran } else { Fate::Failed })
    }

    /// Native code must have been compiled with its commands separate.
    fn one(&mut self, command: CommandId) -> Result<(), RunError> {
        let evaluator = match &mut self.engine {
            Engine::Native(jit) => return jit.run(command.index(), &mut self.world.output),
            Engine::Reference(evaluator) => evaluator,
        };
        let result = evaluator.run(&self.checked.program, command, &mut self.world);
        let flushed = self.world.output.flush();
        match result {
            Ok(()) => flushed.map_err(RunError::Output),
            Err(Halt::Output(error)) => Err(RunError::Output(error)),
            Err(Halt::Failed { cause, span }) => {
                let place = self.checked.sources.locate(span).to_string();
                Err(RunError::Failure(RunFailure { cause, place }))
            }
        }
    }
}

/// Why a command that has no error of its own cannot run.
fn obstacle(
    command: &lsubc_typing::Command,
    fates: &SecondaryMap<CommandId, Fate>,
) -> Option<String> {
    let missing = command.uses.iter().find_map(|&(used, name)| {
        let fate = match fates[used] {
            Fate::Ran => return None,
            Fate::Rejected => "was rejected",
            Fate::Failed => "failed",
            Fate::Skipped => "was skipped",
        };
        Some(format!("the definition of `{name}` {fate}"))
    });
    // Only the errors that follow a failed import go unreported.
    let is_rejected = matches!(command.kind, CommandKind::Rejected);
    missing.or_else(|| is_rejected.then(|| "an import that it may need failed".into()))
}

fn conclude(result: Result<(), RunError>) -> Result<Status, Stop> {
    match result {
        Ok(()) => Ok(Status::Success),
        Err(RunError::Output(error)) => Err(Stop::Output(error)),
        Err(RunError::Failure(failure)) => {
            report::failure(&failure);
            Ok(Status::Failed)
        }
    }
}
