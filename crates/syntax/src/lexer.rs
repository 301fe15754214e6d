//! From text to tokens. It never fails: what it cannot read becomes a token that no rule accepts.

use lsubc_base::Span;

use crate::spelling::{canonical, continues_name, is_space, starts_name};
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// Some editors, and some pasted text, end a line with one of Unicode's separators.
const LINE_ENDS: [char; 3] = ['\n', '\u{2028}', '\u{2029}'];

pub struct Lexer<'a> {
    rest: &'a str,
    /// The offset of `rest`.
    offset: u32,
    /// The last two tokens, the latest first.
    recent: [Option<TokenKind>; 2],
    dot: Dot,
}

/// Digits after a projection's dot are a label, so `r.1.2` holds no float, though
/// `lambda x:Nat.1.2` does. Types have no dots, so a lambda's own is the first after its colon.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dot {
    Elsewhere,
    AwaitedByLambda,
    JustProjected,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: u32) -> Lexer<'a> {
        Lexer { rest: text, offset: start, recent: [None; 2], dot: Dot::Elsewhere }
    }

    fn advance(&mut self, length: usize) -> Span {
        let start = self.offset;
        self.rest = &self.rest[length..];
        self.offset = start + length as u32;
        Span { start, end: self.offset }
    }

    /// Stops at a comment that is never closed.
    fn skip_spaces_and_comments(&mut self) {
        loop {
            let length = match self.rest.as_bytes() {
                [b' ' | b'\n', ..] => 1,
                [b'/', b'/', ..] => self.rest.find(LINE_ENDS).unwrap_or(self.rest.len()),
                [b'/', b'*', ..] => comment_length(self.rest).unwrap_or(0),
                [b'!'..=b'~', ..] => 0,
                _ => prefix_length(self.rest, is_space),
            };
            if length == 0 {
                return;
            }
            self.advance(length);
        }
    }

    fn remember(&mut self, kind: TokenKind) {
        let follows_parameter = self.recent[1] == Some(Keyword::Lambda.into());
        self.dot = match (kind, self.dot) {
            (TokenKind::Colon, _) if follows_parameter => Dot::AwaitedByLambda,
            (TokenKind::Dot | TokenKind::Semicolon, Dot::AwaitedByLambda) => Dot::Elsewhere,
            (_, Dot::AwaitedByLambda) => Dot::AwaitedByLambda,
            (TokenKind::Dot, _) => Dot::JustProjected,
            _ => Dot::Elsewhere,
        };
        self.recent = [Some(kind), self.recent[0]];
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_spaces_and_comments();
        let text = self.rest;
        let first = text.chars().next()?;
        let (kind, length) = match first {
            '0'..='9' if self.dot == Dot::JustProjected => (TokenKind::Nat, digits(text)),
            '0'..='9' => number(text),
            '"' => string(text),
            '“' | '”' | '„' => (TokenKind::Stray, curly_string_length(text, first)),
            '/' if text.starts_with("/*") => (TokenKind::UnclosedComment, text.len()),
            'λ' | '𝜆' => (Keyword::Lambda.into(), first.len_utf8()),
            _ if starts_name(first) => word(text, first),
            _ => long_sign(text).unwrap_or_else(|| (sign(first), first.len_utf8())),
        };
        self.remember(kind);
        Some(Token { kind, span: self.advance(length) })
    }
}

fn prefix_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"/*" => (depth, length) = (depth + 1, length + 2),
            b"*/" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
    Some(length)
}

fn number(text: &str) -> (TokenKind, usize) {
    let whole = digits(text);
    let fraction = match text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => 1 + digits(&text[whole + 1..]),
        _ => 0,
    };
    let rest = &text[whole + fraction..];
    let exponent = match rest.as_bytes() {
        [b'e' | b'E', b'0'..=b'9', ..] => 1 + digits(&rest[1..]),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2 + digits(&rest[2..]),
        _ => 0,
    };
    let kind = if fraction + exponent == 0 { TokenKind::Nat } else { TokenKind::Float };
    (kind, whole + fraction + exponent)
}

fn string(text: &str) -> (TokenKind, usize) {
    let mut length = 1;
    loop {
        match text.as_bytes().get(length) {
            None => return (TokenKind::UnclosedString, text.len()),
            Some(b'"') => return (TokenKind::String, length + 1),
            Some(b'\\') => length += 2,
            Some(_) => length += 1,
        }
    }
}

/// A string in curly quotes is one mistake, whatever it holds.
fn curly_string_length(text: &str, quote: char) -> usize {
    let opening = quote.len_utf8();
    match text[opening..].match_indices(['“', '”', '„', '"', '\n']).next() {
        Some((distance, closing)) if closing != "\n" => opening + distance + closing.len(),
        _ => opening,
    }
}

fn word(text: &str, first: char) -> (TokenKind, usize) {
    let length = prefix_length(text, continues_name);
    let kind = match &*canonical(&text[..length]) {
        "_" => TokenKind::Wildcard,
        _ if first.is_uppercase() => TokenKind::TypeName,
        word => Keyword::from_word(word).map_or(TokenKind::Name, TokenKind::Keyword),
    };
    (kind, length)
}

fn long_sign(text: &str) -> Option<(TokenKind, usize)> {
    let kind = match text.as_bytes().get(..2)? {
        b"==" if text.starts_with("==>") => return Some((TokenKind::ArmArrow, 3)),
        b"==" => TokenKind::EqualsEquals,
        b"=>" => TokenKind::ShortArmArrow,
        b":=" => TokenKind::Assign,
        b"::" => TokenKind::ColonColon,
        b"->" => TokenKind::Arrow,
        b"<:" => TokenKind::Subtype,
        b"<=" => TokenKind::LessEquals,
        b"!=" => TokenKind::BangEquals,
        b"/\\" => TokenKind::Meet,
        b"\\/" => TokenKind::Join,
        b"||" => TokenKind::OrOr,
        b"&&" => TokenKind::AndAnd,
        b"++" => TokenKind::PlusPlus,
        _ => return None,
    };
    Some((kind, 2))
}

fn sign(character: char) -> TokenKind {
    match character {
        '(' => TokenKind::Open(Bracket::Round),
        ')' => TokenKind::Close(Bracket::Round),
        '{' => TokenKind::Open(Bracket::Curly),
        '}' => TokenKind::Close(Bracket::Curly),
        '[' => TokenKind::Open(Bracket::Square),
        ']' => TokenKind::Close(Bracket::Square),
        '<' => TokenKind::Open(Bracket::Angle),
        '>' => TokenKind::Close(Bracket::Angle),
        ',' => TokenKind::Comma,
        '.' => TokenKind::Dot,
        ':' => TokenKind::Colon,
        ';' => TokenKind::Semicolon,
        '=' => TokenKind::Equals,
        '|' => TokenKind::Bar,
        '!' => TokenKind::Bang,
        '+' => TokenKind::Plus,
        '-' => TokenKind::Minus,
        '*' => TokenKind::Star,
        '/' => TokenKind::Slash,
        '%' => TokenKind::Percent,
        '\\' => Keyword::Lambda.into(),
        '→' => TokenKind::Arrow,
        '∧' => TokenKind::Meet,
        '∨' => TokenKind::Join,
        '⊤' | '⊥' => TokenKind::TypeName,
        _ => TokenKind::Stray,
    }
}
