//! The operations on base types. Each has one signature, and takes all its operands at once.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    /// 0 to 2⁶³−1.
    Nat,
    Int,
    Float,
}

/// A type whose values can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    Number(Number),
    /// Ordered by bytes, which for UTF-8 is by character code.
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Integer arithmetic fails with `Overflow` when the result does not fit its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add(Number),
    /// The difference of two `Nat`s is an `Int`.
    Subtract(Number),
    Multiply(Number),
    /// The negation of a `Nat` is an `Int`.
    Negate(Number),
    /// On integers it rounds toward zero, and fails with `DivisionByZero` or `Overflow`.
    Divide(Number),
    /// On integers only. It has the sign of the dividend, and fails with `DivisionByZero`; the
    /// least `Int` modulo −1 is 0.
    Remainder(Number),
    Compare(Comparison, Scalar),
    Successor,
    /// Stops at 0.
    Predecessor,
    IsZero,
    Not,
    SquareRoot,
    /// `Float -> Int`, which fails with `FloorOutOfRange`.
    Floor,
    NatToInt,
    IntToFloat,
    Concatenate,
    IntToString,
    /// As Rust's `{}` writes it: `1.0` gives `1`.
    FloatToString,
    /// As Rust's `{:?}` writes it: `1.0` gives `1.0`.
    ShowFloat,
    /// A string in quotes, with escapes, as a literal would spell it.
    ShowString,
    /// `String -> Unit`, to standard output.
    Print,
}
