//! Traversals of the IR that several passes share.

use std::slice;

use lsubc_base::{Failure, Span, descend};
use smallvec::{SmallVec, smallvec};

use crate::ir::{Atom, Block, FunctionId, Label, Let, Operator, Statement, Tail};

impl Tail {
    pub fn operands(&self) -> &[Atom] {
        match self {
            Tail::Jump(_, arguments) => arguments,
            Tail::Switch(subject, _) => slice::from_ref(subject),
            Tail::Loop(repeated) => &repeated.initial,
            Tail::Fail(_, detail, _) => detail.as_slice(),
            Tail::Try(_) | Tail::Uncatchable(_) | Tail::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            Tail::Jump(_, arguments) => arguments,
            Tail::Switch(subject, _) => slice::from_mut(subject),
            Tail::Loop(repeated) => &mut repeated.initial,
            Tail::Fail(_, detail, _) => detail.as_mut_slice(),
            Tail::Try(_) | Tail::Uncatchable(_) | Tail::Unreachable => &mut [],
        }
    }

    pub fn blocks(&self) -> SmallVec<[&Block; 2]> {
        match self {
            Tail::Switch(_, arms) => arms.iter().map(|arm| &arm.body).collect(),
            Tail::Loop(repeated) => smallvec![&repeated.body],
            Tail::Try(guarded) => smallvec![&guarded.body, &guarded.handler],
            Tail::Uncatchable(body) => smallvec![&**body],
            Tail::Jump(..) | Tail::Fail(..) | Tail::Unreachable => smallvec![],
        }
    }

    pub fn blocks_mut(&mut self) -> SmallVec<[&mut Block; 2]> {
        match self {
            Tail::Switch(_, arms) => arms.iter_mut().map(|arm| &mut arm.body).collect(),
            Tail::Loop(repeated) => smallvec![&mut repeated.body],
            Tail::Try(guarded) => smallvec![&mut guarded.body, &mut guarded.handler],
            Tail::Uncatchable(body) => smallvec![&mut **body],
            Tail::Jump(..) | Tail::Fail(..) | Tail::Unreachable => smallvec![],
        }
    }
}

impl Block {
    /// The block's own operations, without those of the blocks inside it.
    pub fn lets(&self) -> impl Iterator<Item = &Let> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Let(binding) => Some(binding),
            Statement::Join(_) => None,
        })
    }

    pub fn lets_mut(&mut self) -> impl Iterator<Item = &mut Let> {
        self.statements.iter_mut().filter_map(|statement| match statement {
            Statement::Let(binding) => Some(binding),
            Statement::Join(_) => None,
        })
    }

    /// The operands of the block's own operations and of its tail.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.lets().flat_map(|binding| &binding.operands).chain(self.tail.operands()).copied()
    }

    /// The blocks directly inside this block.
    pub fn children(&self) -> impl Iterator<Item = &Block> {
        let joins = self.statements.iter().filter_map(|statement| match statement {
            Statement::Join(join) => Some(&join.body),
            Statement::Let(_) => None,
        });
        joins.chain(self.tail.blocks())
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let joins = self.statements.iter_mut().filter_map(|statement| match statement {
            Statement::Join(join) => Some(&mut join.body),
            Statement::Let(_) => None,
        });
        joins.chain(self.tail.blocks_mut())
    }

    /// Visits this block, and then every block inside it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Block)) {
        visitor(self);
        self.children().for_each(|child| descend(|| child.visit(visitor)));
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Block)) {
        visitor(self);
        self.children_mut().for_each(|child| descend(|| child.visit_mut(visitor)));
    }

    /// The index of the block's first [`Operator::Unwind`], with its failure and span.
    pub fn unwind(&self) -> Option<(usize, Failure, Span)> {
        self.statements.iter().enumerate().find_map(|(index, statement)| match *statement {
            Statement::Let(Let { operator: Operator::Unwind(failure), span, .. }) => {
                Some((index, failure, span))
            }
            _ => None,
        })
    }

    /// The callee and arguments of a last call whose result is returned at once.
    pub fn returned_call(&self) -> Option<(FunctionId, &[Atom])> {
        let Some(Statement::Let(last)) = self.statements.last() else { return None };
        match (&last.operator, &self.tail) {
            (&Operator::Call(callee), Tail::Jump(Label::RETURN, results))
                if results[0] == last.variable.into() =>
            {
                Some((callee, &last.operands))
            }
            _ => None,
        }
    }
}
