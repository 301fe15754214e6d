//! The grammar of terms, from atoms up to application.

use chumsky::prelude::{Parser, choice, custom, recursive};
use lsubc_base::{Span, Symbol};

use super::builder::Builder;
use super::combinators::*;
use super::readings::{Reading, peeking, reading};
use super::{binders, operators, quantifiers, types};
use crate::ast::{Name, Operator, TermId, TermKind, TypeId};
use crate::error::{Expected, SyntaxErrorKind};
use crate::limits::Limit;
use crate::spelling::unescape;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// The names that form one atom with a type in square brackets, if no space comes between. So
/// `cons[Nat] 1 nil[Nat]` is a call with two arguments.
const INSTANTIABLE: [&str; 10] =
    ["nil", "cons", "head", "tail", "isnil", "array", "length", "chan", "send", "recv"];

/// The names that do so whatever the spacing, as in `fold [T]`.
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
        let operand = prefixed(postfix.or(binders::binder(&parts)).boxed());
        let application = application(operand, type_argument(&parts));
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

/// A type in square brackets. If a suffix follows, as in `f [{}] as List Top`, the brackets are a
/// list if they can be one.
fn type_argument<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let brackets = Brackets::new(parts);
    let argument = brackets.argument();
    custom(move |input: &mut Input<'a, '_>| {
        let tokens = ahead(input);
        let (reading, length) = reading(input, &brackets.ty, &brackets.list);
        let has_suffix = tokens.len() > length && starts_suffix(&tokens[length..]);
        if reading == Reading::Term || reading == Reading::Both && has_suffix {
            return Err(mismatch());
        }
        input.parse(&argument)
    })
    .boxed()
}

fn application<'a>(
    operand: Boxed<'a, TermId>,
    type_argument: Boxed<'a, TermId>,
) -> Boxed<'a, TermId> {
    // Most tokens after an operand end the application. The lookahead avoids trying every form of
    // operand.
    let is_square = |tokens: &[Token]| tokens[0].kind == TokenKind::Open(Bracket::Square);
    let argument = if_next(starts_argument, if_next(is_square, type_argument).or(operand.clone()));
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

fn starts_suffix(tokens: &[Token]) -> bool {
    matches!(tokens[0].kind, TokenKind::Dot | TokenKind::Keyword(Keyword::As))
}

fn suffixed<'a>(atom: impl Rule<'a, TermId>, suffix: Boxed<'a, Suffix>) -> Boxed<'a, TermId> {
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
    let record = super::records::record(parts);
    let (parenthesised, variant) = (parenthesised(parts), variant(parts));
    let (word, inert, package) = (word(), inert(parts), quantifiers::package(parts, ty));
    let brackets = Brackets::new(parts);
    let instance = term_node(
        word.clone()
            .then(brackets.argument())
            .map(|(function, argument)| TermKind::Apply { function, argument }),
    );
    // The first tokens decide, except before square brackets, so no alternative is tried in vain.
    custom(move |input: &mut Input<'a, '_>| {
        let tokens = ahead(input);
        let read_next_brackets = |input: &mut Input<'a, '_>| {
            input.skip();
            brackets.reading(input)
        };
        let rule = match kind_at(tokens, 0).ok_or_else(mismatch)? {
            TokenKind::Open(Bracket::Round) => &parenthesised,
            TokenKind::Open(Bracket::Curly) if kind_at(tokens, 1) == Some(TokenKind::Star) => {
                &package
            }
            TokenKind::Open(Bracket::Curly) => &record,
            TokenKind::Open(Bracket::Square) => &brackets.list,
            TokenKind::Open(Bracket::Angle) => &variant,
            TokenKind::Keyword(Keyword::Inert) => &inert,
            TokenKind::Name
                if instantiates(input.state(), tokens)
                    && peeking(input, read_next_brackets) != Reading::Term =>
            {
                &instance
            }
            TokenKind::Name
                if starts_fold(input.state(), tokens)
                    && peeking(input, read_next_brackets) == Reading::Type =>
            {
                &instance
            }
            _ => &word,
        };
        input.parse(rule)
    })
}

/// The two readings of square brackets after a term.
#[derive(Clone)]
struct Brackets<'a> {
    ty: Boxed<'a, TypeId>,
    list: Boxed<'a, TermId>,
}

impl<'a> Brackets<'a> {
    fn new(parts: &Subparsers<'a>) -> Brackets<'a> {
        let list = listed(Bracket::Square, parts.enclosed.clone(), Limit::Items);
        let ty = bracketed(Bracket::Square, Holds::One, parts.ty.clone()).boxed();
        Brackets { ty, list: term_node(list.map(TermKind::List)) }
    }

    fn reading(&self, input: &mut Input<'a, '_>) -> Reading {
        reading(input, &self.ty, &self.list).0
    }

    /// A type argument. It does not match brackets that can only be a list.
    fn argument(&self) -> Boxed<'a, TermId> {
        let only = self.ty.clone().map(|ty| (ty, None)).boxed();
        let both = self.ty.clone().rewind().then(self.list.clone().map(Some)).boxed();
        let brackets = self.clone();
        let argument = custom(move |input: &mut Input<'a, '_>| {
            if kind_at(ahead(input), 0) != Some(TokenKind::Open(Bracket::Square)) {
                return Err(mismatch());
            }
            match brackets.reading(input) {
                Reading::Type => input.parse(&only),
                Reading::Both => input.parse(&both),
                Reading::Term => Err(mismatch()),
            }
        });
        term_node(argument.map(|(ty, list)| TermKind::TypeArgument { ty, list }))
    }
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

fn starts_fold(builder: &Builder<'_>, tokens: &[Token]) -> bool {
    kind_at(tokens, 1) == Some(TokenKind::Open(Bracket::Square))
        && FOLDS.contains(&builder.text(tokens[0]))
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
