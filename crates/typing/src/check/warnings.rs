//! Warnings about code that is legal but is probably a mistake. No typing rule depends on this
//! module.

use lsubc_base::{HashSet, Symbol};
use lsubc_syntax::ast::{self, Name};

use super::{CommandChecker, resolve};
use crate::problem::{ProblemKind, Warning, nearest};
use crate::{CommandKind, Definition, Fields, Rule, TypeId};

/// How many arms of one `case` get a spelling suggestion. Each suggestion reads all the subject's
/// labels.
const MOST_SUGGESTIONS: usize = 20;

impl CommandChecker<'_> {
    /// `X;` looks like a question about `X`, but makes a new type of that name.
    pub(super) fn warn_of_opaque_type(&mut self, Name { symbol: name, span }: Name) {
        let warning = match self.scope.types.get(&name) {
            Some(&(TypeId::UNKNOWN, _)) => return,
            Some(&(_, Some(command))) if self.scope.is_from_earlier_load(command) => return,
            Some(&(hidden, command)) => {
                let place = command.map(|command| self.program.commands[command].span);
                Warning::HidesType { name, hidden, place }
            }
            None if resolve::names().any(|built_in| built_in == name) => {
                Warning::HidesBuiltInType(name)
            }
            None if matches!(name.as_str(), "True" | "False") => Warning::BoolAsType(name),
            None => return,
        };
        self.report(span, ProblemKind::Warning(warning));
    }

    /// `Bool <: Nat;` looks like an axiom or a question, but makes a variable named `Bool`.
    pub(super) fn warn_of_bounded_variable(&mut self, Name { symbol: name, span }: Name) {
        let is_type = match self.scope.types.get(&name) {
            Some(&(ty, Some(command))) => {
                ty != TypeId::UNKNOWN && !self.scope.is_from_earlier_load(command)
            }
            Some(&(_, None)) => true,
            None => resolve::names().any(|built_in| built_in == name),
        };
        if is_type {
            self.report(span, ProblemKind::Warning(Warning::VariableHidesType(name)));
        }
    }

    /// `f : T;` above a definition of `f` looks like a signature, but nothing compares the two.
    pub(super) fn warn_of_hidden_assumption(&mut self, definition: Definition) {
        let defined = self.program.bindings[definition.binding];
        let Some(hidden) = self.scope.lookup(defined.name) else { return };
        let assumed = self.program.bindings[hidden];
        let Some(command) = assumed.command.filter(|_| self.program.is_assumed(hidden)) else {
            return;
        };
        if self.scope.used_assumptions.contains(&command)
            || self.scope.is_from_earlier_load(command)
        {
            return;
        }
        // `n = n + 1` does use the assumption, but a lambda that names itself was meant to recurse.
        let is_used_inside = self.uses.contains_key(&command);
        let rule = &self.program.derivations[self.program.unsubsumed(definition.value)].rule;
        if is_used_inside
            && !matches!(rule, Rule::Abstraction { .. } | Rule::TypeAbstraction { .. })
        {
            return;
        }
        let (name, ty, definition) = (defined.name, assumed.ty, defined.span);
        let warning = Warning::HiddenAssumption { name, ty, definition, is_used_inside };
        self.report(self.program.commands[command].span, ProblemKind::Warning(warning));
    }

    /// Called at the end of a command, so that the command's own uses count only for later ones.
    pub(super) fn note_used_assumptions(&mut self) {
        let commands = &self.program.commands;
        let assumes = |&&id: &&_| matches!(commands[id].kind, CommandKind::Assume(_));
        self.scope.used_assumptions.extend(self.uses.keys().filter(assumes));
    }

    /// Notes which arms of a `case` with a `_` arm can run. Without a `_` arm, a misspelt label
    /// leaves a case uncovered, which is an error.
    pub(super) fn note_reachable_arms(
        &mut self,
        subject: TypeId,
        cases: &Fields,
        arms: &[ast::Arm],
    ) {
        let named: HashSet<_> = arms.iter().map(|arm| arm.label.symbol).collect();
        let unnamed: Vec<Symbol> = cases.labels().filter(|label| !named.contains(label)).collect();
        let mut suggestions = 0..MOST_SUGGESTIONS;
        for Name { symbol: label, span } in arms.iter().map(|arm| arm.label) {
            if cases.get(label).is_some() {
                self.arms.insert(span, None);
            } else if !self.arms.contains_key(&span) {
                let near = suggestions.next().and_then(|_| nearest(label, unnamed.iter().copied()));
                self.arms.insert(span, Some(Warning::DeadArm { label, subject, near }));
            }
        }
    }

    /// The body of an overloaded lambda is checked once for each domain, and an arm is dead only if
    /// it runs for none of them. So these warnings wait for the end of the command.
    pub(super) fn warn_of_dead_arms(&mut self) {
        for (span, warning) in std::mem::take(&mut self.arms) {
            if let Some(warning) = warning {
                self.report(span, ProblemKind::Warning(warning));
            }
        }
    }
}
