//! Interned names and labels.

use std::cmp::Ordering;
use std::fmt;

use internment::Intern;

/// A name, label or piece of text that is copied and compared for equality in constant time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(Intern<str>);

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        Symbol(Intern::from(text))
    }

    /// The label of an unlabelled field, such as `1` for the first field of a tuple. `index` counts
    /// from 0.
    pub fn position(index: usize) -> Symbol {
        Symbol::new(&(index + 1).to_string())
    }

    /// Whether this is [`Symbol::position`] of `index`, so that printing can leave it out.
    pub fn is_position(self, index: usize) -> bool {
        self.as_position() == Some(index + 1)
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_ref()
    }

    fn as_position(self) -> Option<usize> {
        self.as_str().parse().ok()
    }
}

/// Positions come first and in numeric order, so a sorted tuple is still a tuple.
impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        let key = |symbol: &Symbol| (symbol.as_position().unwrap_or(usize::MAX), symbol.as_str());
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
