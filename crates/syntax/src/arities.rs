//! What the parser remembers from one command to the next.

use lsubc_base::{HashMap, Symbol};

/// How many parameters the latest definition of each type name has.
///
/// A term may follow the type after `as`, and some text reads as both a type and a term. In
/// `f x as T {}`, the braces are an argument of `T` if `T` has a parameter, and otherwise an
/// argument of `f`.
///
/// The parser records each definition that it reads. A caller that takes a definition back must
/// restore the earlier entry.
#[derive(Clone, Debug, Default)]
pub struct Arities(HashMap<Symbol, usize>);

impl Arities {
    /// The result is `None` if the program has not defined the name.
    pub fn get(&self, name: Symbol) -> Option<usize> {
        self.0.get(&name).copied()
    }

    pub fn set(&mut self, name: Symbol, parameters: usize) {
        self.0.insert(name, parameters);
    }

    /// Adds the definitions of a text that was read by itself.
    pub fn extend(&mut self, later: Arities) {
        self.0.extend(later.0);
    }
}

impl FromIterator<(Symbol, usize)> for Arities {
    fn from_iter<Entries: IntoIterator<Item = (Symbol, usize)>>(entries: Entries) -> Arities {
        Arities(entries.into_iter().collect())
    }
}
