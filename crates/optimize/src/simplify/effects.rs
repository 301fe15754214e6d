//! What an operation may do besides giving its result.

use lsubc_base::{Ground, Primitive, SecondaryMap, descend};

use crate::ir::{Block, FunctionId, Let, Operator, Statement, Tail};

/// Whether the operation must run even if its result is not used.
pub fn has_effect(operator: &Operator) -> bool {
    match *operator {
        Operator::Write | Operator::SetElement | Operator::Fill(_) | Operator::Define(_) => true,
        Operator::Spawn(_) | Operator::Wake => true,
        Operator::BeginCommand | Operator::SpendStep | Operator::AbandonText => true,
        Operator::Primitive(Primitive::Gather | Primitive::Gathered) => true,
        Operator::Primitive(primitive) if primitive.does_io() => true,
        _ => operator_fails(operator),
    }
}

/// Whether the operation has no effect and reads nothing mutable, so that it may run earlier.
pub fn is_pure(operator: &Operator) -> bool {
    let only_computes =
        matches!(operator, Operator::Project(_) | Operator::Payload(..) | Operator::Primitive(_));
    operator.is_constructor() || only_computes && !has_effect(operator)
}

/// Whether a failure that a `try` would catch can escape from a block. A call can fail unless its
/// function is known to be `infallible`.
pub fn can_fail(block: &Block, infallible: &SecondaryMap<FunctionId, bool>) -> bool {
    let inner = |block: &Block| descend(|| can_fail(block, infallible));
    let statement_fails = |statement: &Statement| match statement {
        Statement::Let(Let { operator: Operator::Call(callee), .. }) => !infallible[*callee],
        Statement::Let(binding) => operator_fails(&binding.operator),
        Statement::Join(join) => inner(&join.body),
    };
    block.statements.iter().any(statement_fails)
        || match &block.tail {
            Tail::Fail(..) => true,
            Tail::Uncatchable(_) => false,
            Tail::Try(guarded) => inner(&guarded.handler),
            other => other.blocks().into_iter().any(inner),
        }
}

fn operator_fails(operator: &Operator) -> bool {
    use Operator::*;
    match *operator {
        Apply | Call(_) | NewArray | CheckIndex | Unwind(_) => true,
        // No `try` catches a deadlock. But counting it as a failure keeps the `uncatchable` around
        // it, and so keeps the caller's frame for the report.
        Suspend => true,
        Spawn(_) | CurrentThread | Wake | BeginCommand | SpendStep | AbandonText => false,
        Primitive(primitive) => primitive_fails(primitive),
        Record(_) | Project(_) | Inject(_) | Payload(..) | Closure(_) | Define(_) => false,
        NewCell | Read | Write | Length | Element | SetElement => false,
        Unchecked(_) | Hole | Open | Fill(_) | Copy | LocalCell => false,
    }
}

fn primitive_fails(primitive: Primitive) -> bool {
    use Primitive::*;
    match primitive {
        Add(number) | Multiply(number) | Divide(number) | Remainder(number) => {
            number != Ground::Float
        }
        Subtract(number) | Negate(number) => number == Ground::Int,
        Bits(operation, _) => operation.is_shift(),
        Successor | Floor | Round(_) | FloatToFixed(_) | ReadFile | WriteFile | Exit(_) => true,
        Math(_) | PrintError | PrintErrorLine | Clock | Gather | Gathered => false,
        Slice(_) | CharCode(_) | FromCharCode(_) | ParseInt | ParseFloat => true,
        Compare(..) | Predecessor | IsZero | Not | SquareRoot => false,
        NatToInt | IntToNat | IntToFloat => false,
        Concatenate | IntToString | FloatToString | ShowFloat | ShowString | Abridge => false,
        StringLength | ByteLength | ByteSlice | PieceEnd => false,
        Print | PrintLine | ReadAll | AtEnd | NextLine | ArgumentCount | Argument => false,
    }
}
