//! The fields of a record type, or the cases of a variant type.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::{IndexMap, Symbol};

/// Items under distinct labels. Their order counts for equality. Cloning and looking up a label
/// take constant time.
#[derive(Clone, Debug)]
pub struct Labelled<T>(Arc<IndexMap<Symbol, T>>);

impl<T: Copy> Labelled<T> {
    pub fn get(&self, label: Symbol) -> Option<T> {
        self.0.get(&label).copied()
    }

    pub fn position(&self, label: Symbol) -> Option<usize> {
        self.0.get_index_of(&label)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Symbol, T)> + ExactSizeIterator {
        self.0.iter().map(|(&label, &item)| (label, item))
    }

    pub fn labels(&self) -> impl ExactSizeIterator<Item = Symbol> {
        self.0.keys().copied()
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = T> {
        self.0.values().copied()
    }

    pub fn map<U>(&self, mut f: impl FnMut(T) -> U) -> Labelled<U> {
        self.iter().map(|(label, item)| (label, f(item))).collect()
    }

    pub fn sorted(&self) -> Labelled<T> {
        let mut sorted = (*self.0).clone();
        sorted.sort_keys();
        Labelled(Arc::new(sorted))
    }
}

impl<T> FromIterator<(Symbol, T)> for Labelled<T> {
    fn from_iter<I: IntoIterator<Item = (Symbol, T)>>(items: I) -> Self {
        Labelled(Arc::new(items.into_iter().collect()))
    }
}

impl<T: PartialEq> PartialEq for Labelled<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_slice() == other.0.as_slice()
    }
}

impl<T: Eq> Eq for Labelled<T> {}

impl<T: Hash> Hash for Labelled<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_slice().hash(state);
    }
}
