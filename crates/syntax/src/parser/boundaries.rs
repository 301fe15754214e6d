//! Finds where commands end. In a correct file, a command ends at each `;` outside brackets. Where
//! a bracket or a `;` is missing, indentation shows what was meant. Indentation never changes how a
//! correct file is read.

use std::iter;
use std::ops::Range;

use lsubc_base::Span;

use super::heads::head;
use super::quantifiers::starts_unpacking;
use super::terms::starts_argument;
use crate::source::SourceFile;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// The most tokens of `Pair X Y =` by which a line is recognised as a definition. The bound keeps a
/// long run of names from being searched again from each of them.
const LONGEST_HEAD: usize = 16;

/// The tokens of a file, with their brackets paired.
pub struct PairedTokens<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [Token],
    roles: &'a [BracketRole],
}

/// A token's part in the nesting of brackets. Angle brackets are not paired, as they may be
/// comparisons.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BracketRole {
    None,
    Opens,
    Closes,
    /// An opening bracket that is still unclosed when an outer bracket closes or a new definition
    /// starts.
    Abandoned,
    /// An opening bracket that is still unclosed at the end of the file.
    LeftOpen,
}

/// The opening brackets that are not closed yet, innermost last.
#[derive(Default)]
struct OpenBrackets {
    stack: Vec<(u32, Bracket)>,
    /// How many of each bracket the stack holds, so that it is never searched in vain.
    counts: [u32; 4],
}

impl OpenBrackets {
    fn push(&mut self, index: usize, bracket: Bracket) {
        self.stack.push((index as u32, bracket));
        self.counts[bracket as usize] += 1;
    }

    fn pop(&mut self) -> Option<(usize, Bracket)> {
        let (index, bracket) = self.stack.pop()?;
        self.counts[bracket as usize] -= 1;
        Some((index as usize, bracket))
    }

    /// Pops the opening bracket that a closing `bracket` matches. If no open bracket has the same
    /// shape, as in `(1]`, the closing bracket is taken as a typo that closes the innermost
    /// bracket.
    fn close(&mut self, bracket: Bracket, roles: &mut [BracketRole]) -> Option<usize> {
        let has_partner = self.counts[bracket as usize] > 0;
        loop {
            let (index, innermost) = self.pop()?;
            if innermost == bracket || !has_partner {
                return Some(index);
            }
            roles[index] = BracketRole::Abandoned;
        }
    }

    fn abandon(&mut self, roles: &mut [BracketRole]) {
        while let Some((index, _)) = self.pop() {
            roles[index] = BracketRole::Abandoned;
        }
    }
}

impl<'a> PairedTokens<'a> {
    /// `roles` must be the result of [`PairedTokens::roles`] for these tokens.
    pub fn new(file: &'a SourceFile, tokens: &'a [Token], roles: &'a [BracketRole]) -> Self {
        PairedTokens { file, tokens, roles }
    }

    pub fn roles(file: &SourceFile, tokens: &[Token]) -> Vec<BracketRole> {
        PairedTokens { file, tokens, roles: &[] }.pair_brackets()
    }

    fn pair_brackets(&self) -> Vec<BracketRole> {
        let mut roles = vec![BracketRole::None; self.tokens.len()];
        let mut openings = OpenBrackets::default();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Open(Bracket::Angle) | TokenKind::Close(Bracket::Angle) => {}
                TokenKind::Open(bracket) => {
                    roles[index] = BracketRole::LeftOpen;
                    openings.push(index, bracket);
                }
                TokenKind::Close(bracket) => {
                    if let Some(opening) = openings.close(bracket, &mut roles) {
                        (roles[opening], roles[index]) = (BracketRole::Opens, BracketRole::Closes);
                    }
                }
                TokenKind::Semicolon
                    if self.starts_definition(index + 1)
                        && self.starts_line_within(index + 1, 0) =>
                {
                    openings.abandon(&mut roles);
                }
                _ => {}
            }
        }
        roles
    }

    /// The tokens of each command from `start` on, without its `;`.
    pub fn commands(&self, mut start: usize) -> impl Iterator<Item = Range<usize>> {
        iter::from_fn(move || {
            let command = start..self.command_end(start)?;
            start = command.end + 1;
            Some(command)
        })
    }

    /// After a bracket that is never closed, a `;` may belong to a sequence. Such a `;` ends the
    /// command only if what follows is not indented under the command.
    fn command_end(&self, start: usize) -> Option<usize> {
        self.tokens.get(start)?;
        let mut unclosed_margin = None;
        let end = self.outside_brackets(start..self.tokens.len()).find(|&index| {
            if matches!(self.roles[index], BracketRole::Abandoned | BracketRole::LeftOpen) {
                unclosed_margin.get_or_insert_with(|| self.indentation(start));
            }
            self.tokens[index].kind == TokenKind::Semicolon
                && unclosed_margin.is_none_or(|margin| self.starts_line_within(index + 1, margin))
        });
        Some(end.unwrap_or(self.tokens.len()))
    }

    /// Cuts a bad command before each line that looks like a definition of its own.
    pub fn unseparated_commands(&self, command: Range<usize>) -> Vec<Range<usize>> {
        let margin = self.indentation(command.start);
        let cuts = self.outside_brackets(command.clone()).filter(|&index| {
            index > command.start
                && self.tokens[index - 1].kind.may_end_phrase()
                && self.starts_definition(index)
                && self.starts_line_within(index, margin)
        });
        let mut start = command.start;
        cuts.chain([command.end]).map(|end| std::mem::replace(&mut start, end)..end).collect()
    }

    /// The first token of each line that may be a new command after a missing `;`. Such a line
    /// follows a complete phrase, could start a term, and is not indented under the command.
    pub fn unindented_lines(&self, command: Range<usize>) -> impl Iterator<Item = usize> {
        let Range { start, end } = command;
        self.phrase_starts(command).filter(move |&index| {
            index > start
                && self.tokens[index - 1].kind.may_end_phrase()
                && starts_argument(&self.tokens[index..end])
                && self.starts_line_within(index, usize::MAX)
                && self.starts_line_within(index, self.indentation(start))
        })
    }

    /// The tokens outside brackets, and the outermost opening brackets.
    fn phrase_starts(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        range.filter(move |&index| {
            let is_outside = depth == 0;
            match self.roles[index] {
                BracketRole::Opens | BracketRole::Abandoned | BracketRole::LeftOpen => depth += 1,
                BracketRole::Closes => depth -= 1,
                BracketRole::None => {}
            }
            is_outside
        })
    }

    fn outside_brackets(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        range.filter(move |&index| {
            match self.roles[index] {
                BracketRole::Opens => depth += 1,
                BracketRole::Closes => depth -= 1,
                _ => {}
            }
            depth == 0
        })
    }

    /// Whether the tokens from `index` can only start a command, as `x =` does. A `letrec` may also
    /// start a term in a sequence, so it does not count after a `;`.
    fn starts_definition(&self, index: usize) -> bool {
        use TokenKind::{Colon, Equals, Name, Semicolon, Subtype, TypeName};
        match [0, 1, 2].map(|ahead| self.kind(index + ahead)) {
            [Some(Name | TypeName), Some(Equals | Colon), _] => true,
            [Some(Name), Some(TypeName), Some(Equals | Subtype)] => true,
            [Some(TypeName), Some(TypeName), _] => {
                head(&self.tokens[index..self.tokens.len().min(index + LONGEST_HEAD)]).is_some()
            }
            [Some(TokenKind::Open(Bracket::Curly)), ..] => starts_unpacking(&self.tokens[index..]),
            [Some(TokenKind::Keyword(Keyword::Import)), ..] => true,
            [Some(TokenKind::Keyword(Keyword::LetRec)), ..] => {
                self.kind(index - 1) != Some(Semicolon)
            }
            _ => false,
        }
    }

    fn indentation(&self, index: usize) -> usize {
        self.file.indentation(self.tokens[index].span).unwrap_or(0)
    }

    /// Whether a line starts at `index`, indented by at most `margin`, or the file ends there.
    fn starts_line_within(&self, index: usize, margin: usize) -> bool {
        let indentation = |token: &Token| self.file.indentation(token.span);
        self.tokens.get(index).map_or(Some(0), indentation).is_some_and(|spaces| spaces <= margin)
    }

    pub fn kind(&self, index: usize) -> Option<TokenKind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    pub fn role(&self, token: Span) -> BracketRole {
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
