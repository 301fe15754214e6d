//! Escape analysis for reference cells.
//!
//! In `let total = ref 0 in (total := !total + n; !total)` the cell is only read and written, so it
//! needs no heap object. Such a cell is kept in registers if it is local, and in its global if it
//! is defined at the top level.

use lsubc_base::{HashMap, HashSet};

use crate::ir::{
    Atom, Atoms, Block, Function, Global, Let, Operator, Program, Statement, Variable,
};

/// The most cells that are considered in one function. Each becomes a Cranelift variable, and
/// Cranelift's time grows with the number of variables times the number of blocks.
const MOST_CELLS: usize = 256;

pub fn unbox_cells(program: &mut Program) {
    let mut escaped = HashSet::default();
    for function in program.functions.values() {
        function.body.visit(&mut |block| escaped.extend(escaping(block).filter_map(Atom::global)));
    }
    let promoted: Vec<_> =
        program.functions.values().map(|each| promotable_cells(each, &escaped)).collect();
    let globals: HashSet<_> =
        promoted.iter().flat_map(HashMap::values).filter_map(|storage| storage.global()).collect();
    for (function, promoted) in program.functions.values_mut().zip(&promoted) {
        let storage = |cell: Atom| match cell {
            Atom::Variable(variable) => promoted.get(&variable).copied(),
            Atom::Global(global) => globals.contains(&global).then_some(Storage::Global(global)),
            Atom::Literal(_) => None,
        };
        function.body.visit_mut(&mut |block| {
            block.statements.retain_mut(|statement| match statement {
                Statement::Let(binding) => relocate(binding, storage),
                Statement::Join(_) => true,
            });
        });
    }
}

/// Where the contents of a cell are kept instead of on the heap.
#[derive(Clone, Copy)]
enum Storage {
    Local,
    Global(Global),
}

impl Storage {
    fn global(self) -> Option<Global> {
        if let Storage::Global(global) = self { Some(global) } else { None }
    }
}

/// The operands that escape from a block. Reading or writing a cell does not make it escape, and
/// neither does defining a global as that cell.
fn escaping(block: &Block) -> impl Iterator<Item = Atom> {
    let operands =
        block.lets().flat_map(|binding| match (&binding.operator, &binding.operands[..]) {
            (Operator::Read | Operator::Write, [_, rest @ ..])
            | (Operator::Define(_), [Atom::Variable(_), rest @ ..]) => rest,
            (_, all) => all,
        });
    operands.chain(block.tail.operands()).copied()
}

/// The cells that the function makes and that do not escape, each with its new storage.
fn promotable_cells(function: &Function, escaped: &HashSet<Global>) -> HashMap<Variable, Storage> {
    let mut promoted = HashMap::default();
    function.body.visit(&mut |block| {
        let cells = block.lets().filter(|binding| matches!(binding.operator, Operator::NewCell));
        let room = MOST_CELLS - promoted.len();
        promoted.extend(cells.take(room).map(|binding| (binding.variable, Storage::Local)));
    });
    if promoted.is_empty() {
        return promoted;
    }
    function.body.visit(&mut |block| {
        for variable in escaping(block).filter_map(Atom::variable) {
            promoted.remove(&variable);
        }
        for binding in block.lets() {
            if let Operator::Define(global) = binding.operator
                && let Some(cell) = binding.operands[0].variable()
                && let Some(Storage::Local) = promoted.remove(&cell)
                && !escaped.contains(&global)
            {
                promoted.insert(cell, Storage::Global(global));
            }
        }
    });
    promoted
}

/// Rewrites an operation on a cell to use the cell's new storage. Returns whether to keep the
/// statement.
fn relocate(binding: &mut Let, storage: impl Fn(Atom) -> Option<Storage>) -> bool {
    let cell = match binding.operator {
        Operator::NewCell => binding.variable.into(),
        Operator::Read | Operator::Write | Operator::Define(_) => binding.operands[0],
        _ => return true,
    };
    let (operator, operand) = match (&binding.operator, storage(cell)) {
        (Operator::NewCell, Some(Storage::Local)) => (Operator::LocalCell, binding.operands[0]),
        (Operator::NewCell | Operator::Write, Some(Storage::Global(global))) => {
            (Operator::Define(global), binding.operands[binding.operands.len() - 1])
        }
        (Operator::Read, Some(Storage::Global(global))) => (Operator::Copy, Atom::Global(global)),
        // The global got its first value where the cell was made.
        (Operator::Define(_), Some(_)) => return false,
        _ => return true,
    };
    (binding.operator, binding.operands) = (operator, Atoms::from_slice(&[operand]));
    true
}
