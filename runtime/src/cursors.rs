//! Finds the byte offset of the character at a given position in a string.
//!
//! In a string that is not all ASCII, that takes a walk over the UTF-8 from a known position. The
//! last few positions are cached as *cursors*, so a scan in either direction takes constant time
//! for each character.

use crate::object;

const COUNT: usize = 8;

/// A walk from an end of the string that is no longer than this is not worth a cursor.
const SHORT_WALK: usize = 16;

#[derive(Clone, Copy, Default)]
struct Position {
    index: usize,
    offset: usize,
}

/// The cached positions, each with its string. The most recently used comes first.
#[derive(Default)]
pub struct Cursors {
    /// Weak pointers: the collector updates each, or makes it null if its string is dead.
    pub strings: [usize; COUNT],
    positions: [Position; COUNT],
}

impl Cursors {
    /// # Safety
    /// `string` is a string with at least `index` characters.
    #[inline]
    pub unsafe fn offset(&mut self, string: usize, index: usize) -> usize {
        // SAFETY: by the caller's promise.
        let (text, length) = unsafe { (object::text(string), object::length(string)) };
        if text.len() == length { index } else { self.seek(string, text, length, index) }
    }

    fn seek(&mut self, string: usize, text: &str, length: usize, index: usize) -> usize {
        let distance = |position: Position| position.index.abs_diff(index);
        let end = Position { index: length, offset: text.len() };
        let nearer_end = if index <= length / 2 { Position::default() } else { end };
        if distance(nearer_end) <= SHORT_WALK {
            return walk(text, nearer_end, index);
        }
        let (cursor, from) = (0..COUNT)
            .filter(|&cursor| self.strings[cursor] == string)
            .map(|cursor| (cursor, self.positions[cursor]))
            .min_by_key(|&(_, position)| distance(position))
            .filter(|&(_, position)| distance(position) <= distance(nearer_end))
            .unwrap_or((COUNT - 1, nearer_end));
        let offset = walk(text, from, index);
        if cursor > 0 {
            self.strings.copy_within(..cursor, 1);
            self.positions.copy_within(..cursor, 1);
        }
        (self.strings[0], self.positions[0]) = (string, Position { index, offset });
        offset
    }
}

fn walk(text: &str, from: Position, index: usize) -> usize {
    let (before, after) = text.split_at(from.offset);
    if index >= from.index {
        after.char_indices().nth(index - from.index).map_or(text.len(), |(at, _)| from.offset + at)
    } else {
        before.char_indices().nth_back(from.index - index - 1).map_or(0, |(at, _)| at)
    }
}
