//! Jump forwarding: removes each join that is followed only by another jump, by sending its jumps
//! straight to that target.
//!
//! Inlining a tail call leaves `join L(x) after: …; return x`. Forwarding turns each `jump L(v)`
//! into `return v`, so the callee's tail calls are tail calls again.

use lsubc_base::HashMap;

use crate::ir::{Atom, Atoms, Block, Function, Label, Statement, Tail, Variable};

/// The jump that followed a removed join. Its arguments may mention the join's parameters.
struct Forward {
    parameters: Vec<Variable>,
    target: Label,
    arguments: Atoms,
}

pub fn forward(function: &mut Function) {
    let mut forwards = HashMap::default();
    function.body.visit_mut(&mut |block| {
        redirect(&mut block.tail, &forwards);
        while let Some((label, forward)) = dissolve_last_join(block) {
            forwards.insert(label, forward);
            redirect(&mut block.tail, &forwards);
        }
    });
}

fn dissolve_last_join(block: &mut Block) -> Option<(Label, Forward)> {
    let Tail::Jump(target, ref arguments) = block.tail else { return None };
    let last = block.statements.pop_if(|last| matches!(last, Statement::Join(_)));
    let Some(Statement::Join(join)) = last else { return None };
    let forward = Forward { parameters: join.parameters, target, arguments: arguments.clone() };
    block.continue_with(join.body);
    Some((join.label, forward))
}

fn redirect(tail: &mut Tail, forwards: &HashMap<Label, Forward>) {
    if let Tail::Jump(label, given) = tail
        && let Some(Forward { parameters, target, arguments }) = forwards.get(label)
    {
        let substitute = |&atom: &Atom| {
            parameters.iter().position(|&each| atom == each.into()).map_or(atom, |at| given[at])
        };
        *tail = Tail::Jump(*target, arguments.iter().map(substitute).collect());
    }
}
