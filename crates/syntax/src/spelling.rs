//! What characters mean: which make names and spaces, what a string's escapes stand for, and
//! what was meant by those that come along when a program is pasted from a page.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

/// Includes the spaces of no width, which cannot be seen to be removed.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

pub fn starts_name(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// Subscript digits count, for the book's `T₁`.
pub fn continues_name(character: char) -> bool {
    is_xid_continue(character) || matches!(character, '\'' | '₀'..='₉')
}

/// The one spelling of a word: accents composed, and ligatures such as `ﬁ` taken apart.
pub fn canonical(word: &str) -> Cow<'_, str> {
    match word {
        _ if word.is_ascii() => word.into(),
        "⊤" => "Top".into(),
        "⊥" => "Bot".into(),
        _ => without_ligatures(word).nfc().collect(),
    }
}

fn without_ligatures(word: &str) -> String {
    let mut letters = String::with_capacity(word.len());
    for character in word.chars() {
        match character {
            'ﬀ'..='ﬆ' => letters.extend(iter::once(character).nfkc()),
            _ => letters.push(character),
        }
    }
    letters
}

/// What to type for a character that only looks like part of the language.
pub fn replacement(character: char) -> Option<String> {
    let plain = match character {
        '“' | '”' | '„' | '‟' | '«' | '»' | '″' => "\"",
        '‘' | '’' | '′' | '´' => "'",
        '−' | '‐' | '‑' | '‒' | '–' | '—' => "-",
        '×' | '∗' | '⋅' | '·' => "*",
        '÷' | '⁄' | '∕' => "/",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        '⇒' | '⟹' => "==>",
        '⟶' | '↦' => "->",
        '⟨' | '〈' | '‹' => "<",
        '⟩' | '〉' | '›' => ">",
        '∣' => "|",
        '。' => ".",
        '、' => ",",
        '【' => "[",
        '】' => "]",
        _ => return compatible_ascii(character),
    };
    Some(plain.to_owned())
}

/// Covers the full-width punctuation of Chinese and Japanese keyboards.
fn compatible_ascii(character: char) -> Option<String> {
    let plain: String = iter::once(character).nfkc().collect();
    (!character.is_ascii() && plain.is_ascii()).then_some(plain)
}

/// The text that a literal, with its quotes, stands for, or where its first bad escape is.
pub fn unescape(literal: &str) -> Result<String, Range<usize>> {
    let end = literal.len() - 1;
    let mut text = String::with_capacity(end);
    let mut offset = 1;
    while let Some(distance) = literal[offset..end].find('\\') {
        let start = offset + distance;
        text.push_str(&literal[offset..start]);
        offset = start + 1 + escape_length(&literal[start + 1..end]);
        text.push(escaped(&literal[start + 1..offset]).ok_or(start..offset)?);
    }
    text.push_str(&literal[offset..end]);
    Ok(text)
}

/// Up to three digits, or else one character.
fn escape_length(rest: &str) -> usize {
    match rest.bytes().take(3).take_while(u8::is_ascii_digit).count() {
        0 => rest.chars().next().map_or(0, char::len_utf8),
        digits => digits,
    }
}

fn escaped(escape: &str) -> Option<char> {
    match escape {
        "n" => Some('\n'),
        "t" => Some('\t'),
        "\\" | "\"" | "'" => escape.chars().next(),
        _ if escape.len() == 3 => escape.parse::<u8>().ok().map(char::from),
        _ => None,
    }
}
