//! Operations on numbers.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, InstructionData, Opcode, types};
use lsubc_base::{Failure, Span};
use lsubc_machine::{Binary, Checked, Condition, FailureSite, Unary, Value, Word};

use super::Lowering;

impl Lowering<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: Value) -> ir::Value {
        let operand = self.read(operand);
        let instruction = self.builder.ins();
        match operator {
            Unary::FloatNegate => instruction.fneg(operand),
            Unary::SquareRoot => instruction.sqrt(operand),
            Unary::FloatFloor => self.floor(operand),
            Unary::IntToFloat => instruction.fcvt_from_sint(types::F64, operand),
            Unary::FloatToInt => instruction.fcvt_to_sint_sat(types::I64, operand),
            Unary::StringLength => self.length(operand),
            Unary::ByteLength => self.byte_length(operand),
        }
    }

    /// Cranelift's optimiser turns a division by a constant into a multiplication.
    pub(super) fn binary(&mut self, operator: Binary, left: Value, right: Value) -> ir::Value {
        let (left, right) = (self.read(left), self.read(right));
        let instruction = self.builder.ins();
        match operator {
            Binary::Add => instruction.iadd(left, right),
            Binary::Subtract => instruction.isub(left, right),
            Binary::Multiply => instruction.imul(left, right),
            Binary::Divide => instruction.sdiv(left, right),
            Binary::Remainder => instruction.srem(left, right),
            Binary::UnsignedDivide => instruction.udiv(left, right),
            Binary::UnsignedRemainder => instruction.urem(left, right),

            Binary::And => instruction.band(left, right),
            Binary::Or => instruction.bor(left, right),
            Binary::Xor => instruction.bxor(left, right),
            Binary::ShiftLeft => instruction.ishl(left, right),
            Binary::ShiftRight => instruction.sshr(left, right),
            Binary::Minimum => instruction.smin(left, right),

            Binary::FloatAdd => instruction.fadd(left, right),
            Binary::FloatSubtract => instruction.fsub(left, right),
            Binary::FloatMultiply => instruction.fmul(left, right),
            Binary::FloatDivide => instruction.fdiv(left, right),
            Binary::CharCode => self.char_code(left, right),
        }
    }

    /// Emits arithmetic that checks for overflow. Cranelift cannot branch on the overflow flag: it
    /// copies the flag to a register and tests that. So when one operand is a constant, it is
    /// cheaper to compare the other operand with a bound.
    pub(super) fn checked(
        &mut self,
        operator: Checked,
        left: Value,
        right: Value,
        span: Span,
    ) -> ir::Value {
        let site = FailureSite { failure: Failure::Overflow, span };
        let (left, right) = (self.read(left), self.read(right));
        match (operator, self.constant(left), self.constant(right)) {
            (Checked::Add, _, Some(step)) => self.checked_step(left, step.into(), site),
            (Checked::Add, Some(step), _) => self.checked_step(right, step.into(), site),
            (Checked::Subtract, _, Some(step)) => self.checked_step(left, -i128::from(step), site),
            _ => {
                let (result, overflows) = match operator {
                    Checked::Add => self.builder.ins().sadd_overflow(left, right),
                    Checked::Subtract => self.builder.ins().ssub_overflow(left, right),
                    Checked::Multiply => self.builder.ins().smul_overflow(left, right),
                };
                self.fail_if(overflows, site, &[]);
                result
            }
        }
    }

    /// Adds a constant, with a check for overflow. `step` is an `i128` because it may be the
    /// negation of the least integer.
    fn checked_step(&mut self, operand: ir::Value, step: i128, site: FailureSite) -> ir::Value {
        let (beyond, extreme) = match step {
            0.. => (IntCC::SignedGreaterThan, i64::MAX),
            _ => (IntCC::SignedLessThan, i64::MIN),
        };
        let bound = (i128::from(extreme) - step) as i64;
        let overflows = self.builder.ins().icmp_imm_s(beyond, operand, bound);
        self.fail_if(overflows, site, &[]);
        self.builder.ins().iadd_imm_s(operand, step as i64)
    }

    fn constant(&self, value: ir::Value) -> Option<i64> {
        let graph = &self.builder.func.dfg;
        match graph.insts[graph.value_def(value).inst()?] {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits()),
            _ => None,
        }
    }

    pub(super) fn compare(&mut self, condition: Condition, left: Value, right: Value) -> ir::Value {
        let word = self.function.values[left];
        let (left, right) = (self.read(left), self.read(right));
        let (of_integers, of_floats) = match condition {
            Condition::Equal => (IntCC::Equal, FloatCC::Equal),
            Condition::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
            Condition::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            Condition::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Condition::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Condition::GreaterOrEqual => {
                (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
            }
            Condition::Below => (IntCC::UnsignedLessThan, FloatCC::LessThan),
        };
        let truth = match word {
            Word::Float => self.builder.ins().fcmp(of_floats, left, right),
            Word::Int | Word::Pointer => self.builder.ins().icmp(of_integers, left, right),
        };
        self.builder.ins().uextend(types::I64, truth)
    }
}
