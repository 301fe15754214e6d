//! From tokens to the syntax tree. A file is first cut into commands, and each is parsed alone,
//! so that an error in one command cannot affect the next. Only the [`crate::Arities`] of the
//! type names carry over.

mod arguments;
mod binders;
mod boundaries;
mod builder;
mod combinators;
mod commands;
mod diagnosis;
mod heads;
mod lookalikes;
mod operators;
mod quantifiers;
mod readings;
mod records;
mod salvage;
mod terms;
mod types;

use std::ops::Range;

use chumsky::Parser;
use chumsky::extra::SimpleState;
use lsubc_base::Span;

use self::boundaries::{BracketRole, PairedTokens};
use self::builder::Builder;
use self::combinators::{Boxed, required, whole};
use crate::ast::{Ast, Command, CommandKind, TypeId};
use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::foreign::comment_at;
use crate::lexer::Lexer;
use crate::limits::{Limit, MAX_ERRORS, MAX_NAME_BYTES, MAX_TOKENS};
use crate::source::{FileId, SourceFile, Sources};
use crate::token::{Keyword, Token, TokenKind};

/// The commands of a file, and one error for each command that is [`CommandKind::Malformed`], in
/// order. A caller that follows imports needs a [`FileParser`] instead.
pub fn parse_file(
    sources: &Sources,
    file: FileId,
    ast: &mut Ast,
) -> (Vec<Command>, Vec<SyntaxError>) {
    FileParser::new(sources, file).read_through(sources, ast, |_| false).unwrap_or_default()
}

/// Reads a file in sections, each of which ends with an `import` or with the file. The caller reads
/// the imported file into the same [`Ast`] before it asks for the next section, so that the parser
/// knows which of the imported types have parameters.
pub struct FileParser {
    file: FileId,
    tokens: Result<Vec<Token>, SyntaxError>,
    roles: Vec<BracketRole>,
    /// The index of the next section's first token, or nothing once the file is read.
    next: Option<usize>,
    errors: usize,
}

impl FileParser {
    pub fn new(sources: &Sources, file: FileId) -> FileParser {
        let source = sources.file(file);
        let tokens = tokens(source);
        let roles = PairedTokens::roles(source, tokens.as_deref().unwrap_or_default());
        FileParser { file, tokens, roles, next: Some(0), errors: 0 }
    }

    /// The commands and errors of the next section, as [`parse_file`] gives those of a file.
    pub fn next_section(
        &mut self,
        sources: &Sources,
        ast: &mut Ast,
    ) -> Option<(Vec<Command>, Vec<SyntaxError>)> {
        self.read_through(sources, ast, |command| matches!(command.kind, CommandKind::Import(_)))
    }

    fn read_through(
        &mut self,
        sources: &Sources,
        ast: &mut Ast,
        is_last: fn(&Command) -> bool,
    ) -> Option<(Vec<Command>, Vec<SyntaxError>)> {
        let (start, file) = (self.next.take()?, sources.file(self.file));
        let mut parsed = Parsed { earlier_errors: self.errors, ..Parsed::default() };
        match &self.tokens {
            Ok(tokens) => {
                let paired = PairedTokens::new(file, tokens, &self.roles);
                self.next = parsed.read_section(&paired, start, ast, is_last);
            }
            Err(error) => parsed.give_up(file.span(), error.clone()),
        }
        self.errors += parsed.errors.len();
        Some((parsed.commands, parsed.errors))
    }
}

/// Reads a whole file as one type.
pub fn parse_type(
    sources: &Sources,
    file: FileId,
    ast: &mut Ast,
) -> Result<TypeId, Vec<SyntaxError>> {
    let file = sources.file(file);
    let tokens = tokens(file).map_err(|error| vec![error])?;
    let roles = PairedTokens::roles(file, &tokens);
    let paired = PairedTokens::new(file, &tokens, &roles);
    let grammar = whole(required(types::ty(), Expected::Type), Expected::TypeEnd);
    RangeParser::new(&paired, grammar, ast).read(0..tokens.len()).map_err(|error| vec![error])
}

/// The two sides of a text such as `S <: T`, if it has a `<:` outside its comments and strings
/// that is no quantifier's.
pub fn split_subtyping(text: &str) -> Option<[&str; 2]> {
    let tokens: Vec<_> = Lexer::new(text, 0).collect();
    let spelling = |token: Token| &text[token.span.start as usize..token.span.end as usize];
    let sign = quantifiers::subtyping_sign(&tokens, spelling)?.span;
    Some([text[..sign.start as usize].trim(), text[sign.end as usize..].trim()])
}

fn tokens(file: &SourceFile) -> Result<Vec<Token>, SyntaxError> {
    let exceeded = |span, limit| SyntaxError { span, kind: SyntaxErrorKind::LimitExceeded(limit) };
    if file.is_oversized() {
        return Err(exceeded(file.span(), Limit::FileBytes));
    }
    let mut lexer = Lexer::new(file.text(), file.start());
    lexer.skip_interpreter_line();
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
struct RangeParser<'a, Output> {
    paired: &'a PairedTokens<'a>,
    grammar: Boxed<'a, Output>,
    builder: SimpleState<Builder<'a>>,
}

impl<'a, Output> RangeParser<'a, Output> {
    fn new(paired: &'a PairedTokens<'a>, grammar: Boxed<'a, Output>, ast: &'a mut Ast) -> Self {
        RangeParser { paired, grammar, builder: SimpleState(Builder::new(paired.file, ast)) }
    }

    fn read(&mut self, range: Range<usize>) -> Result<Output, SyntaxError> {
        let tokens = &self.paired.tokens[range.clone()];
        self.builder.start(tokens);
        let output = self.grammar.parse_with_state(tokens, &mut self.builder).into_output();
        match self.builder.take_fault() {
            Some(fault) => Err(diagnosis::diagnose(self.paired, range, fault)),
            None => Ok(output.expect("a grammar that is `required` records why it fails")),
        }
    }
}

impl RangeParser<'_, CommandKind> {
    /// Reads a command, and records the types that it defines. Only a `letrec` group is in the
    /// scope of its own names.
    fn read_command(&mut self, range: Range<usize>) -> Result<CommandKind, SyntaxError> {
        let tokens = &self.paired.tokens[range.clone()];
        if tokens.first().is_some_and(|token| token.kind == Keyword::LetRec.into()) {
            self.builder.define_types(tokens);
            return self.read(range);
        }
        let command = self.read(range);
        self.builder.define_types(tokens);
        command
    }
}

#[derive(Default)]
struct Parsed {
    commands: Vec<Command>,
    errors: Vec<SyntaxError>,
    /// How many errors the earlier sections of the file had.
    earlier_errors: usize,
    has_given_up: bool,
}

impl Parsed {
    /// Reads commands from the token at `start` until one `is_last`. Returns the index at which to
    /// go on, unless the file has ended.
    fn read_section<'a>(
        &mut self,
        paired: &'a PairedTokens<'a>,
        start: usize,
        ast: &'a mut Ast,
        is_last: fn(&Command) -> bool,
    ) -> Option<usize> {
        let mut parser = RangeParser::new(paired, commands::command(), ast);
        for range in paired.commands(start) {
            let next = range.end + 1;
            match parser.read_command(range.clone()) {
                Ok(kind) => self.accept(paired, range, kind),
                Err(error) => self.recover(&mut parser, range, error),
            }
            if self.has_given_up {
                return None;
            }
            if self.commands.last().is_some_and(is_last) {
                return Some(next);
            }
        }
        None
    }

    /// Handles a command that does not parse. It may be several commands that lack the `;` between
    /// them, so each likely piece is parsed again alone.
    fn recover(
        &mut self,
        parser: &mut RangeParser<'_, CommandKind>,
        range: Range<usize>,
        error: SyntaxError,
    ) {
        let paired = parser.paired;
        let pieces = paired.unseparated_commands(range.clone());
        // A command that is only too large is not taken apart any further.
        let is_too_large = matches!(error.kind, SyntaxErrorKind::LimitExceeded(_));
        for mut rest in pieces {
            if !is_too_large {
                rest.start = self.reject_first_lines(parser, rest.clone());
            }
            if rest == range {
                return self.reject(paired, range, error);
            }
            if !rest.is_empty() && !self.has_given_up {
                match parser.read_command(rest.clone()) {
                    Ok(kind) if rest.end == range.end => self.accept(paired, rest, kind),
                    Ok(_) => self.reject_unended(paired, rest),
                    Err(error) => self.reject(paired, rest, error),
                }
            }
            if self.has_given_up {
                return;
            }
        }
    }

    /// Rejects the first lines of a bad command, for as long as each line is a comment of another
    /// language, or a whole command that lacks its `;`. Returns the index of the first token left.
    fn reject_first_lines(
        &mut self,
        parser: &mut RangeParser<'_, CommandKind>,
        Range { mut start, end }: Range<usize>,
    ) -> usize {
        let paired = parser.paired;
        while start < end && !self.has_given_up {
            let tokens = &paired.tokens[start..end];
            if let Some(comment) = comment_at(paired.file, tokens[0]) {
                let extent = comment.extent(paired.file, paired.span(start..end).end);
                let cut = start + tokens.partition_point(|token| token.span.start < extent.end);
                self.reject(paired, start..cut, comment.error());
                start = cut;
            } else if let Some(cut) = paired.unindented_lines(start..end).next()
                && parser.read_command(start..cut).is_ok()
            {
                self.reject_unended(paired, start..cut);
                start = cut;
            } else {
                break;
            }
        }
        start
    }

    fn accept(&mut self, paired: &PairedTokens<'_>, range: Range<usize>, kind: CommandKind) {
        let lookalikes = lookalikes::lookalikes(paired, range.clone());
        self.commands.push(Command { kind, span: paired.span(range), lookalikes });
    }

    /// Rejects a command that parses but has no `;`. If the command holds another language's
    /// comment, the `;` may be inside that comment, so the comment is reported instead.
    fn reject_unended(&mut self, paired: &PairedTokens<'_>, range: Range<usize>) {
        let error = diagnosis::first_comment(paired, range.clone())
            .unwrap_or_else(|| diagnosis::missing_semicolon(paired.span(range.clone())));
        self.reject(paired, range, error);
    }

    fn reject(&mut self, paired: &PairedTokens<'_>, range: Range<usize>, error: SyntaxError) {
        let span = paired.span(range.clone());
        let rest = Span { start: span.start, end: paired.file.span().end };
        if error.kind == SyntaxErrorKind::LimitExceeded(Limit::Nodes) {
            // The whole file is refused, so that none of it is checked first.
            *self = Parsed::default();
            return self.give_up(paired.file.span(), error);
        }
        if self.earlier_errors + self.errors.len() == MAX_ERRORS {
            let kind = SyntaxErrorKind::LimitExceeded(Limit::Errors);
            return self.give_up(rest, SyntaxError { span: error.span, kind });
        }
        let kind = salvage::malformed(paired.file, &paired.tokens[range], &error);
        self.commands.push(Command { kind, span, lookalikes: Vec::new() });
        self.errors.push(error);
    }

    /// Leaves `span`, the rest of the file, unread.
    fn give_up(&mut self, span: Span, error: SyntaxError) {
        let kind = CommandKind::Malformed { terms: Vec::new(), types: Vec::new() };
        self.commands.push(Command { kind, span, lookalikes: Vec::new() });
        self.errors.push(error);
        self.has_given_up = true;
    }
}
