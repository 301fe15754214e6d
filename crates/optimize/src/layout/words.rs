//! Describes the machine words of a value. The pointers always come first, then the integers, then
//! the floats, so three counts are enough. `{name:String, x:Float, y:Float}` is `[1, 0, 2]`.

use std::iter::repeat_n;
use std::ops::Add;

use lsubc_machine::Word;

const KINDS: [Word; 3] = [Word::Pointer, Word::Int, Word::Float];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WordCounts([usize; 3]);

impl WordCounts {
    pub const NONE: WordCounts = WordCounts([0, 0, 0]);
    pub const POINTER: WordCounts = WordCounts([1, 0, 0]);
    pub const INT: WordCounts = WordCounts([0, 1, 0]);
    pub const FLOAT: WordCounts = WordCounts([0, 0, 1]);

    pub fn len(self) -> usize {
        self.0.iter().sum()
    }

    pub fn kinds(self) -> impl Iterator<Item = Word> {
        KINDS.into_iter().zip(self.0).flat_map(|(kind, count)| repeat_n(kind, count))
    }

    /// The fewest words that can hold either value.
    pub fn union(self, other: WordCounts) -> WordCounts {
        WordCounts(std::array::from_fn(|kind| self.0[kind].max(other.0[kind])))
    }
}

impl Add for WordCounts {
    type Output = WordCounts;

    fn add(self, other: WordCounts) -> WordCounts {
        WordCounts(std::array::from_fn(|kind| self.0[kind] + other.0[kind]))
    }
}

/// Where the words of a field lie among the words of the whole value.
#[derive(Clone, Copy, Debug)]
pub struct WordRange {
    /// How many words of each kind come before the field.
    pub offset: WordCounts,
    pub words: WordCounts,
}

impl WordRange {
    /// The index of each of the field's words within `whole`.
    pub fn indices(self, whole: WordCounts) -> impl Iterator<Item = usize> {
        (0..KINDS.len()).flat_map(move |kind| {
            let start = whole.0[..kind].iter().sum::<usize>() + self.offset.0[kind];
            start..start + self.words.0[kind]
        })
    }
}
