//! The built-in operations whose types are not all base types.

use lsubc_base::Span;
use lsubc_stlc::{self as stlc, TermId, TermKind};
use lsubc_typing::{DerivationId, Operation, TypeId};

use crate::Translator;

impl Translator<'_> {
    pub(crate) fn operation(
        &mut self,
        operation: Operation,
        operands: &[DerivationId],
        ty: TypeId,
        span: Span,
    ) -> TermId {
        let first = match operation {
            Operation::Cons => self.term(operands[0]),
            _ => self.operand(operands[0]),
        };
        match operation {
            Operation::Cons => {
                let tail = self.term(operands[1]);
                self.target.cons(first, tail)
            }
            Operation::Head => self.list_part(first, 0, span),
            Operation::Tail => self.list_part(first, 1, span),
            Operation::IsNil => {
                let is_nil = self.is_nil(first);
                self.build(ty, is_nil)
            }
            Operation::NewArray => {
                let value = self.element(self.applied(ty).1, operands[1]);
                self.new_value(TermKind::NewArray { size: first, value }, ty, span)
            }
            Operation::Length => self.new_value(TermKind::Length(first), ty, span),
            Operation::Index => {
                let (index, stored) = (self.operand(operands[1]), self.target.element_of(first));
                let element = self.placed(TermKind::Index { array: first, index }, stored, span);
                self.load(self.applied(self.source.type_of(operands[0])).1, element)
            }
            Operation::Update => {
                let index = self.operand(operands[1]);
                let value =
                    self.element(self.applied(self.source.type_of(operands[0])).1, operands[2]);
                self.new_value(TermKind::Update { array: first, index, value }, ty, span)
            }
            Operation::NewChannel => {
                let channel = self.new_value(TermKind::NewChannel, ty, span);
                self.target.sequence(vec![first, channel])
            }
            Operation::Send => {
                let message = self.term(operands[1]);
                let sent = self.write(self.source.type_of(operands[0]), first, message);
                let sent = self.target.at(sent, span);
                self.build(ty, sent)
            }
            Operation::Receive => self.read(self.source.type_of(operands[0]), first, span),
            Operation::Spawn => self.spawn(first, self.source.type_of(operands[0]), span),
            Operation::Arguments => self.arguments(first, ty),
            Operation::ReadLine => self.read_line(first, ty),
            Operation::Split => {
                let text = self.operand(operands[1]);
                self.split(first, text, ty)
            }
        }
    }

    /// The target's `spawn` takes a thunk, which here calls the task and drops its result.
    fn spawn(&mut self, task: TermId, arrow: TypeId, span: Span) -> TermId {
        self.share("task", task, |this, task| {
            let (task, unit) = (this.target.variable(task), this.target.unit());
            let unit = this.build(TypeId::UNIT, unit);
            let result = this.apply(arrow, task, unit);
            let result = this.target.at(result, span);
            let result = this.see(TypeId::TOP, result);
            let thunk = this.target.delay(result);
            this.new_value(TermKind::Spawn(thunk), TypeId::UNIT, span)
        })
    }

    /// A value as an array of `element` holds it.
    fn element(&mut self, element: TypeId, value: DerivationId) -> TermId {
        let value = self.term(value);
        self.store(element, value)
    }

    fn new_value(&mut self, kind: TermKind, ty: TypeId, span: Span) -> TermId {
        let seen = self.seen(ty);
        let seen = self.placed(kind, seen, span);
        self.build(ty, seen)
    }

    fn placed(&mut self, kind: TermKind, ty: stlc::TypeId, span: Span) -> TermId {
        let term = self.target.term(kind, ty);
        self.target.at(term, span)
    }
}
