//! How values become text, and how text is taken apart. These are pure, so that an evaluator
//! can behave as compiled code does.

use std::fmt::{self, Display, Write};

/// `floatToString`: `1.0` gives `1`.
pub fn float_to_string(number: f64) -> impl Display {
    number
}

/// A float as a result is printed: `1.0`, `1e16`, `NaN`.
pub fn show_float(number: f64) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{number:?}"))
}

/// A string as a literal that reads back as the same string.
pub fn show_string(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        for character in text.chars() {
            match character {
                '\n' => f.write_str("\\n")?,
                '\t' => f.write_str("\\t")?,
                '\\' | '"' => write!(f, "\\{character}")?,
                _ if character.is_ascii_control() => write!(f, "\\{:03}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    })
}

/// `intToString`, written at the end of `buffer`. It is several times faster than `format!`.
pub(crate) fn int_to_string(number: i64, buffer: &mut [u8; 20]) -> &[u8] {
    let mut start = buffer.len();
    let mut rest = number.unsigned_abs();
    loop {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    if number < 0 {
        start -= 1;
        buffer[start] = b'-';
    }
    &buffer[start..]
}

/// The first `longest` characters, and `…` if there are more.
pub fn abridge(text: &str, longest: usize) -> impl Display {
    fmt::from_fn(move |f| match text.char_indices().nth(longest) {
        Some((end, _)) => write!(f, "{}…", &text[..end]),
        None => f.write_str(text),
    })
}

/// Decimal digits with an optional sign, and white space around.
pub fn parse_int(text: &str) -> Option<i64> {
    text.trim().parse().ok()
}

pub fn parse_float(text: &str) -> Option<f64> {
    text.trim().parse().ok()
}

/// Pieces that make up the text of `bytes`, with U+FFFD for whatever is not UTF-8.
pub fn decode(bytes: &[u8]) -> impl Iterator<Item = &str> {
    let replacement = |invalid: &[u8]| if invalid.is_empty() { "" } else { "\u{fffd}" };
    bytes.utf8_chunks().flat_map(move |chunk| [chunk.valid(), replacement(chunk.invalid())])
}

/// The offset from `start` on at which `separator` next starts, or else the length of the text. An
/// empty separator starts after the next character.
#[inline]
pub fn piece_end(text: &str, separator: &str, start: usize) -> usize {
    let distance = match *separator.as_bytes() {
        [] => text[start..].chars().next().map(char::len_utf8),
        [byte] => find_byte(&text.as_bytes()[start..], byte),
        _ => text[start..].find(separator),
    };
    distance.map_or(text.len(), |distance| start + distance)
}

/// Looks at eight bytes at a time, with none of the setting up that would outweigh a short search.
#[inline]
pub(crate) fn find_byte(bytes: &[u8], wanted: u8) -> Option<usize> {
    let spread = |byte| u64::from_le_bytes([byte; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(word) ^ spread(wanted);
        // The lowest bit that this sets is in the first byte that is zero.
        let zeros = differences.wrapping_sub(spread(1)) & !differences & spread(0x80);
        if zeros != 0 {
            return Some(8 * index + zeros.trailing_zeros() as usize / 8);
        }
    }
    rest.iter().position(|&byte| byte == wanted).map(|offset| 8 * words.len() + offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_are_shown_as_literals() {
        let shown = show_string("a\n\t\\\"'\r\x7fλ").to_string();
        assert_eq!(shown, r#""a\n\t\\\"'\013\127λ""#);
    }

    #[test]
    fn only_a_shown_float_keeps_its_point() {
        assert_eq!(format!("{} {}", float_to_string(1.0), show_float(1.0)), "1 1.0");
    }

    #[test]
    fn the_first_of_a_byte_is_found_at_every_offset() {
        for offset in 0..20 {
            let mut bytes = [0xa0, b'!', 0, 0x1f].repeat(5);
            assert_eq!(find_byte(&bytes, b' '), None);
            (bytes[offset], bytes[19]) = (b' ', b' ');
            assert_eq!(find_byte(&bytes, b' '), Some(offset));
        }
    }

    #[test]
    fn bytes_are_decoded_as_rust_decodes_them() {
        for bytes in [&b""[..], b"a\xffb", b"\xce\xbb\xce", b"\xf0\x9f\x98 \xed\xa0\x80"] {
            assert_eq!(decode(bytes).collect::<String>(), String::from_utf8_lossy(bytes));
        }
    }

    #[test]
    fn integers_are_written_as_rust_writes_them() {
        for number in [0, 7, -7, 10, i64::MAX, i64::MIN] {
            assert_eq!(int_to_string(number, &mut [0; 20]), number.to_string().as_bytes());
        }
    }
}
