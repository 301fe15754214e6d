//! `lsubc repl`: a session with the reference evaluator, from a terminal or a pipe.

mod directives;
mod editor;
mod entry;

use std::io::{self, IsTerminal, Write};

use lsubc_base::Severity;
use lsubc_codegen::RunFailure;
use lsubc_reference::{Evaluator, Halt};
use lsubc_typing::{CommandId, CommandKind};

use crate::arguments::Repl;
use crate::commands::check::types_of;
use crate::front::Front;
use crate::load::Parsed;
use crate::outcome::{Status, Stop};
use crate::world::World;
use crate::{limits, report};
use editor::Editor;

pub fn repl(arguments: &Repl) -> Result<(), Stop> {
    let mut session = Session {
        front: Front::new(arguments.tower),
        evaluator: Evaluator::with_limits(limits::from_environment()?),
        world: World::new(Vec::new()),
        entries: 0,
        has_ended: false,
    };
    let mut editor = io::stdin().is_terminal().then(Editor::new).transpose()?;
    if editor.is_some() {
        session.world.stop_on_interrupt().map_err(|error| Stop::Terminal(error.into()))?;
        session.say(&format!(
            "lsubc {}. :help lists the directives, and Ctrl-D leaves.\n",
            env!("CARGO_PKG_VERSION")
        ))?;
    }
    arguments.files.iter().try_for_each(|file| session.load(file))?;
    while !session.has_ended {
        let entry = match &mut editor {
            Some(editor) => editor.read(session.front.checker.names())?,
            None => entry::from_pipe(&mut session.world)?,
        };
        let Some(entry) = entry else { break };
        session.world.forget_interrupt();
        session.enter(&entry)?;
    }
    Ok(())
}

struct Session {
    front: Front,
    evaluator: Evaluator,
    world: World,
    entries: usize,
    has_ended: bool,
}

impl Session {
    fn enter(&mut self, entry: &str) -> Result<(), Stop> {
        if entry.trim().is_empty() {
            return Ok(());
        }
        self.entries += 1;
        let outcome = match entry::directive(entry) {
            Some((name, operand)) => self.direct(name, operand),
            None => {
                // An import that did not finish can be tried again.
                let imported = self.front.loader.files.clone();
                let commands = self.parse(entry);
                self.perform(commands).inspect_err(|_| self.front.loader.files = imported)
            }
        };
        match outcome {
            Err(stop @ Stop::Output(_)) => return Err(stop),
            Err(stop) => report::stop(&stop),
            Ok(()) => {}
        }
        Ok(())
    }

    /// What messages call the current entry.
    fn name(&self) -> String {
        format!("<{}>", self.entries)
    }

    fn parse(&mut self, text: &str) -> Vec<Parsed> {
        let name = self.name();
        self.front.loader.text(name, text.to_owned())
    }

    /// Runs commands until one is rejected or fails. That one defines nothing, so whatever its names
    /// meant before, they still do.
    fn perform(&mut self, commands: Vec<Parsed>) -> Result<(), Stop> {
        for command in commands {
            let id = self.check(command)?;
            self.run(id).inspect_err(|_| self.front.withdraw())?;
            if !matches!(self.front.checker.program.commands[id].kind, CommandKind::Evaluate(_)) {
                self.say(&types_of(&self.front.checker.program, id))?;
            }
        }
        Ok(())
    }

    fn check(&mut self, command: Parsed) -> Result<CommandId, Stop> {
        let (id, diagnostics) = self.front.command(command);
        report::diagnostics(&self.front.loader.sources, &diagnostics);
        if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            self.front.withdraw();
            return Err(Stop::Reported(Status::Rejected));
        }
        Ok(id)
    }

    fn run(&mut self, id: CommandId) -> Result<(), Stop> {
        let outcome = self.evaluator.run(&self.front.checker.program, id, &mut self.world);
        self.world.output.flush().map_err(Stop::Output)?;
        outcome.map_err(|halt| match halt {
            Halt::Output(error) => Stop::Output(error),
            Halt::Failed { cause, span } => {
                let place = self.front.loader.sources.locate(span).to_string();
                report::failure(&RunFailure { cause, place });
                Stop::Reported(Status::Failed)
            }
        })
    }

    fn say(&mut self, text: &str) -> Result<(), Stop> {
        let output = &mut self.world.output;
        output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(Stop::Output)
    }
}
