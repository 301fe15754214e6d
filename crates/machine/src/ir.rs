//! The data of the machine IR.

use lsubc_base::{Failure, PrimaryMap, Span, Symbol, handle};

handle!(pub FunctionId, "function");
handle!(pub Block, "block");
handle!(pub Value, "v");
handle!(pub Slot, "slot");
handle!(pub Global, "global");

/// The most results that a function may have. They are all returned in registers.
pub const MOST_RESULTS: usize = 8;

/// The most values that the message of an [`Instruction::Check`] may show.
pub const MOST_DETAILS: usize = 3;

#[derive(Debug, Default)]
pub struct Program {
    pub functions: PrimaryMap<FunctionId, Function>,
    /// Words that outlive the entry that sets them. They start as zero, and pointers are roots.
    pub globals: PrimaryMap<Global, Word>,
    /// Functions without parameters or results, which are run in order.
    pub entries: Vec<FunctionId>,
}

/// The kind of a machine word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Word {
    /// Null, or the address of an object or string, which the collector may move.
    Pointer,
    /// An integer, a tag, or a truth value as 0 or 1.
    Int,
    Float,
}

#[derive(Debug)]
pub struct Function {
    /// The source's name, for profilers and debuggers. Several functions may have the same.
    pub name: Symbol,
    /// The definition that the function came from.
    pub span: Span,
    pub results: Vec<Word>,
    pub values: PrimaryMap<Value, Word>,
    /// Mutable locals. Each is set before it is read.
    pub slots: PrimaryMap<Slot, Word>,
    /// The first block is the entry. Its parameters are the function's, and nothing jumps to it.
    /// The other blocks are in any order, and some may be unreachable.
    pub blocks: PrimaryMap<Block, BlockData>,
}

#[derive(Debug)]
pub struct BlockData {
    pub parameters: Vec<Value>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// What happens to a failure in this block, or in a function that it calls.
    pub on_failure: OnFailure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnFailure {
    /// The failure unwinds to the caller. Only such a block may make a tail call.
    Propagate,
    /// Control goes to a block without parameters. It may use the slots, and the values that
    /// were defined before the `try` began.
    Catch(Block),
    /// The program ends, whatever `try` the callers have.
    Fatal,
}

/// What fails, and where in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FailureSite {
    pub failure: Failure,
    pub span: Span,
}

#[derive(Debug)]
pub enum Instruction {
    Define(Value, Operation),
    /// Calls a function. The span is reported if the stack overflows.
    Call {
        results: Vec<Value>,
        function: FunctionId,
        arguments: Vec<Value>,
        span: Span,
    },
    /// Calls the runtime. The span is reported if memory runs out.
    Service {
        result: Option<Value>,
        service: Service,
        arguments: Vec<Value>,
        span: Span,
    },
    /// Fails unless the condition is 1. The message shows the details, of which there are at most
    /// [`MOST_DETAILS`]. A pointer among them is a string.
    Check {
        condition: Value,
        site: FailureSite,
        details: Vec<Value>,
    },
    /// Raises the failure at once if a `try` would catch it. Otherwise the program goes on, but
    /// only to compute the string for a [`Terminator::FailWith`]. What it prints meanwhile goes
    /// into the message too. If anything stops that code, this failure is the one that is reported.
    Unwind(FailureSite),
    /// Says that the entry's code from here on belongs to this command. It generates no code.
    BeginCommand(Span),
    /// Changes a field of an object, with a write barrier if the value is a pointer.
    Store {
        object: Value,
        index: u32,
        value: Value,
    },
    /// Fails with [`Failure::Index`], and both numbers in the message, unless
    /// `0 <= index < length`.
    CheckIndex {
        index: Value,
        length: Value,
        span: Span,
    },
    /// Changes a word of an array, with a write barrier if the value is a pointer.
    StoreElement {
        element: Element,
        value: Value,
    },
    SetSlot(Slot, Value),
    SetGlobal(Global, Value),
}

#[derive(Debug)]
pub enum Operation {
    Int(i64),
    Float(f64),
    Null,
    /// A string in static memory.
    String(Symbol),
    /// An object in static memory, with this tag and no fields.
    Constant {
        tag: u32,
    },
    /// The number by which [`Service::Spawn`] knows the function that a thread starts in. The
    /// function takes one pointer, and has no results.
    ThreadEntry(FunctionId),
    Unary(Unary, Value),
    Binary(Binary, Value, Value),
    /// Signed arithmetic that fails with [`Failure::Overflow`].
    Checked(Checked, Value, Value, Span),
    /// Compares two words of one kind. Integers are signed, floats compare as IEEE 754 says, and
    /// pointers compare only for equality.
    Compare(Condition, Value, Value),
    /// A new object. Among its fields the pointers come first. The span is reported if memory
    /// runs out.
    Allocate {
        tag: u32,
        fields: Vec<Value>,
        span: Span,
    },
    /// The tag of an object, which is not null.
    Tag(Value),
    /// Loads a field of an object. The field has the kind of the value being defined.
    Load {
        object: Value,
        index: u32,
    },
    /// A new array, whose length is not negative. Each element is a copy of `fill`, which may be
    /// empty and in which the pointers come first. The span is reported if memory runs out.
    NewArray {
        length: Value,
        stride: Stride,
        fill: Vec<Value>,
        span: Span,
    },
    /// The length of an array. It never changes.
    Length(Value),
    /// Loads a word of an array. The word has the kind of the value being defined.
    LoadElement(Element),
    Slot(Slot),
    Global(Global),
}

/// The size of an array's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stride {
    /// One `Int` from 0 to 255.
    Byte,
    Words(u32),
}

/// A word of the element at `index`, which is known to be in range.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub array: Value,
    pub index: Value,
    pub stride: Stride,
    pub word: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    FloatNegate,
    SquareRoot,
    /// Rounds a float down, to a float.
    FloatFloor,
    IntToFloat,
    /// Converts a whole float that is within the range of an `Int`.
    FloatToInt,
    /// The number of characters in a string.
    StringLength,
    ByteLength,
}

/// Arithmetic that cannot fail. Integers wrap, and a division is only reached with operands for
/// which it is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// The least integer modulo −1 is 0.
    Remainder,
    UnsignedDivide,
    UnsignedRemainder,
    And,
    Or,
    Xor,
    /// The count of a shift is from 0 to 63.
    ShiftLeft,
    /// It keeps the sign.
    ShiftRight,
    Minimum,
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    FloatDivide,
    /// The code of the character of a string at a position that is in range.
    CharCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checked {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Less than, with both integers taken as unsigned.
    Below,
}

/// A function of the runtime. None raises a failure that `try` could catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Service {
    /// `(string)`
    Print,
    /// `(string, string) -> string`
    Concatenate,
    /// `(string, string) -> int`: 1 if they are equal, else 0.
    StringEqual,
    /// `(string, string) -> int`: negative, zero or positive.
    StringCompare,
    /// `(int) -> string`
    IntToString,
    /// `(float) -> string`, as Rust's `{}`.
    FloatToString,
    /// `(float) -> string`, as Rust's `{:?}`.
    ShowFloat,
    /// `(string) -> string`, in quotes and with escapes.
    ShowString,
    /// `(string, int, int) -> string`, between two positions of characters that are in order and
    /// in range.
    Slice,
    /// `(int) -> string`, of the code of a character.
    FromCharCode,
    /// `(string) -> int`: 1 if [`Service::ParseInt`] takes it, else 0.
    IsInt,
    /// `(string) -> int`
    ParseInt,
    /// `(string) -> int`: 1 if [`Service::ParseFloat`] takes it, else 0.
    IsFloat,
    /// `(string) -> float`
    ParseFloat,
    /// `(int, pointer)`: queues a thread that calls an [`Operation::ThreadEntry`] with the pointer.
    Spawn,
    /// `() -> int`: a ticket with which to wake the running thread.
    CurrentThread,
    /// `()`: runs other threads until one of them wakes this one, so any mutable field or global
    /// may change. If none is ready, the program ends with [`Failure::Deadlock`].
    Suspend,
    /// `(int) -> int`: makes a suspended thread ready. It gives 0 if a failure has ended that
    /// thread.
    Wake,
    /// `()`: after an [`Instruction::Unwind`], counts a step, and ends the program past a limit.
    SpendStep,
    /// `()`: after an [`Instruction::Unwind`], ends the program at once.
    AbandonText,
    /// `() -> int`: 1 if the last [`Service::ReadFile`] or [`Service::WriteFile`] succeeded, else 0.
    FileSucceeded,
    // The rest are the primitives of the same names.
    /// `(float) -> float`, or `(float, float) -> float`
    Math(lsubc_base::MathFunction),
    /// `(int, float) -> string`
    FloatToFixed,
    /// `(string)`
    PrintError,
    /// `(string) -> string`
    ReadFile,
    /// `(string, string)`
    WriteFile,
    /// `() -> float`
    Clock,
    /// `(int)`
    Exit,
    /// `(string)`
    Gather,
    /// `() -> string`
    Gathered,
    /// `() -> string`
    ReadAll,
    /// `() -> int`
    AtEnd,
    /// `() -> string`
    NextLine,
    /// `() -> int`
    ArgumentCount,
    /// `(int) -> string`
    Argument,
    /// `(string, int, int) -> string`
    ByteSlice,
    /// `(string, string, int) -> int`
    PieceEnd,
    /// `(string) -> string`
    Abridge,
}

#[derive(Debug)]
pub enum Terminator {
    Jump(Block, Vec<Value>),
    /// Neither block has parameters.
    Branch {
        condition: Value,
        then: Block,
        otherwise: Block,
    },
    /// No block has parameters. The cases are distinct, and need not be dense.
    Switch {
        value: Value,
        cases: Vec<(u32, Block)>,
        default: Block,
    },
    Return(Vec<Value>),
    /// Calls a function that has the same results as this one.
    TailCall {
        function: FunctionId,
        arguments: Vec<Value>,
    },
    Fail(FailureSite),
    /// The string completes the failure's message.
    FailWith(FailureSite, Value),
    Unreachable,
}
