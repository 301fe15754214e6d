//! Tail recursion modulo cons.
//!
//! In `f list = … x :: f rest` the call is not a tail call, so a long list needs a deep stack. The
//! same goes for `<cons={x, f rest}>`, or any other constructors around the call. This pass builds
//! the *cell* first, with a hole for the result of the call, and passes it to a *looping copy* of
//! `f`. That copy is in destination-passing style: it stores its result in the hole. Its own
//! recursion is then a tail call, which the simplifier turns into a loop.
//!
//! The looping copy runs only in place of a call that was not a tail call, so the stack grows no
//! more than it did. An endless recursion must still overflow the stack. So the looping copy counts
//! the cells that it makes, and past a limit calls a *recursive copy*, which is `f` unchanged.

use lsubc_base::{EntityRef, IndexSet, Literal, PrimaryMap, Primitive, Span, Symbol};

use crate::ir::{
    Arm, Atom, Atoms, Block, Function, FunctionId, Join, Label, Let, Operator, Path, Pattern,
    Program, Statement, Step, Tail, Variable,
};
use crate::provenance::Provenance;
use crate::simplify::{Summary, is_pure};

/// The size of the largest function that is copied.
const LARGEST: usize = 300;

/// The most cells of one list that are made in a loop.
const MOST_CELLS: i64 = 1 << 24;

/// Returns whether it changed anything.
pub fn make_cons_loops(program: &mut Program) -> bool {
    let count = program.functions.len();
    for id in program.functions.keys() {
        let [looping, recursive] =
            [0, 1].map(|next| FunctionId::new(program.functions.len() + next));
        let function = &mut program.functions[id];
        let mut paths = IndexSet::default();
        function.body.visit(&mut |block| paths.extend(wrapped_call(block, id).map(|call| call.1)));
        if !paths.is_empty() && Summary::of(id, function).size <= LARGEST {
            let mut copies = [function.clone(), function.clone()];
            let rewriter = Rewriter { id, looping, recursive, paths };
            rewriter.call_looping_copy(function);
            rewriter.pass_destinations(&mut copies[0]);
            redirect(&mut copies[1], id, recursive);
            copies[1].never_inline = true;
            copies.into_iter().for_each(|copy| _ = program.functions.push(copy));
        }
    }
    program.functions.len() > count
}

/// Finds a call of `id` whose result the block only wraps in constructors and returns. Gives the
/// position of the call, and the path from the block's result to the call's.
///
/// A cell that holds the results of two such calls does not count. That is a tree, which needs the
/// stack anyway, and building it from the root would make the collector keep dead subtrees longer.
fn wrapped_call(block: &Block, id: FunctionId) -> Option<(usize, Path)> {
    let Tail::Jump(Label::RETURN, ref results) = block.tail else { return None };
    let position = block.statements.iter().rposition(
        |statement| !matches!(statement, Statement::Let(binding) if is_pure(&binding.operator)),
    )?;
    let result_of_call = |statement: &Statement| match *statement {
        Statement::Let(Let { operator: Operator::Call(callee), variable, .. }) if callee == id => {
            Some(Atom::from(variable))
        }
        Statement::Let(_) | Statement::Join(_) => None,
    };
    // The values that contain the result of the call, innermost first.
    let (mut holders, mut path) = (vec![result_of_call(&block.statements[position])?], Vec::new());
    let siblings: Vec<_> = block.statements[..position].iter().filter_map(result_of_call).collect();
    for statement in &block.statements[position + 1..] {
        let Statement::Let(Let { variable, operator, operands, .. }) = statement else {
            return None;
        };
        let mut uses = (0..operands.len()).filter(|&index| holders.contains(&operands[index]));
        let Some(index) = uses.next() else { continue };
        let is_fork = operands.iter().any(|operand| siblings.contains(operand));
        if is_fork || uses.next().is_some() || holders.last() != Some(&operands[index]) {
            return None;
        }
        path.push(match operator {
            Operator::Record(labels) => Step::Field(labels.labels().nth(index)?),
            &Operator::Inject(label) => Step::Payload(label, index),
            _ => return None,
        });
        holders.push((*variable).into());
    }
    path.reverse();
    (!path.is_empty() && holders.last() == results.first()).then(|| (position, path.into()))
}

/// Rewrites one function and its looping copy.
///
/// A *destination* is a cell together with the place of its hole. If the function's cells have
/// their holes in several places, it is a variant with a case for each. Otherwise it is the cell.
struct Rewriter {
    id: FunctionId,
    looping: FunctionId,
    recursive: FunctionId,
    paths: IndexSet<Path>,
}

type Variables = PrimaryMap<Variable, Option<Symbol>>;

impl Rewriter {
    fn call_looping_copy(&self, Function { variables, body, .. }: &mut Function) {
        body.visit_mut(&mut |block| {
            if let Some((mut call, cell)) = self.open(block, variables) {
                call.operands.push(Atom::Literal(Literal::Nat(MOST_CELLS)));
                block.statements.push(Statement::Let(call));
                block.tail = Tail::jump(Label::RETURN, cell);
            }
        });
    }

    /// Gives the function two more parameters: the destination of its result, and the number of
    /// cells that it may still make.
    fn pass_destinations(&self, function: &mut Function) {
        let Function { variables, labels, parameters, body, .. } = function;
        let [last, room] = ["last", "room"].map(|name| variables.push(Some(Symbol::new(name))));
        let arguments: Atoms = parameters.iter().map(|&parameter| parameter.into()).collect();
        parameters.extend([last, room]);

        let mut fallback = Block::default();
        let rest = bind(&mut fallback, variables, Operator::Call(self.recursive), &arguments);
        fallback.tail = Tail::jump(Label::RETURN, rest);
        let arms = [(true, fallback), (false, std::mem::take(body))]
            .map(|(truth, body)| Arm { pattern: Pattern::Truth(truth), body });
        let is_full = bind(body, variables, Operator::Primitive(Primitive::IsZero), &[room.into()]);
        body.tail = Tail::Switch(is_full, arms.into());

        body.visit_mut(&mut |block| {
            let Tail::Jump(Label::RETURN, ref results) = block.tail else { return };
            let result = results[0];
            let opened = self.open(block, variables);
            let value = opened.as_ref().map_or(result, |&(_, cell)| cell);
            self.fill(block, variables, labels, [last.into(), value]);
            block.tail = Tail::jump(Label::RETURN, Atom::UNIT);
            if let Some((mut call, _)) = opened {
                let count_down = Operator::Primitive(Primitive::Predecessor);
                call.operands.push(bind(block, variables, count_down, &[room.into()]));
                block.tail = Tail::jump(Label::RETURN, call.variable);
                block.statements.push(Statement::Let(call));
            }
        });
    }

    /// Puts a hole in place of the block's wrapped call, if it has one. Returns a call of the
    /// looping copy, which lacks its last argument, and the cell that this call completes.
    fn open(&self, block: &mut Block, variables: &mut Variables) -> Option<(Let, Atom)> {
        let (position, path) = wrapped_call(block, self.id)?;
        let (Statement::Let(hole), Tail::Jump(_, results)) =
            (&mut block.statements[position], &block.tail)
        else {
            unreachable!("the block has a call, and returns")
        };
        let operands = std::mem::take(&mut hole.operands);
        let operator = Operator::Call(self.looping);
        let mut call = Let { variable: variables.push(None), operator, operands, ..*hole };
        hole.operator = Operator::Hole;
        let result = results[0];
        let cell = bind(block, variables, Operator::Open, &[result]);
        call.operands.push(match self.paths.get_index_of(&path) {
            Some(index) if self.paths.len() > 1 => {
                bind(block, variables, Operator::Inject(Symbol::position(index)), &[cell])
            }
            _ => cell,
        });
        Some((call, cell))
    }

    fn fill(
        &self,
        block: &mut Block,
        variables: &mut Variables,
        labels: &mut PrimaryMap<Label, ()>,
        [destination, value]: [Atom; 2],
    ) {
        if self.paths.len() == 1 {
            bind(block, variables, Operator::Fill(self.paths[0].clone()), &[destination, value]);
            return;
        }
        let label = labels.push(());
        let arms = self.paths.iter().enumerate().map(|(index, path)| {
            let (case, mut body) =
                (Symbol::position(index), Block::of(Tail::Jump(label, Atoms::new())));
            let cell = bind(&mut body, variables, Operator::Payload(case, 0), &[destination]);
            bind(&mut body, variables, Operator::Fill(path.clone()), &[cell, value]);
            Arm { pattern: Pattern::Case(case), body }
        });
        let body = Block::of(Tail::Switch(destination, arms.collect()));
        block.statements.push(Statement::Join(Join { label, parameters: Vec::new(), body }));
    }
}

/// Appends an operation that cannot fail, or fails only in the function that it calls.
fn bind(
    block: &mut Block,
    variables: &mut Variables,
    operator: Operator,
    operands: &[Atom],
) -> Atom {
    let (variable, operands) = (variables.push(None), operands.into());
    let (span, provenance) = (Span::default(), Provenance::default());
    block.statements.push(Statement::Let(Let { variable, operator, operands, span, provenance }));
    variable.into()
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
