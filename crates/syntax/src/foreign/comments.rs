//! The comments of other languages, which the lexer has cut into tokens.

use lsubc_base::Span;

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::source::SourceFile;
use crate::token::{Bracket, Token, TokenKind};

pub struct Comment {
    opening: &'static str,
    closing: &'static str,
    start: u32,
}

/// The comment that seems to start at a token. `1--1` and `{-1}` are terms, so signs that lsubc
/// also uses need a space beside them, or must start their line.
pub fn comment_at(file: &SourceFile, token: Token) -> Option<Comment> {
    use TokenKind::{Minus, Open, Percent, Stray};
    if !matches!(token.kind, Minus | Open(Bracket::Round | Bracket::Curly) | Percent | Stray) {
        return None;
    }
    let start = token.span.start;
    let follows_space =
        file.slice(Span { end: start, ..file.span() }).ends_with(char::is_whitespace);
    let (opening, closing) = match file.slice(Span { start, ..file.span() }).as_bytes() {
        [b'-', b'-'] | [b'-', b'-', b' ' | b'\t' | b'\n', ..] => ("--", "\n"),
        [b'-', b'-', ..] if file.indentation(token.span).is_some() => ("--", "\n"),
        [b'-', b'-', next, ..] if follows_space && !next.is_ascii_digit() => ("--", "\n"),
        [b'#', ..] => ("#", "\n"),
        [b'%', ..] if file.indentation(token.span) == Some(0) => ("%", "\n"),
        [b'(', b'*', ..] => ("(*", "*)"),
        [b'{', b'-', b' ' | b'\n', ..] => ("{-", "-}"),
        _ => return None,
    };
    Some(Comment { opening, closing, start })
}

impl Comment {
    /// The text that was meant as the comment, as far as it lies before the offset `end`.
    pub fn extent(&self, file: &SourceFile, end: u32) -> Span {
        let rest = Span { start: self.start, end };
        let length = file.slice(rest).find(self.closing).map(|at| at + self.closing.len());
        length.map_or(rest, |length| Span { end: self.start + length as u32, ..rest })
    }

    pub fn error(&self) -> SyntaxError {
        let span = Span { start: self.start, end: self.start + self.opening.len() as u32 };
        SyntaxError { span, kind: SyntaxErrorKind::ForeignComment(self.opening) }
    }
}
