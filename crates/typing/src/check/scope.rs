//! What each name means at the current place.

use lsubc_base::{HashMap, Symbol};

use lsubc_syntax::ast::TermId;

use super::Checker;
use crate::problem::nearest;
use crate::{BindingId, CommandId, CommandKind, TypeId};

/// What a type name means, and the command that declared it.
type TypeName = (TypeId, Option<CommandId>);

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The bindings of each name, innermost last.
    terms: HashMap<Symbol, Vec<BindingId>>,
    pub types: HashMap<Symbol, TypeName>,
    suggestions: usize,
    /// The first import that could not be followed. Its file may define any name.
    pub failed_import: Option<CommandId>,
    /// What the last command added, so that it can be taken back.
    pub latest: Exports,
    /// The term of the last command, if it was one to evaluate.
    pub previous: Option<TermId>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Exports {
    pub terms: Vec<Symbol>,
    /// Each with what it meant before.
    pub types: Vec<(Symbol, Option<TypeName>)>,
    /// How many axioms there were before it.
    pub axioms: usize,
}

impl Scope {
    pub fn push(&mut self, name: Symbol, binding: BindingId) {
        self.terms.entry(name).or_default().push(binding);
    }

    pub fn pop(&mut self, name: Symbol) {
        self.terms.entry(name).or_default().pop();
    }

    pub fn lookup(&self, name: Symbol) -> Option<BindingId> {
        self.terms.get(&name)?.last().copied().filter(|_| name.as_str() != "_")
    }

    pub fn term_names(&self) -> Vec<Symbol> {
        let bound = self.terms.keys().copied().filter(|&name| self.lookup(name).is_some());
        bound.chain(super::builtins::names()).chain(super::operations::names()).collect()
    }

    pub fn type_names(&self) -> Vec<Symbol> {
        self.types.keys().copied().chain(super::resolve::names()).collect()
    }

    /// A name that `name` may be a slip for. The search reads the whole scope, so it is given up
    /// once there are more errors than anyone would read.
    pub fn suggest(&mut self, name: Symbol, among: fn(&Scope) -> Vec<Symbol>) -> Option<Symbol> {
        const MOST_SUGGESTIONS: usize = 200;
        self.suggestions += 1;
        (self.suggestions <= MOST_SUGGESTIONS).then(|| nearest(name, among(self).into_iter()))?
    }
}

impl Checker {
    /// Rejects the last command after all, and gives its names back the meanings that they had.
    pub fn withdraw(&mut self) {
        let Exports { terms, types, axioms } = std::mem::take(&mut self.scope.latest);
        terms.into_iter().for_each(|name| self.scope.pop(name));
        for (name, before) in types.into_iter().rev() {
            self.scope.types.remove(&name);
            self.scope.types.extend(before.map(|before| (name, before)));
        }
        if self.program.relation.axioms().len() > axioms {
            self.program.relation.retract_axiom();
        }
        if let Some((id, command)) = self.program.commands.last_mut() {
            self.scope.failed_import.take_if(|import| *import == id);
            command.kind = CommandKind::Rejected;
        }
    }

    /// The names of the terms and types that the next command could use, sorted.
    pub fn names(&self) -> Vec<Symbol> {
        let mut names = [self.scope.term_names(), self.scope.type_names()].concat();
        names.sort();
        names.dedup();
        names
    }
}
