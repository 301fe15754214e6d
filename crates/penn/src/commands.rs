//! The translation of the top level.

use lsubc_stlc::CommandKind as Target;
use lsubc_typing::CommandKind;

use crate::Translator;
use crate::recursion::Recursive;

impl Translator<'_> {
    pub(crate) fn command(&mut self, command: &CommandKind) -> Target {
        match *command {
            CommandKind::Evaluate(term) => Target::Evaluate {
                term: self.term(term),
                printer: self.result_printer(self.source.type_of(term)),
            },
            CommandKind::Define(definition)
            | CommandKind::Base { predicate: Some(definition), .. }
            | CommandKind::Coerce { function: definition, .. } => {
                let (variable, value) = self.definition(definition);
                Target::Define { variable, value }
            }
            CommandKind::Recursive(ref group) => match self.recursive(group) {
                Recursive::Functions(group) => Target::Recursive(group),
                Recursive::Value(variable, value) => Target::Define { variable, value },
            },
            CommandKind::Abbreviate(ty) => Target::Abbreviate(self.ty(ty)),
            CommandKind::Base { ty, predicate: None } => Target::Abbreviate(self.seen(ty)),
            CommandKind::Assume(_) | CommandKind::Opaque(_) | CommandKind::Rejected => {
                Target::Nothing
            }
        }
    }
}
