//! From tokens to the syntax tree. A file is first cut into commands, and each is parsed alone,
//! so that an error in one says nothing about the next.

mod binders;
mod boundaries;
mod builder;
mod combinators;
mod commands;
mod diagnosis;
mod operators;
mod salvage;
mod terms;
mod types;

use std::ops::Range;

use chumsky::Parser;
use chumsky::extra::SimpleState;
use lsubc_base::Span;

use self::boundaries::Outline;
use self::builder::Builder;
use self::combinators::{Boxed, required, whole};
use crate::ast::{Ast, Command, CommandKind, TypeId};
use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::lexer::Lexer;
use crate::limits::{Limit, MAX_ERRORS, MAX_NAME_BYTES, MAX_TOKENS};
use crate::source::{FileId, SourceFile, Sources};
use crate::token::{Token, TokenKind};

/// The commands of a file, and one error for each that is [`CommandKind::Malformed`], in order.
pub fn parse_file(
    sources: &Sources,
    file: FileId,
    ast: &mut Ast,
) -> (Vec<Command>, Vec<SyntaxError>) {
    let file = sources.file(file);
    let mut parsed = Parsed::default();
    match tokens(file) {
        Ok(tokens) => parsed.read_file(&Outline::new(file, &tokens), ast),
        Err(error) => parsed.give_up(file.span(), error),
    }
    (parsed.commands, parsed.errors)
}

/// Reads a whole file as one type.
pub fn parse_type(
    sources: &Sources,
    file: FileId,
    ast: &mut Ast,
) -> Result<TypeId, Vec<SyntaxError>> {
    let file = sources.file(file);
    let tokens = tokens(file).map_err(|error| vec![error])?;
    let outline = Outline::new(file, &tokens);
    let grammar = whole(required(types::ty(), Expected::Type), Expected::TypeEnd);
    Reader::new(&outline, grammar, ast).read(0..tokens.len()).map_err(|error| vec![error])
}

fn tokens(file: &SourceFile) -> Result<Vec<Token>, SyntaxError> {
    let exceeded = |span, limit| SyntaxError { span, kind: SyntaxErrorKind::LimitExceeded(limit) };
    if file.is_oversized() {
        return Err(exceeded(file.span(), Limit::FileBytes));
    }
    let mut lexer = Lexer::new(file.text(), file.start());
    let tokens: Vec<_> = lexer.by_ref().take(MAX_TOKENS).collect();
    let is_huge_name = |token: &&Token| {
        matches!(token.kind, TokenKind::Name | TokenKind::TypeName)
            && (token.span.end - token.span.start) as usize > MAX_NAME_BYTES
    };
    if let Some(name) = tokens.iter().find(is_huge_name) {
        return Err(exceeded(name.span, Limit::NameBytes));
    }
    lexer.next().map_or(Ok(tokens), |excess| Err(exceeded(excess.span, Limit::Tokens)))
}

/// Runs one grammar on ranges of a file's tokens.
struct Reader<'a, Output> {
    outline: &'a Outline<'a>,
    grammar: Boxed<'a, Output>,
    builder: SimpleState<Builder<'a>>,
}

impl<'a, Output> Reader<'a, Output> {
    fn new(outline: &'a Outline<'a>, grammar: Boxed<'a, Output>, ast: &'a mut Ast) -> Self {
        Reader { outline, grammar, builder: SimpleState(Builder::new(outline.file, ast)) }
    }

    fn read(&mut self, range: Range<usize>) -> Result<Output, SyntaxError> {
        let tokens = &self.outline.tokens[range.clone()];
        self.builder.start(tokens);
        let output = self.grammar.parse_with_state(tokens, &mut self.builder).into_output();
        match self.builder.take_fault() {
            Some(fault) => Err(diagnosis::diagnose(self.outline, range, fault)),
            None => Ok(output.expect("a grammar that is `required` records why it fails")),
        }
    }
}

#[derive(Default)]
struct Parsed {
    commands: Vec<Command>,
    errors: Vec<SyntaxError>,
    has_given_up: bool,
}

impl Parsed {
    fn read_file<'a>(&mut self, outline: &'a Outline<'a>, ast: &'a mut Ast) {
        let mut reader = Reader::new(outline, commands::command(), ast);
        for range in outline.commands() {
            match reader.read(range.clone()) {
                Ok(kind) => self.commands.push(Command { kind, span: outline.span(range) }),
                Err(error) => self.recover(&mut reader, range, error),
            }
            if self.has_given_up {
                return;
            }
        }
    }

    /// A bad command may be several that lack the `;` between them, so each is read again alone.
    fn recover(
        &mut self,
        reader: &mut Reader<'_, CommandKind>,
        range: Range<usize>,
        error: SyntaxError,
    ) {
        let outline = reader.outline;
        let pieces = outline.unseparated_commands(range.clone());
        if pieces.len() == 1 {
            return self.reject(outline, range, error);
        }
        for piece in pieces {
            let span = outline.span(piece.clone());
            match reader.read(piece.clone()) {
                Ok(kind) if piece.end == range.end => self.commands.push(Command { kind, span }),
                Ok(_) => self.reject(outline, piece, diagnosis::missing_semicolon(span)),
                Err(error) => self.reject(outline, piece, error),
            }
            if self.has_given_up {
                return;
            }
        }
    }

    fn reject(&mut self, outline: &Outline<'_>, range: Range<usize>, error: SyntaxError) {
        let span = outline.span(range.clone());
        let rest = Span { start: span.start, end: outline.file.span().end };
        if error.kind == SyntaxErrorKind::LimitExceeded(Limit::Nodes) {
            // The whole file is refused, so that none of it is checked first.
            *self = Parsed::default();
            return self.give_up(outline.file.span(), error);
        }
        if self.errors.len() == MAX_ERRORS {
            let kind = SyntaxErrorKind::LimitExceeded(Limit::Errors);
            return self.give_up(rest, SyntaxError { span: error.span, kind });
        }
        let kind = salvage::malformed(outline.file, &outline.tokens[range], &error);
        self.commands.push(Command { kind, span });
        self.errors.push(error);
    }

    /// Leaves `span`, the rest of the file, unread.
    fn give_up(&mut self, span: Span, error: SyntaxError) {
        let kind = CommandKind::Malformed { terms: Vec::new(), types: Vec::new() };
        self.commands.push(Command { kind, span });
        self.errors.push(error);
        self.has_given_up = true;
    }
}
