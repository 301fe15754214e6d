//! The grammar of commands. The input is one command, without its `;`.

use chumsky::prelude::{IterParser, Parser, choice, end, group};

use super::binders::{recursive_group, value};
use super::combinators::*;
use super::heads::head;
use super::terms::{self, Subparsers};
use super::{quantifiers, types};
use crate::ast::{CommandKind, Definition, Name, TermKind, TypeDefinition, TypeId};
use crate::error::{Expected, SyntaxErrorKind};
use crate::limits::{Limit, MAX_ITEMS};
use crate::token::{Keyword, Token, TokenKind};

pub fn command<'a>() -> Boxed<'a, CommandKind> {
    let ty = types::ty();
    let term = terms::term(ty.clone());
    let parts = Subparsers::new(term.clone(), ty.clone());
    let command = choice((
        definition(&parts),
        type_declaration(ty.clone()),
        recursive_types(ty),
        if_next(quantifiers::starts_unpacking, quantifiers::unpacking(&parts))
            .map(CommandKind::Unpack),
        letrec(&parts),
        import(),
        base(&parts),
        coerce(&parts),
        term.map(CommandKind::Evaluate),
    ));
    whole(required(command, Expected::Command), Expected::CommandEnd)
}

/// `x = t`, `x : T = t` or `x : T`
fn definition<'a>(parts: &Subparsers<'a>) -> Boxed<'a, CommandKind> {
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

/// `X = T`, `Pair X Y = T`, `X <: B` or `X`
fn type_declaration<'a>(ty: Boxed<'a, TypeId>) -> Boxed<'a, CommandKind> {
    let abbreviation = if_next(|tokens| head(tokens).is_some(), type_definition(ty.clone()));
    let bounded = type_name()
        .then_ignore(token(TokenKind::Subtype))
        .then(required(ty, Expected::Type))
        .map(|(name, bound)| CommandKind::Bounded { name, bound });
    let opaque = type_name().then_ignore(end()).map(CommandKind::Opaque);
    abbreviation.map(CommandKind::Abbreviate).or(bounded).or(opaque).boxed()
}

/// `letrec Tree X = S, Forest X = T`. With a colon after it, the first name is meant for a term.
fn recursive_types<'a>(ty: Boxed<'a, TypeId>) -> Boxed<'a, CommandKind> {
    let keyword = token_where(|_, tokens| {
        tokens[0].kind == Keyword::LetRec.into()
            && kind_at(tokens, 1) == Some(TokenKind::TypeName)
            && kind_at(tokens, 2) != Some(TokenKind::Colon)
    });
    let member = required(type_definition(ty), Expected::GroupMember);
    let members = separated(member, token(TokenKind::Comma), Limit::Items);
    keyword.ignore_then(members).map(CommandKind::RecursiveTypes).boxed()
}

/// `Pair X Y = T` or `Pair = lambda X. lambda Y. T`, with any number of parameters in each place.
fn type_definition<'a>(ty: Boxed<'a, TypeId>) -> Boxed<'a, TypeDefinition> {
    // With a colon after it, the parameter is meant for a term.
    let lambda = token_where(|_, tokens| {
        tokens[0].kind == Keyword::Lambda.into() && kind_at(tokens, 2) != Some(TokenKind::Colon)
    });
    let bound =
        lambda.ignore_then(type_name()).then_ignore(expect(TokenKind::Dot, Expected::VariableDot));
    let parameters = type_name()
        .repeated()
        .collect::<Vec<_>>()
        .then_ignore(expect(TokenKind::Equals, Expected::Equals))
        .then(bound.repeated().collect::<Vec<_>>())
        .map_with(|(before, after), matched: &mut Match<'a, '_>| {
            let parameters = [before, after].concat();
            if let Some(excess) = parameters.get(MAX_ITEMS) {
                matched.state().reject(excess.span, SyntaxErrorKind::LimitExceeded(Limit::Items));
            }
            parameters
        });
    group((type_name(), parameters, required(ty, Expected::AbbreviatedType)))
        .map(|(name, parameters, body)| TypeDefinition { name, parameters, body })
        .boxed()
}

fn type_name<'a>() -> impl Rule<'a, Name> {
    named(token(TokenKind::TypeName))
}

/// `letrec f:T = t` is a definition, unless an `in` follows and makes it a term.
fn letrec<'a>(parts: &Subparsers<'a>) -> Boxed<'a, CommandKind> {
    recursive_group(parts)
        .then(token(Keyword::In).ignore_then(parts.trailing.clone()).or_not())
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
fn base<'a>(parts: &Subparsers<'a>) -> Boxed<'a, CommandKind> {
    let keyword = contextual("base", |tokens| {
        matches!(tokens[1..], [name, equals, ..]
            if name.kind.is_label() && equals.kind == TokenKind::Equals)
    });
    let name = required(type_name(), Expected::Type);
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

/// `coerce A <: B = f`. In any other command that starts with a name, a `<:` gives a bound.
fn coerce<'a>(parts: &Subparsers<'a>) -> Boxed<'a, CommandKind> {
    let keyword = token_where(|builder, tokens| {
        builder.text(tokens[0]) == "coerce"
            && quantifiers::subtyping_sign(tokens, |token| builder.text(token)).is_some()
    });
    let sup = expect(TokenKind::Subtype, Expected::Subtype).ignore_then(parts.ty.clone());
    keyword
        .ignore_then(group((parts.ty.clone(), sup, value(parts))))
        .map(|(sub, sup, function)| CommandKind::Coerce { sub, sup, function })
        .boxed()
}
