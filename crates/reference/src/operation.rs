//! What the operations on lists, arrays and input compute. Those that involve other threads are
//! steps of the machine.

use std::cell::RefCell;

use lsubc_base::{Failure, Symbol};
use lsubc_typing::{Operation, TypeId};

use crate::primitive::Fault;
use crate::value::{Contents, Value};
use crate::{Host, text};

/// Whether the operation looks into this operand, which then has a base type. An element is only
/// passed on, so it stays as it was built.
pub(crate) fn inspects(operation: Operation, operand: usize) -> bool {
    match operation {
        Operation::NewArray => operand == 0,
        Operation::Index | Operation::Update => operand == 1,
        Operation::Arguments
        | Operation::ReadLine
        | Operation::Split
        | Operation::NewChannel
        | Operation::EmptyArray => true,
        Operation::Cons
        | Operation::Concat
        | Operation::Head
        | Operation::Tail
        | Operation::IsNil
        | Operation::Length
        | Operation::Send
        | Operation::Receive
        | Operation::Spawn => false,
    }
}

/// `ty` is the type of the result.
pub(crate) fn apply(
    operation: Operation,
    operands: &[Value],
    ty: TypeId,
    host: &mut dyn Host,
) -> Result<Value, Fault> {
    let empty = Fault::Failure(Failure::EmptyList);
    Ok(match (operation, operands) {
        (Operation::Cons, [head, tail]) => {
            Value::object(ty, Contents::Cons(head.clone(), tail.clone()))
        }
        (Operation::Head, [list]) => list.uncons().ok_or(empty)?.0.clone(),
        (Operation::Tail, [list]) => list.uncons().ok_or(empty)?.1.clone(),
        (Operation::IsNil, [list]) => Value::Bool(list.uncons().is_none()),
        (Operation::NewArray, [size, element]) => {
            Value::object(ty, Contents::Array(RefCell::new(filled(size.integer(), element)?)))
        }
        (Operation::EmptyArray, _) => Value::object(ty, Contents::Array(RefCell::default())),
        (Operation::Length, [array]) => Value::Nat(array.array().borrow().len() as i64),
        (Operation::Index, [array, index]) => array.array().borrow()[place(array, index)?].clone(),
        (Operation::Update, [array, index, element]) => {
            let place = place(array, index)?;
            array.array().borrow_mut()[place] = element.clone();
            Value::Unit
        }
        (Operation::NewChannel, _) => Value::object(ty, Contents::Channel(Box::default())),
        (Operation::Arguments, _) => {
            Value::list(ty, host.arguments().iter().map(|argument| text::decode(argument)))
        }
        (Operation::ReadLine, _) => {
            Value::object(ty, line(&host.read_line().map_err(Fault::Input)?))
        }
        (Operation::Split, [Value::String(separator), Value::String(text)]) => {
            let pieces = text.split(separator).into_iter();
            Value::list(ty, pieces.map(|piece| Value::string(piece.to_owned())))
        }
        _ => unreachable!("the operands of {operation:?} do not have its signature"),
    })
}

fn filled(size: i64, element: &Value) -> Result<Vec<Value>, Fault> {
    let size = usize::try_from(size).map_err(|_| Fault::Failure(Failure::NegativeSize))?;
    let mut elements = Vec::new();
    elements.try_reserve_exact(size).map_err(|_| Fault::OutOfMemory)?;
    elements.resize(size, element.clone());
    Ok(elements)
}

fn place(array: &Value, index: &Value) -> Result<usize, Fault> {
    let (index, length) = (index.integer(), array.array().borrow().len());
    usize::try_from(index)
        .ok()
        .filter(|&place| place < length)
        .ok_or(Fault::Index { index, length })
}

fn line(bytes: &[u8]) -> Contents {
    if bytes.is_empty() {
        return Contents::Variant(Symbol::new("none"), Value::Unit);
    }
    let line = bytes.strip_suffix(b"\r\n").or(bytes.strip_suffix(b"\n")).unwrap_or(bytes);
    Contents::Variant(Symbol::new("some"), text::decode(line))
}
