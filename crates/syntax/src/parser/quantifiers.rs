//! The grammar of quantified types, and of the terms that introduce and eliminate them.

use chumsky::prelude::{Parser, group};
use lsubc_base::Quantifier;

use super::binders::{body, value};
use super::builder::Builder;
use super::combinators::*;
use super::terms::Subparsers;
use super::types::{ascribed, has_parameters};
use crate::ast::{TermId, TermKind, TypeId, TypeKind, TypeParameter, Unpacking};
use crate::error::Expected;
use crate::spelling::{ALL, SOME};
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// `X` or `X<:B`
fn type_parameter<'a>(bound: &Boxed<'a, TypeId>) -> Boxed<'a, TypeParameter> {
    required(named(token(TokenKind::TypeName)), Expected::TypeVariable)
        .then(token(TokenKind::Subtype).ignore_then(bound.clone()).or_not())
        .map(|(name, bound)| TypeParameter { name, bound })
        .boxed()
}

/// Whether the tokens start with `∀`, or with `All X` and then a dot or a bound.
pub fn binds_universally(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    tokens[0].kind == TokenKind::ForAll
        || builder.text(tokens[0]) == ALL
            && kind_at(tokens, 1) == Some(TokenKind::TypeName)
            && matches!(kind_at(tokens, 2), Some(TokenKind::Dot | TokenKind::Subtype))
}

/// `All X` without its dot is still taken as a binder, so that the error names the dot, unless the
/// program has its own `All X`.
pub fn starts_universal(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    binds_universally(builder, tokens) || is_keyword(builder, tokens, ALL)
}

/// Whether the tokens start with `word` and a type variable, and the program has no abbreviation of
/// that name to apply to the variable.
pub fn is_keyword(builder: &Builder<'_>, tokens: &[Token], word: &str) -> bool {
    builder.text(tokens[0]) == word
        && kind_at(tokens, 1) == Some(TokenKind::TypeName)
        && !has_parameters(builder, tokens[0])
}

/// `All X<:B. T` or `∀X<:B. T`
pub fn universal<'a>(bound: &Boxed<'a, TypeId>, body: &Boxed<'a, TypeId>) -> Boxed<'a, TypeId> {
    let parts = token_where(starts_universal)
        .ignore_then(type_parameter(bound))
        .then_ignore(expect(TokenKind::Dot, Expected::VariableDot))
        .then(body.clone());
    type_node(parts.map(|(parameter, body)| TypeKind::Quantified {
        quantifier: Quantifier::All,
        parameter,
        body,
    }))
}

/// `{Some X<:B, T}` or `{∃X<:B, T}`
pub fn existential<'a>(ty: &Boxed<'a, TypeId>) -> Boxed<'a, TypeId> {
    let starts = token_where(|builder, tokens| match tokens {
        [brace, word, ..] if brace.kind == TokenKind::Open(Bracket::Curly) => {
            word.kind == TokenKind::Exists
                || is_keyword(builder, &tokens[1..], SOME)
                || builder.text(*word) == SOME && kind_at(tokens, 3) == Some(TokenKind::Subtype)
        }
        _ => false,
    });
    let contents = token_where(|_, _| true)
        .ignore_then(type_parameter(ty))
        .then_ignore(expect(TokenKind::Comma, Expected::PackageComma))
        .then(ty.clone())
        .boxed();
    let parts = starts.rewind().ignore_then(bracketed(Bracket::Curly, Holds::One, contents));
    type_node(parts.map(|(parameter, body)| TypeKind::Quantified {
        quantifier: Quantifier::Some,
        parameter,
        body,
    }))
}

/// `lambda X<:B. t`. With a colon after it, the parameter is meant for a term.
pub fn type_lambda<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let keyword = token_where(|_, tokens| {
        tokens[0].kind == Keyword::Lambda.into()
            && kind_at(tokens, 1) == Some(TokenKind::TypeName)
            && kind_at(tokens, 2) != Some(TokenKind::Colon)
    });
    let term = keyword
        .ignore_then(type_parameter(&parts.ty))
        .then_ignore(expect(TokenKind::Dot, Expected::VariableDot))
        .then(parts.trailing.clone());
    term_node(term.map(|(parameter, body)| TermKind::TypeLambda { parameter, body }))
}

/// `{*A, t} as T`
pub fn package<'a>(parts: &Subparsers<'a>, ty: Boxed<'a, TypeId>) -> Boxed<'a, TermId> {
    let contents = token(TokenKind::Star)
        .ignore_then(parts.ty.clone())
        .then_ignore(expect(TokenKind::Comma, Expected::PackageComma))
        .then(parts.enclosed.clone())
        .boxed();
    let term = bracketed(Bracket::Curly, Holds::One, contents)
        .then_ignore(expect(Keyword::As, Expected::PackageType))
        .then(required(ascribed(ty, parts.enclosed.clone()), Expected::Type));
    term_node(term.map(|((witness, value), ty)| TermKind::Pack { witness, value, ty }))
}

/// `let {X, x} = t in u`
pub fn unpack<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let keyword = token_where(|_, tokens| {
        tokens[0].kind == Keyword::Let.into()
            && kind_at(tokens, 1) == Some(TokenKind::Open(Bracket::Curly))
            && kind_at(tokens, 2) == Some(TokenKind::TypeName)
            && kind_at(tokens, 3) != Some(TokenKind::Equals)
    });
    let term = keyword.ignore_then(unpacking(parts)).then(body(parts));
    term_node(term.map(|(unpacking, body)| TermKind::Unpack { unpacking, body }))
}

/// Whether the tokens start with `{X, x} =`.
pub fn starts_unpacking(tokens: &[Token]) -> bool {
    use TokenKind::{Close, Comma, Equals, Open, TypeName};
    let kinds = [0, 1, 2, 4, 5].map(|index| kind_at(tokens, index));
    kinds == [Open(Bracket::Curly), TypeName, Comma, Close(Bracket::Curly), Equals].map(Some)
}

/// `{X, x} = t`
pub fn unpacking<'a>(parts: &Subparsers<'a>) -> Boxed<'a, Unpacking> {
    let names = group((
        named(token(TokenKind::TypeName)),
        expect(TokenKind::Comma, Expected::PackageComma),
        required(bound_name(), Expected::Name),
    ));
    bracketed(Bracket::Curly, Holds::One, names.boxed())
        .then(value(parts))
        .map(|((variable, _, name), package)| Unpacking { variable, name, package })
        .boxed()
}

/// The first `<:` that stands between two types, and does not give a variable its bound.
pub fn subtyping_sign<'a>(tokens: &[Token], text: impl Fn(Token) -> &'a str) -> Option<Token> {
    let gives_bound = |before: &[Token]| match *before {
        [.., word, variable] if variable.kind == TokenKind::TypeName => {
            [Keyword::Lambda.into(), TokenKind::ForAll, TokenKind::Exists].contains(&word.kind)
                || [ALL, SOME].contains(&text(word))
        }
        _ => false,
    };
    let is_sign =
        |&index: &usize| tokens[index].kind == TokenKind::Subtype && !gives_bound(&tokens[..index]);
    (0..tokens.len()).find(is_sign).map(|index| tokens[index])
}
