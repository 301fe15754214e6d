//! Confines the code that computes the text of an `error`.
//!
//! In `error (describe x)` the argument is not evaluated, as far as the program can tell: `error`
//! fails first. The text is computed only for the report of an uncaught failure, and that must not
//! print, read, change a cell or run for ever.
//!
//! To test for that in every function would slow down the runs that succeed. So the text calls
//! *confined copies* of the functions that it reaches. A copy prints nothing, counts its calls and
//! the turns of its loops, and abandons the text before any other effect. The pass runs after
//! defunctionalisation, when it is known which functions a call can reach.

use std::mem;

use lsubc_base::{EntityRef, Failure, IndexSet, Literal, PrimaryMap, Primitive, Span, Symbol};

use crate::ir::{
    Atom, Atoms, Block, Function, FunctionId, Let, Operator, Program, Statement, Tail, Variable,
};
use crate::provenance::Provenance;

type Variables = PrimaryMap<Variable, Option<Symbol>>;

pub fn confine_error_texts(program: &mut Program) {
    let mut copies = Copies { first: program.functions.len(), originals: IndexSet::default() };
    for Function { variables, body, .. } in program.functions.values_mut() {
        body.visit_mut(&mut |block| {
            if let Some((index, Failure::Error, _)) = block.unwind() {
                let statements = block.statements.split_off(index + 1);
                let mut text = Block { statements, tail: mem::take(&mut block.tail) };
                copies.confine(&mut text, variables);
                block.continue_with(text);
            }
        });
    }
    while let Some(&next) = copies.originals.get_index(program.functions.len() - copies.first) {
        let mut copy = Function { never_inline: true, ..program.functions[next].clone() };
        copies.confine(&mut copy.body, &mut copy.variables);
        copy.body.statements.insert(0, statement(Operator::SpendStep, &mut copy.variables));
        program.functions.push(copy);
    }
}

/// The functions that need a confined copy. The copies are numbered in this order, from `first`.
struct Copies {
    first: usize,
    originals: IndexSet<FunctionId>,
}

impl Copies {
    fn confine(&mut self, code: &mut Block, variables: &mut Variables) {
        code.visit_mut(&mut |block| {
            // A failure within a text is either caught or abandons the text. Its own message is
            // never shown.
            if let Some((index, failure, span)) = block.unwind() {
                block.statements.truncate(index);
                block.tail = Tail::Fail(failure, None, span);
            }
            for mut each in mem::take(&mut block.statements) {
                if let Statement::Let(binding) = &mut each {
                    self.redirect(binding);
                    if is_observable(&binding.operator) {
                        block.statements.push(statement(Operator::AbandonText, variables));
                    }
                }
                block.statements.push(each);
            }
            if let Tail::Loop(repeated) = &mut block.tail {
                repeated.body.statements.insert(0, statement(Operator::SpendStep, variables));
            }
        });
    }

    /// Makes a call go to the confined copy, and makes a print write nothing.
    fn redirect(&mut self, binding: &mut Let) {
        match &mut binding.operator {
            Operator::Call(callee) => {
                *callee = FunctionId::new(self.first + self.originals.insert_full(*callee).0);
            }
            Operator::Primitive(print) if print.prints() => {
                *print = Primitive::Print;
                binding.operands[0] = Atom::Literal(Literal::String(Symbol::new("")));
            }
            _ => {}
        }
    }
}

/// Whether a later command, under `--keep-going`, could tell that the operation had run.
fn is_observable(operator: &Operator) -> bool {
    use Operator::{Primitive as Builtin, SetElement, Spawn, Suspend, Wake, Write};
    matches!(operator, Write | SetElement | Spawn(_) | Suspend | Wake)
        || matches!(operator, Builtin(primitive) if primitive.abandons_text())
}

fn statement(operator: Operator, variables: &mut Variables) -> Statement {
    let (operands, span, provenance) = (Atoms::new(), Span::default(), Provenance::default());
    Statement::Let(Let { variable: variables.push(None), operator, operands, span, provenance })
}
