//! The pieces that the grammar is made of.
//!
//! The parser commits early. Once it has seen `if`, for example, a missing `then` is an error, and
//! no other alternative is tried.
//!
//! A rule that does not apply fails within its first few tokens, and the next rule is tried. Past
//! that point the rule's parts are [`required`]. A missing part records a fault in the [`Builder`],
//! and from then on no token matches. So nothing is parsed again on the way out of an error, and an
//! error names the one thing that was needed. Only [`super::readings`] reads tokens twice.

use chumsky::error::EmptyErr;
use chumsky::extra::{self, SimpleState};
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::{IterParser, Parser, custom, end};
use lsubc_base::{Span, Symbol, descend};

use super::builder::{Builder, Fault};
use crate::ast::{Name, TermId, TermKind, TypeId, TypeKind};
use crate::error::Expected;
use crate::limits::{Limit, MAX_DEPTH};
use crate::token::{Bracket, Token, TokenKind};

/// What a `>` means after a term.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum AngleContext {
    #[default]
    Compares,
    ClosesVariant,
}

type Tokens<'a> = &'a [Token];
type Extra<'a> = extra::Full<EmptyErr, SimpleState<Builder<'a>>, AngleContext>;
pub type Input<'a, 'parse> = InputRef<'a, 'parse, Tokens<'a>, Extra<'a>>;
pub type Match<'a, 'parse> = MapExtra<'a, 'parse, Tokens<'a>, Extra<'a>>;
pub type Boxed<'a, Output> = chumsky::Boxed<'a, 'a, Tokens<'a>, Output, Extra<'a>>;

/// A rule of the grammar: shorthand for a parser over this crate's tokens and state.
pub trait Rule<'a, Output>: Parser<'a, Tokens<'a>, Output, Extra<'a>> + Clone + 'a {}

impl<'a, Output, P> Rule<'a, Output> for P where
    P: Parser<'a, Tokens<'a>, Output, Extra<'a>> + Clone + 'a
{
}

pub fn mismatch() -> EmptyErr {
    EmptyErr::default()
}

pub fn position(input: &Input<'_, '_>) -> usize {
    *input.cursor().inner()
}

/// The rest of the command.
pub fn ahead<'a>(input: &mut Input<'a, '_>) -> Tokens<'a> {
    let index = position(input);
    input.state().ahead(index)
}

/// Matches the next token if `test` holds of the remaining tokens. `test` never gets an empty
/// slice.
pub fn token_where<'a>(
    test: impl Fn(&Builder<'a>, Tokens<'a>) -> bool + Clone + 'a,
) -> impl Rule<'a, Token> {
    custom(move |input: &mut Input<'a, '_>| match ahead(input) {
        tokens @ [next, ..] if test(input.state(), tokens) => {
            input.skip();
            Ok(*next)
        }
        _ => Err(mismatch()),
    })
}

pub fn token<'a>(kind: impl Into<TokenKind>) -> impl Rule<'a, Token> {
    let kind = kind.into();
    token_where(move |_, tokens| tokens[0].kind == kind)
}

/// Tries `rule` only if `test` holds of the remaining tokens. `test` never gets an empty slice.
pub fn if_next<'a, Output: 'a>(
    test: impl Fn(&[Token]) -> bool + Clone + 'a,
    rule: impl Rule<'a, Output>,
) -> impl Rule<'a, Output> {
    custom(move |input: &mut Input<'a, '_>| match ahead(input) {
        tokens @ [_, ..] if test(tokens) => input.parse(&rule),
        _ => Err(mismatch()),
    })
}

pub fn expect<'a>(kind: impl Into<TokenKind>, expected: Expected) -> impl Rule<'a, Token> {
    required(token(kind), expected)
}

/// Commits to `rule`: if it does not match, the command has a syntax error that names `expected`.
pub fn required<'a, Output: 'a>(
    rule: impl Rule<'a, Output>,
    expected: Expected,
) -> impl Rule<'a, Output> {
    custom(move |input: &mut Input<'a, '_>| {
        let index = position(input);
        input.parse(&rule).inspect_err(|_| input.state().fail(Fault::Mismatch { index, expected }))
    })
}

/// `rule`, and nothing after it.
pub fn whole<'a, Output: 'a>(rule: impl Rule<'a, Output>, expected: Expected) -> Boxed<'a, Output> {
    rule.then_ignore(required(end(), expected)).boxed()
}

/// Runs `rule` as one level of the grammar's recursion, within the limit on nesting.
pub fn nested<'a, Output: 'a>(rule: impl Rule<'a, Output>) -> impl Rule<'a, Output> {
    custom(move |input: &mut Input<'a, '_>| {
        if input.state().nesting == MAX_DEPTH {
            let index = position(input);
            input.state().report_limit(Limit::Depth, index);
            return Err(mismatch());
        }
        input.state().nesting += 1;
        let output = descend(|| input.parse(&rule));
        input.state().nesting -= 1;
        output
    })
}

/// How many things a pair of brackets holds, which decides whether an error suggests a comma.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    One,
    Several,
}

pub fn bracketed<'a, Output: 'a>(
    bracket: Bracket,
    holds: Holds,
    contents: impl Rule<'a, Output>,
) -> impl Rule<'a, Output> {
    let several = holds == Holds::Several;
    custom(move |input: &mut Input<'a, '_>| {
        let opening = input.parse(token(TokenKind::Open(bracket)))?.span;
        let output = input.parse(&contents)?;
        let expected = Expected::Closing { bracket, opening, several };
        input.parse(expect(TokenKind::Close(bracket), expected))?;
        Ok(output)
    })
}

/// One or more of `item`, with `separator` between them.
pub fn separated<'a, Item: 'a>(
    item: impl Rule<'a, Item>,
    separator: impl Rule<'a, Token>,
    limit: Limit,
) -> impl Rule<'a, Vec<Item>> {
    let items = item.separated_by(separator).at_least(1).at_most(limit.value() + 1).collect();
    items.map_with(move |items: Vec<Item>, matched: &mut Match<'a, '_>| {
        if items.len() > limit.value() {
            let last = matched.span().end - 1;
            matched.state().report_limit(limit, last);
        }
        items
    })
}

/// One or more of `item`, with commas between them. The last may have a comma too, if the closing
/// `bracket` follows.
pub fn comma_separated<'a, Item: 'a>(
    bracket: Bracket,
    item: impl Rule<'a, Item>,
    limit: Limit,
) -> impl Rule<'a, Vec<Item>> {
    let comma = move |is_last| {
        token_where(move |_, tokens| {
            tokens[0].kind == TokenKind::Comma
                && (kind_at(tokens, 1) == Some(TokenKind::Close(bracket))) == is_last
        })
    };
    separated(item, comma(false), limit).then_ignore(comma(true).or_not())
}

/// Brackets around any number of `item`s, with commas between them.
pub fn listed<'a, Item: 'a>(
    bracket: Bracket,
    item: impl Rule<'a, Item>,
    limit: Limit,
) -> impl Rule<'a, Vec<Item>> {
    let none = token(TokenKind::Close(bracket)).rewind().map(|_| Vec::new());
    bracketed(bracket, Holds::Several, none.or(comma_separated(bracket, item, limit)))
}

/// The fields of a record, a record type or a variant type. `sign` separates a label from its
/// contents. A field without a label is labelled with its position.
pub fn fields<'a, Contents: 'a>(
    bracket: Bracket,
    sign: TokenKind,
    contents: impl Rule<'a, Contents>,
) -> impl Rule<'a, Vec<(Name, Contents)>> {
    let labelled =
        token_where(move |_, tokens| tokens[0].kind.is_label() && kind_at(tokens, 1) == Some(sign));
    let field = named(labelled).then_ignore(token(sign)).or_not().then(spanned(contents));
    listed(bracket, field.boxed(), Limit::Fields).map(|fields| {
        let labelled = fields.into_iter().enumerate().map(|(index, (label, (contents, span)))| {
            (label.unwrap_or_else(|| Name { symbol: Symbol::position(index), span }), contents)
        });
        labelled.collect()
    })
}

pub fn kind_at(tokens: &[Token], index: usize) -> Option<TokenKind> {
    tokens.get(index).map(|token| token.kind)
}

pub fn named<'a>(word: impl Rule<'a, Token>) -> impl Rule<'a, Name> {
    word.map_with(|token, matched: &mut Match<'a, '_>| matched.state().name(token))
}

/// A name where it is bound, which may be `_`.
pub fn bound_name<'a>() -> impl Rule<'a, Name> {
    named(token_where(|_, tokens| matches!(tokens[0].kind, TokenKind::Name | TokenKind::Wildcard)))
}

pub fn label<'a>() -> impl Rule<'a, Name> {
    required(named(token_where(|_, tokens| tokens[0].kind.is_label())), Expected::Label)
}

/// The span of all that was matched, with any parentheses.
pub fn extent(matched: &mut Match<'_, '_>) -> Span {
    let tokens = matched.span().into_range();
    matched.state().span(tokens)
}

pub fn spanned<'a, Output: 'a>(rule: impl Rule<'a, Output>) -> impl Rule<'a, (Output, Span)> {
    rule.map_with(|output, matched| (output, extent(matched)))
}

pub fn add_term(kind: TermKind, matched: &mut Match<'_, '_>) -> TermId {
    let span = extent(matched);
    matched.state().term(kind, span)
}

pub fn add_type(kind: TypeKind, matched: &mut Match<'_, '_>) -> TypeId {
    let span = extent(matched);
    matched.state().ty(kind, span)
}

pub fn term_node<'a>(rule: impl Rule<'a, TermKind>) -> Boxed<'a, TermId> {
    rule.map_with(add_term).boxed()
}

pub fn type_node<'a>(rule: impl Rule<'a, TypeKind>) -> Boxed<'a, TypeId> {
    rule.map_with(add_type).boxed()
}
