//! The commands of the top level.

use lsubc_base::Symbol;
use lsubc_syntax::ast::{self, CommandKind as Syntax, Name};

use super::Context;
use crate::{BindingId, CommandKind, Declared, Definition, DerivationId, Type, TypeId};

impl Context<'_> {
    pub(super) fn command(&mut self, command: &ast::Command) -> CommandKind {
        match command.kind {
            Syntax::Evaluate(term) => CommandKind::Evaluate(self.infer(term, None)),
            Syntax::Define(definition) => {
                let definition = self.definition(definition);
                self.export(definition.binding);
                CommandKind::Define(definition)
            }
            Syntax::Recursive(ref group) => {
                let group = self.group(group);
                group.iter().for_each(|member| self.export(member.binding));
                CommandKind::Recursive(group)
            }
            Syntax::Assume { name, ty } => {
                let ty = self.resolve(ty);
                let binding = self.local(name, ty);
                self.export(binding);
                CommandKind::Assume(binding)
            }
            Syntax::Abbreviate { name, ty } => {
                let target = self.resolve(ty);
                let ty = self.types().intern(Type::Abbreviation(name.symbol, target));
                self.export_type(name, ty);
                CommandKind::Abbreviate(ty)
            }
            Syntax::Opaque(name) => {
                let ty = self.types().declare(Declared::opaque(name.symbol));
                self.export_type(name, ty);
                CommandKind::Opaque(ty)
            }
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

    fn malformed(&mut self, terms: &[Name], types: &[Name]) -> CommandKind {
        for &name in terms {
            let binding = self.local(name, TypeId::UNKNOWN);
            self.export(binding);
        }
        types.iter().for_each(|&name| self.export_type(name, TypeId::UNKNOWN));
        CommandKind::Rejected
    }

    /// Defines a variable of the top level that the program cannot name.
    pub(super) fn hidden(&mut self, name: &str, ty: TypeId, value: DerivationId) -> Definition {
        let binding = self.local(Name { symbol: Symbol::new(name), span: self.span_of(value) }, ty);
        self.program.bindings[binding].command = Some(self.program.commands.next_key());
        Definition { binding, value }
    }

    /// Puts a variable in scope for all later commands.
    fn export(&mut self, id: BindingId) {
        let binding = &mut self.program.bindings[id];
        binding.command = Some(self.program.commands.next_key());
        self.scope.push(binding.name, id);
        self.scope.latest.terms.push(binding.name);
    }

    pub(super) fn export_type(&mut self, name: Name, ty: TypeId) {
        let before =
            self.scope.types.insert(name.symbol, (ty, Some(self.program.commands.next_key())));
        self.scope.latest.types.push((name.symbol, before));
    }
}
