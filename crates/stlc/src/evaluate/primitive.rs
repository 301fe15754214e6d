//! The operations on base types.

#![expect(
    clippy::wildcard_enum_match_arm,
    reason = "each function takes the primitives of one signature, and is stuck on any other"
)]

use std::mem;

use lsubc_base::{Failure, Primitive, Span, abridge, float_to_fixed, floor, is_edge_case, quote};

use super::machine::Machine;
use super::value::Value::{self, Bool, Float, Integer};
use crate::TermId;

type Outcome = Result<Value, Failure>;

impl Machine<'_> {
    /// Applies the primitive of `term`, and notes an edge case unless the term is part of a
    /// coercion.
    pub(super) fn primitive_at(
        &mut self,
        term: TermId,
        primitive: Primitive,
        operands: &[Value],
    ) -> Outcome {
        let (outcome, span) = (self.primitive(primitive, operands), self.program.terms[term].span);
        let is_edge = |value: &Value| matches!(*value, Float(number) if is_edge_case(number));
        let overflows = matches!(outcome, Err(Failure::Overflow));
        if span != Span::default() && (overflows || operands.iter().chain(&outcome).any(is_edge)) {
            self.edge_cases.push((span, primitive));
        }
        outcome
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Outcome {
        let input = &mut self.surroundings.input;
        Ok(match (primitive, operands) {
            (_, [Value::String(text)]) if primitive.prints() => {
                self.output += text;
                let is_line = matches!(primitive, Primitive::PrintLine | Primitive::PrintErrorLine);
                self.output.extend(is_line.then_some('\n'));
                // Printing a long string costs steps, as building it does.
                self.surroundings.steps = self.surroundings.steps.saturating_sub(text.len() / 8);
                Value::Unit
            }
            (Primitive::ReadAll, _) => Value::text(mem::take(input)),
            (Primitive::AtEnd, _) => Bool(input.is_empty()),
            (Primitive::NextLine, _) => {
                let line = input.lines().next().unwrap_or_default();
                *input = input.split_once('\n').map_or("", |(_, rest)| rest);
                Value::text(line)
            }
            (Primitive::ArgumentCount, _) => Integer(self.surroundings.arguments.len() as i64),
            (Primitive::Argument, &[Integer(index)]) => {
                Value::text(&self.surroundings.arguments[index as usize])
            }
            (Primitive::ReadFile, [Value::String(path)]) => {
                self.files.get(&**path).cloned().ok_or(Failure::ReadFile)?
            }
            (Primitive::WriteFile, [Value::String(path), text]) => {
                self.files.insert(path.to_string(), text.clone());
                Value::Unit
            }
            (Primitive::Clock, _) => Float(0.0),
            (Primitive::Gather, [Value::String(text)]) => {
                self.gathered += text;
                self.surroundings.steps = self.surroundings.steps.saturating_sub(text.len() / 8);
                Value::Unit
            }
            (Primitive::Gathered, _) => Value::text(&mem::take(&mut self.gathered)),
            (Primitive::FloatToFixed(_), &[Integer(decimals), Float(number)]) => {
                Value::text(&float_to_fixed(decimals, number)?)
            }
            (Primitive::Not, [Bool(truth)]) => Bool(!truth),
            (Primitive::Compare(how, _), [left, right]) => Bool(how.holds(match (left, right) {
                (Bool(left), Bool(right)) => left.partial_cmp(right),
                (Integer(left), Integer(right)) => left.partial_cmp(right),
                (Float(left), Float(right)) => left.partial_cmp(right),
                (Value::String(left), Value::String(right)) => left.partial_cmp(right),
                _ => None,
            })),
            (_, &[Integer(number)]) => integer(primitive, number)?,
            (_, &[Integer(left), Integer(right)]) => integers(primitive, left, right)?,
            (_, &[Float(number)]) => float(primitive, number)?,
            (_, &[Float(left), Float(right)]) => Float(match primitive {
                Primitive::Add(_) => left + right,
                Primitive::Subtract(_) => left - right,
                Primitive::Multiply(_) => left * right,
                Primitive::Divide(_) => left / right,
                Primitive::Math(function) => function.apply(&[left, right]),
                _ => stuck(primitive),
            }),
            (_, [Value::String(first), others @ ..]) => text(primitive, first, others)?,
            _ => stuck(primitive),
        })
    }
}

fn integer(primitive: Primitive, number: i64) -> Outcome {
    Ok(match primitive {
        Primitive::Negate(_) => Integer(number.checked_neg().ok_or(Failure::Overflow)?),
        Primitive::Successor => Integer(number.checked_add(1).ok_or(Failure::Overflow)?),
        Primitive::Predecessor => Integer((number - 1).max(0)),
        Primitive::IsZero => Bool(number == 0),
        // A valid status has ended the run already.
        Primitive::Exit(_) => return Err(Failure::ExitStatus),
        Primitive::NatToInt | Primitive::IntToNat => Integer(number),
        Primitive::IntToFloat => Float(number as f64),
        Primitive::IntToString => Value::text(&number.to_string()),
        Primitive::FromCharCode(_) => {
            let character = u32::try_from(number).ok().and_then(char::from_u32);
            Value::text(&character.ok_or(Failure::NotACharacter)?.to_string())
        }
        _ => stuck(primitive),
    })
}

fn integers(primitive: Primitive, left: i64, right: i64) -> Outcome {
    let result = match primitive {
        Primitive::Bits(operation, _) => Some(operation.apply(left, right)?),
        Primitive::Add(_) => left.checked_add(right),
        Primitive::Subtract(_) => left.checked_sub(right),
        Primitive::Multiply(_) => left.checked_mul(right),
        Primitive::Divide(_) | Primitive::Remainder(_) if right == 0 => {
            return Err(Failure::DivisionByZero);
        }
        Primitive::Divide(_) => left.checked_div(right),
        Primitive::Remainder(_) => Some(left.wrapping_rem(right)),
        _ => stuck(primitive),
    };
    result.map(Integer).ok_or(Failure::Overflow)
}

fn float(primitive: Primitive, number: f64) -> Outcome {
    Ok(match primitive {
        Primitive::Negate(_) => Float(-number),
        Primitive::SquareRoot => Float(number.sqrt()),
        Primitive::Math(function) => Float(function.apply(&[number])),
        Primitive::Round(function) => Integer(function.apply_to_int(number)?),
        Primitive::Floor => Integer(floor(number)?),
        Primitive::FloatToString => Value::text(&number.to_string()),
        Primitive::ShowFloat => Value::text(&format!("{number:?}")),
        _ => stuck(primitive),
    })
}

fn text(primitive: Primitive, text: &str, others: &[Value]) -> Outcome {
    let offset = |position: i64| {
        let mut offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
        usize::try_from(position)
            .ok()
            .and_then(|position| offsets.nth(position))
            .ok_or(Failure::TextIndex)
    };
    Ok(match (primitive, others) {
        (Primitive::Concatenate, [Value::String(more)]) => Value::text(&[text, more].concat()),
        (Primitive::ShowString, _) => Value::text(&quote(text)),
        (Primitive::StringLength, _) => Integer(text.chars().count() as i64),
        (Primitive::ByteLength, _) => Integer(text.len() as i64),
        (Primitive::Slice(_), &[Integer(from), Integer(to)]) => {
            Value::text(text.get(offset(from)?..offset(to)?).ok_or(Failure::TextIndex)?)
        }
        (Primitive::ByteSlice, &[Integer(from), Integer(to)]) => {
            Value::text(&text[from as usize..to as usize])
        }
        (Primitive::CharCode(_), &[Integer(position)]) => {
            Integer(text[offset(position)?..].chars().next().ok_or(Failure::TextIndex)? as i64)
        }
        (Primitive::ParseInt, _) => Integer(text.trim().parse().map_err(|_| Failure::NotAnInt)?),
        (Primitive::ParseFloat, _) => Float(text.trim().parse().map_err(|_| Failure::NotAFloat)?),
        (Primitive::PieceEnd, [Value::String(separator), Integer(start)]) => {
            let rest = &text[*start as usize..];
            let length = if separator.is_empty() {
                rest.chars().next().map(char::len_utf8)
            } else {
                rest.find(&**separator)
            };
            Integer(start + length.unwrap_or(rest.len()) as i64)
        }
        (Primitive::Abridge, _) => Value::text(&abridge(text)),
        _ => stuck(primitive),
    })
}

fn stuck(primitive: Primitive) -> ! {
    unreachable!("a well-typed program gives {primitive:?} the operands that it takes")
}
