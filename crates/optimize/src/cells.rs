//! Takes off the heap each cell that is only read and written: a local one goes in registers, and
//! one of the top level in its global.

use lsubc_base::{HashMap, HashSet};

use crate::ir::{
    Atom, Atoms, Block, Function, Global, Let, Operator, Program, Statement, Variable,
};

/// The most cells of one function that are considered. Each becomes a variable of Cranelift's, and
/// its time grows with their number times that of the blocks.
const MOST_CELLS: usize = 256;

pub fn unbox_cells(program: &mut Program) {
    let mut escaped = HashSet::default();
    for function in program.functions.values() {
        function.body.visit(&mut |block| escaped.extend(escaping(block).filter_map(Atom::global)));
    }
    let homes: Vec<_> = program.functions.values().map(|each| homes(each, &escaped)).collect();
    let globals: HashSet<_> =
        homes.iter().flat_map(HashMap::values).filter_map(|home| home.global()).collect();
    for (function, homes) in program.functions.values_mut().zip(&homes) {
        let home = |cell: Atom| match cell {
            Atom::Variable(variable) => homes.get(&variable).copied(),
            Atom::Global(global) => globals.contains(&global).then_some(Home::Global(global)),
            Atom::Literal(_) => None,
        };
        function.body.visit_mut(&mut |block| {
            block.statements.retain_mut(|statement| match statement {
                Statement::Let(binding) => relocate(binding, home),
                Statement::Join(_) => true,
            });
        });
    }
}

#[derive(Clone, Copy)]
enum Home {
    Local,
    Global(Global),
}

impl Home {
    fn global(self) -> Option<Global> {
        if let Home::Global(global) = self { Some(global) } else { None }
    }
}

/// The operands of a block, but for the cells that it reads or writes and the variables that it
/// gives to globals.
fn escaping(block: &Block) -> impl Iterator<Item = Atom> {
    let operands =
        block.lets().flat_map(|binding| match (&binding.operator, &binding.operands[..]) {
            (Operator::Read | Operator::Write, [_, rest @ ..])
            | (Operator::Define(_), [Atom::Variable(_), rest @ ..]) => rest,
            (_, all) => all,
        });
    operands.chain(block.tail.operands()).copied()
}

/// Where the function's cells can go.
fn homes(function: &Function, escaped: &HashSet<Global>) -> HashMap<Variable, Home> {
    let mut homes = HashMap::default();
    function.body.visit(&mut |block| {
        let cells = block.lets().filter(|binding| matches!(binding.operator, Operator::NewCell));
        let room = MOST_CELLS - homes.len();
        homes.extend(cells.take(room).map(|binding| (binding.variable, Home::Local)));
    });
    if homes.is_empty() {
        return homes;
    }
    function.body.visit(&mut |block| {
        for variable in escaping(block).filter_map(Atom::variable) {
            homes.remove(&variable);
        }
        for binding in block.lets() {
            if let Operator::Define(global) = binding.operator
                && let Some(cell) = binding.operands[0].variable()
                && let Some(Home::Local) = homes.remove(&cell)
                && !escaped.contains(&global)
            {
                homes.insert(cell, Home::Global(global));
            }
        }
    });
    homes
}

/// Returns whether to keep the statement.
fn relocate(binding: &mut Let, home: impl Fn(Atom) -> Option<Home>) -> bool {
    let cell = match binding.operator {
        Operator::NewCell => binding.variable.into(),
        Operator::Read | Operator::Write | Operator::Define(_) => binding.operands[0],
        _ => return true,
    };
    let (operator, operand) = match (&binding.operator, home(cell)) {
        (Operator::NewCell, Some(Home::Local)) => (Operator::LocalCell, binding.operands[0]),
        (Operator::NewCell | Operator::Write, Some(Home::Global(global))) => {
            (Operator::Define(global), binding.operands[binding.operands.len() - 1])
        }
        (Operator::Read, Some(Home::Global(global))) => (Operator::Copy, Atom::Global(global)),
        // The global got its first value where the cell was made.
        (Operator::Define(_), Some(_)) => return false,
        _ => return true,
    };
    (binding.operator, binding.operands) = (operator, Atoms::from_slice(&[operand]));
    true
}
