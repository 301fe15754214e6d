//! Guesses the mistake behind a parse failure. In `lambda x. x` the parser only knows that it
//! needed a `:`, and this module reports a parameter without a type. The most specific explanation
//! is tried first.

use std::ops::Range;

use lsubc_base::Span;

use super::boundaries::{BracketRole, PairedTokens};
use super::builder::Fault;
use super::heads::head;
use super::terms::starts_argument;
use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::foreign;
use crate::spelling::{ALL, REC, SOME, after_mu, canonical, replacement};
use crate::token::{Bracket, Keyword, Token, TokenKind};

pub fn diagnose(paired: &PairedTokens<'_>, command: Range<usize>, fault: Fault) -> SyntaxError {
    match fault {
        Fault::Error(error) => error,
        Fault::Mismatch { index, expected } => {
            let site = ErrorSite { paired, index: command.start + index, command, expected };
            site.foreign_comment()
                .or_else(|| site.type_operator())
                .or_else(|| site.bare_existential())
                .or_else(|| site.lower_case_variable())
                .or_else(|| site.misplaced_member())
                .or_else(|| site.foreign_operator())
                .or_else(|| site.foreign_construct())
                .or_else(|| site.unreadable_text())
                .or_else(|| site.misused_name())
                .or_else(|| site.unpaired_bracket())
                .or_else(|| site.unended_command())
                .unwrap_or_else(|| site.unexpected())
        }
    }
}

pub fn missing_semicolon(command: Span) -> SyntaxError {
    SyntaxError { span: end_of(command), kind: SyntaxErrorKind::MissingSemicolon }
}

/// The error for the first comment of another language among some tokens.
pub fn first_comment(paired: &PairedTokens<'_>, tokens: Range<usize>) -> Option<SyntaxError> {
    let comment = |&token| foreign::comment_at(paired.file, token);
    paired.tokens[tokens].iter().find_map(comment).map(|comment| comment.error())
}

fn end_of(span: Span) -> Span {
    Span { start: span.end, end: span.end }
}

/// The token at which the parser stopped. Methods address its neighbours within the command by
/// distance: 0 is the token itself, and -1 is the token before it.
struct ErrorSite<'a> {
    paired: &'a PairedTokens<'a>,
    command: Range<usize>,
    index: usize,
    expected: Expected,
}

impl ErrorSite<'_> {
    fn token(&self, distance: isize) -> Option<Token> {
        let index = self.index.checked_add_signed(distance)?;
        self.command.contains(&index).then(|| self.paired.tokens[index])
    }

    fn kind(&self, distance: isize) -> Option<TokenKind> {
        self.token(distance).map(|token| token.kind)
    }

    fn text(&self, distance: isize) -> &str {
        self.token(distance).map_or("", |token| self.paired.file.slice(token.span))
    }

    fn word(&self, distance: isize) -> String {
        canonical(self.text(distance)).into_owned()
    }

    /// The site as it would be, had the parser stopped at a neighbour.
    fn moved(&self, distance: isize, expected: Expected) -> ErrorSite<'_> {
        let (index, command) = (self.index.wrapping_add_signed(distance), self.command.clone());
        ErrorSite { paired: self.paired, index, command, expected }
    }

    fn blame(&self, distance: isize, kind: SyntaxErrorKind) -> Option<SyntaxError> {
        Some(SyntaxError { span: self.token(distance)?.span, kind })
    }

    /// The token that does not fit, or the end of a command that stops early.
    fn span(&self) -> Span {
        let command = self.paired.span(self.command.clone());
        let otherwise = if self.command.is_empty() { command } else { end_of(command) };
        self.token(0).map_or(otherwise, |token| token.span)
    }

    fn expects_type(&self) -> bool {
        matches!(self.expected, Expected::Type | Expected::AbbreviatedType)
    }

    /// Whether the text ends here. In the REPL, more input may still come.
    fn is_at_end_of_input(&self) -> bool {
        self.index == self.paired.tokens.len()
    }

    /// Searches from the command's start, as the words of a comment may parse for a while before
    /// failing.
    fn foreign_comment(&self) -> Option<SyntaxError> {
        let end = self.command.end.min(self.index + 1);
        first_comment(self.paired, self.command.start..end).filter(|comment| {
            !self.is_at_end_of_input() || self.paired.file.indentation(comment.span).is_some()
        })
    }

    fn foreign_operator(&self) -> Option<SyntaxError> {
        let (file, command) = (self.paired.file, self.paired.span(self.command.clone()));
        let is_in_type = self.expects_type() || self.kind(-1) == Some(TokenKind::TypeName);
        let token = self.token(0).filter(|_| !is_in_type)?;
        let (span, help) = foreign::operator(file, token.span, command)?;
        let operator = file.slice(span).to_owned();
        Some(SyntaxError { span, kind: SyntaxErrorKind::ForeignOperator { operator, help } })
    }

    fn foreign_construct(&self) -> Option<SyntaxError> {
        if self.is_at_end_of_input() {
            return None;
        }
        let tokens = &self.paired.tokens[self.command.clone()];
        let index = self.index - self.command.start;
        let (span, advice) = foreign::construct(self.paired.file, tokens, index, self.expected)?;
        Some(SyntaxError { span, kind: SyntaxErrorKind::ForeignConstruct(advice) })
    }

    fn unreadable_text(&self) -> Option<SyntaxError> {
        let character = self.text(0).chars().next()?;
        let (kind, length) = match (self.kind(0)?, character) {
            (TokenKind::UnclosedComment, _) => (SyntaxErrorKind::UnclosedComment, "/*".len()),
            (TokenKind::UnclosedString, _) => {
                (SyntaxErrorKind::UnclosedString { suspect: self.string_over_lines() }, 1)
            }
            (TokenKind::Stray, '×') if self.kind(-1) == Some(TokenKind::TypeName) => return None,
            (TokenKind::Stray, _) => {
                let replacement = replacement(character);
                (SyntaxErrorKind::StrayCharacter { character, replacement }, character.len_utf8())
            }
            _ => return None,
        };
        let start = self.span().start;
        Some(SyntaxError { span: Span { start, end: start + length as u32 }, kind })
    }

    /// The opening quote of the command's first string that holds a line end.
    fn string_over_lines(&self) -> Option<Span> {
        let string = self.paired.tokens[self.command.clone()].iter().find(|token| {
            token.kind == TokenKind::String && self.paired.file.slice(token.span).contains('\n')
        })?;
        Some(Span { start: string.span.start, end: string.span.start + 1 })
    }

    /// A kind, a bound on the parameter of an abbreviation, or a lambda in the place of a type.
    fn type_operator(&self) -> Option<SyntaxError> {
        use TokenKind::{Colon, ColonColon, Subtype, TypeName};
        let is_operator = self.expects_type()
            && (self.kind(0), self.kind(1)) == (Some(Keyword::Lambda.into()), Some(TypeName))
            && self.kind(2) != Some(Colon);
        let has_kind = matches!(self.expected, Expected::VariableDot | Expected::PackageComma)
            && self.kind(0) == Some(ColonColon);
        let has_bound = self.expected == Expected::VariableDot
            && self.kind(0) == Some(Subtype)
            && self.kind(-2) == Some(Keyword::Lambda.into());
        self.blame(0, SyntaxErrorKind::TypeOperator)
            .filter(|_| is_operator || has_kind || has_bound)
    }

    /// `Some X. T` or `∃X. T`, without the braces.
    fn bare_existential(&self) -> Option<SyntaxError> {
        let is_existential = self.expects_type() && [SOME, "∃"].contains(&self.text(0));
        self.blame(0, SyntaxErrorKind::BareExistential).filter(|_| is_existential)
    }

    /// The `x` of `Rec x. T`, of `All x. T` or of `Pair x = T`.
    fn lower_case_variable(&self) -> Option<SyntaxError> {
        use TokenKind::{Dot, Equals, Name, TypeName};
        let is_bound = |at| (self.kind(at), self.kind(at + 1)) == (Some(Name), Some(Dot));
        let mu = after_mu(self.text(0)).filter(|_| self.expects_type());
        let mut span = match mu {
            Some("") if is_bound(1) => self.token(1)?.span,
            Some(variable) if !variable.is_empty() && is_bound(0) => self.span(),
            _ if is_bound(0)
                && ([REC, ALL].contains(&self.text(-1)) || after_mu(self.text(-1)) == Some("")) =>
            {
                self.span()
            }
            _ if self.expected == Expected::TypeVariable && self.kind(0) == Some(Name) => {
                self.span()
            }
            _ if self.expected == Expected::Equals && self.kind(0) == Some(Name) => {
                let is_word = |token: &&Token| matches!(token.kind, Name | TypeName);
                let after = &self.paired.tokens[self.index..self.command.end];
                let is_head = self.kind(-1) == Some(TypeName)
                    && self.defines_types()
                    && after.iter().find(|token| !is_word(token))?.kind == Equals;
                is_head.then(|| self.span())?
            }
            _ if self.expected == Expected::CommandEnd && self.kind(0) == Some(Equals) => {
                let words = &self.paired.tokens[self.command.start..self.index];
                let is_on_one_line = || {
                    words[1..].iter().all(|word| self.paired.file.indentation(word.span).is_none())
                };
                let is_head = words.first()?.kind == TypeName
                    && words.iter().all(|word| matches!(word.kind, Name | TypeName))
                    && is_on_one_line();
                words.iter().find(|word| is_head && word.kind == Name)?.span
            }
            _ => return None,
        };
        if let Some(variable) = mu.filter(|variable| !variable.is_empty()) {
            span.start = span.end - variable.len() as u32;
        }
        let name = canonical(self.paired.file.slice(span)).into_owned();
        Some(SyntaxError { span, kind: SyntaxErrorKind::LowerCaseTypeVariable(name) })
    }

    /// Whether the command is a `letrec` of types.
    fn defines_types(&self) -> bool {
        let kinds = [0, 1].map(|index| self.paired.kind(self.command.start + index));
        kinds == [Some(Keyword::LetRec.into()), Some(TokenKind::TypeName)]
    }

    /// A term among the types of a `letrec`, a type among its terms, or types before an `in`.
    fn misplaced_member(&self) -> Option<SyntaxError> {
        use TokenKind::{Colon, Comma, Name, Wildcard};
        let is_type = head(&self.paired.tokens[self.index..self.command.end]).is_some();
        let kind = match (self.expected, self.kind(-1)?, self.kind(0)?) {
            (Expected::GroupMember, _, Name | Wildcard) if self.kind(1) == Some(Colon) => {
                SyntaxErrorKind::MixedGroup
            }
            (Expected::Name, Comma, _) if is_type => SyntaxErrorKind::MixedGroup,
            (Expected::Name, TokenKind::Keyword(Keyword::LetRec), _) if is_type => {
                SyntaxErrorKind::LocalTypeGroup
            }
            (Expected::CommandEnd, _, TokenKind::Keyword(Keyword::In)) if self.defines_types() => {
                SyntaxErrorKind::LocalTypeGroup
            }
            _ => return None,
        };
        self.blame(0, kind)
    }

    fn misused_name(&self) -> Option<SyntaxError> {
        use SyntaxErrorKind::*;
        use TokenKind::{Colon, Dot, Equals, Keyword, Name, TypeName, Wildcard};
        let expects_name = matches!(self.expected, Expected::Name | Expected::Parameter);
        let allows_term =
            matches!(self.expected, Expected::Term | Expected::Command | Expected::CommandEnd);
        let from_start = self.command.start as isize - self.index as isize;
        let is_defined = matches!(self.kind(from_start + 1), Some(Equals | Colon))
            && self.expected != Expected::Parameter;
        match (self.kind(from_start)?, self.kind(0)?) {
            (Keyword(_), _) if is_defined => {
                self.blame(from_start, ReservedWord(self.word(from_start)))
            }
            (TypeName, Colon) if from_start == -1 => {
                self.blame(-1, CapitalisedVariable(self.word(-1)))
            }
            (_, Keyword(_)) if expects_name => self.blame(0, ReservedWord(self.word(0))),
            (_, TypeName) if expects_name => self.blame(0, CapitalisedVariable(self.word(0))),
            (_, Dot) if self.expected == Expected::ParameterColon => {
                self.blame(-1, UntypedParameter(self.word(-1)))
            }
            (_, Name | TokenKind::Nat) if self.is_body_after_colon() => {
                self.blame(-2, UntypedParameter(self.word(-2)))
            }
            _ if self.is_body_after_arrow() => {
                Some(self.moved(-1, Expected::ParameterDot).unexpected())
            }
            (_, Name) if self.expected == Expected::GroupMember => {
                self.blame(0, LowerCaseType(self.word(0)))
            }
            (_, Name) if self.expects_type() => self.name_for_type(),
            (_, Wildcard) if allows_term => self.blame(0, WildcardAsTerm),
            _ => None,
        }
    }

    /// Python's `lambda x: x + 1`, which has no dot to end a type.
    fn is_body_after_colon(&self) -> bool {
        (self.kind(-3), self.kind(-1)) == (Some(Keyword::Lambda.into()), Some(TokenKind::Colon))
            && !self.has_dot_ahead()
    }

    /// `lambda x:Nat -> t`, where the arrow was read as a part of the parameter's type.
    fn is_body_after_arrow(&self) -> bool {
        let lambda = Keyword::Lambda.into();
        let before = &self.paired.tokens[self.command.start..self.index];
        let head = before.iter().rposition(|token| [lambda, TokenKind::Dot].contains(&token.kind));
        let Some([start, parameter, .., last]) = head.map(|head| &before[head..]) else {
            return false;
        };
        let uses_parameter = self.text(0) == self.paired.file.slice(parameter.span);
        (start.kind, last.kind) == (lambda, TokenKind::Arrow)
            && (uses_parameter || !self.has_dot_ahead())
    }

    fn has_dot_ahead(&self) -> bool {
        let rest = &self.paired.tokens[self.index..self.command.end];
        rest.iter().any(|token| token.kind == TokenKind::Dot)
    }

    /// Explains a lower-case name where a type was needed. The name may be a second parameter, the
    /// label of `{a=T}`, or the start of a term that was given a capitalised name, as in `X = f 1`.
    fn name_for_type(&self) -> Option<SyntaxError> {
        use TokenKind::{Colon, Comma, Equals, Open};
        // In `lambda x:T, y`, the separator is the token between the type and the name.
        let in_lambda = self.kind(-5) == Some(Keyword::Lambda.into());
        let separator = self.kind(-1).filter(|_| in_lambda && self.kind(-3) == Some(Colon));
        if separator == Some(Comma) && self.kind(1) == Some(Colon) {
            return self.blame(0, SyntaxErrorKind::SecondParameter(self.word(0)));
        }
        if matches!(self.kind(-1), Some(Open(_) | Comma)) && self.kind(1) == Some(Equals) {
            return Some(self.moved(1, Expected::FieldColon).unexpected());
        }
        self.blame(0, SyntaxErrorKind::LowerCaseType(self.word(0)))
            .filter(|_| self.expected == Expected::Type)
    }

    fn unpaired_bracket(&self) -> Option<SyntaxError> {
        match (self.expected, self.kind(0)) {
            (Expected::Closing { bracket, opening, .. }, found) => {
                let role = self.paired.role(opening);
                let in_sequence = bracket == Bracket::Round && role == BracketRole::LeftOpen;
                let unfinished = self.is_at_end_of_input() || (found.is_none() && in_sequence);
                let kind = SyntaxErrorKind::UnclosedBracket {
                    bracket,
                    needed_at: self.span(),
                    unfinished,
                };
                let is_unclosed = found.is_none()
                    || matches!(role, BracketRole::Abandoned | BracketRole::LeftOpen);
                is_unclosed.then_some(SyntaxError { span: opening, kind })
            }
            (
                Expected::Command | Expected::CommandEnd | Expected::TypeEnd,
                Some(TokenKind::Close(bracket)),
            ) => self.blame(0, SyntaxErrorKind::UnopenedBracket(bracket)),
            _ => None,
        }
    }

    /// Reports a missing `;` if a complete command is followed by a line that could start another
    /// command.
    fn unended_command(&self) -> Option<SyntaxError> {
        let could_start = starts_argument(&[self.token(0)?]);
        let starts_line = self.paired.file.indentation(self.span()).is_some();
        (self.expected == Expected::CommandEnd && could_start && starts_line)
            .then_some(missing_semicolon(self.token(-1)?.span))
    }

    fn unexpected(&self) -> SyntaxError {
        let text = |token: &Token| self.paired.file.slice(token.span).to_owned();
        let found = self.paired.tokens.get(self.index).map(text);
        let after = self.token(-1).as_ref().map(text);
        let kind = SyntaxErrorKind::Unexpected { expected: self.expected, found, after };
        SyntaxError { span: self.span(), kind }
    }
}
