//! Patterns over the tokens of a command that does not parse.
//!
//! A pattern is written like an LR item: `•` is the place where the parser stopped. So
//! `match … • with` fits a command that stopped at a `with`, some way after the word `match`.
//!
//! | Word of a pattern | Fits |
//! |---|---|
//! | `NAME`, `TYPE`, `NUMBER` | any token of that class |
//! | `fun\|fn` | any of these words |
//! | `…` | the fewest tokens that let the rest fit |
//! | `^` | the start of the command |
//! | anything else | the token with that text |

use std::iter;

use lsubc_base::Span;

use crate::source::SourceFile;
use crate::token::{Keyword, Token, TokenKind};

/// The most tokens that `…` skips. Words that are further apart are unlikely to belong together.
const LONGEST_GAP: usize = 40;

/// A command, and the index of the token that the parser stopped at.
pub struct FailedCommand<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [Token],
    pub index: usize,
}

#[derive(Clone, Copy)]
enum Direction {
    Backward,
    Forward,
}

impl FailedCommand<'_> {
    /// The span of the tokens that the pattern fits.
    pub fn fit(&self, pattern: &str) -> Option<Span> {
        let (before, after) = pattern.split_once('•').expect("a pattern marks the stop");
        let before: Vec<_> = before.split_whitespace().rev().collect();
        let after: Vec<_> = after.split_whitespace().collect();
        let start = self.walk(&before, self.index, Direction::Backward)?;
        let end = self.walk(&after, self.index, Direction::Forward)?;
        let tokens = &self.tokens[start..end];
        Some(tokens.first()?.span.to(tokens.last()?.span))
    }

    /// Fits the words one by one from a position between tokens, and gives the position reached.
    fn walk(&self, words: &[&str], position: usize, direction: Direction) -> Option<usize> {
        let Some((&word, rest)) = words.split_first() else { return Some(position) };
        match word {
            "^" => (position == 0).then_some(position),
            "…" => iter::successors(Some(position), |&at| Some(self.step(at, direction)?.1))
                .take(LONGEST_GAP)
                .find_map(|at| self.walk(rest, at, direction)),
            _ => {
                let (token, next) = self.step(position, direction)?;
                self.fits(word, token).then(|| self.walk(rest, next, direction))?
            }
        }
    }

    /// The token beside a position, and the position on its other side.
    fn step(&self, position: usize, direction: Direction) -> Option<(Token, usize)> {
        match direction {
            Direction::Backward => position.checked_sub(1).map(|next| (self.tokens[next], next)),
            Direction::Forward => self.tokens.get(position).map(|&token| (token, position + 1)),
        }
    }

    fn fits(&self, word: &str, token: Token) -> bool {
        let fits_one = |word: &str| match word {
            "NAME" => matches!(token.kind, TokenKind::Name | TokenKind::Wildcard),
            "TYPE" => token.kind == TokenKind::TypeName,
            "NUMBER" => matches!(token.kind, TokenKind::Nat | TokenKind::Float),
            // These two have several spellings.
            "lambda" => token.kind == Keyword::Lambda.into(),
            "->" => token.kind == TokenKind::Arrow,
            _ => self.file.slice(token.span) == word,
        };
        if word == "|" { fits_one(word) } else { word.split('|').any(fits_one) }
    }
}
