//! What the rewriter must know of a function before it copies it.

use lsubc_base::{SecondaryMap, descend};

use crate::ir::{Block, Function, FunctionId, Label, Operator, Statement, Tail};

#[derive(Default)]
pub struct Summary {
    /// A rough count of instructions.
    pub size: usize,
    /// Whether it calls itself directly.
    pub recursive: bool,
    /// Whether it ends by building its result, which a caller could then take apart unbuilt.
    pub builds: bool,
    pub stays_apart: bool,
    pub jumps: SecondaryMap<Label, Jumps>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Jumps {
    #[default]
    None,
    /// One jump, which leaves no loop, `try` or `uncatchable`. The code at the label can take its
    /// place.
    Once,
    Many,
}

impl Summary {
    pub fn of(id: FunctionId, function: &Function) -> Summary {
        let mut survey = Survey { id, summary: Summary::default(), depths: SecondaryMap::new() };
        survey.block(&function.body, 0);
        Summary { stays_apart: function.stays_apart, ..survey.summary }
    }
}

struct Survey {
    id: FunctionId,
    summary: Summary,
    /// The number of loops, `try` bodies and `uncatchable` blocks around each label's binding.
    depths: SecondaryMap<Label, usize>,
}

impl Survey {
    fn block(&mut self, block: &Block, depth: usize) {
        descend(|| {
            block.statements.iter().for_each(|statement| self.statement(statement, depth));
            self.tail(&block.tail, depth);
        });
        if let (Some(Statement::Let(last)), Tail::Jump(Label::RETURN, result)) =
            (block.statements.last(), &block.tail)
        {
            self.summary.builds |= last.operator.builds() && result[0] == last.variable.into();
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        match statement {
            Statement::Let(binding) => {
                self.summary.size += 1 + binding.operands.len() / 4;
                self.summary.recursive |=
                    matches!(binding.operator, Operator::Call(callee) if callee == self.id);
            }
            Statement::Join(join) => {
                self.depths[join.label] = depth;
                self.block(&join.body, depth);
            }
        }
    }

    fn tail(&mut self, tail: &Tail, depth: usize) {
        match tail {
            &Tail::Jump(label, _) => {
                let once = self.summary.jumps[label] == Jumps::None && self.depths[label] == depth;
                self.summary.jumps[label] = if once { Jumps::Once } else { Jumps::Many };
            }
            Tail::Switch(_, arms) => {
                self.summary.size += arms.len();
                arms.iter().for_each(|arm| self.block(&arm.body, depth));
            }
            Tail::Loop(repeated) => {
                self.summary.size += 1;
                self.block(&repeated.body, depth + 1);
            }
            Tail::Try(guarded) => {
                self.summary.size += 2;
                self.block(&guarded.body, depth + 1);
                self.block(&guarded.handler, depth);
            }
            Tail::Uncatchable(body) => self.block(body, depth + 1),
            Tail::Fail(..) | Tail::Unreachable => {}
        }
    }
}
