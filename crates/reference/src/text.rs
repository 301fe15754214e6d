//! Strings, whose positions count characters.

use std::ops::Deref;

use lsubc_base::Failure;

use crate::memory::{Charge, shared_size};
use crate::value::Value;

pub struct Text {
    text: String,
    /// If there are as many as bytes, the text is ASCII and a position is an offset.
    characters: usize,
    _charge: Charge,
}

impl Text {
    pub(crate) fn new(text: String) -> Text {
        let _charge = Charge::new(shared_size::<Text>() + text.capacity());
        Text { characters: text.chars().count(), text, _charge }
    }

    pub(crate) fn length(&self) -> i64 {
        self.characters as i64
    }

    pub(crate) fn slice(&self, from: i64, to: i64) -> Result<&str, Failure> {
        self.text.get(self.offset(from)?..self.offset(to)?).ok_or(Failure::TextIndex)
    }

    pub(crate) fn code(&self, position: i64) -> Result<i64, Failure> {
        let character = self.text[self.offset(position)?..].chars().next();
        character.map(|character| u32::from(character).into()).ok_or(Failure::TextIndex)
    }

    /// The pieces between separators. With an empty separator they are the characters.
    pub(crate) fn split(&self, separator: &str) -> Vec<&str> {
        if separator.is_empty() {
            return self.text.split_inclusive(|_| true).collect();
        }
        self.text.split(separator).collect()
    }

    /// The end of the text is a position too.
    fn offset(&self, position: i64) -> Result<usize, Failure> {
        let position = usize::try_from(position).ok().filter(|&at| at <= self.characters);
        let position = position.ok_or(Failure::TextIndex)?;
        if self.characters == self.text.len() {
            return Ok(position);
        }
        Ok(self.text.char_indices().nth(position).map_or(self.text.len(), |(offset, _)| offset))
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// A string from outside the program. Bytes that are not UTF-8 become U+FFFD.
pub(crate) fn decode(bytes: &[u8]) -> Value {
    Value::string(String::from_utf8_lossy(bytes).into_owned())
}
