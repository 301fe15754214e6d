//! Constant folding. An operation that would fail is not folded, so that it fails at run time.

use std::cmp::Ordering;

use lsubc_base::{Ground, Literal, Primitive};
use smallvec::SmallVec;

use crate::ir::Atom;

pub fn primitive(primitive: Primitive, operands: &[Atom]) -> Option<Literal> {
    use Literal::{Bool, Float, Int, Nat};
    let literal = |atom: &Atom| match *atom {
        // A `Nat` is used as an `Int` with no conversion.
        Atom::Literal(Nat(number)) => Some(Int(number)),
        Atom::Literal(literal) => Some(literal),
        _ => None,
    };
    let literals = operands.iter().map(literal).collect::<Option<SmallVec<[_; 2]>>>()?;
    let result = match (primitive, &literals[..]) {
        (Primitive::Compare(how, _), &[left, right]) => Bool(how.holds(order(left, right))),
        (Primitive::Not, &[Bool(truth)]) => Bool(!truth),
        (Primitive::IsZero, &[Int(number)]) => Bool(number == 0),
        (Primitive::Successor, &[Int(number)]) => Int(number.checked_add(1)?),
        (Primitive::Predecessor, &[Int(number)]) => Int((number - 1).max(0)),
        (Primitive::Negate(_), &[Int(number)]) => Int(number.checked_neg()?),
        (Primitive::Negate(_), &[Float(number)]) => Float(-number),
        (Primitive::IntToFloat, &[Int(number)]) => Float(number as f64),
        (_, &[Int(left), Int(right)]) => Int(integers(primitive, left, right)?),
        (_, &[Float(left), Float(right)]) => Float(floats(primitive, left, right)?),
        _ => return None,
    };
    Some(match result {
        Int(number) if primitive.signature().1 == Ground::Nat => Nat(number),
        other => other,
    })
}

fn order(left: Literal, right: Literal) -> Option<Ordering> {
    match (left, right) {
        (Literal::Bool(left), Literal::Bool(right)) => left.partial_cmp(&right),
        (Literal::Int(left), Literal::Int(right)) => left.partial_cmp(&right),
        (Literal::Float(left), Literal::Float(right)) => left.partial_cmp(&right),
        (Literal::String(left), Literal::String(right)) => {
            left.as_str().partial_cmp(right.as_str())
        }
        _ => unreachable!("{left} and {right} have no order"),
    }
}

fn integers(primitive: Primitive, left: i64, right: i64) -> Option<i64> {
    match primitive {
        Primitive::Bits(operation, _) => operation.apply(left, right).ok(),
        Primitive::Add(_) => left.checked_add(right),
        Primitive::Subtract(_) => left.checked_sub(right),
        Primitive::Multiply(_) => left.checked_mul(right),
        Primitive::Divide(_) => left.checked_div(right),
        Primitive::Remainder(_) => left.checked_rem(right),
        _ => None,
    }
}

fn floats(primitive: Primitive, left: f64, right: f64) -> Option<f64> {
    match primitive {
        Primitive::Add(_) => Some(left + right),
        Primitive::Subtract(_) => Some(left - right),
        Primitive::Multiply(_) => Some(left * right),
        Primitive::Divide(_) => Some(left / right),
        _ => None,
    }
}
