//! Translates the commands of the top level.

use lsubc_base::Failure;
use lsubc_stlc::{CommandKind as Target, TermId};
use lsubc_typing::{CommandId, CommandKind, Derivation, DerivationId, Rule};

use crate::Translator;
use crate::extensions::Recursive;

impl Translator<'_> {
    pub(crate) fn command(&mut self, id: CommandId) -> Target {
        match self.source.commands[id].kind {
            CommandKind::Evaluate(term) => Target::Evaluate {
                term: self.command_term(term),
                printer: self
                    .result_printer(self.source.type_of(term), self.source.axioms_above(id)),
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
            CommandKind::Abbreviate(ref group) => {
                Target::Abbreviate(group.iter().map(|&ty| self.ty(ty)).collect())
            }
            CommandKind::Base { ty, predicate: None } => {
                Target::Abbreviate(vec![self.bare_type(ty)])
            }
            CommandKind::Unpack(unpacking) => Target::Unpack(self.unpack_command(unpacking)),
            CommandKind::Bounded(entry) => self.assume_bound(self.source.bindings[entry].ty),
            CommandKind::Assume(_) | CommandKind::Opaque(_) | CommandKind::Rejected => {
                Target::Nothing
            }
        }
    }

    /// Translates a term that is a whole command. The command `error;` has a failure of its own.
    fn command_term(&mut self, term: DerivationId) -> TermId {
        let Derivation { rule: Rule::Error, span, .. } =
            self.source.derivations[self.source.unsubsumed(term)]
        else {
            return self.term(term);
        };
        let failure = self.fail(Failure::ErrorCommand, self.source.type_of(term));
        self.target.at(failure, span)
    }
}
