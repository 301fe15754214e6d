//! The grammar of commands. The input is one command, without its `;`.

use chumsky::prelude::{Parser, choice, end, group};

use super::binders::{recursive_group, value};
use super::combinators::*;
use super::terms::{self, Parts};
use super::types;
use crate::ast::{CommandKind, Definition, TermKind, TypeId};
use crate::error::Expected;
use crate::token::{Keyword, Token, TokenKind};

pub fn command<'a>() -> Boxed<'a, CommandKind> {
    let ty = types::ty();
    let term = terms::term(ty.clone());
    let parts = Parts::new(term.clone(), ty.clone());
    let command = choice((
        definition(&parts),
        type_declaration(ty),
        letrec(&parts),
        import(),
        base(&parts),
        coerce(&parts),
        term.map(CommandKind::Evaluate),
    ));
    whole(required(command, Expected::Command), Expected::CommandEnd)
}

/// `x = t`, `x : T = t` or `x : T`
fn definition<'a>(parts: &Parts<'a>) -> Boxed<'a, CommandKind> {
    let value = token(TokenKind::Equals).ignore_then(parts.enclosed.clone());
    let plain = bound_name()
        .then(value.clone())
        .map(|(name, value)| CommandKind::Define(Definition { name, annotation: None, value }));
    let ty = token(TokenKind::Colon).ignore_then(parts.ty.clone());
    let annotated =
        group((bound_name(), ty, value.or_not())).map(|(name, ty, value)| match value {
            Some(value) => CommandKind::Define(Definition { name, annotation: Some(ty), value }),
            None => CommandKind::Assume { name, ty },
        });
    plain.or(annotated).boxed()
}

/// `X = T` or `X`
fn type_declaration<'a>(ty: Boxed<'a, TypeId>) -> Boxed<'a, CommandKind> {
    let name = named(token(TokenKind::TypeName));
    let abbreviation = name
        .clone()
        .then_ignore(token(TokenKind::Equals))
        .then(required(ty, Expected::AbbreviatedType))
        .map(|(name, ty)| CommandKind::Abbreviate { name, ty });
    abbreviation.or(name.then_ignore(end()).map(CommandKind::Opaque)).boxed()
}

/// Only what follows the group tells definitions from a term.
fn letrec<'a>(parts: &Parts<'a>) -> Boxed<'a, CommandKind> {
    recursive_group(parts)
        .then(token(Keyword::In).ignore_then(parts.last.clone()).or_not())
        .map_with(|(group, body), matched| match body {
            Some(body) => {
                CommandKind::Evaluate(add_term(TermKind::LetRec { group, body }, matched))
            }
            None => CommandKind::Recursive(group),
        })
        .boxed()
}

/// `import "file"`
fn import<'a>() -> Boxed<'a, CommandKind> {
    token(Keyword::Import)
        .ignore_then(expect(TokenKind::String, Expected::FileName))
        .try_map_with(|path, matched: &mut Match<'a, '_>| {
            terms::string(matched.state(), path).map(CommandKind::Import).ok_or_else(mismatch)
        })
        .boxed()
}

/// A name that is a keyword only if `test` holds of the tokens from there on.
fn contextual<'a>(word: &'static str, test: fn(&[Token]) -> bool) -> impl Rule<'a, Token> {
    token_where(move |builder, tokens| builder.text(tokens[0]) == word && test(tokens))
}

/// `base X = T` or `base X = T where p`
fn base<'a>(parts: &Parts<'a>) -> Boxed<'a, CommandKind> {
    let keyword = contextual("base", |tokens| {
        matches!(tokens[1..], [name, equals, ..]
            if name.kind.is_label() && equals.kind == TokenKind::Equals)
    });
    let name = required(named(token(TokenKind::TypeName)), Expected::Type);
    let representation = token(TokenKind::Equals).ignore_then(parts.ty.clone());
    let predicate = contextual("where", |_| true).ignore_then(parts.enclosed.clone()).or_not();
    keyword
        .ignore_then(group((name, representation, predicate)))
        .map(|(name, representation, predicate)| CommandKind::Base {
            name,
            representation,
            predicate,
        })
        .boxed()
}

/// `coerce A <: B = f`. No other command has a `<:`.
fn coerce<'a>(parts: &Parts<'a>) -> Boxed<'a, CommandKind> {
    let keyword =
        contextual("coerce", |tokens| tokens.iter().any(|token| token.kind == TokenKind::Subtype));
    let sup = expect(TokenKind::Subtype, Expected::Subtype).ignore_then(parts.ty.clone());
    keyword
        .ignore_then(group((parts.ty.clone(), sup, value(parts))))
        .map(|(sub, sup, function)| CommandKind::Coerce { sub, sup, function })
        .boxed()
}
