//! The grammar of the terms that start with a keyword and reach as far right as they can.

use chumsky::prelude::{Parser, choice, group};

use super::combinators::*;
use super::terms::{Subparsers, variant_label};
use super::{quantifiers, records};
use crate::ast::{Arm, Definition, Name, Recursive, TermId, TermKind};
use crate::error::Expected;
use crate::limits::Limit;
use crate::token::{Bracket, Keyword, Token, TokenKind};

pub fn binder<'a>(parts: &Subparsers<'a>) -> impl Rule<'a, TermId> + use<'a> {
    let binders = [
        quantifiers::type_lambda(parts),
        lambda(parts),
        quantifiers::unpack(parts),
        records::let_pattern(parts),
        let_in(parts),
        conditional(parts),
        case(parts),
        letrec(parts),
        try_with(parts),
    ];
    if_next(|tokens| matches!(tokens[0].kind, TokenKind::Keyword(_)), choice(binders))
}

/// `lambda x:S, T. t`
fn lambda<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let head = token(Keyword::Lambda)
        .ignore_then(required(bound_name(), Expected::Parameter))
        .then_ignore(expect(TokenKind::Colon, Expected::ParameterColon))
        .then(separated(parts.ty.clone(), token(TokenKind::Comma), Limit::Items))
        .then_ignore(expect(TokenKind::Dot, Expected::ParameterDot))
        .boxed();
    let lambda = head.then(parts.trailing.clone());
    term_node(lambda.map(|((parameter, domains), body)| TermKind::Lambda {
        parameter,
        domains,
        body,
    }))
}

/// `let x = t in u` or `let x:T = t in u`
fn let_in<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let annotation = token(TokenKind::Colon).ignore_then(parts.ty.clone()).or_not();
    let definition = group((name(), annotation, value(parts)))
        .map(|(name, annotation, value)| Definition { name, annotation, value })
        .boxed();
    let term = token(Keyword::Let).ignore_then(definition).then(body(parts));
    term_node(term.map(|(definition, body)| TermKind::Let { definition, body }))
}

/// `letrec f:T = t, g:U = u in v`
fn letrec<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let term = recursive_group(parts).then(body(parts));
    term_node(term.map(|(group, body)| TermKind::LetRec { group, body }))
}

/// `letrec f:T = t, g:U = u`
pub fn recursive_group<'a>(parts: &Subparsers<'a>) -> Boxed<'a, Vec<Recursive>> {
    let ty = expect(TokenKind::Colon, Expected::RecursiveColon).ignore_then(parts.ty.clone());
    let member =
        group((name(), ty, value(parts))).map(|(name, ty, value)| Recursive { name, ty, value });
    let members = separated(member.boxed(), token(TokenKind::Comma), Limit::Items);
    token(Keyword::LetRec).ignore_then(members).boxed()
}

fn name<'a>() -> impl Rule<'a, Name> {
    required(bound_name(), Expected::Name)
}

/// `= t`
pub fn value<'a>(parts: &Subparsers<'a>) -> impl Rule<'a, TermId> + use<'a> {
    expect(TokenKind::Equals, Expected::Equals).ignore_then(parts.enclosed.clone())
}

/// `in t`
pub fn body<'a>(parts: &Subparsers<'a>) -> impl Rule<'a, TermId> + use<'a> {
    expect(Keyword::In, Expected::In).ignore_then(parts.trailing.clone())
}

/// `if c then t else u` or `if t in T then x -> u else v`
fn conditional<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let then = expect(Keyword::Then, Expected::Then);
    let test = token(Keyword::In)
        .ignore_then(parts.ty.clone())
        .then_ignore(then.clone())
        .then(name())
        .then_ignore(expect(TokenKind::Arrow, Expected::TestArrow));
    let head = token(Keyword::If)
        .ignore_then(parts.enclosed.clone())
        .then(test.map(Some).or(then.to(None)).boxed())
        .then(parts.enclosed.clone())
        .then_ignore(expect(Keyword::Else, Expected::Else))
        .boxed();
    term_node(head.then(parts.trailing.clone()).map(|(((subject, test), then), otherwise)| {
        match test {
            Some((ty, name)) => TermKind::Test { subject, ty, name, then, otherwise },
            None => TermKind::If { condition: subject, then, otherwise },
        }
    }))
}

/// `try t with u`
fn try_with<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let term = token(Keyword::Try)
        .ignore_then(parts.enclosed.clone())
        .then_ignore(expect(Keyword::With, Expected::With))
        .then(parts.trailing.clone());
    term_node(term.map(|(body, handler)| TermKind::Try { body, handler }))
}

enum Arms {
    Variant { arms: Vec<Arm>, default: Option<TermId> },
    List { empty: TermId, nonempty: NonemptyArm },
}

/// The arm `head :: tail ==> body`, as its two names and its body.
type NonemptyArm = ((Name, Name), TermId);

/// `case t of …`. An inner `case` takes every arm that it can.
fn case<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let head = token(Keyword::Case)
        .ignore_then(parts.enclosed.clone())
        .then_ignore(expect(Keyword::Of, Expected::Of))
        .then_ignore(token(TokenKind::Bar).or_not())
        .boxed();
    let body = expect(TokenKind::ArmArrow, Expected::ArmArrow).ignore_then(parts.trailing.clone());
    let body = body.boxed();
    let arms = required(list_arms(&body).or(variant_arms(&body)), Expected::Arm);
    term_node(head.then(arms).map(|(subject, arms)| match arms {
        Arms::Variant { arms, default } => TermKind::Case { subject, arms, default },
        Arms::List { empty, nonempty: ((head, tail), nonempty) } => {
            TermKind::ListCase { subject, empty, head, tail, nonempty }
        }
    }))
}

/// `<a=x> ==> t | … | _ ==> u`
fn variant_arms<'a>(body: &Boxed<'a, TermId>) -> Boxed<'a, Arms> {
    let pattern = bracketed(Bracket::Angle, Holds::One, variant_label().then(name())).boxed();
    let arm = pattern.then(body.clone()).map(|((label, name), body)| Arm { label, name, body });
    let default = token(TokenKind::Wildcard).ignore_then(body.clone());
    let last = token(TokenKind::Bar).ignore_then(required(default.clone(), Expected::Arm));
    let labelled = separated(arm, token(TokenKind::Bar), Limit::Fields)
        .then(last.boxed().or_not())
        .map(|(arms, default)| Arms::Variant { arms, default });
    let unlabelled = default.map(|body| Arms::Variant { arms: Vec::new(), default: Some(body) });
    labelled.or(unlabelled.boxed()).boxed()
}

/// `[] ==> t | h::r ==> u`, in either order. The second pattern may be `_`.
fn list_arms<'a>(body: &Boxed<'a, TermId>) -> Boxed<'a, Arms> {
    let wildcard = || named(token(TokenKind::Wildcard));
    let nil =
        token(TokenKind::Open(Bracket::Square)).then(token(TokenKind::Close(Bracket::Square)));
    let is_cons = |tokens: &[Token]| kind_at(tokens, 1) == Some(TokenKind::ColonColon);
    let cons =
        if_next(is_cons, bound_name().then_ignore(token(TokenKind::ColonColon)).then(name()));

    let other_nil =
        token(TokenKind::Bar).ignore_then(nil.clone().ignored().or(wildcard().ignored()));
    let other_cons = cons.clone().or(wildcard().map(|name| (name, name)));
    let other_cons = token(TokenKind::Bar).ignore_then(other_cons);
    let empty_first = nil
        .ignore_then(body.clone())
        .then(required(other_cons, Expected::NonemptyArm).boxed().then(body.clone()))
        .map(|(empty, nonempty)| Arms::List { empty, nonempty });
    let empty_last = cons
        .then(body.clone())
        .then(required(other_nil, Expected::EmptyArm).boxed().ignore_then(body.clone()))
        .map(|(nonempty, empty)| Arms::List { empty, nonempty });
    empty_first.boxed().or(empty_last.boxed()).boxed()
}
