//! Where commands end. In a correct file that is at each `;` outside brackets. Where a bracket or
//! a `;` is missing, indentation shows what was meant; it never changes how a correct file reads.

use std::iter;
use std::ops::Range;

use lsubc_base::Span;

use crate::source::SourceFile;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// The tokens of a file, with their brackets paired.
pub struct Outline<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [Token],
    roles: Vec<Role>,
}

/// A token's part in the nesting of brackets. Angle brackets have none: they may be comparisons.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    None,
    Opens,
    Closes,
    /// An opening that an outer bracket or a new definition cuts short.
    Abandoned,
    /// An opening that the file ends inside.
    LeftOpen,
}

/// The openings that await their partners, innermost last.
#[derive(Default)]
struct Openings {
    stack: Vec<(u32, Bracket)>,
    /// How many of each bracket the stack holds, so that it is never searched in vain.
    counts: [u32; 4],
}

impl Openings {
    fn push(&mut self, index: usize, bracket: Bracket) {
        self.stack.push((index as u32, bracket));
        self.counts[bracket as usize] += 1;
    }

    fn pop(&mut self) -> Option<(usize, Bracket)> {
        let (index, bracket) = self.stack.pop()?;
        self.counts[bracket as usize] -= 1;
        Some((index as usize, bracket))
    }

    /// The opening for a closing `bracket`. If there is none of its shape, it is taken as a slip
    /// for the innermost.
    fn close(&mut self, bracket: Bracket, roles: &mut [Role]) -> Option<usize> {
        let has_partner = self.counts[bracket as usize] > 0;
        loop {
            let (index, innermost) = self.pop()?;
            if innermost == bracket || !has_partner {
                return Some(index);
            }
            roles[index] = Role::Abandoned;
        }
    }

    fn abandon(&mut self, roles: &mut [Role]) {
        while let Some((index, _)) = self.pop() {
            roles[index] = Role::Abandoned;
        }
    }
}

impl<'a> Outline<'a> {
    pub fn new(file: &'a SourceFile, tokens: &'a [Token]) -> Outline<'a> {
        let mut outline = Outline { file, tokens, roles: Vec::new() };
        outline.roles = outline.pair_brackets();
        outline
    }

    fn pair_brackets(&self) -> Vec<Role> {
        let mut roles = vec![Role::None; self.tokens.len()];
        let mut openings = Openings::default();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Open(Bracket::Angle) | TokenKind::Close(Bracket::Angle) => {}
                TokenKind::Open(bracket) => {
                    roles[index] = Role::LeftOpen;
                    openings.push(index, bracket);
                }
                TokenKind::Close(bracket) => {
                    if let Some(opening) = openings.close(bracket, &mut roles) {
                        (roles[opening], roles[index]) = (Role::Opens, Role::Closes);
                    }
                }
                TokenKind::Semicolon if self.defines(index + 1) && self.is_within(index + 1, 0) => {
                    openings.abandon(&mut roles);
                }
                _ => {}
            }
        }
        roles
    }

    /// The tokens of each command, without its `;`.
    pub fn commands(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        iter::from_fn(move || {
            let command = start..self.command_end(start)?;
            start = command.end + 1;
            Some(command)
        })
    }

    /// After a bracket that is never closed, a `;` may belong to a sequence. It ends the command
    /// only if what follows is not indented under it.
    fn command_end(&self, start: usize) -> Option<usize> {
        self.tokens.get(start)?;
        let mut unclosed_margin = None;
        let end = self.outside_brackets(start..self.tokens.len()).find(|&index| {
            if matches!(self.roles[index], Role::Abandoned | Role::LeftOpen) {
                unclosed_margin.get_or_insert_with(|| self.margin(start));
            }
            self.tokens[index].kind == TokenKind::Semicolon
                && unclosed_margin.is_none_or(|margin| self.is_within(index + 1, margin))
        });
        Some(end.unwrap_or(self.tokens.len()))
    }

    /// Cuts a bad command before each line that looks like a definition of its own.
    pub fn unseparated_commands(&self, command: Range<usize>) -> Vec<Range<usize>> {
        let margin = self.margin(command.start);
        let cuts = self.outside_brackets(command.clone()).filter(|&index| {
            index > command.start
                && self.tokens[index - 1].kind.may_end_phrase()
                && self.defines(index)
                && self.is_within(index, margin)
        });
        let mut start = command.start;
        cuts.chain([command.end]).map(|end| std::mem::replace(&mut start, end)..end).collect()
    }

    fn outside_brackets(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        range.filter(move |&index| {
            match self.roles[index] {
                Role::Opens => depth += 1,
                Role::Closes => depth -= 1,
                _ => {}
            }
            depth == 0
        })
    }

    /// Whether the tokens from `index` start as only a command does. A `letrec` may start a term
    /// too, so it counts only where it is not after a `;` that may be a sequence's.
    fn defines(&self, index: usize) -> bool {
        use TokenKind::{Colon, Equals, Name, Semicolon, Subtype, TypeName};
        match [0, 1, 2].map(|ahead| self.kind(index + ahead)) {
            [Some(Name | TypeName), Some(Equals | Colon), _] => true,
            [Some(Name), Some(TypeName), Some(Equals | Subtype)] => true,
            [Some(TokenKind::Keyword(Keyword::Import)), ..] => true,
            [Some(TokenKind::Keyword(Keyword::LetRec)), ..] => {
                self.kind(index - 1) != Some(Semicolon)
            }
            _ => false,
        }
    }

    fn margin(&self, index: usize) -> usize {
        self.file.indentation(self.tokens[index].span).unwrap_or(0)
    }

    /// Whether a line starts at `index`, indented by at most `margin`, or the file ends there.
    fn is_within(&self, index: usize, margin: usize) -> bool {
        let indentation = |token: &Token| self.file.indentation(token.span);
        self.tokens.get(index).map_or(Some(0), indentation).is_some_and(|spaces| spaces <= margin)
    }

    pub fn kind(&self, index: usize) -> Option<TokenKind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    pub fn role(&self, token: Span) -> Role {
        self.roles[self.tokens.partition_point(|other| other.span.start < token.start)]
    }

    /// A command of no tokens has the span of its `;`.
    pub fn span(&self, range: Range<usize>) -> Span {
        let last = range.end.saturating_sub(1).max(range.start);
        match self.tokens.get(range.start..=last) {
            Some(tokens) => tokens[0].span.to(self.tokens[last].span),
            None => self.file.span(),
        }
    }
}
