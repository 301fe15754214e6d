//! The numeric literals of other languages.
//!
//! `0xFF` is the number `0` and then the name `xFF`, and `f 0xFF` is a correct program if that name
//! is defined. So such a literal cannot be accepted, but only explained once it has led to an
//! error.

use lsubc_base::Span;

use crate::source::SourceFile;
use crate::token::{Token, TokenKind};

/// The span of the literal, if the tokens start with a number that has a name stuck to it.
pub fn number_at(file: &SourceFile, tokens: &[Token]) -> Option<Span> {
    use TokenKind::{Dot, Float, Name, Nat, TypeName};
    let touch = |left: &Token, right: &Token| left.span.end == right.span.start;
    let [
        number @ Token { kind: Nat | Float, .. },
        name @ Token { kind: Name | TypeName, .. },
        rest @ ..,
    ] = tokens
    else {
        return None;
    };
    let last = match rest {
        [dot @ Token { kind: Dot, .. }, fraction @ Token { kind: Nat, .. }, ..]
            if touch(name, dot)
                && touch(dot, fraction)
                && file.slice(name.span).starts_with('_') =>
        {
            fraction
        }
        _ => name,
    };
    touch(number, name).then(|| number.span.to(last.span))
}

/// What to write for a literal that [`number_at`] found.
pub fn number_advice(literal: &str) -> String {
    let plain = literal.replace('_', "");
    let in_radix = |(prefix, radix)| {
        u64::from_str_radix(plain.to_lowercase().strip_prefix(prefix)?, radix).ok()
    };
    let unsuffixed = plain.trim_end_matches(['L', 'l', 'U', 'u', 'F', 'f']);
    if let Some(value) = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(in_radix) {
        format!("numbers are decimal: write `{value}`")
    } else if unsuffixed.parse::<f64>().is_ok() {
        format!("a number has no separators and no suffix: write `{unsuffixed}`")
    } else {
        "numbers are written as `42`, `2.5` or `1e-3`, and a product as `2 * x`".to_owned()
    }
}
