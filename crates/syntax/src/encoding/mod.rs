//! From the bytes of a file, however an editor saved them, to text with plain line ends.

mod code_page;
mod doubt;
mod oddness;

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub use doubt::EncodingDoubt;

use crate::lexer::Lexer;
use crate::limits::MAX_FILE_BYTES;
use crate::spelling::unescape;
use crate::token::TokenKind;

/// How much of a file the guesses are based on.
const SAMPLE_BYTES: usize = 64 << 10;

/// Reads UTF-8, UTF-16 or a legacy code page, drops a byte-order mark, and ends lines with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    decode_with_doubt(bytes).0
}

/// Like [`decode`], but also tells if a string or a name depends on a doubtful guess.
pub fn decode_with_doubt(bytes: &[u8]) -> (String, Option<EncodingDoubt>) {
    let unicode = Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| unmarked_utf16(bytes))
        .or_else(|| is_utf8(bytes).then_some(UTF_8));
    if let Some(encoding) = unicode {
        return (read_as(encoding, bytes), None);
    }
    let guess = code_page::guess(bytes);
    let text = read_as(guess.page, bytes);
    let doubt = EncodingDoubt::find(&guess, bytes, &text);
    (text, doubt)
}

fn read_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    with_plain_line_ends(encoding.decode_with_bom_removal(bytes).0)
}

fn with_plain_line_ends(text: Cow<'_, str>) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    }
}

/// Whether the file is UTF-8, allowing for a few invalid bytes that were pasted into its comments.
/// Text in a legacy code page hardly ever has as many valid wide characters as invalid bytes.
fn is_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let wide = |text: &str| text.chars().filter(|character| !character.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| wide(chunk.valid())).sum();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    valid >= invalid && is_made_of_tokens(&String::from_utf8_lossy(bytes))
}

/// Detects UTF-16 without a byte-order mark. Every program has ASCII in it,
/// and in UTF-16 each such character has a zero on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(SAMPLE_BYTES)].chunks_exact(2);
    let zeros = |side: usize| units.clone().filter(|unit| unit[side] == 0).count();
    let shows = |side: usize| {
        let common = zeros(side) >= 6 || zeros(side) * 3 > units.len();
        common && zeros(side) > 2 * zeros(1 - side)
    };
    shows(0).then_some(UTF_16BE).or(shows(1).then_some(UTF_16LE))
}

fn is_made_of_tokens(text: &str) -> bool {
    if text.len() > MAX_FILE_BYTES {
        return false;
    }
    Lexer::new(text, 0).all(|token| match token.kind {
        TokenKind::Stray | TokenKind::UnclosedString | TokenKind::UnclosedComment => false,
        TokenKind::String => {
            let literal = &text[token.span.start as usize..token.span.end as usize];
            unescape(literal).is_ok() && !literal.contains(char::REPLACEMENT_CHARACTER)
        }
        _ => true,
    })
}
