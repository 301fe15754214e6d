//! The arguments of a type name, as in `Pair Nat (List Nat)`, and where they end.
//!
//! Most types end at punctuation or a keyword, so a name takes every atom that follows it. But a
//! term may follow the type after `as`. There a name takes as many atoms as its definition has
//! parameters. It takes more only if they cannot be terms, and the checker then reports the number.

use chumsky::error::EmptyErr;
use lsubc_base::Ground;

use super::builder::Builder;
use super::combinators::*;
use super::quantifiers::binds_universally;
use super::readings::{Reading, peeking, reading};
use super::types::{binder_length, starts_atom};
use crate::ast::{TermId, TypeId, TypeKind};
use crate::limits::{Limit, MAX_ITEMS};
use crate::spelling::canonical;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// What may come after a type.
#[derive(Clone)]
pub enum Ending<'a> {
    Delimited,
    /// A term, which this rule reads.
    BeforeTerm(Boxed<'a, TermId>),
}

/// The rules for an argument that is more than a name.
#[derive(Clone)]
pub struct Forms<'a> {
    pub brackets: Boxed<'a, TypeId>,
    /// A recursive or a universal type.
    pub binder: Boxed<'a, TypeId>,
}

/// Reads the arguments of the name `head`, which has just been read. There may be none.
pub fn read<'a>(
    input: &mut Input<'a, '_>,
    head: Token,
    forms: &Forms<'a>,
    ending: &Ending<'a>,
) -> Result<Vec<TypeId>, EmptyErr> {
    let (mut arguments, tokens) = (Vec::new(), ahead(input));
    if !starts_argument(input.state(), tokens) {
        return Ok(arguments);
    }
    let arity = input.state().arity(head).unwrap_or(0);
    if arity == 0 && is_built_in(input.state(), head) {
        return Ok(arguments);
    }
    // The number of arguments that are taken whatever they look like.
    let mut certain = arity;
    loop {
        let tokens = ahead(input);
        if !starts_argument(input.state(), tokens) {
            return Ok(arguments);
        }
        match ending {
            _ if arguments.len() < certain => {}
            Ending::Delimited if opens_term(input.state(), tokens) => return Ok(arguments),
            Ending::Delimited => {}
            Ending::BeforeTerm(term) => match surplus(input, forms, term) {
                0 => return Ok(arguments),
                surplus => certain += surplus,
            },
        }
        if arguments.len() == MAX_ITEMS {
            let index = position(input);
            input.state().report_limit(Limit::Items, index);
        }
        let may_be_last = arguments.len() + 1 >= arity;
        arguments.push(argument(input, forms, may_be_last)?);
    }
}

/// A name before a colon is a label that lacks its comma, and no argument.
fn starts_argument(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|first| {
        (starts_atom(first.kind) || binds(builder, tokens))
            && kind_at(tokens, 1) != Some(TokenKind::Colon)
    })
}

/// Whether the tokens start with the binder of a recursive or a universal type.
fn binds(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    binder_length(builder, tokens)
        .is_some_and(|length| kind_at(tokens, length) == Some(TokenKind::Dot))
        || binds_universally(builder, tokens)
}

/// Only the last argument can start with a binder without brackets. So `Rec` is a name in
/// `lambda p:Pair Rec Nat. p`.
fn argument<'a>(
    input: &mut Input<'a, '_>,
    forms: &Forms<'a>,
    may_be_last: bool,
) -> Result<TypeId, EmptyErr> {
    let tokens = ahead(input);
    let first = *tokens.first().ok_or_else(mismatch)?;
    match first.kind {
        TokenKind::Open(_) => input.parse(&forms.brackets),
        TokenKind::TypeName if !(may_be_last && binds(input.state(), tokens)) => {
            input.skip();
            let name = input.state().name(first);
            Ok(input.state().ty(TypeKind::Name(name.symbol), name.span))
        }
        _ => input.parse(&forms.binder),
    }
}

/// Whether a name is one of the built-in types that have no parameters, and still means that type.
fn is_built_in(builder: &Builder<'_>, name: Token) -> bool {
    let word = canonical(builder.text(name));
    let mut names = Ground::ALL.into_iter().map(Ground::name).chain(["Top", "Bot"]);
    names.any(|built_in| built_in == word) && builder.arity(name).is_none()
}

/// Whether the tokens start with a bracket that plainly holds a term. It is left unread, so that
/// the error in `lambda x:T (f x)` is the missing dot.
fn opens_term(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    let [Token { kind: TokenKind::Open(bracket), .. }, first, ..] = *tokens else { return false };
    match (first.kind, kind_at(tokens, 2)) {
        (TokenKind::Close(_), _) => bracket == Bracket::Round,
        (_, Some(TokenKind::Colon)) => false,
        (_, Some(TokenKind::Equals)) => true,
        (kind, _) => {
            let is_operator =
                kind == Keyword::Lambda.into() && kind_at(tokens, 2) == Some(TokenKind::TypeName);
            let quantifies = matches!(kind, TokenKind::ForAll | TokenKind::Exists);
            !(starts_atom(kind)
                || quantifies
                || is_operator
                || binder_length(builder, &tokens[1..]).is_some())
        }
    }
}

/// How many of the next atoms are types, where a term could stand too. They reach to the first atom
/// that cannot be a term, or to an operator of types.
fn surplus<'a>(input: &mut Input<'a, '_>, forms: &Forms<'a>, term: &Boxed<'a, TermId>) -> usize {
    peeking(input, |input| {
        let mut atoms = 0;
        loop {
            let tokens = ahead(input);
            let (reading, length) = match kind_at(tokens, 0) {
                Some(TokenKind::Arrow | TokenKind::Union | TokenKind::Intersection) => {
                    return atoms;
                }
                Some(TokenKind::TypeName) if is_built_in(input.state(), tokens[0]) => {
                    (Reading::Type, 1)
                }
                Some(TokenKind::TypeName) => (Reading::Both, 1),
                // Any other `<` compares, or opens a variant.
                Some(TokenKind::Open(Bracket::Angle))
                    if kind_at(tokens, 2) == Some(TokenKind::Colon) =>
                {
                    (Reading::Type, 1)
                }
                Some(TokenKind::Open(Bracket::Round | Bracket::Curly)) => {
                    reading(input, &forms.brackets, term)
                }
                _ => return 0,
            };
            atoms += 1;
            match reading {
                Reading::Type => return atoms,
                Reading::Term => return 0,
                Reading::Both => (0..length).for_each(|_| input.skip()),
            }
        }
    })
}
