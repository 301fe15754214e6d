//! The built-in operations as machine operations, with only the checks that their types need.

use lsubc_base::{BitOperation, Comparison, Failure, Ground, Literal, Primitive, Span, Symbol};
use lsubc_machine::{
    Binary, Checked, Condition, FailureSite, Instruction, Operation, Service, Unary, Value, Word,
};

use super::emitter::Emitter;
use crate::ir::Atom;

impl Emitter<'_> {
    /// Emits a built-in operation, and returns its result unless that is `unit`.
    pub fn primitive(&mut self, primitive: Primitive, atoms: &[Atom], span: Span) -> Option<Value> {
        let operands = self.values(atoms);
        if let Some(service) = service_of(primitive) {
            self.check_operands(service, &operands, span);
            let result = self.service(service, operands.clone(), span);
            if let Primitive::PrintLine | Primitive::PrintErrorLine = primitive {
                let line_end = self.values(&[Atom::Literal(Literal::String(Symbol::new("\n")))]);
                self.service(service, line_end, span);
            }
            self.check_outcome(service, &operands, span);
            return result;
        }
        Some(match (primitive, &operands[..]) {
            (Primitive::Compare(how, Ground::String), _) => {
                return self.compare_strings(how, operands, span);
            }
            (Primitive::CharCode(_), &[text, position]) => self.char_code(text, position, span),
            (Primitive::Round(function), _) => {
                let whole = self.service(Service::Math(function), operands, span)?;
                self.whole_to_int(whole, Failure::RoundingOutOfRange, span)
            }
            (Primitive::Bits(operation, _), &[left, right]) => {
                self.bits(operation, left, right, span)
            }
            (_, &[operand]) => self.unary(primitive, operand, span),
            _ => self.arithmetic(primitive, [operands[0], operands[1]], atoms[1], span),
        })
    }

    pub fn unchecked(&mut self, primitive: Primitive, atoms: &[Atom]) -> Value {
        let operator = match primitive {
            Primitive::Add(_) | Primitive::Successor => Binary::Add,
            Primitive::Subtract(_) | Primitive::Predecessor => Binary::Subtract,
            Primitive::Multiply(_) => Binary::Multiply,
            Primitive::Divide(Ground::Nat) => Binary::UnsignedDivide,
            Primitive::Remainder(Ground::Nat) => Binary::UnsignedRemainder,
            Primitive::Divide(_) => Binary::Divide,
            Primitive::Remainder(_) => Binary::Remainder,
            _ => unreachable!("{primitive:?} has no check to drop"),
        };
        let operands = self.values(atoms);
        let right = operands.get(1).copied().unwrap_or_else(|| self.int(1));
        self.define(Word::Int, Operation::Binary(operator, operands[0], right))
    }

    fn unary(&mut self, primitive: Primitive, operand: Value, span: Span) -> Value {
        let float = |operator| Operation::Unary(operator, operand);
        let operation = match primitive {
            Primitive::Negate(Ground::Float) => {
                return self.define(Word::Float, float(Unary::FloatNegate));
            }
            Primitive::SquareRoot => return self.define(Word::Float, float(Unary::SquareRoot)),
            Primitive::IntToFloat => return self.define(Word::Float, float(Unary::IntToFloat)),
            Primitive::StringLength => Operation::Unary(Unary::StringLength, operand),
            Primitive::ByteLength => Operation::Unary(Unary::ByteLength, operand),
            Primitive::Floor => {
                let whole = self.define(Word::Float, float(Unary::FloatFloor));
                return self.whole_to_int(whole, Failure::FloorOutOfRange, span);
            }
            Primitive::Negate(Ground::Nat) => {
                Operation::Binary(Binary::Subtract, self.int(0), operand)
            }
            Primitive::Negate(_) => {
                Operation::Checked(Checked::Subtract, self.int(0), operand, span)
            }
            Primitive::Successor => Operation::Checked(Checked::Add, operand, self.int(1), span),
            Primitive::Predecessor => {
                let positive = self.compare_with(Condition::NotEqual, operand, 0);
                Operation::Binary(Binary::Subtract, operand, positive)
            }
            Primitive::IsZero | Primitive::Not => {
                return self.compare_with(Condition::Equal, operand, 0);
            }
            _ => unreachable!("{primitive:?} is not an operation on one word"),
        };
        self.define(Word::Int, operation)
    }

    /// `second` is the right operand as written, which spares a check if it is a literal.
    fn arithmetic(
        &mut self,
        primitive: Primitive,
        [left, right]: [Value; 2],
        second: Atom,
        span: Span,
    ) -> Value {
        let plain = |operator| Operation::Binary(operator, left, right);
        let checked = |operator| Operation::Checked(operator, left, right, span);
        if let Primitive::Divide(Ground::Nat | Ground::Int) | Primitive::Remainder(_) = primitive {
            self.check_division(primitive, [left, right], second, span);
        }
        let (kind, operation) = match primitive {
            Primitive::Compare(how, _) => return self.compare(condition(how), left, right),
            Primitive::Add(Ground::Float) => (Word::Float, plain(Binary::FloatAdd)),
            Primitive::Subtract(Ground::Float) => (Word::Float, plain(Binary::FloatSubtract)),
            Primitive::Multiply(Ground::Float) => (Word::Float, plain(Binary::FloatMultiply)),
            Primitive::Divide(Ground::Float) => (Word::Float, plain(Binary::FloatDivide)),
            Primitive::Subtract(Ground::Nat) => (Word::Int, plain(Binary::Subtract)),
            Primitive::Divide(Ground::Nat) => (Word::Int, plain(Binary::UnsignedDivide)),
            Primitive::Remainder(Ground::Nat) => (Word::Int, plain(Binary::UnsignedRemainder)),
            Primitive::Add(_) => (Word::Int, checked(Checked::Add)),
            Primitive::Subtract(_) => (Word::Int, checked(Checked::Subtract)),
            Primitive::Multiply(_) => (Word::Int, checked(Checked::Multiply)),
            Primitive::Divide(_) => (Word::Int, plain(Binary::Divide)),
            Primitive::Remainder(_) => (Word::Int, plain(Binary::Remainder)),
            _ => unreachable!("{primitive:?} is not an operation on two numbers"),
        };
        self.define(kind, operation)
    }

    fn check_division(&mut self, primitive: Primitive, values: [Value; 2], by: Atom, span: Span) {
        if let Atom::Literal(Literal::Nat(1..) | Literal::Int(1.. | ..-1)) = by {
            return;
        }
        let [dividend, divisor] = values;
        let nonzero = self.compare_with(Condition::NotEqual, divisor, 0);
        self.check(nonzero, Failure::DivisionByZero, &[dividend], span);
        if primitive == Primitive::Divide(Ground::Int) {
            let not_least = self.compare_with(Condition::NotEqual, dividend, i64::MIN);
            let not_negating = self.compare_with(Condition::NotEqual, divisor, -1);
            let fits =
                self.define(Word::Int, Operation::Binary(Binary::Or, not_least, not_negating));
            self.check(fits, Failure::Overflow, &[], span);
        }
    }

    fn bits(&mut self, operation: BitOperation, left: Value, right: Value, span: Span) -> Value {
        let binary = |this: &mut Self, operator, left, right| {
            this.define(Word::Int, Operation::Binary(operator, left, right))
        };
        match operation {
            BitOperation::And => return binary(self, Binary::And, left, right),
            BitOperation::Or => return binary(self, Binary::Or, left, right),
            BitOperation::Xor => return binary(self, Binary::Xor, left, right),
            BitOperation::ShiftLeft | BitOperation::ShiftRight => {}
        }
        let is_natural = self.compare_with(Condition::GreaterOrEqual, right, 0);
        self.check(is_natural, Failure::NegativeShift, &[], span);
        // The processor would take the count modulo 64.
        let most = self.int(63);
        let count = binary(self, Binary::Minimum, right, most);
        if operation == BitOperation::ShiftRight {
            return binary(self, Binary::ShiftRight, left, count);
        }
        let shifted = binary(self, Binary::ShiftLeft, left, count);
        let back = binary(self, Binary::ShiftRight, shifted, count);
        let is_short = self.compare(Condition::LessOrEqual, right, most);
        let is_zero = self.compare_with(Condition::Equal, left, 0);
        for fits in [
            self.compare(Condition::Equal, back, left),
            binary(self, Binary::Or, is_short, is_zero),
        ] {
            self.check(fits, Failure::Overflow, &[], span);
        }
        shifted
    }

    fn whole_to_int(&mut self, rounded: Value, failure: Failure, span: Span) -> Value {
        let least = i64::MIN as f64;
        for (test, bound) in [(Condition::GreaterOrEqual, least), (Condition::Less, -least)] {
            let bound = self.float(bound);
            let within = self.compare(test, rounded, bound);
            // A float that is out of range is whole already, so the message shows the operand.
            self.check(within, failure, &[rounded], span);
        }
        self.define(Word::Int, Operation::Unary(Unary::FloatToInt, rounded))
    }

    fn compare_strings(&mut self, how: Comparison, both: Vec<Value>, span: Span) -> Option<Value> {
        let (service, test) = match how {
            Comparison::Equal => (Service::StringEqual, Condition::NotEqual),
            Comparison::NotEqual => (Service::StringEqual, Condition::Equal),
            _ => (Service::StringCompare, condition(how)),
        };
        self.service(service, both, span).map(|answer| self.compare_with(test, answer, 0))
    }

    pub fn compare(&mut self, test: Condition, left: Value, right: Value) -> Value {
        self.define(Word::Int, Operation::Compare(test, left, right))
    }

    pub fn compare_with(&mut self, test: Condition, value: Value, constant: i64) -> Value {
        let constant = self.int(constant);
        self.compare(test, value, constant)
    }

    /// Emits a check. The `details` for its message are values that the operation needs anyway, so
    /// keeping them alive costs nothing.
    pub fn check(&mut self, condition: Value, failure: Failure, details: &[Value], span: Span) {
        let (site, details) = (FailureSite { failure, span }, details.to_vec());
        self.push(Instruction::Check { condition, site, details });
    }

    pub fn service(
        &mut self,
        service: Service,
        arguments: Vec<Value>,
        span: Span,
    ) -> Option<Value> {
        let result = service.result().map(|kind| self.output.values.push(kind));
        self.push(Instruction::Service { result, service, arguments, span });
        result
    }
}

/// The function of the runtime that does the work of a primitive.
fn service_of(primitive: Primitive) -> Option<Service> {
    Some(match primitive {
        Primitive::Print | Primitive::PrintLine => Service::Print,
        Primitive::PrintError | Primitive::PrintErrorLine => Service::PrintError,
        Primitive::Math(function) => Service::Math(function),
        Primitive::FloatToFixed(_) => Service::FloatToFixed,
        Primitive::ReadFile => Service::ReadFile,
        Primitive::WriteFile => Service::WriteFile,
        Primitive::Clock => Service::Clock,
        Primitive::Exit(_) => Service::Exit,
        Primitive::Gather => Service::Gather,
        Primitive::Gathered => Service::Gathered,
        Primitive::Slice(_) => Service::Slice,
        Primitive::FromCharCode(_) => Service::FromCharCode,
        Primitive::Concatenate => Service::Concatenate,
        Primitive::IntToString => Service::IntToString,
        Primitive::FloatToString => Service::FloatToString,
        Primitive::ShowFloat => Service::ShowFloat,
        Primitive::ShowString => Service::ShowString,
        Primitive::ParseInt => Service::ParseInt,
        Primitive::ParseFloat => Service::ParseFloat,
        Primitive::ReadAll => Service::ReadAll,
        Primitive::AtEnd => Service::AtEnd,
        Primitive::NextLine => Service::NextLine,
        Primitive::ArgumentCount => Service::ArgumentCount,
        Primitive::Argument => Service::Argument,
        Primitive::ByteSlice => Service::ByteSlice,
        Primitive::PieceEnd => Service::PieceEnd,
        Primitive::Abridge => Service::Abridge,
        _ => return None,
    })
}

fn condition(comparison: Comparison) -> Condition {
    match comparison {
        Comparison::Equal => Condition::Equal,
        Comparison::NotEqual => Condition::NotEqual,
        Comparison::Less => Condition::Less,
        Comparison::LessOrEqual => Condition::LessOrEqual,
        Comparison::Greater => Condition::Greater,
        Comparison::GreaterOrEqual => Condition::GreaterOrEqual,
    }
}
