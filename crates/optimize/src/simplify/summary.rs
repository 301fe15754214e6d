//! What the rewriter must know of a function before it copies it.

use lsubc_base::{SecondaryMap, descend};

use crate::ir::{Block, Function, FunctionId, Label, Let, Operator, Statement, Tail};

/// The size of the code that computes a failure's message is divided by this. A message then seldom
/// keeps a function from being inlined, while the growth of the program stays bounded.
const DISCOUNT_OF_MESSAGES: usize = 4;

#[derive(Default)]
pub struct Summary {
    /// A rough count of instructions.
    pub size: usize,
    /// Whether the function calls itself directly.
    pub recursive: bool,
    /// Whether the function returns a record, variant or closure that it has just built. After
    /// inlining, a caller that takes the result apart need not build it.
    pub returns_construction: bool,
    pub never_inline: bool,
    pub jumps: SecondaryMap<Label, Jumps>,
}

/// How many jumps go to a label.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Jumps {
    #[default]
    None,
    /// One jump, which leaves no loop, `try` or `uncatchable`. The code at the label can replace
    /// that jump.
    Once,
    Many,
}

impl Summary {
    pub fn of(id: FunctionId, function: &Function) -> Summary {
        let mut summarizer =
            Summarizer { id, summary: Summary::default(), depths: SecondaryMap::new() };
        summarizer.block(&function.body, 0);
        Summary { never_inline: function.never_inline, ..summarizer.summary }
    }
}

struct Summarizer {
    id: FunctionId,
    summary: Summary,
    /// The number of loops, `try` bodies and `uncatchable` blocks around each label's binding.
    depths: SecondaryMap<Label, usize>,
}

impl Summarizer {
    fn block(&mut self, block: &Block, depth: usize) {
        descend(|| {
            let mut before_message = None;
            for statement in &block.statements {
                if let Statement::Let(Let { operator: Operator::Unwind(_), .. }) = statement {
                    before_message.get_or_insert(self.summary.size);
                }
                self.statement(statement, depth);
            }
            self.tail(&block.tail, depth);
            if let Some(before) = before_message {
                self.summary.size = before + (self.summary.size - before) / DISCOUNT_OF_MESSAGES;
            }
        });
        if let (Some(Statement::Let(last)), Tail::Jump(Label::RETURN, result)) =
            (block.statements.last(), &block.tail)
        {
            self.summary.returns_construction |=
                last.operator.is_constructor() && result[0] == last.variable.into();
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        match statement {
            Statement::Let(Let { operator: Operator::BeginCommand, .. }) => {}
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
