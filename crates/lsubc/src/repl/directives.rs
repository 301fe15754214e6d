//! The entries that start with a colon. They ask about a term without running it.

use std::path::Path;

use lsubc_render::View;
use lsubc_typing::CommandId;

use super::{Session, editor};
use crate::arguments::Format;
use crate::commands::check::types_of;
use crate::commands::{emit, subtype, width};
use crate::outcome::{Status, Stop};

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

/// The name of each, its operand and its help. A name may be cut short.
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

const ENTRIES: &str = "\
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
    pub(super) fn direct(&mut self, name: &str, operand: &str) -> Result<(), Stop> {
        let misuse = |text: String| Stop::Misuse(format!("{text}; `:help` lists the directives"));
        match find(name).ok_or_else(|| misuse(format!("there is no directive `:{name}`")))? {
            Directive::Help => self.say(&help()),
            Directive::Quit => {
                self.has_ended = true;
                Ok(())
            }
            _ if operand.is_empty() => Err(misuse(format!("`:{name}` needs an operand"))),
            Directive::Load => self.load(&editor::path(operand.trim_end_matches(';'))),
            Directive::Subtype => {
                let types = operand.trim_end_matches(';').split_once("<:");
                let (sub, sup) = types.ok_or_else(|| misuse("write `:subtype S <: T`".into()))?;
                let types = [sub.trim(), sup.trim()];
                self.without_trace(|this| {
                    subtype::answer(&mut this.front, types, View::Algorithmic, Format::Text)
                })
            }
            Directive::Type => {
                self.inspect(operand, |this, id| types_of(&this.front.checker.program, id))
            }
            Directive::Coercions => self.inspect(operand, |this, id| {
                let translation = lsubc_penn::translate(&mut this.front.checker.program);
                emit::coercions(translation, &[id])
            }),
            Directive::Derivation => self.inspect(operand, |this, id| {
                let (program, sources) = (&this.front.checker.program, &this.front.loader.sources);
                lsubc_render::derivations(program, sources, View::Algorithmic, &[id])
                    .text(sources, width())
            }),
        }
    }

    /// Its imports are read afresh too, since they may have been edited.
    pub(super) fn load(&mut self, file: &Path) -> Result<(), Stop> {
        self.front.loader.files.clear();
        let commands = self.front.loader.file(file)?;
        match self.perform(commands).inspect_err(|_| self.front.loader.files.clear()) {
            Err(Stop::Reported(Status::Rejected | Status::Failed)) => Ok(()),
            outcome => outcome,
        }
    }

    /// Checks a term and shows something of it. It is never run, and defines nothing.
    fn inspect(
        &mut self,
        term: &str,
        show: fn(&mut Session, CommandId) -> String,
    ) -> Result<(), Stop> {
        self.without_trace(|this| {
            this.parse(term).into_iter().try_for_each(|command| {
                let id = this.check(command)?;
                let text = show(this, id);
                this.say(&text)
            })
        })
    }

    /// A union that a question names would otherwise stand in the way of a later `coerce`.
    fn without_trace(
        &mut self,
        ask: impl FnOnce(&mut Session) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mark = self.front.mark();
        let outcome = ask(self);
        self.front.rewind(mark);
        outcome
    }
}

fn help() -> String {
    let line = |(_, name, operand, help): &(_, &str, &str, &str)| {
        format!("  {:<18}{help}\n", format!(":{name} {operand}"))
    };
    DIRECTIVES.iter().map(line).collect::<String>() + ENTRIES
}
