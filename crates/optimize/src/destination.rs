//! Tail recursion modulo cons. In `x :: f rest` the cell is made before the call, and a copy of `f`
//! that takes the cell stores its result there. That copy's recursion is then a loop.
//!
//! The copy runs only under a call that was not a tail call, so the stack grows no more than it did.

use lsubc_base::{Span, Symbol};

use crate::ir::{
    Atom, Atoms, Block, CONS, Function, FunctionId, Label, Let, Operator, Program, Statement, Tail,
    Variable,
};
use crate::origin::Origin;
use crate::simplify::Summary;

/// The size of the largest function that is copied.
const LARGEST: usize = 300;

/// Returns whether it changed anything.
pub fn pass_destinations(program: &mut Program) -> bool {
    let count = program.functions.len();
    for id in program.functions.keys() {
        let filler = program.functions.next_key();
        let function = &mut program.functions[id];
        let mut found = false;
        function.body.visit(&mut |block| found |= ends_with_cons(block, id));
        if found && Summary::of(id, function).size <= LARGEST {
            let mut copy = function.clone();
            start_lists(function, id, filler);
            fill_lists(&mut copy, id, filler);
            program.functions.push(copy);
        }
    }
    program.functions.len() > count
}

/// Whether a block returns a cons whose tail is the result of a call of `id` just before.
fn ends_with_cons(block: &Block, id: FunctionId) -> bool {
    let [.., Statement::Let(call), Statement::Let(cons)] = &block.statements[..] else {
        return false;
    };
    matches!(call.operator, Operator::Call(callee) if callee == id)
        && matches!(cons.operator, Operator::Inject(label) if label.as_str() == CONS)
        && cons.operands[0] != call.variable.into()
        && cons.operands[1] == call.variable.into()
        && matches!(&block.tail, Tail::Jump(Label::RETURN, all) if all[0] == cons.variable.into())
}

/// Takes the call and the cons from such a block, as a cell and then a call that fills it.
fn take_reversed(block: &mut Block, filler: FunctionId) -> [Let; 2] {
    let [mut cell, mut call] = [(); 2].map(|()| match block.statements.pop() {
        Some(Statement::Let(binding)) => binding,
        _ => unreachable!("the block ends with a call and a cons"),
    });
    cell.operator = Operator::OpenCons;
    cell.operands.pop();
    call.operator = Operator::Call(filler);
    call.operands.push(cell.variable.into());
    [cell, call]
}

fn start_lists(function: &mut Function, id: FunctionId, filler: FunctionId) {
    function.body.visit_mut(&mut |block| {
        if ends_with_cons(block, id) {
            let reversed = take_reversed(block, filler);
            block.statements.extend(reversed.map(Statement::Let));
        }
    });
}

/// Makes a function store its result in a cell that it is given last.
fn fill_lists(function: &mut Function, id: FunctionId, filler: FunctionId) {
    let last = function.variables.push(Some(Symbol::new("last")));
    function.parameters.push(last);
    function.body.visit_mut(&mut |block| {
        let Tail::Jump(Label::RETURN, ref results) = block.tail else { return };
        let link = set_tail(function.variables.push(None), last, results[0]);
        if ends_with_cons(block, id) {
            let [cell, call] = take_reversed(block, filler);
            block.tail = Tail::jump(Label::RETURN, call.variable);
            block.statements.extend([cell, link, call].map(Statement::Let));
        } else {
            block.statements.push(Statement::Let(link));
            block.tail = Tail::jump(Label::RETURN, Atom::UNIT);
        }
    });
}

fn set_tail(variable: Variable, cell: Variable, tail: Atom) -> Let {
    let (operands, origin) = (Atoms::from([cell.into(), tail]), Origin::default());
    Let { variable, operator: Operator::SetTail, operands, span: Span::default(), origin }
}
