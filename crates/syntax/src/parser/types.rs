//! The grammar of types. Tightest first: constructors, `/\`, `\/`, and `->` to the right.

use chumsky::prelude::{Parser, choice, recursive};

use super::combinators::*;
use crate::ast::{TypeId, TypeKind};
use crate::error::{Expected, Feature};
use crate::limits::Limit;
use crate::token::{Bracket, TokenKind};

const CONSTRUCTORS: [&str; 8] =
    ["Ref", "Source", "Sink", "List", "Array", "Chan", "Input", "Output"];

pub fn ty<'a>() -> Boxed<'a, TypeId> {
    recursive(|ty| {
        let ty = required(nested(ty), Expected::Type).boxed();
        let intersection = joined(applied(atom(&ty)), TokenKind::Meet, TypeKind::Intersection);
        let union = joined(intersection, TokenKind::Join, TypeKind::Union);
        let result = token(TokenKind::Arrow).ignore_then(ty).or_not();
        union.then(result).map_with(|(domain, result), matched| match result {
            Some(result) => add_type(TypeKind::Arrow(domain, result), matched),
            None => domain,
        })
    })
    .boxed()
}

fn starts_type(kind: TokenKind) -> bool {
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

/// `Ref T`, `List List T` and the like, or just an atom.
fn applied<'a>(atom: Boxed<'a, TypeId>) -> Boxed<'a, TypeId> {
    let constructor = token_where(|builder, tokens| {
        kind_at(tokens, 1).is_some_and(starts_type)
            && CONSTRUCTORS.contains(&builder.text(tokens[0]))
    });
    let application = recursive(|application| {
        let argument = required(nested(application).or(atom.clone()), Expected::Type);
        let parts = named(constructor).then(argument);
        type_node(parts.map(|(constructor, argument)| TypeKind::Apply { constructor, argument }))
    });
    application.or(atom).boxed()
}

fn atom<'a>(ty: &Boxed<'a, TypeId>) -> Boxed<'a, TypeId> {
    let name = token_where(|builder, tokens| {
        // `All` and its like are ordinary names unless a type variable follows.
        let quantifies = kind_at(tokens, 1) == Some(TokenKind::TypeName)
            && Feature::of_quantifier(builder.text(tokens[0])).is_some();
        tokens[0].kind == TokenKind::TypeName && !quantifies
    });
    choice((
        type_node(named(name).map(|name| TypeKind::Name(name.symbol))),
        type_node(fields(Bracket::Curly, TokenKind::Colon, ty.clone()).map(TypeKind::Record)),
        type_node(fields(Bracket::Angle, TokenKind::Colon, ty.clone()).map(TypeKind::Variant)),
        bracketed(Bracket::Round, Holds::One, ty.clone()),
    ))
    .boxed()
}
