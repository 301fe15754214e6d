//! Removes the functions that no entry reaches, and numbers the rest in the order reached.

use lsubc_base::{EntityRef, IndexSet};

use crate::ir::{FunctionId, Operator, Program};

pub fn prune(program: &mut Program) {
    let mut candidates: Vec<_> =
        std::mem::take(&mut program.functions).into_iter().map(|(_, each)| Some(each)).collect();
    let mut reached = IndexSet::default();
    program.entries.iter_mut().for_each(|entry| renumber(entry, &mut reached));
    while let Some(&next) = reached.get_index(program.functions.len()) {
        let mut function = candidates[next.index()].take().expect("each is reached once");
        function.body.visit_mut(&mut |block| {
            for binding in block.lets_mut() {
                if let Operator::Call(id) | Operator::Closure(id) | Operator::Spawn(id) =
                    &mut binding.operator
                {
                    renumber(id, &mut reached);
                }
            }
        });
        program.functions.push(function);
    }
}

fn renumber(id: &mut FunctionId, reached: &mut IndexSet<FunctionId>) {
    *id = FunctionId::new(reached.insert_full(*id).0);
}
