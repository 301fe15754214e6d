//! From the bytes of a file, however an editor saved them, to text with plain line ends.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::lexer::Lexer;
use crate::limits::MAX_FILE_BYTES;
use crate::spelling::unescape;
use crate::token::TokenKind;

/// How much of a file the statistical detector reads.
const SAMPLE_BYTES: usize = 64 << 10;

/// With fewer bytes outside ASCII than this, the detector's guess is little better than chance.
const ENOUGH_EVIDENCE: usize = 48;

const NO_BREAK_SPACE: u8 = 0xA0;

/// Reads UTF-8, UTF-16 or a legacy code page, drops a byte-order mark, and ends lines with `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let encoding = Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| unmarked_utf16(bytes))
        .or_else(|| is_utf8(bytes).then_some(UTF_8))
        .unwrap_or_else(|| code_page(bytes));
    with_plain_line_ends(encoding.decode_with_bom_removal(bytes).0)
}

fn with_plain_line_ends(text: Cow<'_, str>) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    }
}

/// It still is if a few bytes from elsewhere were pasted into its comments: text in a legacy code
/// page hardly ever has as many characters that read as UTF-8 as bytes that do not.
fn is_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let wide = |text: &str| text.chars().filter(|character| !character.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| wide(chunk.valid())).sum();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    valid >= invalid && is_made_of_tokens(&String::from_utf8_lossy(bytes))
}

/// Every program has ASCII in it, and in UTF-16 each such character has a zero on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(SAMPLE_BYTES)].chunks_exact(2);
    let zeros = |side: usize| units.clone().filter(|unit| unit[side] == 0).count();
    let shows = |side: usize| {
        let common = zeros(side) >= 6 || zeros(side) * 3 > units.len();
        common && zeros(side) > 2 * zeros(1 - side)
    };
    shows(0).then_some(UTF_16BE).or(shows(1).then_some(UTF_16LE))
}

/// The likeliest code page in which the file is made of tokens. The lexer is a good judge: the
/// wrong choice turns a letter into a symbol, or half of a character into a `\`.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let candidates = candidates(sample(bytes));
    let decoded =
        |page: &'static Encoding| page.decode_without_bom_handling_and_without_replacement(bytes);
    let first_where = |test: fn(&str) -> bool| {
        candidates.into_iter().find(|&page| decoded(page).is_some_and(|text| test(&text)))
    };
    first_where(is_made_of_tokens).or_else(|| first_where(|_| true)).unwrap_or(WINDOWS_1252)
}

/// The part of the file that starts just before its first byte outside ASCII.
fn sample(bytes: &[u8]) -> &[u8] {
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(16)..];
    &rest[..rest.len().min(SAMPLE_BYTES)]
}

/// The likeliest first.
fn candidates(sample: &[u8]) -> [&'static Encoding; 3] {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let guess = detector.guess(None, Utf8Detection::Deny);

    let runs = || sample.split(|&byte| byte <= 0x7F || byte == NO_BREAK_SPACE);
    let is_common_chinese = |pair: &[u8]| matches!(pair, [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE]);
    let evidence: usize = runs().map(<[u8]>::len).sum();
    let has_whole_words = runs().any(|run| run.len() > 3);
    let looks_chinese = runs().any(|run| run.chunks(2).any(is_common_chinese));
    if evidence < ENOUGH_EVIDENCE && looks_chinese {
        [GBK, guess, WINDOWS_1252]
    } else if evidence >= ENOUGH_EVIDENCE || has_whole_words {
        [guess, GBK, WINDOWS_1252]
    } else {
        [WINDOWS_1252, GBK, guess]
    }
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
