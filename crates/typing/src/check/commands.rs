//! The commands of the top level.

use lsubc_base::Symbol;
use lsubc_syntax::ast::{self, CommandKind as Syntax, Name};

use super::CommandChecker;
use crate::{BindingId, CommandKind, Declared, Definition, DerivationId, TypeId};

impl CommandChecker<'_> {
    pub(super) fn command(&mut self, command: &ast::Command) -> CommandKind {
        match command.kind {
            Syntax::Evaluate(term) => CommandKind::Evaluate(self.infer(term, None)),
            Syntax::Define(definition) => {
                let definition = self.definition(definition);
                self.warn_of_hidden_assumption(definition);
                self.export(definition.binding);
                CommandKind::Define(definition)
            }
            Syntax::Recursive(ref group) => {
                let group = self.recursive_group(group);
                for &member in &group {
                    self.warn_of_hidden_assumption(member);
                    self.export(member.binding);
                }
                CommandKind::Recursive(group)
            }
            Syntax::Assume { name, ty } => {
                let ty = self.resolve(ty);
                let binding = self.new_binding(name, ty);
                self.export(binding);
                CommandKind::Assume(binding)
            }
            Syntax::Abbreviate(ref definition) => self.abbreviation(definition),
            Syntax::RecursiveTypes(ref group) => self.recursive_types(group),
            Syntax::Opaque(name) => {
                self.warn_of_opaque_type(name);
                let ty = self.types().declare(Declared::opaque(name.symbol));
                self.export_type(name, ty);
                CommandKind::Opaque(ty)
            }
            Syntax::Bounded { name, bound } => self.bounded(name, bound),
            Syntax::Unpack(unpacking) => self.unpack_command(unpacking),
            Syntax::Base { name, representation, predicate } => {
                self.base(name, representation, predicate)
            }
            Syntax::Coerce { sub, sup, function } => self.axiom([sub, sup], function, command.span),
            Syntax::Malformed { ref terms, ref types } => self.malformed(terms, types),
            // The driver leaves an import in place only if it could not read the file.
            Syntax::Import(_) => {
                self.scope.failed_import.get_or_insert(self.program.commands.next_key());
                CommandKind::Rejected
            }
        }
    }

    /// Declares the names that a command with a syntax error seems to define, so that their uses
    /// get no errors of their own.
    fn malformed(&mut self, terms: &[Name], types: &[Name]) -> CommandKind {
        for &name in terms {
            let binding = self.new_binding(name, TypeId::UNKNOWN);
            self.export(binding);
        }
        types.iter().for_each(|&name| self.export_type(name, TypeId::UNKNOWN));
        CommandKind::Rejected
    }

    /// Defines a top-level variable that the program cannot name, such as `coerce[Bool <: Nat]`.
    pub(super) fn define_synthetic(
        &mut self,
        name: &str,
        ty: TypeId,
        value: DerivationId,
    ) -> Definition {
        let binding =
            self.new_binding(Name { symbol: Symbol::new(name), span: self.span_of(value) }, ty);
        self.program.bindings[binding].command = Some(self.program.commands.next_key());
        Definition { binding, value }
    }

    /// Puts a variable in scope for all later commands.
    pub(super) fn export(&mut self, id: BindingId) {
        let binding = &mut self.program.bindings[id];
        let command = self.program.commands.next_key();
        binding.command = Some(command);
        self.scope.define_term(binding.name, id, command);
    }

    pub(super) fn export_type(&mut self, name: Name, ty: TypeId) {
        self.scope.declare_type(name.symbol, ty, Some(self.program.commands.next_key()));
    }
}
