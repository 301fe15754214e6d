//! Turns a function's tail calls of itself into a loop. If the function has no other recursion, it
//! can then be inlined, so a local `letrec` becomes a loop in the function that defines it.

use std::mem;

use lsubc_base::descend;

use crate::ir::{Atoms, Block, Function, FunctionId, Loop, Statement, Tail};

/// Returns whether there were any such calls.
pub fn make_loop(id: FunctionId, function: &mut Function) -> bool {
    // A parameter that every call passes on unchanged stays outside the loop, where what the
    // caller knows of it still holds.
    let mut varies = None;
    each_self_call(id, &mut function.body, &mut |_, arguments| {
        let varies = varies.get_or_insert_with(|| vec![false; arguments.len()]);
        for (index, &parameter) in function.parameters.iter().enumerate() {
            varies[index] |= arguments[index] != parameter.into();
        }
    });
    let Some(varies) = varies else { return false };
    let varying: Vec<_> = (0..varies.len()).filter(|&index| varies[index]).collect();
    let label = function.labels.push(());
    each_self_call(id, &mut function.body, &mut |block, arguments| {
        block.statements.pop();
        block.tail = Tail::Jump(label, varying.iter().map(|&index| arguments[index]).collect());
    });
    let (mut parameters, mut initial) = (Vec::new(), Atoms::new());
    for index in varying {
        let first = function.variables.push(function.variables[function.parameters[index]]);
        parameters.push(mem::replace(&mut function.parameters[index], first));
        initial.push(first.into());
    }
    let body = mem::take(&mut function.body);
    function.body = Block::of(Tail::Loop(Box::new(Loop { label, parameters, initial, body })));
    true
}

/// Visits each block that ends with a tail call of `id`, and the arguments of that call.
fn each_self_call(id: FunctionId, block: &mut Block, visitor: &mut impl FnMut(&mut Block, Atoms)) {
    if let Some((callee, arguments)) = block.returned_call()
        && callee == id
    {
        let arguments = arguments.into();
        visitor(block, arguments);
    }
    let joins = block.statements.iter_mut().filter_map(|statement| match statement {
        Statement::Join(join) => Some(&mut join.body),
        Statement::Let(_) => None,
    });
    // No call in the body of a `try` or an `uncatchable` is a tail call.
    let unguarded = match &mut block.tail {
        Tail::Switch(_, arms) => arms.iter_mut().map(|arm| &mut arm.body).collect(),
        Tail::Loop(inner) => vec![&mut inner.body],
        Tail::Try(guarded) => vec![&mut guarded.handler],
        Tail::Uncatchable(_) | Tail::Jump(..) | Tail::Fail(..) | Tail::Unreachable => Vec::new(),
    };
    joins.chain(unguarded).for_each(|child| descend(|| each_self_call(id, child, visitor)));
}
