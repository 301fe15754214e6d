//! Dead-code elimination, in one backward walk. An operation that can fail, loop or have an effect
//! is never dead.

use std::mem;

use lsubc_base::{HashSet, SecondaryMap, descend};

use super::effects::has_effect;
use crate::ir::{
    Arm, Atom, Atoms, Block, Function, Global, Join, Label, Let, Operator, Program, Statement,
    Tail, Variable,
};

pub fn remove_dead_code(function: &mut Function) {
    Eliminator::default().block(&mut function.body);
}

/// Removes the definitions of globals that nothing reads, and all that only they needed.
pub fn remove_dead_globals(program: &mut Program) {
    let entries: HashSet<_> = program.entries.iter().copied().collect();
    let mut read = HashSet::default();
    for (_, function) in program.functions.iter().filter(|(id, _)| !entries.contains(id)) {
        function.body.visit(&mut |block| read.extend(block.atoms().filter_map(Atom::global)));
    }
    let mut read = Some(read);
    for &entry in program.entries.iter().rev() {
        let mut eliminator = Eliminator { read, ..Eliminator::default() };
        eliminator.block(&mut program.functions[entry].body);
        read = eliminator.read;
    }
}

#[derive(Default)]
struct Eliminator {
    live: SecondaryMap<Variable, bool>,
    /// For each join that has a dead parameter, which of its parameters are live.
    kept: SecondaryMap<Label, Option<Vec<bool>>>,
    /// The globals that later code reads. It is `None` when only one function is being examined,
    /// and every global must count as read.
    read: Option<HashSet<Global>>,
}

impl Eliminator {
    fn block(&mut self, block: &mut Block) {
        descend(|| {
            self.tail(&mut block.tail);
            block.statements.reverse();
            block.statements.retain_mut(|statement| match statement {
                Statement::Let(binding) => self.binding(binding),
                Statement::Join(join) => self.join(join),
            });
            block.statements.reverse();
        });
    }

    fn tail(&mut self, tail: &mut Tail) {
        tail.blocks_mut().into_iter().for_each(|block| self.block(block));
        match tail {
            Tail::Jump(label, arguments) => {
                if let Some(kept) = &self.kept[*label] {
                    let pairs = mem::take(arguments).into_iter().zip(kept);
                    arguments.extend(pairs.filter_map(|(argument, kept)| kept.then_some(argument)));
                }
            }
            Tail::Switch(_, arms) => {
                if let Some(label) = common_target(arms) {
                    *tail = Tail::Jump(label, Atoms::new());
                }
            }
            _ => {}
        }
        self.mark(tail.operands());
    }

    /// Returns whether to keep the statement.
    fn binding(&mut self, binding: &Let) -> bool {
        let needed = match binding.operator {
            Operator::Define(global) => {
                self.read.as_ref().is_none_or(|read| read.contains(&global))
            }
            ref operator => self.live[binding.variable] || has_effect(operator),
        };
        if needed {
            self.mark(&binding.operands);
        }
        needed
    }

    /// Returns whether to keep the statement.
    fn join(&mut self, join: &mut Join) -> bool {
        let kept: Vec<_> = join.parameters.iter().map(|&each| self.live[each]).collect();
        self.kept[join.label] = kept.contains(&false).then_some(kept);
        join.parameters.retain(|&each| self.live[each]);
        self.block(&mut join.body);
        bare_jump(&join.body) != Some(join.label)
    }

    fn mark(&mut self, atoms: &[Atom]) {
        for &atom in atoms {
            match (atom, &mut self.read) {
                (Atom::Variable(variable), _) => self.live[variable] = true,
                (Atom::Global(global), Some(read)) => read.extend([global]),
                _ => {}
            }
        }
    }
}

/// The label of a block that only jumps, and passes nothing.
fn bare_jump(block: &Block) -> Option<Label> {
    match &block.tail {
        Tail::Jump(label, arguments) if arguments.is_empty() && block.statements.is_empty() => {
            Some(*label)
        }
        _ => None,
    }
}

fn common_target(arms: &[Arm]) -> Option<Label> {
    let label = bare_jump(&arms.first()?.body)?;
    arms.iter().all(|arm| bare_jump(&arm.body) == Some(label)).then_some(label)
}
