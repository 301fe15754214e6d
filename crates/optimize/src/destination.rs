//! Tail recursion modulo cons. In `x :: f rest` the cell is made before the call, and a copy of `f`
//! that takes the cell stores its result there. That copy's recursion is then a loop.
//!
//! The copy runs only under a call that was not a tail call, so the stack grows no more than it did.
//! A recursion with no end must still overflow the stack, and not loop unseen. So the copy counts
//! its cells, and past a limit leaves the rest to a second copy, which is `f` as it was.

use lsubc_base::{EntityRef, Literal, Primitive, Span, Symbol};

use crate::ir::{
    Arm, Atom, Atoms, Block, CONS, Function, FunctionId, Label, Let, Operator, Pattern, Program,
    Statement, Tail,
};
use crate::origin::Origin;
use crate::simplify::Summary;

/// The size of the largest function that is copied.
const LARGEST: usize = 300;

/// The most cells of one list that are made in a loop.
const MOST_CELLS: i64 = 1 << 24;

/// Returns whether it changed anything.
pub fn pass_destinations(program: &mut Program) -> bool {
    let count = program.functions.len();
    for id in program.functions.keys() {
        let [filler, plain] = [0, 1].map(|next| FunctionId::new(program.functions.len() + next));
        let function = &mut program.functions[id];
        let mut found = false;
        function.body.visit(&mut |block| found |= ends_with_cons(block, id));
        if found && Summary::of(id, function).size <= LARGEST {
            let mut copies = [function.clone(), function.clone()];
            start_lists(function, id, filler);
            fill_lists(&mut copies[0], id, filler, plain);
            redirect(&mut copies[1], id, plain);
            copies[1].stays_apart = true;
            copies.into_iter().for_each(|copy| _ = program.functions.push(copy));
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
fn take_reversed(block: &mut Block, filler: FunctionId, room: Atom) -> [Let; 2] {
    let [mut cell, mut call] = [(); 2].map(|()| match block.statements.pop() {
        Some(Statement::Let(binding)) => binding,
        _ => unreachable!("the block ends with a call and a cons"),
    });
    cell.operator = Operator::OpenCons;
    cell.operands.pop();
    call.operator = Operator::Call(filler);
    call.operands.extend([cell.variable.into(), room]);
    [cell, call]
}

fn start_lists(function: &mut Function, id: FunctionId, filler: FunctionId) {
    function.body.visit_mut(&mut |block| {
        if ends_with_cons(block, id) {
            let reversed = take_reversed(block, filler, Atom::Literal(Literal::Nat(MOST_CELLS)));
            block.statements.extend(reversed.map(Statement::Let));
        }
    });
}

/// Makes a function store its result in a cell, which it is given with the number of cells that it
/// may still make.
fn fill_lists(function: &mut Function, id: FunctionId, filler: FunctionId, plain: FunctionId) {
    let Function { variables, parameters, body, .. } = function;
    let [last, room] = ["last", "room"].map(|name| variables.push(Some(Symbol::new(name))));
    let mut bind = |operator, operands: &[Atom]| Let {
        variable: variables.push(None),
        operator,
        operands: operands.into(),
        span: Span::default(),
        origin: Origin::default(),
    };
    let arguments: Atoms = parameters.iter().map(|&parameter| parameter.into()).collect();
    let rest = bind(Operator::Call(plain), &arguments);
    let is_full = bind(Operator::Primitive(Primitive::IsZero), &[room.into()]);
    let fallback = Block {
        tail: Tail::jump(Label::RETURN, rest.variable),
        statements: vec![Statement::Let(rest)],
    };
    let arms = [(true, fallback), (false, std::mem::take(body))]
        .map(|(truth, body)| Arm { pattern: Pattern::Truth(truth), body });
    body.tail = Tail::Switch(is_full.variable.into(), arms.into());
    body.statements.push(Statement::Let(is_full));
    parameters.extend([last, room]);

    body.visit_mut(&mut |block| {
        let Tail::Jump(Label::RETURN, ref results) = block.tail else { return };
        let link = bind(Operator::SetTail, &[last.into(), results[0]]);
        if ends_with_cons(block, id) {
            let left = bind(Operator::Primitive(Primitive::Predecessor), &[room.into()]);
            let [cell, call] = take_reversed(block, filler, left.variable.into());
            block.tail = Tail::jump(Label::RETURN, call.variable);
            block.statements.extend([cell, link, left, call].map(Statement::Let));
        } else {
            block.statements.push(Statement::Let(link));
            block.tail = Tail::jump(Label::RETURN, Atom::UNIT);
        }
    });
}

fn redirect(function: &mut Function, from: FunctionId, to: FunctionId) {
    function.body.visit_mut(&mut |block| {
        for statement in &mut block.statements {
            if let Statement::Let(Let { operator: Operator::Call(callee), .. }) = statement
                && *callee == from
            {
                *callee = to;
            }
        }
    });
}
