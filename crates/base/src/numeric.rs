//! The families of numeric [primitives](crate::Primitive), and what they compute.

use crate::Failure;

/// The most decimals that `floatToFixed` writes.
pub const MOST_DECIMALS: i64 = 100;

/// A function on `Float`s that the system's mathematical library computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MathFunction {
    Power,
    Exp,
    Log,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Ceiling,
    /// To the nearest whole number, and away from zero at a half.
    Round,
    Truncate,
}

impl MathFunction {
    pub fn name(self) -> &'static str {
        match self {
            Self::Power => "pow",
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Log2 => "log2",
            Self::Log10 => "log10",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Atan2 => "atan2",
            Self::Ceiling => "ceil",
            Self::Round => "round",
            Self::Truncate => "truncate",
        }
    }

    pub fn arity(self) -> usize {
        if matches!(self, Self::Power | Self::Atan2) { 2 } else { 1 }
    }

    pub fn apply(self, operands: &[f64]) -> f64 {
        let x = operands[0];
        match self {
            Self::Power => x.powf(operands[1]),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Atan2 => x.atan2(operands[1]),
            Self::Ceiling => x.ceil(),
            Self::Round => x.round(),
            Self::Truncate => x.trunc(),
        }
    }

    /// The result of a function that gives whole numbers, as an `Int`.
    pub fn apply_to_int(self, number: f64) -> Result<i64, Failure> {
        whole_to_int(self.apply(&[number])).ok_or(Failure::RoundingOutOfRange)
    }
}

pub fn floor(number: f64) -> Result<i64, Failure> {
    whole_to_int(number.floor()).ok_or(Failure::FloorOutOfRange)
}

fn whole_to_int(whole: f64) -> Option<i64> {
    let least = i64::MIN as f64;
    (least..-least).contains(&whole).then_some(whole as i64)
}

/// An operation on two integers in two's complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitOperation {
    And,
    Or,
    Xor,
    /// Multiplies by a power of two, so it can overflow.
    ShiftLeft,
    /// Divides by a power of two, and rounds down.
    ShiftRight,
}

impl BitOperation {
    pub fn name(self) -> &'static str {
        ["bitAnd", "bitOr", "bitXor", "shiftLeft", "shiftRight"][self as usize]
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight)
    }

    pub fn apply(self, left: i64, right: i64) -> Result<i64, Failure> {
        match self {
            Self::And => Ok(left & right),
            Self::Or => Ok(left | right),
            Self::Xor => Ok(left ^ right),
            _ if right < 0 => Err(Failure::NegativeShift),
            Self::ShiftLeft => {
                i64::try_from(i128::from(left) << right.min(64)).map_err(|_| Failure::Overflow)
            }
            Self::ShiftRight => Ok(left >> right.min(63)),
        }
    }
}

pub fn float_to_fixed(decimals: i64, number: f64) -> Result<String, Failure> {
    let is_allowed = (0..=MOST_DECIMALS).contains(&decimals);
    is_allowed.then(|| format!("{number:.*}", decimals as usize)).ok_or(Failure::Decimals)
}
