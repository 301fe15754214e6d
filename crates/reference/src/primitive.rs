//! What each primitive computes, from operands at exactly the types of its signature.

use std::cmp::Ordering;
use std::io;

use lsubc_base::{Failure, Primitive, float_to_fixed, floor};

use crate::value::Value;
use crate::{Host, text};

/// Why a primitive or an operation has no result. A `try` catches only the first three.
pub(crate) enum Fault {
    Failure(Failure),
    Index { index: i64, length: usize },
    File(Failure, io::Error),
    Exit(u8),
    OutOfMemory,
    Input(io::Error),
    Output(io::Error),
}

pub(crate) fn apply(
    primitive: Primitive,
    operands: &[Value],
    host: &mut dyn Host,
) -> Result<Value, Fault> {
    let written = match (primitive, operands) {
        (Primitive::Print, [Value::String(text)]) => host.write(text),
        (Primitive::PrintLine, [Value::String(text)]) => host.write(&[text, "\n"].concat()),
        (Primitive::PrintError | Primitive::PrintErrorLine, [Value::String(text)]) => {
            host.write_error(
                &[&text[..], if primitive == Primitive::PrintError { "" } else { "\n" }].concat(),
            );
            Ok(())
        }
        (Primitive::ReadFile, [Value::String(path)]) => {
            let bytes =
                host.read_file(path).map_err(|error| Fault::File(Failure::ReadFile, error))?;
            return Ok(text::decode(&bytes));
        }
        (Primitive::WriteFile, [Value::String(path), Value::String(text)]) => {
            host.write_file(path, text).map_err(|error| Fault::File(Failure::WriteFile, error))?;
            Ok(())
        }
        (Primitive::Clock, _) => return Ok(Value::Float(host.clock())),
        (Primitive::Exit(_), [status]) => {
            let status = u8::try_from(status.integer());
            return Err(status.map_or(Fault::Failure(Failure::ExitStatus), Fault::Exit));
        }
        (Primitive::ReadAll, _) => {
            return host.read_rest().map(|rest| text::decode(&rest)).map_err(Fault::Input);
        }
        (Primitive::Slice(_), [Value::String(text), from, to]) => {
            let piece = text.slice(from.integer(), to.integer()).map_err(Fault::Failure)?;
            return Ok(Value::string(piece.to_owned()));
        }
        (_, [operand]) => return unary(primitive, operand).map_err(Fault::Failure),
        (_, [left, right]) => return binary(primitive, left, right).map_err(Fault::Failure),
        _ => mistyped(primitive),
    };
    written.map(|()| Value::Unit).map_err(Fault::Output)
}

fn unary(primitive: Primitive, operand: &Value) -> Result<Value, Failure> {
    use Value::{Bool, Float, Int, Nat};
    Ok(match (primitive, operand) {
        (Primitive::Negate(_), &(Nat(n) | Int(n))) => Int(exact(n.checked_neg())?),
        (Primitive::Negate(_), &Float(x)) => Float(-x),
        (Primitive::Successor, &Nat(n)) => Nat(exact(n.checked_add(1))?),
        (Primitive::Predecessor, &Nat(n)) => Nat((n - 1).max(0)),
        (Primitive::IsZero, &Nat(n)) => Bool(n == 0),
        (Primitive::Not, &Bool(truth)) => Bool(!truth),
        (Primitive::SquareRoot, &Float(x)) => Float(x.sqrt()),
        (Primitive::Floor, &Float(x)) => Int(floor(x)?),
        (Primitive::Math(function), &Float(x)) => Float(function.apply(&[x])),
        (Primitive::Round(function), &Float(x)) => Int(function.apply_to_int(x)?),
        (Primitive::NatToInt, &Nat(n)) => Int(n),
        (Primitive::IntToFloat, &Int(n)) => Float(n as f64),
        (Primitive::IntToString, Int(n)) => Value::string(n.to_string()),
        (Primitive::FloatToString, Float(x)) => Value::string(x.to_string()),
        (Primitive::StringLength, Value::String(text)) => Nat(text.length()),
        (Primitive::FromCharCode(_), &(Nat(code) | Int(code))) => {
            let character = u32::try_from(code).ok().and_then(char::from_u32);
            Value::string(character.ok_or(Failure::NotACharacter)?.to_string())
        }
        (Primitive::ParseInt, Value::String(text)) => {
            Int(text.trim().parse().map_err(|_| Failure::NotAnInt)?)
        }
        (Primitive::ParseFloat, Value::String(text)) => {
            Float(text.trim().parse().map_err(|_| Failure::NotAFloat)?)
        }
        _ => mistyped(primitive),
    })
}

fn binary(primitive: Primitive, left: &Value, right: &Value) -> Result<Value, Failure> {
    use Value::{Bool, Float, Int, Nat};
    Ok(match (primitive, left, right) {
        (Primitive::Compare(how, _), ..) => Bool(how.holds(order(left, right))),
        (Primitive::Concatenate, Value::String(left), Value::String(right)) => {
            Value::string([&left[..], &right[..]].concat())
        }
        (Primitive::CharCode(_), Value::String(text), index) => Nat(text.code(index.integer())?),
        (Primitive::FloatToFixed(_), decimals, &Float(x)) => {
            Value::string(float_to_fixed(decimals.integer(), x)?)
        }
        (Primitive::Math(function), &Float(x), &Float(y)) => Float(function.apply(&[x, y])),
        (Primitive::Subtract(_), &Nat(m), &Nat(n)) => Int(m - n),
        (_, &Nat(m), &Nat(n)) => Nat(integer(primitive, m, n)?),
        (_, &Int(m), &Int(n)) => Int(integer(primitive, m, n)?),
        (Primitive::Add(_), Float(x), Float(y)) => Float(x + y),
        (Primitive::Subtract(_), Float(x), Float(y)) => Float(x - y),
        (Primitive::Multiply(_), Float(x), Float(y)) => Float(x * y),
        (Primitive::Divide(_), Float(x), Float(y)) => Float(x / y),
        _ => mistyped(primitive),
    })
}

#[expect(clippy::wildcard_enum_match_arm, reason = "only these primitives take two integers")]
fn integer(primitive: Primitive, m: i64, n: i64) -> Result<i64, Failure> {
    match primitive {
        Primitive::Bits(operation, _) => operation.apply(m, n),
        Primitive::Add(_) => exact(m.checked_add(n)),
        Primitive::Subtract(_) => exact(m.checked_sub(n)),
        Primitive::Multiply(_) => exact(m.checked_mul(n)),
        Primitive::Divide(_) | Primitive::Remainder(_) if n == 0 => Err(Failure::DivisionByZero),
        Primitive::Divide(_) => exact(m.checked_div(n)),
        Primitive::Remainder(_) => Ok(m.wrapping_rem(n)),
        _ => mistyped(primitive),
    }
}

fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => left.partial_cmp(right),
        (Value::Nat(m), Value::Nat(n)) | (Value::Int(m), Value::Int(n)) => m.partial_cmp(n),
        (Value::Float(x), Value::Float(y)) => x.partial_cmp(y),
        (Value::String(left), Value::String(right)) => left[..].partial_cmp(&right[..]),
        _ => unreachable!("the operands of a comparison have one ground type"),
    }
}

fn exact(result: Option<i64>) -> Result<i64, Failure> {
    result.ok_or(Failure::Overflow)
}

fn mistyped(primitive: Primitive) -> ! {
    unreachable!("the operands of {primitive:?} do not have its signature")
}
