//! `lsubc run`: runs a program in this process, as native code or by the reference evaluator.

use std::time::Instant;

use lsubc_base::{EntityRef, SecondaryMap, Severity};
use lsubc_codegen::{Jit, RunError};
use lsubc_optimize::Options;
use lsubc_reference::{Evaluator, Halt};
use lsubc_typing::{CommandId, CommandKind};

use super::{check_with_statistics, whole_program_options};
use crate::arguments::Run;
use crate::front::Checked;
use crate::host::ProcessHost;
use crate::outcome::{CliError, Status};
use crate::{back, exhaustion, limits, report};

pub fn run(arguments: &Run) -> Result<Status, CliError> {
    check_with_statistics(&arguments.input, arguments.stats, |checked| execute(arguments, checked))
}

fn execute(arguments: &Run, checked: &mut Checked) -> Result<Status, CliError> {
    if !arguments.keep_going {
        checked.report_and_stop_on_error()?;
    }
    let program_arguments = arguments.for_program.lossy();
    let engine = Engine::new(arguments, checked, &program_arguments)?;
    let mut runner = Runner { checked, engine, host: ProcessHost::new(program_arguments) };
    let start = Instant::now();
    let status = if arguments.keep_going {
        runner.run_past_errors()
    } else {
        report_failure(runner.run_until_failure())
    };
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
    fn new(
        arguments: &Run,
        checked: &mut Checked,
        program_arguments: &[String],
    ) -> Result<Engine, CliError> {
        if arguments.interpret {
            let evaluator = Evaluator::with_limits(limits::from_environment()?);
            return Ok(Engine::Reference(Box::new(evaluator)));
        }
        let options = Options {
            separate_commands: arguments.keep_going,
            ..whole_program_options(arguments.optimization)
        };
        let mut jit = back::generate(checked, options, Jit::compile)?;
        exhaustion::let_program_handle_failed_allocations();
        jit.set_arguments(program_arguments.to_vec());
        Ok(Engine::Native(Box::new(jit)))
    }
}

/// Output is flushed after every command or run, so a message always comes after the output that
/// led to it.
struct Runner<'a> {
    checked: &'a Checked,
    engine: Engine,
    host: ProcessHost,
}

/// What became of a command under `--keep-going`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Outcome {
    #[default]
    Ran,
    Rejected,
    Failed,
    Skipped,
}

impl Runner<'_> {
    fn run_until_failure(&mut self) -> Result<(), RunError> {
        match &mut self.engine {
            Engine::Native(jit) => jit.run_all(&mut self.host.output),
            Engine::Reference(_) => self
                .checked
                .program
                .commands
                .keys()
                .try_for_each(|command| self.run_command(command)),
        }
    }

    fn run_past_errors(&mut self) -> Result<Status, CliError> {
        let mut outcomes = SecondaryMap::new();
        for command in self.checked.program.commands.keys() {
            outcomes[command] = self.attempt(command, &outcomes)?;
        }
        Ok(match self.checked.status {
            Status::Success if outcomes.values().any(|&outcome| outcome == Outcome::Failed) => {
                Status::RunFailed
            }
            status => status,
        })
    }

    fn attempt(
        &mut self,
        command: CommandId,
        outcomes: &SecondaryMap<CommandId, Outcome>,
    ) -> Result<Outcome, CliError> {
        let Checked { sources, program, diagnostics, .. } = self.checked;
        report::diagnostics(sources, &diagnostics[command]);
        if diagnostics[command].iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            return Ok(Outcome::Rejected);
        }
        if let Some(reason) = reason_to_skip(&program.commands[command], outcomes) {
            report::skipped(&reason, sources.locate(program.commands[command].span));
            return Ok(Outcome::Skipped);
        }
        let result = self.run_command(command).map_err(RunError::without_advice);
        Ok(if report_failure(result)? == Status::Success { Outcome::Ran } else { Outcome::Failed })
    }

    /// For native code, this needs the option `separate_commands`.
    fn run_command(&mut self, command: CommandId) -> Result<(), RunError> {
        let evaluator = match &mut self.engine {
            Engine::Native(jit) => return jit.run(command.index(), &mut self.host.output),
            Engine::Reference(evaluator) => evaluator,
        };
        let result = evaluator.run(&self.checked.program, command, &mut self.host);
        let flushed = self.host.output.flush();
        if let Err(Halt::Exit(status)) = result {
            return Err(flushed.map_or_else(RunError::Output, |()| RunError::Exit(status)));
        }
        let Checked { sources, program, .. } = self.checked;
        let span = program.commands[command].span;
        result.map_err(|halt| self.host.trace.take_error(halt, span, sources))?;
        flushed.map_err(RunError::Output)
    }
}

/// Why a command that has no error of its own cannot run.
fn reason_to_skip(
    command: &lsubc_typing::CheckedCommand,
    outcomes: &SecondaryMap<CommandId, Outcome>,
) -> Option<String> {
    let missing = command.uses.iter().find_map(|&(used, name)| {
        let outcome = match outcomes[used] {
            Outcome::Ran => return None,
            Outcome::Rejected => "was rejected",
            Outcome::Failed => "failed",
            Outcome::Skipped => "was skipped",
        };
        Some(format!("the definition of `{name}` {outcome}"))
    });
    // A command is rejected with no error of its own only after an import has failed.
    let is_rejected = matches!(command.kind, CommandKind::Rejected);
    missing.or_else(|| is_rejected.then(|| "an import that it may need failed".into()))
}

fn report_failure(result: Result<(), RunError>) -> Result<Status, CliError> {
    match result {
        Ok(()) => Ok(Status::Success),
        Err(RunError::Exit(status)) => Err(CliError::Reported(Status::Chosen(status))),
        Err(RunError::Output(error)) => Err(CliError::Output(error)),
        Err(RunError::Failure(failure)) => {
            report::failure(&failure);
            Ok(Status::RunFailed)
        }
    }
}
