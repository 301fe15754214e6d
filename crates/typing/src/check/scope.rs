//! What each name means at the current place.

use std::mem;

use lsubc_base::{HashMap, IndexSet, Symbol};
use lsubc_syntax::Arities;
use lsubc_syntax::ast::TermId;

use super::{Checker, TakeBack};
use crate::problem::nearest;
use crate::{BindingId, CommandId, DerivationId, TypeId};

/// What a type name means, and the command that declared it. A name that was used without a
/// declaration has no command.
type TypeName = (TypeId, Option<CommandId>);

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The bindings of each name, innermost last.
    terms: HashMap<Symbol, Vec<BindingId>>,
    /// Only [`Scope::declare_type`] may add to this, so that the change is logged.
    pub types: HashMap<Symbol, TypeName>,
    /// What the names mean to the standard library. It changes places with the two maps above while a
    /// command of the library is checked. It needs no undoing, because a module that has been taken
    /// back is read again before anything uses it.
    library: (HashMap<Symbol, Vec<BindingId>>, HashMap<Symbol, TypeName>),
    /// See [`Checker::note_unchecked`].
    unchecked: Vec<Symbol>,
    /// Every change to the names of the top level, oldest first, so that it can be undone.
    changes: Vec<Change>,
    /// How many times the checker has searched for the cause of an error.
    searches: usize,
    /// The first import that could not be followed. Its file may define any name.
    pub failed_import: Option<CommandId>,
    /// The term that the last command ended with.
    pub previous: Option<TermId>,
    /// The value of each variable whose type was inferred, and not written.
    pub inferred: HashMap<BindingId, DerivationId>,
    /// The commands `x : T;` whose variable has been used.
    pub used_assumptions: IndexSet<CommandId>,
    /// The first command of the file that the REPL is loading, if it is loading one.
    load_start: Option<CommandId>,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Term {
        name: Symbol,
        command: CommandId,
    },
    Type {
        name: Symbol,
        before: Option<TypeName>,
    },
    /// The first use of a name that nothing declares, which makes it an opaque base type.
    UndeclaredType(Symbol),
}

/// The scope's part of a [`Checkpoint`](super::Checkpoint).
#[derive(Clone, Copy, Debug)]
pub(super) struct ScopeMark {
    changes: usize,
    searches: usize,
    used_assumptions: usize,
    previous: Option<TermId>,
}

impl Scope {
    pub fn push(&mut self, name: Symbol, binding: BindingId) {
        self.terms.entry(name).or_default().push(binding);
    }

    pub fn pop(&mut self, name: Symbol) {
        self.terms.entry(name).or_default().pop();
    }

    /// Puts a variable in scope for all the commands after `command`.
    pub fn define_term(&mut self, name: Symbol, binding: BindingId, command: CommandId) {
        self.push(name, binding);
        self.changes.push(Change::Term { name, command });
    }

    /// `command` is `None` for a name that is used without a declaration.
    pub fn declare_type(&mut self, name: Symbol, ty: TypeId, command: Option<CommandId>) {
        let before = self.types.insert(name, (ty, command));
        self.changes.push(match command {
            Some(_) => Change::Type { name, before },
            None => Change::UndeclaredType(name),
        });
    }

    /// The variables that the command being checked has defined. A command defines its variables
    /// last.
    pub fn terms_defined_by(&self, current: CommandId) -> impl Iterator<Item = Symbol> {
        self.changes.iter().rev().map_while(move |change| match *change {
            Change::Term { name, command } => (command == current).then_some(name),
            Change::Type { .. } | Change::UndeclaredType(_) => None,
        })
    }

    /// Hides the program's names behind those of the library, until [`Scope::leave_library`] is given
    /// the result.
    pub fn enter_library(&mut self) -> ScopeMark {
        mem::swap(&mut self.terms, &mut self.library.0);
        mem::swap(&mut self.types, &mut self.library.1);
        self.mark()
    }

    /// Gives the program what the library has defined, except for names that start with `_`.
    pub fn leave_library(&mut self, entered: ScopeMark) {
        mem::swap(&mut self.terms, &mut self.library.0);
        mem::swap(&mut self.types, &mut self.library.1);
        for change in self.changes.split_off(entered.changes) {
            match change {
                Change::Term { name, .. } if name.as_str().starts_with('_') => {}
                Change::Term { name, command } => {
                    let binding = self.library.0[&name].last().expect("the name was just defined");
                    self.define_term(name, *binding, command);
                }
                Change::Type { name, .. } | Change::UndeclaredType(name) => {
                    let (ty, command) = self.library.1[&name];
                    self.declare_type(name, ty, command);
                }
            }
        }
    }

    pub fn mark(&self) -> ScopeMark {
        ScopeMark {
            changes: self.changes.len(),
            searches: self.searches,
            used_assumptions: self.used_assumptions.len(),
            previous: self.previous,
        }
    }

    /// An undeclared type outlives [`TakeBack::Reject`], because it belongs to no one command.
    pub fn take_back(&mut self, mark: ScopeMark, how: TakeBack) {
        for change in self.changes.split_off(mark.changes).into_iter().rev() {
            match change {
                Change::Term { name, .. } => self.pop(name),
                Change::Type { name, before: Some(before) } => _ = self.types.insert(name, before),
                Change::UndeclaredType(_) if how == TakeBack::Reject => self.changes.push(change),
                Change::Type { name, before: None } | Change::UndeclaredType(name) => {
                    self.types.remove(&name);
                }
            }
        }
        if how == TakeBack::Erase {
            self.used_assumptions.truncate(mark.used_assumptions);
            (self.searches, self.previous) = (mark.searches, mark.previous);
        }
    }

    pub fn lookup(&self, name: Symbol) -> Option<BindingId> {
        self.terms.get(&name)?.last().copied().filter(|_| name.as_str() != "_")
    }

    pub fn term_names(&self) -> Vec<Symbol> {
        let bound = self.terms.keys().copied().filter(|&name| self.lookup(name).is_some());
        bound
            .chain(self.unchecked.iter().copied())
            .chain(super::builtins::names())
            .chain(super::operations::names())
            .collect()
    }

    pub fn type_names(&self) -> Vec<Symbol> {
        self.types.keys().copied().chain(super::resolve::names()).collect()
    }

    /// A name that `name` may be a misspelling of.
    pub fn suggest(&mut self, name: Symbol, among: fn(&Scope) -> Vec<Symbol>) -> Option<Symbol> {
        self.may_search().then(|| nearest(name, among(self).into_iter()))?
    }

    /// A search for the cause of an error can read much of the program, so searches are given up
    /// once there are more errors than anyone would read.
    pub fn may_search(&mut self) -> bool {
        const MOST_SEARCHES: usize = 200;
        self.searches += 1;
        self.searches <= MOST_SEARCHES
    }

    pub fn is_from_earlier_load(&self, command: CommandId) -> bool {
        self.load_start.is_some_and(|start| command < start)
    }
}

impl Checker {
    /// Says whether the next commands come from a file that the REPL is loading. Loading a file
    /// again is meant to hide what it declared before, so that gets no warning.
    pub fn set_loading(&mut self, is_loading: bool) {
        self.scope.load_start = is_loading.then(|| self.program.commands.next_key());
    }

    /// Notes a name that has been imported from the library, but that no command mentions. It can still
    /// be what a misspelling meant.
    pub fn note_unchecked(&mut self, name: Symbol) {
        self.scope.unchecked.extend(Some(name).filter(|name| !name.as_str().starts_with('_')));
    }

    /// The type that the program has given this name, if any.
    pub fn type_named(&self, name: Symbol) -> Option<TypeId> {
        self.scope.types.get(&name).map(|&(ty, _)| ty)
    }

    /// What the parser must know of the program's types in order to read the next command.
    pub fn arities(&self) -> Arities {
        let declared = self.scope.types.iter().filter(|(_, (_, command))| command.is_some());
        declared.map(|(&name, &(ty, _))| (name, self.program.types().arguments(ty).len())).collect()
    }

    /// The names of the terms and types that the next command could use, sorted.
    pub fn names(&self) -> Vec<Symbol> {
        let mut names = [self.scope.term_names(), self.scope.type_names()].concat();
        names.sort();
        names.dedup();
        names
    }
}
