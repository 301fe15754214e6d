//! The entries that start with a colon. Most ask about a term or a type, and run nothing.

use std::path::Path;

use lsubc_frontend::unstable::TakeBack;
use lsubc_render::View;
use lsubc_syntax::split_subtyping;
use lsubc_typing::CommandId;

use super::{Session, editor};
use crate::outcome::{CliError, Status};
use crate::{disk, listing};

#[derive(Clone, Copy, PartialEq)]
enum Directive {
    Type,
    Coercions,
    Derivation,
    Subtype,
    Load,
    Help,
    Quit,
}

/// Each directive with its name, its operand and its help. The user may type any prefix of a name.
const DIRECTIVES: [(Directive, &str, &str, &str); 7] = [
    (Directive::Type, "type", "TERM", "show its type"),
    (Directive::Coercions, "coercions", "TERM", "show its translation, with the coercions"),
    (Directive::Derivation, "derivation", "TERM", "show its typing derivation"),
    (
        Directive::Subtype,
        "subtype",
        "S <: T",
        "show the derivation and the coercion, or why there is none",
    ),
    (Directive::Load, "load", "FILE", "run a file, and keep its definitions"),
    (Directive::Help, "help", "", "show this"),
    (Directive::Quit, "quit", "", "leave, as Ctrl-D does"),
];

const GENERAL_HELP: &str = "\
`S <: T` needs no directive, and the name of a type shows its definition.
Anything else is a command of the language. A line that is a whole command needs no `;`.
An unfinished one goes on to a `;` or an empty line. Ctrl-C stops a running term.
";

fn find(name: &str) -> Option<Directive> {
    let known =
        DIRECTIVES.iter().find(|(_, whole, ..)| !name.is_empty() && whole.starts_with(name));
    known.map(|&(directive, ..)| directive)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|&(_, name, ..)| name)
}

pub fn takes_a_term(name: &str) -> bool {
    matches!(find(name), Some(Directive::Type | Directive::Coercions | Directive::Derivation))
}

pub fn takes_a_file(name: &str) -> bool {
    find(name) == Some(Directive::Load)
}

impl Session {
    pub(super) fn run_directive(&mut self, name: &str, operand: &str) -> Result<(), CliError> {
        let misuse =
            |text: String| CliError::Misuse(format!("{text}; `:help` lists the directives"));
        match find(name).ok_or_else(|| misuse(format!("there is no directive `:{name}`")))? {
            Directive::Help => self.print(&help()),
            Directive::Quit => {
                self.has_ended = true;
                Ok(())
            }
            _ if operand.is_empty() => Err(misuse(format!("`:{name}` needs an operand"))),
            Directive::Load => self.load(&editor::path(operand.trim_end_matches(';'))),
            Directive::Subtype => {
                let sides = split_subtyping(operand.trim_end_matches(';'));
                self.answer_subtyping(
                    sides.ok_or_else(|| misuse("write `:subtype S <: T`".into()))?,
                )
            }
            Directive::Type
                if let Some(text) = self.describe_type(operand.trim_end_matches(';')) =>
            {
                self.print(&text)
            }
            Directive::Type => {
                self.inspect(operand, |this, id| listing::types(&this.frontend.checker.program, id))
            }
            Directive::Coercions => self.inspect(operand, |this, id| {
                let translation = lsubc_penn::translate(&mut this.frontend.checker.program);
                listing::coercions(translation, &[id])
            }),
            Directive::Derivation => self.inspect(operand, |this, id| {
                let (program, sources) = (&this.frontend.checker.program, &this.frontend.sources);
                lsubc_render::derivations(program, sources, View::Algorithmic, &[id])
                    .text(sources, listing::width())
            }),
        }
    }

    /// Runs a file. Its imports are read again too, since they may have been edited.
    pub(super) fn load(&mut self, file: &Path) -> Result<(), CliError> {
        self.frontend.files_read.clear();
        let commands = disk::parse(&mut self.frontend, file)?;
        self.frontend.checker.set_loading(true);
        let outcome = self.run_commands(commands);
        self.frontend.checker.set_loading(false);
        match outcome {
            Err(CliError::Reported(Status::Rejected | Status::RunFailed)) => Ok(()),
            outcome => outcome,
        }
    }

    /// Checks a term and prints what `show` makes of it. The term is never run, and defines
    /// nothing.
    fn inspect(
        &mut self,
        term: &str,
        show: fn(&mut Session, CommandId) -> String,
    ) -> Result<(), CliError> {
        self.ask_and_take_back(|this| {
            this.parse(term).into_iter().try_for_each(|command| {
                let checked = this.frontend.check(command);
                this.report_and_stop_on_error(&checked)?;
                let text = show(this, checked.id);
                this.print(&text)
            })
        })
    }

    /// Erases all that a question added to the program. Otherwise a union that the question names
    /// could make the checker refuse a later `coerce`.
    pub(super) fn ask_and_take_back(
        &mut self,
        ask: impl FnOnce(&mut Session) -> Result<(), CliError>,
    ) -> Result<(), CliError> {
        let checkpoint = self.frontend.checkpoint();
        let outcome = ask(self);
        self.frontend.take_back(checkpoint, TakeBack::Erase);
        outcome
    }
}

fn help() -> String {
    let line = |(_, name, operand, help): &(_, &str, &str, &str)| {
        format!("  {:<18}{help}\n", format!(":{name} {operand}"))
    };
    DIRECTIVES.iter().map(line).collect::<String>() + GENERAL_HELP
}
