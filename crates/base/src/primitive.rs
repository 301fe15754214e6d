//! The built-in base types, their literals and their operations, which the source and the target
//! have in common. An operation has one signature, and takes all its operands at once.

use std::fmt;

use crate::{BitOperation, MathFunction, Symbol};

/// A built-in base type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Ground {
    Unit,
    Bool,
    /// 0 to 2⁶³−1.
    Nat,
    Int,
    Float,
    /// Ordered by bytes, which for UTF-8 is by character code.
    String,
}

impl Ground {
    pub const ALL: [Ground; 6] =
        [Ground::Unit, Ground::Bool, Ground::Nat, Ground::Int, Ground::Float, Ground::String];

    pub fn name(self) -> &'static str {
        ["Unit", "Bool", "Nat", "Int", "Float", "String"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Unit,
    Bool(bool),
    Nat(i64),
    Int(i64),
    Float(f64),
    String(Symbol),
}

impl Literal {
    pub fn ground(self) -> Ground {
        match self {
            Literal::Unit => Ground::Unit,
            Literal::Bool(_) => Ground::Bool,
            Literal::Nat(_) => Ground::Nat,
            Literal::Int(_) => Ground::Int,
            Literal::Float(_) => Ground::Float,
            Literal::String(_) => Ground::String,
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Unit => write!(f, "unit"),
            Literal::Bool(truth) => write!(f, "{truth}"),
            Literal::Nat(number) | Literal::Int(number) => write!(f, "{number}"),
            Literal::Float(number) => write!(f, "{number:?}"),
            Literal::String(text) => write!(f, "{}", quote(text.as_str())),
        }
    }
}

/// Whether arithmetic on this `Float` may differ from arithmetic on integers: the number is so
/// large that it may have been rounded, or it is a negative zero. For integers, the only such edge
/// case is overflow.
pub fn is_edge_case(number: f64) -> bool {
    number.abs() >= (1_u64 << 53) as f64 || number.to_bits() == (-0.0_f64).to_bits()
}

/// The text as a string literal would spell it.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '\n' => quoted += "\\n",
            '\t' => quoted += "\\t",
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_ascii_control() => quoted += &format!("\\{:03}", character as u8),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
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

impl Comparison {
    /// Whether the comparison holds of two operands with this ordering. It is `None` if either is a
    /// NaN.
    pub fn holds(self, order: Option<std::cmp::Ordering>) -> bool {
        let Some(order) = order else { return self == Comparison::NotEqual };
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}

/// A built-in operation on base types. An overloaded operation, such as `+`, carries the type of
/// its operands.
///
/// Integer arithmetic fails with `Overflow` when the result does not fit its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add(Ground),
    /// The difference of two `Nat`s is an `Int`.
    Subtract(Ground),
    Multiply(Ground),
    /// The negation of a `Nat` is an `Int`.
    Negate(Ground),
    /// On integers it rounds toward zero, and fails with `DivisionByZero` or `Overflow`.
    Divide(Ground),
    /// On integers only. It has the sign of the dividend, and fails with `DivisionByZero`; the
    /// least `Int` modulo −1 is 0.
    Remainder(Ground),
    Compare(Comparison, Ground),
    Successor,
    /// The predecessor of 0 is 0.
    Predecessor,
    IsZero,
    Not,
    SquareRoot,
    /// `Float -> Int`, which fails with `FloorOutOfRange`.
    Floor,
    Math(MathFunction),
    /// Applies a function that gives whole numbers, and converts the result to an `Int`, or fails with
    /// `RoundingOutOfRange`.
    Round(MathFunction),
    /// A shift fails with `NegativeShift` or `Overflow`.
    Bits(BitOperation, Ground),
    NatToInt,
    IntToFloat,
    Concatenate,
    IntToString,
    /// As Rust's `{}` writes it: `1.0` gives `1`.
    FloatToString,
    /// Takes the number of decimals and then the `Float`. It fails with `Decimals`.
    FloatToFixed(Ground),
    /// As Rust's `{:?}` writes it: `1.0` gives `1.0`.
    ShowFloat,
    /// A string in quotes, with escapes, as a literal would spell it.
    ShowString,
    /// `String -> Unit`, to standard output.
    Print,
    PrintLine,
    /// `String -> Unit`, to standard error.
    PrintError,
    PrintErrorLine,
    /// The length in characters. `Slice` and `CharCode` count their positions in characters too.
    StringLength,
    /// The text from one position up to another. A position out of range fails with `TextIndex`.
    Slice(Ground),
    /// The code of the character at a position. A position out of range fails with `TextIndex`.
    CharCode(Ground),
    /// The character with a code. A number that is no Unicode scalar value fails with
    /// `NotACharacter`.
    FromCharCode(Ground),
    /// Reads decimal digits with an optional sign and surrounding white space, or fails with
    /// `NotAnInt`.
    ParseInt,
    /// Reads what Rust's `parse` accepts, with surrounding white space, or fails with `NotAFloat`.
    ParseFloat,
    /// The rest of standard input. Bytes that are not UTF-8 become U+FFFD.
    ReadAll,
    /// Takes a path, and decodes the file as `ReadAll` does. It fails with `ReadFile`.
    ReadFile,
    /// Takes a path and the text. It fails with `WriteFile`.
    WriteFile,
    /// The seconds since 1970.
    Clock,
    /// Ends the program with a status, or fails with `ExitStatus`. It [never returns](Self::never_returns).
    Exit(Ground),

    // The source has no name for the primitives below. The translation builds `readLine`,
    // `arguments`, `split`, `concat` and casts from them, and gives them only valid operands.
    /// Whether standard input has ended. Finding out may wait for input.
    AtEnd,
    /// The next line, without its `\n` or `\r\n`.
    NextLine,
    ArgumentCount,
    Argument,
    ByteLength,
    /// The text from one byte offset up to another.
    ByteSlice,
    /// Given a text, a separator and a byte offset: where the separator next starts, or else the
    /// text's length. An empty separator starts after the next character.
    PieceEnd,
    /// Converts an `Int` that is known not to be negative.
    IntToNat,
    /// The first [`LONGEST_DESCRIPTION`](crate::LONGEST_DESCRIPTION) characters, and `…` if there
    /// are more.
    Abridge,
    /// Appends a text to a buffer that the program cannot see.
    Gather,
    /// Empties that buffer, and gives what it held.
    Gathered,
}

impl Primitive {
    /// The types of the operands, and of the result.
    pub fn signature(self) -> (Vec<Ground>, Ground) {
        use Ground::*;
        let signed = |number| if number == Nat { Int } else { number };
        match self {
            Self::Add(number)
            | Self::Multiply(number)
            | Self::Divide(number)
            | Self::Remainder(number) => (vec![number; 2], number),
            Self::Subtract(number) => (vec![number; 2], signed(number)),
            Self::Negate(number) => (vec![number], signed(number)),
            Self::Compare(_, operand) => (vec![operand; 2], Bool),
            Self::Successor | Self::Predecessor => (vec![Nat], Nat),
            Self::IsZero => (vec![Nat], Bool),
            Self::Not => (vec![Bool], Bool),
            Self::SquareRoot => (vec![Float], Float),
            Self::Floor | Self::Round(_) => (vec![Float], Int),
            Self::Math(function) => (vec![Float; function.arity()], Float),
            Self::Bits(_, integer) => (vec![integer; 2], integer),
            Self::FloatToFixed(decimals) => (vec![decimals, Float], String),
            Self::WriteFile => (vec![String; 2], Unit),
            Self::Clock => (vec![Unit], Float),
            Self::Exit(status) => (vec![status], Unit),
            Self::NatToInt => (vec![Nat], Int),
            Self::IntToNat => (vec![Int], Nat),
            Self::IntToFloat => (vec![Int], Float),
            Self::Concatenate => (vec![String; 2], String),
            Self::IntToString => (vec![Int], String),
            Self::FloatToString | Self::ShowFloat => (vec![Float], String),
            Self::ShowString | Self::Abridge | Self::ReadFile => (vec![String], String),
            Self::Print
            | Self::PrintLine
            | Self::PrintError
            | Self::PrintErrorLine
            | Self::Gather => (vec![String], Unit),
            Self::StringLength | Self::ByteLength => (vec![String], Nat),
            Self::Slice(index) => (vec![String, index, index], String),
            Self::CharCode(index) => (vec![String, index], Nat),
            Self::FromCharCode(code) => (vec![code], String),
            Self::ParseInt => (vec![String], Int),
            Self::ParseFloat => (vec![String], Float),
            Self::ReadAll | Self::NextLine | Self::Gathered => (vec![Unit], String),
            Self::AtEnd => (vec![Unit], Bool),
            Self::ArgumentCount => (vec![Unit], Nat),
            Self::Argument => (vec![Nat], String),
            Self::ByteSlice => (vec![String, Nat, Nat], String),
            Self::PieceEnd => (vec![String, String, Nat], Nat),
        }
    }

    /// The operator or the name that the primitive is written with.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add(_) => "+",
            Self::Subtract(_) | Self::Negate(_) => "-",
            Self::Multiply(_) => "*",
            Self::Divide(Ground::Float) => "/",
            Self::Divide(_) => "div",
            Self::Remainder(_) => "%",
            Self::Compare(how, _) => ["==", "!=", "<", "<=", ">", ">="][how as usize],
            Self::Successor => "succ",
            Self::Predecessor => "pred",
            Self::IsZero => "iszero",
            Self::Not => "not",
            Self::SquareRoot => "sqrt",
            Self::Floor => "floor",
            Self::Math(function) | Self::Round(function) => function.name(),
            Self::Bits(operation, _) => operation.name(),
            Self::NatToInt => "natToInt",
            Self::IntToFloat => "intToFloat",
            Self::Concatenate => "++",
            Self::IntToString => "intToString",
            Self::FloatToString => "floatToString",
            Self::ShowFloat => "showFloat",
            Self::ShowString => "showString",
            Self::Print => "print",
            Self::PrintLine => "println",
            Self::PrintError => "eprint",
            Self::PrintErrorLine => "eprintln",
            Self::FloatToFixed(_) => "floatToFixed",
            Self::ReadFile => "readFile",
            Self::WriteFile => "writeFile",
            Self::Clock => "clock",
            Self::Exit(_) => "exit",
            Self::StringLength => "stringLength",
            Self::Slice(_) => "slice",
            Self::CharCode(_) => "charCode",
            Self::FromCharCode(_) => "fromCharCode",
            Self::ParseInt => "parseInt",
            Self::ParseFloat => "parseFloat",
            Self::ReadAll => "readAll",
            Self::AtEnd => "atEnd",
            Self::NextLine => "nextLine",
            Self::ArgumentCount => "argumentCount",
            Self::Argument => "argument",
            Self::ByteLength => "byteLength",
            Self::ByteSlice => "byteSlice",
            Self::PieceEnd => "pieceEnd",
            Self::IntToNat => "intToNat",
            Self::Abridge => "abridge",
            Self::Gather => "gather",
            Self::Gathered => "gathered",
        }
    }

    /// Whether the primitive deals with the world outside the program.
    pub fn does_io(self) -> bool {
        self.prints()
            || self.never_returns()
            || matches!(
                self,
                Self::ReadAll
                    | Self::AtEnd
                    | Self::NextLine
                    | Self::ReadFile
                    | Self::WriteFile
                    | Self::Clock
            )
    }

    pub fn prints(self) -> bool {
        matches!(self, Self::Print | Self::PrintLine | Self::PrintError | Self::PrintErrorLine)
    }

    /// Whether the text of an `error` is given up at this primitive. What a text prints is only dropped.
    pub fn abandons_text(self) -> bool {
        self.does_io() && !self.prints()
    }

    /// In the source, the result of such a primitive has the type `Bot`, and not that of its signature.
    pub fn never_returns(self) -> bool {
        matches!(self, Self::Exit(_))
    }

    pub fn is_operator(self) -> bool {
        !self.spelling().starts_with(char::is_alphabetic)
    }
}
