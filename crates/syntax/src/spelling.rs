//! The meaning of characters: which are letters and spaces, what a string's escapes stand for, and
//! which ASCII sign was meant by a typographic character, such as a curly quote pasted from a web
//! page.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

/// Zero-width spaces count too, since a user cannot see them to remove them.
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

pub fn is_type_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// The word that starts a recursive type, if a type variable follows it.
pub const REC: &str = "Rec";

/// The word that starts a universal type, if a type variable follows it.
pub const ALL: &str = "All";

/// The word that starts an existential type, if it stands between a brace and a type variable.
pub const SOME: &str = "Some";

/// The rest of a word that starts with the Greek letter mu, or with the micro sign that looks the
/// same.
pub fn after_mu(word: &str) -> Option<&str> {
    word.strip_prefix(['μ', 'µ'])
}

/// The normalised spelling of a word: accents composed, and ligatures such as `ﬁ` taken apart.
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

/// The text that a quoted literal stands for, or the range of its first bad escape.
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

/// The length of an escape after its backslash: up to three digits, a `u` with its braces, or else
/// one character.
fn escape_length(rest: &str) -> usize {
    if let Some(code) = rest.strip_prefix("u{") {
        let digits = code.bytes().take_while(u8::is_ascii_hexdigit).count();
        return "u{".len() + digits + usize::from(code[digits..].starts_with('}'));
    }
    match rest.bytes().take(3).take_while(u8::is_ascii_digit).count() {
        0 => rest.chars().next().map_or(0, char::len_utf8),
        digits => digits,
    }
}

fn escaped(escape: &str) -> Option<char> {
    match escape {
        "n" => Some('\n'),
        "r" => Some('\r'),
        _ if let Some(code) = escape.strip_prefix("u{") => {
            char::from_u32(u32::from_str_radix(code.strip_suffix('}')?, 16).ok()?)
        }
        "t" => Some('\t'),
        "\\" | "\"" | "'" => escape.chars().next(),
        _ if escape.len() == 3 => escape.parse::<u8>().ok().map(char::from),
        _ => None,
    }
}
