//! The lexer. It never fails: text that it cannot read becomes a token that no grammar rule
//! accepts.

use lsubc_base::Span;

use crate::spelling::{
    ALL, REC, after_mu, canonical, continues_name, is_space, is_type_name, starts_name,
};
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// Some editors, and some pasted text, end a line with one of Unicode's separators.
const LINE_ENDS: [char; 3] = ['\n', '\u{2028}', '\u{2029}'];

pub struct Lexer<'a> {
    rest: &'a str,
    /// The offset of `rest`.
    offset: u32,
    /// The last two tokens, the latest first.
    recent: [Option<TokenKind>; 2],
    dot: DotContext,
    binder: BinderProgress,
}

/// Tells the dot of a projection from the dot of a lambda. In `r.1.2` the digits are two labels,
/// but in `lambda x:Nat.1.2` they are a float. The only dots in a type are those of `Rec X.` and
/// `All X.`, so a lambda's dot is the first other dot after its parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DotContext {
    Elsewhere,
    /// A lambda awaits its dot, and so do this many binders in its parameter's type.
    AwaitedByLambda(usize),
    JustProjected,
}

/// How much of a binder, such as `Rec X`, `μX` or `All X`, the latest tokens are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BinderProgress {
    None,
    Keyword,
    Variable,
}

impl BinderProgress {
    fn after(self, kind: TokenKind, text: &str) -> BinderProgress {
        match after_mu(text) {
            _ if self == BinderProgress::Keyword && kind == TokenKind::TypeName => {
                BinderProgress::Variable
            }
            Some(variable) if is_type_name(variable) => BinderProgress::Variable,
            Some("") => BinderProgress::Keyword,
            _ if text == REC || text == ALL || kind == TokenKind::ForAll => BinderProgress::Keyword,
            _ => BinderProgress::None,
        }
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: u32) -> Lexer<'a> {
        let (dot, binder) = (DotContext::Elsewhere, BinderProgress::None);
        Lexer { rest: text, offset: start, recent: [None; 2], dot, binder }
    }

    /// Skips a first line that starts with `#!`.
    pub fn skip_interpreter_line(&mut self) {
        if self.rest.starts_with("#!") {
            self.advance(self.rest.find(LINE_ENDS).unwrap_or(self.rest.len()));
        }
    }

    fn advance(&mut self, length: usize) -> Span {
        let start = self.offset;
        self.rest = &self.rest[length..];
        self.offset = start + length as u32;
        Span { start, end: self.offset }
    }

    /// Stops before a comment that is never closed, which then becomes a token.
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

    fn remember(&mut self, kind: TokenKind, text: &str) {
        let lambda = Some(Keyword::Lambda.into());
        let awaiting = match self.dot {
            DotContext::AwaitedByLambda(binders) if !self.shows_term(kind) => Some(binders),
            _ => None,
        };
        let follows_binder = self.binder == BinderProgress::Variable;
        self.dot = match (kind, awaiting) {
            (TokenKind::Colon, _) if self.recent[1] == lambda => DotContext::AwaitedByLambda(0),
            (TokenKind::TypeName, _) if self.recent[0] == lambda => DotContext::AwaitedByLambda(0),
            (TokenKind::Dot, None) => DotContext::JustProjected,
            (TokenKind::Dot, Some(_)) if follows_binder => self.dot,
            (TokenKind::Dot, Some(0)) | (TokenKind::Semicolon, _) | (_, None) => {
                DotContext::Elsewhere
            }
            (TokenKind::Dot, Some(binders)) => DotContext::AwaitedByLambda(binders - 1),
            (TokenKind::Subtype, Some(binders)) if follows_binder => {
                DotContext::AwaitedByLambda(binders + 1)
            }
            (_, Some(_)) => self.dot,
        };
        self.binder = match self.dot {
            DotContext::AwaitedByLambda(_) => self.binder.after(kind, text),
            DotContext::Elsewhere | DotContext::JustProjected => BinderProgress::None,
        };
        self.recent = [Some(kind), self.recent[0]];
    }

    /// Whether the latest token can be no part of a type, given the `next`. This ends the wait for
    /// a lambda's dot that only looked like a recursive type's, as in `lambda p:Pair Rec Nat.
    /// p.1.2`.
    fn shows_term(&self, next: TokenKind) -> bool {
        self.recent[0].is_some_and(|kind| kind.is_label() && kind != TokenKind::TypeName)
            && self.binder == BinderProgress::None
            && next != TokenKind::Colon
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_spaces_and_comments();
        let text = self.rest;
        let first = text.chars().next()?;
        let (kind, length) = match first {
            '0'..='9' if self.dot == DotContext::JustProjected => (TokenKind::Nat, digits(text)),
            '0'..='9' => number(text),
            '"' => string(text),
            '“' | '”' | '„' => (TokenKind::Stray, curly_string_length(text, first)),
            '/' if text.starts_with("/*") => (TokenKind::UnclosedComment, text.len()),
            'λ' | '𝜆' => (Keyword::Lambda.into(), first.len_utf8()),
            _ if starts_name(first) => word(text),
            _ => long_punctuation(text).unwrap_or_else(|| (punctuation(first), first.len_utf8())),
        };
        self.remember(kind, &text[..length]);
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

/// A string in curly quotes becomes one stray token, so that it causes one error whatever it holds.
fn curly_string_length(text: &str, quote: char) -> usize {
    let opening = quote.len_utf8();
    match text[opening..].match_indices(['“', '”', '„', '"', '\n']).next() {
        Some((distance, closing)) if closing != "\n" => opening + distance + closing.len(),
        _ => opening,
    }
}

fn word(text: &str) -> (TokenKind, usize) {
    let length = prefix_length(text, continues_name);
    let kind = match &*canonical(&text[..length]) {
        "_" => TokenKind::Wildcard,
        _ if is_type_name(text) => TokenKind::TypeName,
        word => Keyword::from_word(word).map_or(TokenKind::Name, TokenKind::Keyword),
    };
    (kind, length)
}

fn long_punctuation(text: &str) -> Option<(TokenKind, usize)> {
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
        b"/\\" => TokenKind::Intersection,
        b"\\/" => TokenKind::Union,
        b"||" => TokenKind::OrOr,
        b"&&" => TokenKind::AndAnd,
        b"++" => TokenKind::PlusPlus,
        _ => return None,
    };
    Some((kind, 2))
}

fn punctuation(character: char) -> TokenKind {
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
        '∧' => TokenKind::Intersection,
        '∨' => TokenKind::Union,
        '∀' => TokenKind::ForAll,
        '∃' => TokenKind::Exists,
        '⊤' | '⊥' => TokenKind::TypeName,
        _ => TokenKind::Stray,
    }
}
