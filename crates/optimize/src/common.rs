//! Removes a length, or a checked operation, that has already been computed from the same operands.
//! Cranelift shares plain arithmetic by itself.

use lsubc_base::{Ground, IndexMap, Primitive, SecondaryMap, descend};

use crate::ir::{Atom, Block, Function, Identity, Let, Operator, Statement, Variable};

pub fn share_checks(function: &mut Function) {
    Sharer::default().block(&mut function.body);
}

#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Arithmetic(Primitive),
    Index,
    Length,
}

#[derive(Default)]
struct Sharer {
    /// What has run on every path to here, in order.
    done: IndexMap<(Kind, Identity, Identity), Variable>,
    replacements: SecondaryMap<Variable, Option<Variable>>,
}

impl Sharer {
    fn block(&mut self, block: &mut Block) {
        let outer = self.done.len();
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
        while self.done.len() > outer {
            self.done.pop();
        }
    }

    fn is_new(&mut self, binding: &mut Let) -> bool {
        self.replace(&mut binding.operands);
        let Some(key) = key(binding) else { return true };
        let first = *self.done.entry(key).or_insert(binding.variable);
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

fn key(binding: &Let) -> Option<(Kind, Identity, Identity)> {
    use Primitive::{Add, Divide, Multiply, Remainder, Subtract};
    let kind = match binding.operator {
        Operator::CheckIndex => Kind::Index,
        Operator::Length => Kind::Length,
        Operator::Primitive(
            primitive @ (Add(number) | Subtract(number) | Multiply(number) | Divide(number)
            | Remainder(number)),
        ) if number != Ground::Float => Kind::Arithmetic(primitive),
        _ => return None,
    };
    Some((kind, binding.operands[0].identity()?, binding.operands.last()?.identity()?))
}
