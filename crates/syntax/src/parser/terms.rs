//! The grammar of terms, from atoms up to application.

use chumsky::prelude::{Parser, choice, custom, recursive};
use lsubc_base::{Span, Symbol};

use super::builder::Builder;
use super::combinators::*;
use super::readings::{Reading, peeking, reading};
use super::{binders, operators, types};
use crate::ast::{Name, Operator, TermId, TermKind, TypeId};
use crate::error::{Expected, SyntaxErrorKind};
use crate::limits::Limit;
use crate::spelling::unescape;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// The names that take a type in square brackets, as in `cons[Nat]`.
const INSTANTIABLE: [&str; 10] =
    ["nil", "cons", "head", "tail", "isnil", "array", "length", "chan", "send", "recv"];

/// The names after which square brackets hold a type or a list, as in `fold [T]`. A program may
/// define these names for itself, and spacing does not matter.
const FOLDS: [&str; 2] = ["fold", "unfold"];

/// The parsers for the subterms and types inside a term. Each is [`required`].
pub struct Subparsers<'a> {
    /// A term that ends its parent, such as a lambda's body. Inside a variant, a `>` ends it.
    pub trailing: Boxed<'a, TermId>,
    /// A term that a bracket or a keyword will end, such as a condition. A `>` in it is a
    /// comparison.
    pub enclosed: Boxed<'a, TermId>,
    pub ty: Boxed<'a, TypeId>,
}

impl<'a> Subparsers<'a> {
    pub fn new(term: impl Rule<'a, TermId>, ty: Boxed<'a, TypeId>) -> Subparsers<'a> {
        let term = required(nested(term), Expected::Term);
        Subparsers {
            trailing: term.clone().boxed(),
            enclosed: term.with_ctx(AngleContext::Compares).boxed(),
            ty: required(ty, Expected::Type).boxed(),
        }
    }
}

pub fn term<'a>(ty: Boxed<'a, TypeId>) -> Boxed<'a, TermId> {
    recursive(|term| {
        let parts = Subparsers::new(term, ty.clone());
        let suffix = suffix(&parts, ty.clone());
        let postfix = suffixed(atom(&parts, ty), suffix.clone());
        let application = application(prefixed(postfix.or(binders::binder(&parts)).boxed()));
        operators::chain(signed(application, suffixed(least_int(), suffix)))
    })
    .boxed()
}

/// `-t`, or just an application.
fn signed<'a>(
    application: Boxed<'a, TermId>,
    least_int: Boxed<'a, TermId>,
) -> impl Rule<'a, TermId> {
    let negation = recursive(|negation| {
        let operand = required(application.clone().or(nested(negation)), Expected::Term);
        least_int.or(term_node(token(TokenKind::Minus).ignore_then(operand).map(TermKind::Negate)))
    });
    application.or(negation)
}

/// The least `Int` is the negation of no `Nat`, so it is read as `-9223372036854775807 - 1`.
fn least_int<'a>() -> Boxed<'a, TermId> {
    let magnitude = token_where(|builder, tokens| {
        tokens[0].kind == TokenKind::Nat
            && builder.text(tokens[0]).parse() == Ok(i64::MIN.unsigned_abs())
    });
    term_node(token(TokenKind::Minus).then(magnitude).map_with(|_, matched| {
        let largest = add_term(TermKind::Nat(i64::MAX), matched);
        let left = add_term(TermKind::Negate(largest), matched);
        let right = add_term(TermKind::Nat(1), matched);
        TermKind::Binary { operator: Operator::Subtract, left, right }
    }))
}

fn application<'a>(operand: Boxed<'a, TermId>) -> Boxed<'a, TermId> {
    // Most tokens after an operand end the application. The lookahead avoids trying every form of
    // operand.
    let argument = if_next(starts_argument, operand.clone());
    let apply = |function, argument, matched: &mut Match<'a, '_>| {
        add_term(TermKind::Apply { function, argument }, matched)
    };
    operand.foldl_with(argument.repeated(), apply).boxed()
}

/// After a term, `<` opens a variant only if a label and `=` follow.
pub fn starts_argument(tokens: &[Token]) -> bool {
    use Keyword::{As, Else, Import, In, Of, Then, With};
    use TokenKind::{Bang, Equals, Float, Name, Nat, Open, String, TypeName};
    match tokens[0].kind {
        Open(Bracket::Angle) => kind_at(tokens, 2) == Some(Equals) && tokens[1].kind.is_label(),
        TokenKind::Keyword(word) => !matches!(word, As | Else | Import | In | Of | Then | With),
        kind => matches!(kind, Name | TypeName | Nat | Float | String | Open(_) | Bang),
    }
}

/// `ref t`, `fix t` and `!t` take one operand, so `fix f x` is `(fix f) x`.
fn prefixed<'a>(operand: Boxed<'a, TermId>) -> Boxed<'a, TermId> {
    let prefixed = recursive(|prefixed| {
        let operand = required(operand.clone().or(nested(prefixed)), Expected::Term).boxed();
        term_node(choice((
            token(TokenKind::Bang).ignore_then(operand.clone()).map(TermKind::Deref),
            token(Keyword::Ref).ignore_then(operand.clone()).map(TermKind::Ref),
            token(Keyword::Fix).ignore_then(operand).map(TermKind::Fix),
        )))
    });
    operand.or(prefixed).boxed()
}

enum Suffix {
    Project(Name),
    Index(TermId),
    Ascribe(TypeId),
    Cast(TypeId),
}

fn suffix<'a>(parts: &Subparsers<'a>, ty: Boxed<'a, TypeId>) -> Boxed<'a, Suffix> {
    let index = bracketed(Bracket::Round, Holds::One, parts.enclosed.clone()).map(Suffix::Index);
    let ty = required(types::ascribed(ty, parts.enclosed.clone()), Expected::Type);
    let cast = token(TokenKind::Bang).ignore_then(ty.clone()).map(Suffix::Cast);
    choice((
        token(TokenKind::Dot).ignore_then(index.or(label().map(Suffix::Project))),
        token(Keyword::As).ignore_then(cast.or(ty.map(Suffix::Ascribe))),
    ))
    .boxed()
}

fn suffixed<'a>(atom: impl Rule<'a, TermId>, suffix: Boxed<'a, Suffix>) -> Boxed<'a, TermId> {
    let starts_suffix = |tokens: &[Token]| {
        matches!(tokens[0].kind, TokenKind::Dot | TokenKind::Keyword(Keyword::As))
    };
    atom.foldl_with(if_next(starts_suffix, suffix).repeated(), |term, suffix, matched| {
        let kind = match suffix {
            Suffix::Project(label) => TermKind::Project { record: term, label },
            Suffix::Index(index) => TermKind::Index { array: term, index },
            Suffix::Ascribe(ty) => TermKind::Ascribe { term, ty },
            Suffix::Cast(ty) => TermKind::Cast { term, ty },
        };
        add_term(kind, matched)
    })
    .boxed()
}

fn atom<'a>(parts: &Subparsers<'a>, ty: Boxed<'a, TypeId>) -> impl Rule<'a, TermId> + use<'a> {
    let record = fields(Bracket::Curly, TokenKind::Equals, parts.enclosed.clone());
    let record = term_node(record.map(TermKind::Record));
    let list = listed(Bracket::Square, parts.enclosed.clone(), Limit::Items);
    let list = term_node(list.map(TermKind::List));
    let (parenthesised, variant) = (parenthesised(parts), variant(parts));
    let (word, instantiation, inert) = (word(), instantiation(ty), inert(parts));
    let type_argument = bracketed(Bracket::Square, Holds::One, parts.ty.clone()).boxed();
    let fold = instance(type_argument.clone());
    let type_or_list = type_or_list(type_argument.clone(), list.clone());
    // The first token decides, except around `fold`, so no alternative is tried in vain.
    custom(move |input: &mut Input<'a, '_>| {
        let tokens = ahead(input);
        let read_brackets = |input: &mut Input<'a, '_>| reading(input, &type_argument, &list).0;
        let read_next_brackets = |input: &mut Input<'a, '_>| {
            input.skip();
            read_brackets(input)
        };
        let rule = match kind_at(tokens, 0).ok_or_else(mismatch)? {
            TokenKind::Open(Bracket::Round) => &parenthesised,
            TokenKind::Open(Bracket::Curly) => &record,
            TokenKind::Open(Bracket::Square)
                if follows_fold(input) && read_brackets(input) == Reading::Both =>
            {
                &type_or_list
            }
            TokenKind::Open(Bracket::Square) => &list,
            TokenKind::Open(Bracket::Angle) => &variant,
            TokenKind::Keyword(Keyword::Inert) => &inert,
            TokenKind::Name if instantiates(input.state(), tokens) => &instantiation,
            TokenKind::Name
                if starts_fold(input.state(), tokens)
                    && peeking(input, read_next_brackets) == Reading::Type =>
            {
                &fold
            }
            _ => &word,
        };
        input.parse(rule)
    })
}

/// `()`, `(t)` or `(t; u; …)`
fn parenthesised<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let none = token(TokenKind::Close(Bracket::Round)).rewind().map(|_| Vec::new());
    let some = separated(parts.enclosed.clone(), token(TokenKind::Semicolon), Limit::Items);
    bracketed(Bracket::Round, Holds::One, none.or(some))
        .map_with(|terms, matched| match terms[..] {
            [] => add_term(TermKind::Unit, matched),
            [only] => only,
            _ => add_term(TermKind::Sequence(terms), matched),
        })
        .boxed()
}

/// `<label=t>`
fn variant<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let payload = parts.trailing.clone().with_ctx(AngleContext::ClosesVariant);
    let variant = bracketed(Bracket::Angle, Holds::One, variant_label().then(payload));
    term_node(variant.map(|(label, payload)| TermKind::Variant { label, payload }))
}

/// The `label=` of a variant or of its pattern.
pub fn variant_label<'a>() -> Boxed<'a, Name> {
    let label = token_where(|_, tokens| tokens[0].kind.is_label());
    required(named(label), Expected::VariantLabel)
        .then_ignore(expect(TokenKind::Equals, Expected::Equals))
        .boxed()
}

fn instantiates(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    kind_at(tokens, 1) == Some(TokenKind::Open(Bracket::Square))
        && tokens[0].span.end == tokens[1].span.start
        && INSTANTIABLE.contains(&builder.text(tokens[0]))
}

/// `cons[T]`
fn instantiation<'a>(ty: Boxed<'a, TypeId>) -> Boxed<'a, TermId> {
    instance(bracketed(Bracket::Square, Holds::One, required(ty, Expected::ElementType)))
}

/// A name, and then its type `argument`.
fn instance<'a>(argument: impl Rule<'a, TypeId>) -> Boxed<'a, TermId> {
    let parts = named(token(TokenKind::Name)).then(argument);
    term_node(parts.map(|(name, ty)| TermKind::Instantiate { name, ty }))
}

fn starts_fold(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    kind_at(tokens, 1) == Some(TokenKind::Open(Bracket::Square))
        && FOLDS.contains(&builder.text(tokens[0]))
}

fn follows_fold(input: &mut Input<'_, '_>) -> bool {
    let index = position(input);
    let builder = input.state();
    builder.before(index).is_some_and(|token| FOLDS.contains(&builder.text(token)))
}

/// Square brackets that are known to read both ways.
fn type_or_list<'a>(ty: Boxed<'a, TypeId>, list: Boxed<'a, TermId>) -> Boxed<'a, TermId> {
    term_node(ty.rewind().then(list).map(|(ty, list)| TermKind::TypeOrList { ty, list }))
}

/// `inert[T]`
fn inert<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let ty =
        required(bracketed(Bracket::Square, Holds::One, parts.ty.clone()), Expected::InertType);
    term_node(token(Keyword::Inert).ignore_then(ty).map(TermKind::Inert))
}

/// A term of one token.
fn word<'a>() -> Boxed<'a, TermId> {
    custom(|input: &mut Input<'a, '_>| {
        let token = *ahead(input).first().ok_or_else(mismatch)?;
        let kind = single_token_term(input.state(), token).ok_or_else(mismatch)?;
        input.skip();
        Ok(input.state().term(kind, token.span))
    })
    .boxed()
}

fn single_token_term(builder: &mut Builder<'_>, token: Token) -> Option<TermKind> {
    let (number, too_large) = match token.kind {
        TokenKind::Name => return Some(TermKind::Variable(builder.name(token).symbol)),
        TokenKind::TypeName => return Some(TermKind::Constructor(builder.name(token).symbol)),
        TokenKind::Keyword(Keyword::True) => return Some(TermKind::Bool(true)),
        TokenKind::Keyword(Keyword::False) => return Some(TermKind::Bool(false)),
        TokenKind::Keyword(Keyword::Unit) => return Some(TermKind::Unit),
        TokenKind::String => return Some(TermKind::String(Symbol::new(&string(builder, token)?))),
        TokenKind::Nat => {
            (builder.text(token).parse().ok().map(TermKind::Nat), SyntaxErrorKind::NatTooLarge)
        }
        TokenKind::Float => {
            let float = builder.text(token).parse().ok().filter(|float: &f64| float.is_finite());
            (float.map(TermKind::Float), SyntaxErrorKind::FloatTooLarge)
        }
        _ => return None,
    };
    if number.is_none() {
        builder.reject(token.span, too_large);
    }
    number
}

/// The text of a string literal, unless it has a bad escape.
pub fn string(builder: &mut Builder<'_>, token: Token) -> Option<String> {
    let literal = builder.text(token);
    let reject = |escape: std::ops::Range<usize>| {
        let offset = |within: usize| token.span.start + within as u32;
        let span = Span { start: offset(escape.start), end: offset(escape.end) };
        builder.reject(span, SyntaxErrorKind::BadEscape(literal[escape].to_owned()));
    };
    unescape(literal).map_err(reject).ok()
}
