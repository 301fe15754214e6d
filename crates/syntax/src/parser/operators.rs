//! Infix operators. A chain of them is read by one loop and grouped on a stack, so that neither
//! its length nor the number of levels of precedence costs any recursion.

use chumsky::prelude::{Parser, custom};
use lsubc_base::Span;

use super::builder::Builder;
use super::combinators::*;
use crate::ast::{Operator, TermId, TermKind};
use crate::error::{Expected, SyntaxErrorKind};
use crate::limits::{Limit, MAX_DEPTH};
use crate::token::{Bracket, TokenKind};

#[derive(Clone, Copy)]
enum Infix {
    Assign,
    Binary(Operator),
}

/// The levels of precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Assignment,
    Or,
    And,
    Comparison,
    Construction,
    Sum,
    Product,
}

/// A term, and its span with any parentheses.
type Operand = (TermId, Span);

/// The left operands that still await their right operands, loosest first, and the latest operand.
struct Chain {
    waiting: Vec<(Operand, Infix)>,
    latest: Operand,
}

pub fn chain<'a>(operand: impl Rule<'a, TermId>) -> impl Rule<'a, TermId> {
    let operand = spanned(operand).boxed();
    let link = infix().then(required(operand.clone(), Expected::Term));
    operand
        .map(|latest| Chain { waiting: Vec::new(), latest })
        .foldl_with(link.repeated(), |mut chain, (infix, operand), matched| {
            chain.extend(infix, operand, matched.state());
            chain
        })
        .map_with(|mut chain, matched| {
            chain.group_while(|_| true, matched.state());
            chain.latest.0
        })
}

fn infix<'a>() -> impl Rule<'a, Infix> {
    custom(|input: &mut Input<'a, '_>| {
        let tokens = ahead(input);
        let infix = match kind_at(tokens, 0).ok_or_else(mismatch)? {
            TokenKind::Assign => Infix::Assign,
            TokenKind::Close(Bracket::Angle)
                if kind_at(tokens, 1) == Some(TokenKind::Equals)
                    && tokens[0].span.end == tokens[1].span.start =>
            {
                input.skip();
                Infix::Binary(Operator::GreaterOrEqual)
            }
            TokenKind::Close(_) if *input.ctx() == AngleContext::ClosesVariant => {
                return Err(mismatch());
            }
            kind => Infix::Binary(operator(kind).ok_or_else(mismatch)?),
        };
        input.skip();
        Ok(infix)
    })
}

fn operator(kind: TokenKind) -> Option<Operator> {
    Some(match kind {
        TokenKind::OrOr => Operator::Or,
        TokenKind::AndAnd => Operator::And,
        TokenKind::EqualsEquals => Operator::Equal,
        TokenKind::BangEquals => Operator::NotEqual,
        TokenKind::Open(Bracket::Angle) => Operator::Less,
        TokenKind::LessEquals => Operator::LessOrEqual,
        TokenKind::Close(Bracket::Angle) => Operator::Greater,
        TokenKind::ColonColon => Operator::Cons,
        TokenKind::PlusPlus => Operator::Concatenate,
        TokenKind::Plus => Operator::Add,
        TokenKind::Minus => Operator::Subtract,
        TokenKind::Star => Operator::Multiply,
        TokenKind::Slash => Operator::Divide,
        TokenKind::Percent => Operator::Remainder,
        _ => return None,
    })
}

impl Infix {
    fn level(self) -> Level {
        use Operator::*;
        let Infix::Binary(operator) = self else { return Level::Assignment };
        match operator {
            Or => Level::Or,
            And => Level::And,
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => Level::Comparison,
            Cons | Concatenate => Level::Construction,
            Add | Subtract => Level::Sum,
            Multiply | Divide | Remainder => Level::Product,
        }
    }

    /// Whether `a self b next c` is `(a self b) next c`.
    fn groups_before(self, next: Infix) -> bool {
        match self.level() {
            Level::Assignment | Level::Construction => self.level() > next.level(),
            level => level >= next.level(),
        }
    }
}

impl Chain {
    fn extend(&mut self, infix: Infix, operand: Operand, builder: &mut Builder<'_>) {
        self.group_while(|earlier| earlier.groups_before(infix), builder);
        self.waiting.push((self.latest, infix));
        self.latest = operand;
        if self.waiting.len() > MAX_DEPTH {
            builder.reject(operand.1, SyntaxErrorKind::LimitExceeded(Limit::Depth));
        }
    }

    fn group_while(&mut self, is_ready: impl Fn(Infix) -> bool, builder: &mut Builder<'_>) {
        while let Some((left, infix)) = self.waiting.pop_if(|(_, infix)| is_ready(*infix)) {
            let (right, right_span) = self.latest;
            let kind = match infix {
                Infix::Binary(operator) => TermKind::Binary { operator, left: left.0, right },
                Infix::Assign => assignment(left, right, builder),
            };
            let span = left.1.to(right_span);
            self.latest = (builder.term(kind, span), span);
        }
    }
}

/// `a.(i) := t` updates the array, but `(a.(i)) := t` assigns to a cell that the array holds.
fn assignment((cell, span): Operand, value: TermId, builder: &Builder<'_>) -> TermKind {
    let target = builder.term_at(cell);
    if let TermKind::Index { array, index } = target.kind
        && target.span == span
    {
        TermKind::Update { array, index, value }
    } else {
        TermKind::Assign { cell, value }
    }
}
