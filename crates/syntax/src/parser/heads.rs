//! Finds the type names that a command defines, from its tokens alone. So the members of a `letrec`
//! group are known before their bodies are read, and a definition counts even if its body is bad.

use super::combinators::kind_at;
use super::quantifiers::starts_unpacking;
use crate::source::SourceFile;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// The name that a type definition introduces, and how many parameters it has.
pub struct Head {
    pub name: Token,
    pub arity: usize,
}

pub fn heads(file: &SourceFile, tokens: &[Token]) -> Vec<Head> {
    let [first, rest @ ..] = tokens else { return Vec::new() };
    match first.kind {
        TokenKind::Keyword(Keyword::LetRec) => members(rest),
        TokenKind::TypeName if matches!(kind_at(rest, 0), None | Some(TokenKind::Subtype)) => {
            vec![Head { name: *first, arity: 0 }]
        }
        _ if starts_unpacking(tokens) => vec![Head { name: rest[0], arity: 0 }],
        TokenKind::Name if file.slice(first.span) == "base" => head(rest).into_iter().collect(),
        _ => head(tokens).into_iter().collect(),
    }
}

/// The heads after `letrec` and after each comma outside braces. A comma in braces may come
/// before a field of a record, as in `{a=1, B=2}`.
fn members(tokens: &[Token]) -> Vec<Head> {
    let mut depth = 0;
    let ends_member = |token: &Token| {
        match token.kind {
            TokenKind::Open(Bracket::Curly) => depth += 1,
            TokenKind::Close(Bracket::Curly) => depth -= 1,
            _ => {}
        }
        token.kind == TokenKind::Comma && depth <= 0
    };
    tokens.split(ends_member).filter_map(head).collect()
}

/// The head of `X =`, of `Pair X Y =` or of `Pair = lambda X. lambda Y.`, if the tokens start so.
pub fn head(tokens: &[Token]) -> Option<Head> {
    let names = tokens.iter().take_while(|token| token.kind == TokenKind::TypeName).count();
    if names == 0 || kind_at(tokens, names) != Some(TokenKind::Equals) {
        return None;
    }
    let binder = [Keyword::Lambda.into(), TokenKind::TypeName, TokenKind::Dot];
    let is_binder = |tokens: &&[Token]| tokens.iter().map(|token| token.kind).eq(binder);
    let lambdas = tokens[names + 1..].chunks(binder.len()).take_while(is_binder).count();
    Some(Head { name: tokens[0], arity: names - 1 + lambdas })
}
