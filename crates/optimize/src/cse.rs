//! Common-subexpression elimination, for array lengths, bounds checks and checked arithmetic.
//!
//! `a.(i) := a.(i) + 1` checks the same index twice, and the second check is removed. Cranelift
//! shares plain arithmetic by itself, but cannot share an operation that may fail.

use lsubc_base::{Ground, IndexMap, Primitive, SecondaryMap, descend};

use crate::ir::{Atom, AtomKey, Block, Function, Let, Operator, Statement, Variable};

pub fn eliminate_common_subexpressions(function: &mut Function) {
    Eliminator::default().block(&mut function.body);
}

/// An operation that may be shared, without its operands.
#[derive(PartialEq, Eq, Hash)]
enum Computation {
    Arithmetic(Primitive),
    Index,
    Length,
}

#[derive(Default)]
struct Eliminator {
    /// The computations that have run on every path to the current statement, oldest first, each
    /// with the variable that holds its result.
    available: IndexMap<(Computation, AtomKey, AtomKey), Variable>,
    replacements: SecondaryMap<Variable, Option<Variable>>,
}

impl Eliminator {
    fn block(&mut self, block: &mut Block) {
        let outer = self.available.len();
        descend(|| {
            block.statements.retain_mut(|statement| match statement {
                Statement::Let(binding) => self.is_new(binding),
                Statement::Join(join) => {
                    self.block(&mut join.body);
                    true
                }
            });
            self.replace(block.tail.operands_mut());
            block.tail.blocks_mut().into_iter().for_each(|inner| self.block(inner));
        });
        while self.available.len() > outer {
            self.available.pop();
        }
    }

    fn is_new(&mut self, binding: &mut Let) -> bool {
        self.replace(&mut binding.operands);
        let Some(key) = key(binding) else { return true };
        let first = *self.available.entry(key).or_insert(binding.variable);
        self.replacements[binding.variable] = Some(first);
        first == binding.variable
    }

    fn replace(&self, atoms: &mut [Atom]) {
        for atom in atoms {
            if let Some(first) = atom.variable().and_then(|each| self.replacements[each]) {
                *atom = first.into();
            }
        }
    }
}

fn key(binding: &Let) -> Option<(Computation, AtomKey, AtomKey)> {
    use Primitive::{Add, Divide, Multiply, Remainder, Subtract};
    let computation = match binding.operator {
        Operator::CheckIndex => Computation::Index,
        Operator::Length => Computation::Length,
        Operator::Primitive(
            primitive @ (Add(number) | Subtract(number) | Multiply(number) | Divide(number)
            | Remainder(number)),
        ) if number != Ground::Float => Computation::Arithmetic(primitive),
        _ => return None,
    };
    Some((computation, binding.operands[0].as_key()?, binding.operands.last()?.as_key()?))
}
