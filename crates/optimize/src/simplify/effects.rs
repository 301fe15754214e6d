//! What an operation may do besides giving its result.

use lsubc_base::{Ground, Primitive, SecondaryMap, descend};

use crate::ir::{Block, FunctionId, Let, Operator, Statement, Tail};

/// Whether it must run even if its result is not used.
pub fn has_effect(operator: &Operator) -> bool {
    match *operator {
        Operator::Write | Operator::SetElement | Operator::SetTail | Operator::Define(_) => true,
        Operator::Spawn(_) | Operator::Wake => true,
        Operator::Primitive(primitive) if primitive.does_io() => true,
        _ => operator_fails(operator),
    }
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
        Apply | Call(_) | NewArray | CheckIndex => true,
        // No `try` catches a deadlock, but an `uncatchable` around it keeps its caller's place.
        Suspend => true,
        Spawn(_) | Current | Wake => false,
        Primitive(primitive) => primitive_fails(primitive),
        Record(_) | Project(_) | Inject(_) | Payload(..) | Closure(_) | Define(_) => false,
        NewCell | Read | Write | Length | Element | SetElement => false,
        Unchecked(_) | OpenCons | SetTail | Copy | LocalCell => false,
    }
}

fn primitive_fails(primitive: Primitive) -> bool {
    use Primitive::*;
    match primitive {
        Add(number) | Multiply(number) | Divide(number) | Remainder(number) => {
            number != Ground::Float
        }
        Subtract(number) | Negate(number) => number == Ground::Int,
        Successor | Floor => true,
        Slice(_) | CharCode(_) | FromCharCode(_) | ParseInt | ParseFloat => true,
        Compare(..) | Predecessor | IsZero | Not | SquareRoot => false,
        NatToInt | IntToNat | IntToFloat => false,
        Concatenate | IntToString | FloatToString | ShowFloat | ShowString | Abridge => false,
        StringLength | ByteLength | ByteSlice | PieceEnd => false,
        Print | PrintLine | ReadAll | AtEnd | NextLine | ArgumentCount | Argument => false,
    }
}
