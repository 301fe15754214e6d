//! Outlining: moves the code that computes a failure's message into a function of its own.
//!
//! In `if ok then … else error (name ++ intToString i)`, both `name` and `i` outlive a call, so the
//! register allocator would keep them on the stack even where nothing fails. As arguments of one
//! call that never returns, they outlive nothing.
//!
//! The pass runs last, so that mentioning a cell or a record in a message does not put it on the
//! heap.

use std::mem;

use lsubc_base::{EntityRef, HashMap, HashSet, IndexSet, Span, Symbol};

use crate::ir::{
    Atom, Atoms, Block, Function, FunctionId, Label, Let, Operator, Program, Statement, Tail,
    Variable,
};
use crate::provenance::Provenance;

/// A message that uses more variables stays where it is, since a call has only so much room.
const MOST_ARGUMENTS: usize = 64;

pub fn outline_messages(program: &mut Program) {
    let first = program.functions.len();
    let mut outlined = Vec::new();
    for function in program.functions.values_mut() {
        let mut body = mem::take(&mut function.body);
        let mut cells = HashSet::default();
        body.visit_mut(&mut |block| {
            let local = block.lets().filter(|each| matches!(each.operator, Operator::LocalCell));
            cells.extend(local.map(|binding| binding.variable));
            outlined.extend(outline(
                block,
                function,
                &cells,
                FunctionId::new(first + outlined.len()),
            ));
        });
        function.body = body;
    }
    program.functions.extend(outlined);
}

/// If the block ends by computing a message, replaces that code with a call of the function `id`,
/// and returns the new function. `cells` has the local cells that are in scope.
fn outline(
    block: &mut Block,
    owner: &mut Function,
    cells: &HashSet<Variable>,
    id: FunctionId,
) -> Option<Function> {
    let (index, _, span) = block.unwind()?;
    // A text that is ready, as in `error "empty"`, keeps no variable alive.
    if let (Tail::Fail(_, Some(Atom::Literal(_)), _), []) =
        (&block.tail, &block.statements[index + 1..])
    {
        return None;
    }
    let statements = block.statements.split_off(index);
    let mut message = Block { statements, tail: mem::take(&mut block.tail) };
    let free = free_variables(&message);
    if free.len() > MOST_ARGUMENTS {
        block.continue_with(message);
        return None;
    }
    // Without a span, the failure is reported at the new call. With one, the report would list that
    // call as a caller.
    message.lets_mut().take(1).for_each(|unwind| unwind.span = Span::default());

    let mut renamer = Renamer {
        output: Function::new(Symbol::new("message"), Span::default()),
        variables: HashMap::default(),
        labels: HashMap::default(),
    };
    let mut arguments = Atoms::new();
    for variable in free {
        let function = &mut renamer.output;
        let mut inside = function.variables.push(owner.variables[variable]);
        function.parameters.push(inside);
        let mut outside = variable;
        // A local cell has no address, so the message gets a cell of its own with the same value.
        if cells.contains(&variable) {
            outside = owner.variables.push(None);
            block.statements.push(binding(outside, Operator::Read, [variable.into()], span));
            let value = mem::replace(&mut inside, function.variables.push(None));
            let cell = binding(inside, Operator::LocalCell, [value.into()], Span::default());
            function.body.statements.push(cell);
        }
        renamer.variables.insert(variable, inside);
        arguments.push(outside.into());
    }
    block.statements.push(binding(owner.variables.push(None), Operator::Call(id), arguments, span));

    message.visit_mut(&mut |inner| renamer.block(inner));
    renamer.output.body.continue_with(message);
    Some(renamer.output)
}

fn binding(
    variable: Variable,
    operator: Operator,
    operands: impl IntoIterator<Item = Atom>,
    span: Span,
) -> Statement {
    let (operands, provenance) = (operands.into_iter().collect(), Provenance::default());
    Statement::Let(Let { variable, operator, operands, span, provenance })
}

fn free_variables(code: &Block) -> IndexSet<Variable> {
    let (mut used, mut bound) = (IndexSet::default(), HashSet::default());
    code.visit(&mut |block| {
        used.extend(block.atoms().filter_map(Atom::variable));
        for statement in &block.statements {
            match statement {
                Statement::Let(binding) => bound.extend([binding.variable]),
                Statement::Join(join) => bound.extend(&join.parameters),
            }
        }
        if let Tail::Loop(repeated) = &block.tail {
            bound.extend(&repeated.parameters);
        }
    });
    used.retain(|variable| !bound.contains(variable));
    used
}

/// Gives the variables and labels of moved code their numbers in the new function.
struct Renamer {
    output: Function,
    variables: HashMap<Variable, Variable>,
    labels: HashMap<Label, Label>,
}

impl Renamer {
    /// Renames in one block, but not in the blocks inside it.
    fn block(&mut self, block: &mut Block) {
        for statement in &mut block.statements {
            match statement {
                Statement::Let(binding) => {
                    self.atoms(&mut binding.operands);
                    self.variable(&mut binding.variable);
                }
                Statement::Join(join) => self.target(&mut join.label, &mut join.parameters),
            }
        }
        self.atoms(block.tail.operands_mut());
        match &mut block.tail {
            Tail::Jump(label, _) => self.target(label, &mut []),
            Tail::Loop(repeated) => self.target(&mut repeated.label, &mut repeated.parameters),
            Tail::Switch(..)
            | Tail::Try(_)
            | Tail::Uncatchable(_)
            | Tail::Fail(..)
            | Tail::Unreachable => {}
        }
    }

    fn target(&mut self, label: &mut Label, parameters: &mut [Variable]) {
        *label = *self.labels.entry(*label).or_insert_with(|| self.output.labels.push(()));
        parameters.iter_mut().for_each(|parameter| self.variable(parameter));
    }

    fn atoms(&mut self, atoms: &mut [Atom]) {
        for atom in atoms {
            if let Atom::Variable(variable) = atom {
                self.variable(variable);
            }
        }
    }

    fn variable(&mut self, variable: &mut Variable) {
        let fresh = || self.output.variables.push(None);
        *variable = *self.variables.entry(*variable).or_insert_with(fresh);
    }
}
