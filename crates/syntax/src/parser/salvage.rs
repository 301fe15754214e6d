//! The names that a bad command seems to define, so that their uses need not be reported too.

use lsubc_base::Symbol;

use crate::ast::{CommandKind, Name};
use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::source::SourceFile;
use crate::spelling::canonical;
use crate::token::{Bracket, Keyword, Token, TokenKind};

pub fn malformed(file: &SourceFile, tokens: &[Token], error: &SyntaxError) -> CommandKind {
    let mut defined = heads(file, tokens);
    defined.extend(second_head(tokens, error));
    let names = |kind: TokenKind| {
        let name = |token: &Token| Name {
            symbol: Symbol::new(&canonical(file.slice(token.span))),
            span: token.span,
        };
        defined.iter().filter(|token| token.kind == kind).map(name).collect()
    };
    CommandKind::Malformed { terms: names(TokenKind::Name), types: names(TokenKind::TypeName) }
}

/// The tokens that stand where the command's form puts the names that it defines.
fn heads(file: &SourceFile, tokens: &[Token]) -> Vec<Token> {
    use TokenKind::{Colon, Equals, Name, Stray, Subtype, TypeName};
    let [first, second, ..] = *tokens else { return Vec::new() };
    let has_body = || tokens.iter().any(|token| token.kind == Keyword::In.into());
    // `f x y = …` is how other languages define a function.
    let after_names = tokens.iter().map(|token| token.kind).find(|&kind| kind != Name);
    match (first.kind, second.kind) {
        (TokenKind::Keyword(Keyword::LetRec), _) => group_members(tokens),
        (TokenKind::Keyword(Keyword::Let), _) if !has_body() => vec![second],
        (Name, Name | TypeName) if file.slice(first.span) == "base" => vec![second],
        (_, Equals | Colon | Subtype) => vec![first],
        (_, Stray) if matches!(file.slice(second.span), "＝" | "：" | "≔") => vec![first],
        (Name, Name) if after_names == Some(Equals) => vec![first],
        _ => Vec::new(),
    }
}

/// The `y` of `x = 1 y = 2`, where the parser stops at the second `=`.
fn second_head(tokens: &[Token], error: &SyntaxError) -> Option<Token> {
    let SyntaxErrorKind::Unexpected { expected: Expected::CommandEnd, .. } = error.kind else {
        return None;
    };
    let stop = tokens.partition_point(|token| token.span.start < error.span.start);
    let is_equals =
        |index: usize| tokens.get(index).is_some_and(|token| token.kind == TokenKind::Equals);
    (is_equals(1) && is_equals(stop)).then(|| tokens[stop - 1])
}

/// The name after `letrec`, and each `, name :` outside the braces of a record type.
fn group_members(tokens: &[Token]) -> Vec<Token> {
    let mut members = vec![tokens[1]];
    let mut braces = 0;
    for window in tokens.windows(3) {
        match (window[0].kind, window[2].kind) {
            (TokenKind::Open(Bracket::Curly), _) => braces += 1,
            (TokenKind::Close(Bracket::Curly), _) => braces -= 1,
            (TokenKind::Comma, TokenKind::Colon) if braces <= 0 => members.push(window[1]),
            _ => {}
        }
    }
    members
}
