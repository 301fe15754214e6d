//! How values become text. These are pure, so that an evaluator can print as compiled code does.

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
    fn integers_are_written_as_rust_writes_them() {
        for number in [0, 7, -7, 10, i64::MAX, i64::MIN] {
            assert_eq!(int_to_string(number, &mut [0; 20]), number.to_string().as_bytes());
        }
    }
}
