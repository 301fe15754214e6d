//! The names that a bad command seems to define, so that their uses need not be reported too.

use lsubc_base::Symbol;

use super::heads::heads;
use super::quantifiers::starts_unpacking;
use crate::ast::{CommandKind, Name};
use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::foreign::{Declares, declares};
use crate::source::SourceFile;
use crate::spelling::canonical;
use crate::token::{Bracket, Keyword, Token, TokenKind};

pub fn malformed(file: &SourceFile, tokens: &[Token], error: &SyntaxError) -> CommandKind {
    let mut defined = defined_names(file, tokens);
    defined.extend(heads(file, tokens).iter().map(|head| head.name));
    defined.extend(second_defined_name(tokens, error));
    defined.sort_by_key(|token| token.span.start);
    defined.dedup_by_key(|token| token.span.start);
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
fn defined_names(file: &SourceFile, tokens: &[Token]) -> Vec<Token> {
    use Bracket::Round;
    use TokenKind::{Colon, ColonColon, Equals, Name, Open, Stray, Subtype, TypeName};
    let [first, second, ..] = *tokens else { return Vec::new() };
    let has_body = || tokens.iter().any(|token| token.kind == Keyword::In.into());
    // `f x y = …` is how other languages define a function.
    let after_names = tokens.iter().map(|token| token.kind).find(|&kind| kind != Name);
    let after_words =
        tokens.iter().map(|token| token.kind).find(|kind| !matches!(kind, Name | TypeName));
    let has_equals = tokens.iter().any(|token| token.kind == Equals);
    let third = tokens.get(2).copied();
    let is_third = |kind| third.is_some_and(|token| token.kind == kind);
    let is_foreign = |what| declares(file.slice(first.span)) == Some(what);
    match (first.kind, second.kind) {
        _ if starts_unpacking(tokens) => vec![tokens[3]],
        (TokenKind::Keyword(Keyword::Let), Name) if file.slice(second.span) == "rec" => {
            third.filter(|_| !has_body()).into_iter().collect()
        }
        // `fun x -> x` defines nothing, but `fun f x = x` and `def f(x)` do.
        (Name, Name) if is_foreign(Declares::Term) && (has_equals || is_third(Open(Round))) => {
            vec![second]
        }
        (Name, ColonColon) if is_third(TypeName) => vec![first],
        (Name, TypeName) if is_foreign(Declares::Type) => vec![second],
        (TokenKind::Keyword(Keyword::LetRec), _) => group_members(tokens),
        (TokenKind::Keyword(Keyword::Let), _) if !has_body() => vec![second],
        (Name, Name | TypeName) if file.slice(first.span) == "base" => vec![second],
        (_, Equals | Colon | Subtype) => vec![first],
        (_, Stray) if matches!(file.slice(second.span), "＝" | "：" | "≔") => vec![first],
        (Name, Name) if after_names == Some(Equals) => vec![first],
        (TypeName, Name | TypeName) if after_words == Some(Equals) => vec![first],
        _ => Vec::new(),
    }
}

/// The `y` of `x = 1 y = 2`, where the parser stops at the second `=`.
fn second_defined_name(tokens: &[Token], error: &SyntaxError) -> Option<Token> {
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
