//! The grammar of types. Tightest first: application, `/\`, `\/`, and `->` to the right. The body
//! of a recursive or universal type reaches as far right as it can.

use chumsky::prelude::{Parser, choice, custom, recursive};

use super::arguments::{self, Ending, Forms};
use super::builder::Builder;
use super::combinators::*;
use super::quantifiers;
use crate::ast::{Name, TermId, TypeId, TypeKind};
use crate::error::Expected;
use crate::limits::Limit;
use crate::spelling::{REC, SOME, after_mu, is_type_name};
use crate::token::{Bracket, Token, TokenKind};

const CONSTRUCTORS: [&str; 8] =
    ["Ref", "Source", "Sink", "List", "Array", "Chan", "Input", "Output"];

/// A type that punctuation or a keyword will end.
pub fn ty<'a>() -> Boxed<'a, TypeId> {
    recursive(|ty| {
        let ty = required(nested(ty), Expected::Type).boxed();
        arrow(&ty, &ty, Ending::Delimited)
    })
    .boxed()
}

/// The type after `as`, which a `term` may follow. Brackets in it hold a `delimited` type.
pub fn ascribed<'a>(delimited: Boxed<'a, TypeId>, term: Boxed<'a, TermId>) -> Boxed<'a, TypeId> {
    let enclosed = required(nested(delimited), Expected::Type).boxed();
    recursive(|ty| {
        let trailing = required(nested(ty), Expected::Type).boxed();
        arrow(&enclosed, &trailing, Ending::BeforeTerm(term))
    })
    .boxed()
}

/// A whole type, whose parts are `enclosed` in brackets or else `trailing` at its end.
fn arrow<'a>(
    enclosed: &Boxed<'a, TypeId>,
    trailing: &Boxed<'a, TypeId>,
    ending: Ending<'a>,
) -> impl Rule<'a, TypeId> + use<'a> {
    let binder = quantifiers::universal(enclosed, trailing).or(recursive_type(trailing)).boxed();
    let forms = Forms { brackets: brackets(enclosed), binder };
    let intersection =
        joined(applied(forms, ending), TokenKind::Intersection, TypeKind::Intersection);
    let union = joined(intersection, TokenKind::Union, TypeKind::Union);
    let result = token(TokenKind::Arrow).ignore_then(trailing.clone()).or_not();
    union.then(result).map_with(|(domain, result), matched| match result {
        Some(result) => add_type(TypeKind::Arrow(domain, result), matched),
        None => domain,
    })
}

pub fn starts_atom(kind: TokenKind) -> bool {
    use Bracket::{Angle, Curly, Round};
    matches!(kind, TokenKind::TypeName | TokenKind::Open(Round | Curly | Angle))
}

/// One `part`, or several with `sign` between them.
fn joined<'a>(
    part: Boxed<'a, TypeId>,
    sign: TokenKind,
    join: fn(Vec<TypeId>) -> TypeKind,
) -> Boxed<'a, TypeId> {
    let others = separated(required(part.clone(), Expected::Type), token(sign), Limit::Items);
    part.then(token(sign).ignore_then(others).boxed().or_not())
        .map_with(move |(first, others), matched| match others {
            Some(others) => add_type(join([vec![first], others].concat()), matched),
            None => first,
        })
        .boxed()
}

/// `List List T`, `Pair S T` and the like, or a type that starts with a binder, or just an atom.
fn applied<'a>(forms: Forms<'a>, ending: Ending<'a>) -> Boxed<'a, TypeId> {
    let constructor = token_where(applies_constructor);
    let named_type = named_type(forms.clone(), ending);
    let other = custom(move |input: &mut Input<'a, '_>| {
        let tokens = ahead(input);
        let rule = match kind_at(tokens, 0).ok_or_else(mismatch)? {
            TokenKind::Open(_) => &forms.brackets,
            _ if starts_recursive(input.state(), tokens)
                || quantifiers::starts_universal(input.state(), tokens) =>
            {
                &forms.binder
            }
            _ => &named_type,
        };
        input.parse(rule)
    })
    .boxed();
    let application = recursive(|application| {
        let argument = required(nested(application).or(other.clone()), Expected::Type);
        type_node(named(constructor).then(argument).map(|(constructor, argument)| {
            TypeKind::Apply { constructor, arguments: vec![argument] }
        }))
    });
    application.or(other).boxed()
}

/// Whether the tokens start with a built-in constructor and its argument. A program's own `List X`
/// nests as the built-in does, but its own `Array X Y` takes a run of atoms.
fn applies_constructor(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    let [name, next, ..] = *tokens else { return false };
    if !CONSTRUCTORS.contains(&builder.text(name)) {
        return false;
    }
    // In `f x as List μs.a`, where `List` names a type, the `μ` starts a variable.
    let is_mu = || {
        binder_length(builder, &tokens[1..]).is_some_and(|length| {
            kind_at(tokens, 1 + length) == Some(TokenKind::Dot) && builder.arity(name) != Some(0)
        })
    };
    (starts_atom(next.kind) || next.kind == TokenKind::ForAll || is_mu())
        && builder.arity(name).is_none_or(|arity| arity <= 1)
}

/// A name, with any arguments.
fn named_type<'a>(forms: Forms<'a>, ending: Ending<'a>) -> Boxed<'a, TypeId> {
    let name = token_where(|builder, tokens| {
        tokens[0].kind == TokenKind::TypeName && !quantifiers::is_keyword(builder, tokens, SOME)
    });
    type_node(custom(move |input: &mut Input<'a, '_>| {
        let head = input.parse(&name)?;
        let constructor = input.state().name(head);
        let arguments = arguments::read(input, head, &forms, &ending)?;
        if arguments.is_empty() {
            return Ok(TypeKind::Name(constructor.symbol));
        }
        Ok(TypeKind::Apply { constructor, arguments })
    }))
}

pub fn has_parameters(builder: &Builder<'_>, name: Token) -> bool {
    builder.arity(name).is_some_and(|arity| arity > 0)
}

/// An existential type, a record type, a variant type, or a type in parentheses.
fn brackets<'a>(ty: &Boxed<'a, TypeId>) -> Boxed<'a, TypeId> {
    choice((
        quantifiers::existential(ty),
        type_node(fields(Bracket::Curly, TokenKind::Colon, ty.clone()).map(TypeKind::Record)),
        type_node(fields(Bracket::Angle, TokenKind::Colon, ty.clone()).map(TypeKind::Variant)),
        bracketed(Bracket::Round, Holds::One, ty.clone()),
    ))
    .boxed()
}

/// How many tokens the `Rec X`, `μ X` or `μX` at the start of `tokens` has. The last is one token,
/// since in a term it is the name of a variable.
pub fn binder_length(builder: &Builder<'_>, tokens: &[Token]) -> Option<usize> {
    let word = builder.text(tokens[0]);
    match after_mu(word) {
        Some(variable) if is_type_name(variable) => Some(1),
        rest => {
            let is_keyword = rest == Some("") || word == REC;
            (is_keyword && kind_at(tokens, 1) == Some(TokenKind::TypeName)).then_some(2)
        }
    }
}

/// A binder that lacks its dot is still taken as one, so that the error names the dot, unless the
/// program has its own `Rec X`.
fn starts_recursive(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    binder_length(builder, tokens).is_some_and(|length| {
        kind_at(tokens, length) == Some(TokenKind::Dot) || !has_parameters(builder, tokens[0])
    })
}

/// `Rec X. T` or `μX. T`
fn recursive_type<'a>(body: &Boxed<'a, TypeId>) -> Boxed<'a, TypeId> {
    let binder = custom(|input: &mut Input<'a, '_>| -> Result<Name, _> {
        let tokens = ahead(input);
        let first = tokens.first().ok_or_else(mismatch)?;
        let length = binder_length(input.state(), tokens).ok_or_else(mismatch)?;
        let mut variable = tokens[length - 1];
        if let Some(name) = after_mu(input.state().text(*first)).filter(|_| length == 1) {
            variable.span.start = variable.span.end - name.len() as u32;
        }
        (0..length).for_each(|_| input.skip());
        Ok(input.state().name(variable))
    });
    let parts =
        binder.then_ignore(expect(TokenKind::Dot, Expected::VariableDot)).then(body.clone());
    type_node(parts.map(|(variable, body)| TypeKind::Recursive { variable, body }))
}
