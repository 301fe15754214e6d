//! From where the parser stopped to the mistake that most likely stopped it.

use std::ops::Range;

use lsubc_base::Span;

use super::boundaries::{Outline, Role};
use super::builder::Fault;
use super::terms::starts_argument;
use crate::error::{Expected, Feature, SyntaxError, SyntaxErrorKind};
use crate::spelling::{canonical, replacement};
use crate::token::{Bracket, Keyword, Token, TokenKind};

pub fn diagnose(outline: &Outline<'_>, command: Range<usize>, fault: Fault) -> SyntaxError {
    match fault {
        Fault::Error(error) => error,
        Fault::Mismatch { index, expected } => {
            let scene = Scene { outline, index: command.start + index, command, expected };
            scene
                .unreadable_text()
                .or_else(|| scene.later_chapter())
                .or_else(|| scene.misused_name())
                .or_else(|| scene.unpaired_bracket())
                .or_else(|| scene.unended_command())
                .unwrap_or_else(|| scene.unexpected())
        }
    }
}

pub fn missing_semicolon(command: Span) -> SyntaxError {
    SyntaxError { span: end_of(command), kind: SyntaxErrorKind::MissingSemicolon }
}

fn end_of(span: Span) -> Span {
    Span { start: span.end, end: span.end }
}

/// The place of a mismatch. Its neighbours are counted from it, within its command.
struct Scene<'a> {
    outline: &'a Outline<'a>,
    command: Range<usize>,
    index: usize,
    expected: Expected,
}

impl Scene<'_> {
    fn token(&self, distance: isize) -> Option<Token> {
        let index = self.index.checked_add_signed(distance)?;
        self.command.contains(&index).then(|| self.outline.tokens[index])
    }

    fn kind(&self, distance: isize) -> Option<TokenKind> {
        self.token(distance).map(|token| token.kind)
    }

    fn text(&self, distance: isize) -> &str {
        self.token(distance).map_or("", |token| self.outline.file.slice(token.span))
    }

    fn word(&self, distance: isize) -> String {
        canonical(self.text(distance)).into_owned()
    }

    /// The scene as it would be, had the parser stopped at a neighbour.
    fn moved(&self, distance: isize, expected: Expected) -> Scene<'_> {
        let (index, command) = (self.index.wrapping_add_signed(distance), self.command.clone());
        Scene { outline: self.outline, index, command, expected }
    }

    fn blame(&self, distance: isize, kind: SyntaxErrorKind) -> Option<SyntaxError> {
        Some(SyntaxError { span: self.token(distance)?.span, kind })
    }

    /// The token that does not fit, or the end of a command that stops early.
    fn span(&self) -> Span {
        let command = self.outline.span(self.command.clone());
        let otherwise = if self.command.is_empty() { command } else { end_of(command) };
        self.token(0).map_or(otherwise, |token| token.span)
    }

    fn expects_type(&self) -> bool {
        matches!(self.expected, Expected::Type | Expected::AbbreviatedType)
    }

    fn unreadable_text(&self) -> Option<SyntaxError> {
        let character = self.text(0).chars().next()?;
        let (kind, length) = match (self.kind(0)?, character) {
            (TokenKind::UnclosedComment, _) => (SyntaxErrorKind::UnclosedComment, "/*".len()),
            (TokenKind::UnclosedString, _) => {
                (SyntaxErrorKind::UnclosedString { suspect: self.string_over_lines() }, 1)
            }
            (TokenKind::Stray, '∀' | '∃') => return None,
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
        let string = self.outline.tokens[self.command.clone()].iter().find(|token| {
            token.kind == TokenKind::String && self.outline.file.slice(token.span).contains('\n')
        })?;
        Some(Span { start: string.span.start, end: string.span.start + 1 })
    }

    fn later_chapter(&self) -> Option<SyntaxError> {
        use TokenKind::{Colon, Open, Star, Subtype, TypeName};
        let quantified = Feature::of_quantifier(self.text(0)).filter(|_| self.expects_type());
        let is_operator = self.expected == Expected::AbbreviatedType
            && (self.kind(0), self.kind(1)) == (Some(Keyword::Lambda.into()), Some(TypeName))
            && self.kind(2) != Some(Colon);
        let is_type_parameter = self.expected == Expected::Parameter
            && self.kind(0) == Some(TypeName)
            && self.kind(1) != Some(Colon);
        let is_package = self.kind(-1) == Some(Open(Bracket::Curly)) && self.kind(0) == Some(Star);
        let unpacks = self.kind(-1) == Some(Keyword::Let.into())
            && (self.kind(0), self.kind(1)) == (Some(Open(Bracket::Curly)), Some(TypeName));
        let bounds_variable = self.index == self.command.start + 1
            && (self.kind(-1), self.kind(0)) == (Some(TypeName), Some(Subtype));
        let feature = match self.text(0) {
            "All" | "∀" if self.kind(2) == Some(Subtype) => Feature::BoundedQuantification,
            "∀" => Feature::UniversalTypes,
            "∃" => Feature::ExistentialTypes,
            _ if quantified.is_some() => quantified?,
            _ if is_operator => Feature::TypeOperators,
            word if self.expects_type() && word.starts_with(['μ', 'µ']) => {
                Feature::RecursiveTypes
            }
            _ if is_type_parameter && self.kind(1) == Some(Subtype) => {
                Feature::BoundedQuantification
            }
            _ if is_type_parameter => Feature::UniversalTypes,
            _ if is_package || unpacks => Feature::ExistentialTypes,
            _ if bounds_variable => return self.blame(0, SyntaxErrorKind::BareSubtyping),
            _ => return None,
        };
        self.blame(0, SyntaxErrorKind::Unsupported(feature))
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
            (_, Name) if self.expects_type() => self.name_for_type(),
            (_, Wildcard) if allows_term => self.blame(0, WildcardAsTerm),
            _ => None,
        }
    }

    /// The name may be the label of `{a=T}`, or the start of a term that was given a type's name.
    fn name_for_type(&self) -> Option<SyntaxError> {
        use TokenKind::{Arrow, Colon, Comma, Equals, Open};
        // What comes between `lambda x:T` and the name, where the lambda has lacked its dot so far.
        let in_lambda = self.kind(-5) == Some(Keyword::Lambda.into());
        let separator = self.kind(-1).filter(|_| in_lambda && self.kind(-3) == Some(Colon));
        if separator == Some(Comma) && self.kind(1) == Some(Colon) {
            return self.blame(0, SyntaxErrorKind::SecondParameter(self.word(0)));
        }
        if separator == Some(Arrow) && self.text(0) == self.text(-4) {
            return Some(self.moved(-1, Expected::ParameterDot).unexpected());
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
                let role = self.outline.role(opening);
                let in_sequence = bracket == Bracket::Round && role == Role::LeftOpen;
                let unfinished =
                    self.index == self.outline.tokens.len() || (found.is_none() && in_sequence);
                let kind = SyntaxErrorKind::UnclosedBracket {
                    bracket,
                    needed_at: self.span(),
                    unfinished,
                };
                let is_unclosed =
                    found.is_none() || matches!(role, Role::Abandoned | Role::LeftOpen);
                is_unclosed.then_some(SyntaxError { span: opening, kind })
            }
            (
                Expected::Command | Expected::CommandEnd | Expected::TypeEnd,
                Some(TokenKind::Close(bracket)),
            ) => self.blame(0, SyntaxErrorKind::UnopenedBracket(bracket)),
            _ => None,
        }
    }

    /// A complete command, and then a line that could start another.
    fn unended_command(&self) -> Option<SyntaxError> {
        let could_start = starts_argument(&[self.token(0)?]);
        let starts_line = self.outline.file.indentation(self.span()).is_some();
        (self.expected == Expected::CommandEnd && could_start && starts_line)
            .then_some(missing_semicolon(self.token(-1)?.span))
    }

    fn unexpected(&self) -> SyntaxError {
        let text = |token: &Token| self.outline.file.slice(token.span).to_owned();
        let found = self.outline.tokens.get(self.index).map(text);
        let after = self.token(-1).as_ref().map(text);
        let kind = SyntaxErrorKind::Unexpected { expected: self.expected, found, after };
        SyntaxError { span: self.span(), kind }
    }
}
