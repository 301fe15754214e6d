//! Rows of machine words. A row always has its pointers first, then its integers, then its
//! floats, so it is described by three counts.

use std::iter::repeat_n;
use std::ops::Add;

use lsubc_machine::Word;

const KINDS: [Word; 3] = [Word::Pointer, Word::Int, Word::Float];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Words([usize; 3]);

impl Words {
    pub const NONE: Words = Words([0, 0, 0]);
    pub const POINTER: Words = Words([1, 0, 0]);
    pub const INT: Words = Words([0, 1, 0]);
    pub const FLOAT: Words = Words([0, 0, 1]);

    pub fn len(self) -> usize {
        self.0.iter().sum()
    }

    pub fn kinds(self) -> impl Iterator<Item = Word> {
        KINDS.into_iter().zip(self.0).flat_map(|(kind, count)| repeat_n(kind, count))
    }

    /// The smallest row that can hold either.
    pub fn union(self, other: Words) -> Words {
        Words(std::array::from_fn(|kind| self.0[kind].max(other.0[kind])))
    }
}

impl Add for Words {
    type Output = Words;

    fn add(self, other: Words) -> Words {
        Words(std::array::from_fn(|kind| self.0[kind] + other.0[kind]))
    }
}

/// Where one row lies within a larger one.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The words of each kind that come before it.
    pub offset: Words,
    pub words: Words,
}

impl Place {
    /// The index in `row` of each of its words.
    pub fn indices(self, row: Words) -> impl Iterator<Item = usize> {
        (0..KINDS.len()).flat_map(move |kind| {
            let start = row.0[..kind].iter().sum::<usize>() + self.offset.0[kind];
            start..start + self.words.0[kind]
        })
    }
}
