//! `lsubc repl`: a session with the reference evaluator, from a terminal or a pipe.

mod directives;
mod editor;
mod entry;
mod input;
mod questions;

use std::io::{self, IsTerminal, Write};

use lsubc_base::Severity;
use lsubc_codegen::RunError;
use lsubc_frontend::unstable::{CoherenceCheck, CommandReport, Frontend, Parsed, TakeBack};
use lsubc_reference::Evaluator;
use lsubc_typing::{CommandId, CommandKind};

use crate::arguments::Repl;
use crate::disk::Disk;
use crate::host::ProcessHost;
use crate::outcome::{CliError, Status};
use crate::{limits, listing, report};
use editor::Editor;
use input::Input;

pub fn repl(arguments: &Repl) -> Result<(), CliError> {
    let mut session = Session {
        frontend: Frontend::new(arguments.tower.is_on(), CoherenceCheck::Enforce),
        evaluator: Evaluator::with_limits(limits::from_environment()?),
        host: ProcessHost::new(Vec::new()),
        entries: 0,
        has_ended: false,
    };
    let editor = io::stdin().is_terminal().then(Editor::new).transpose()?;
    if editor.is_some() {
        crate::host::make_terminal_blocking();
        session.host.stop_on_interrupt().map_err(|error| CliError::Terminal(error.into()))?;
        session.print(&format!(
            "lsubc {}. :help lists the directives, and Ctrl-D leaves.\n",
            env!("CARGO_PKG_VERSION")
        ))?;
    }
    arguments.files.iter().try_for_each(|file| session.load(file))?;
    let mut input = Input::new(editor);
    while !session.has_ended {
        let Some(entry) = input.entry(&mut session)? else { break };
        session.host.forget_interrupt();
        session.run_entry(&entry)?;
    }
    Ok(())
}

struct Session {
    frontend: Frontend,
    evaluator: Evaluator,
    host: ProcessHost,
    entries: usize,
    has_ended: bool,
}

impl Session {
    fn run_entry(&mut self, entry: &str) -> Result<(), CliError> {
        if entry.trim().is_empty() {
            return Ok(());
        }
        self.entries += 1;
        let outcome = if let Some((name, operand)) = entry::directive(entry) {
            self.run_directive(name, operand)
        } else if let Some(sides) = self.subtyping_question(entry) {
            self.answer_subtyping(sides)
        } else if let Some(description) = self.describe_type(entry) {
            self.print(&description)
        } else {
            let commands = self.parse(entry);
            self.run_commands(commands)
        };
        match outcome {
            Err(error @ (CliError::Output(_) | CliError::Reported(Status::Chosen(_)))) => {
                return Err(error);
            }
            Err(error) => report::error(&error),
            Ok(()) => {}
        }
        Ok(())
    }

    /// Messages call the text by the number of the current entry, as in `<3>`.
    fn parse(&mut self, text: &str) -> Vec<Parsed> {
        self.frontend.parse_text(&format!("<{}>", self.entries), text, &mut Disk)
    }

    /// Runs commands until one is rejected or fails. That command is taken back, so its names keep
    /// the meanings that they had before.
    fn run_commands(&mut self, commands: Vec<Parsed>) -> Result<(), CliError> {
        for command in commands {
            let checked = self.frontend.check(command);
            let CommandReport { id, before, .. } = checked;
            self.report_and_stop_on_error(&checked)
                .inspect_err(|_| self.frontend.take_back_rejected(before))?;
            self.run(id).inspect_err(|_| self.frontend.take_back(before, TakeBack::Reject))?;
            let program = &self.frontend.checker.program;
            let command = &program.commands[id];
            if !(command.is_library || matches!(command.kind, CommandKind::Evaluate(_))) {
                self.print(&listing::types(program, id))?;
            }
        }
        Ok(())
    }

    fn report_and_stop_on_error(&self, checked: &CommandReport) -> Result<(), CliError> {
        report::diagnostics(&self.frontend.sources, &checked.diagnostics);
        if checked.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            return Err(CliError::Reported(Status::Rejected));
        }
        Ok(())
    }

    fn run(&mut self, id: CommandId) -> Result<(), CliError> {
        let (program, sources) = (&self.frontend.checker.program, &self.frontend.sources);
        let outcome = self.evaluator.run(program, id, &mut self.host);
        self.host.output.flush().map_err(CliError::Output)?;
        let Err(halt) = outcome else { return Ok(()) };
        match self.host.trace.take_error(halt, program.commands[id].span, sources).without_advice()
        {
            RunError::Exit(status) => Err(CliError::Reported(Status::Chosen(status))),
            RunError::Output(error) => Err(CliError::Output(error)),
            RunError::Failure(failure) => {
                report::failure(&failure);
                Err(CliError::Reported(Status::RunFailed))
            }
        }
    }

    fn print(&mut self, text: &str) -> Result<(), CliError> {
        let output = &mut self.host.output;
        output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(CliError::Output)
    }
}
