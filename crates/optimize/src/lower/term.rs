//! Terms to statements. A term is lowered either for its value, or as the tail of a block that
//! passes the value to a label; the second way keeps a call in tail position.

use std::mem;

use lsubc_base::{Primitive, Span, Symbol, descend};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId, Work};

use super::{Binding, Builder, Lowering};
use crate::ir::{Arm, Atom, Atoms, Block, Join, Label, Operator, Pattern, Statement, Tail, Try};

impl Lowering<'_> {
    pub(super) fn value(&mut self, builder: &mut Builder, term: TermId) -> Atom {
        let binding = self.binding(builder, term);
        builder.materialize(binding, self.source.terms[term].span)
    }

    /// Like [`Self::value`], but it makes no closure for a known function.
    pub(super) fn binding(&mut self, builder: &mut Builder, term: TermId) -> Binding {
        descend(|| {
            let term = self.prelude(builder, term);
            match self.source.terms[term].kind {
                TermKind::Variable(variable) => self.lookup(builder, variable),
                TermKind::Lambda { .. } => self.lambda(builder, term),
                _ => Binding::Value(self.computation(builder, term)),
            }
        })
    }

    /// What `variable` stands for when it is defined as `value`.
    pub(super) fn named_binding(
        &mut self,
        builder: &mut Builder,
        variable: VariableId,
        value: TermId,
    ) -> Binding {
        let name = self.name(variable);
        let outer = mem::replace(&mut builder.owner, name);
        let binding = match self.binding(builder, value) {
            Binding::Function(id, captured) if captured.is_empty() => {
                Binding::Function(id, captured)
            }
            other => Binding::Value(builder.materialize(other, self.source.terms[value].span)),
        };
        builder.owner = outer;
        if let Binding::Value(Atom::Variable(result)) = binding {
            builder.function.variables[result].get_or_insert(name);
        }
        binding
    }

    /// Emits all that comes before the part of a term that gives its value, and returns that part.
    fn prelude(&mut self, builder: &mut Builder, mut term: TermId) -> TermId {
        loop {
            term = match self.source.terms[term].kind {
                TermKind::Let { variable, value, body } => {
                    let binding = self.named_binding(builder, variable, value);
                    builder.scope.insert(variable, binding);
                    body
                }
                TermKind::LetRec { ref group, body } => {
                    self.recursive_group(builder, term, group);
                    body
                }
                TermKind::Sequence(ref parts) => {
                    let (&last, effects) = parts.split_last().expect("a sequence is not empty");
                    for &effect in effects {
                        self.value(builder, effect);
                    }
                    last
                }
                // Fields and cases are found by label from here on, so their order is nothing.
                TermKind::Coerce { coercion, operand }
                    if self.source.coercions[coercion].work == Work::Reorder =>
                {
                    operand
                }
                TermKind::Primitive { primitive: Primitive::NatToInt, ref operands } => operands[0],
                _ => return term,
            }
        }
    }

    fn computation(&mut self, builder: &mut Builder, term: TermId) -> Atom {
        let stlc::Term { ref kind, span, .. } = self.source.terms[term];
        let (operator, parts) = match *kind {
            TermKind::Literal(literal) => return Atom::Literal(literal),
            TermKind::Apply { function, argument } => {
                let function = self.binding(builder, function);
                let argument = self.value(builder, argument);
                return builder.apply(function, argument, span);
            }
            TermKind::Coerce { coercion, operand } => {
                let coercion = &self.source.coercions[coercion];
                let id = self.shared_function(Symbol::new(coercion.rule), coercion.function);
                (Operator::Call(id), vec![operand])
            }
            TermKind::Record(ref fields) => {
                let labels = fields.iter().map(|&(label, _)| (label, ())).collect();
                (Operator::Record(labels), fields.iter().map(|&(_, field)| field).collect())
            }
            TermKind::Project { record, label } => (Operator::Project(label), vec![record]),
            TermKind::Inject { label, payload } => (Operator::Inject(label), vec![payload]),
            TermKind::Ref(contents) => (Operator::NewCell, vec![contents]),
            TermKind::Deref(cell) => (Operator::Read, vec![cell]),
            TermKind::Assign { cell, value } => (Operator::Write, vec![cell, value]),
            TermKind::Primitive { primitive, ref operands } => {
                (Operator::Primitive(primitive), operands.clone())
            }
            _ => return self.join(builder, term),
        };
        let operands: Atoms = parts.into_iter().map(|part| self.value(builder, part)).collect();
        builder.emit(operator, operands, span)
    }

    /// The value of a term that branches or fails.
    fn join(&mut self, builder: &mut Builder, term: TermId) -> Atom {
        let label = builder.function.labels.push(());
        let body = self.block(builder, term, label);
        let result = builder.function.variables.push(None);
        builder.statements.push(Statement::Join(Join { label, parameters: vec![result], body }));
        result.into()
    }

    fn block(&mut self, builder: &mut Builder, term: TermId, target: Label) -> Block {
        builder.block(|builder| descend(|| self.tail(builder, term, target)))
    }

    pub(super) fn tail(&mut self, builder: &mut Builder, term: TermId, target: Label) -> Tail {
        let term = self.prelude(builder, term);
        let stlc::Term { ref kind, span, .. } = self.source.terms[term];
        match *kind {
            TermKind::If { condition, then, otherwise } => {
                let condition = self.value(builder, condition);
                let arms = [(true, then), (false, otherwise)].map(|(truth, body)| Arm {
                    pattern: Pattern::Truth(truth),
                    body: self.block(builder, body, target),
                });
                Tail::Switch(condition, arms.into())
            }
            TermKind::Case { subject, ref arms, default } => {
                let subject = self.value(builder, subject);
                let mut arms: Vec<_> =
                    arms.iter().map(|&arm| self.arm(builder, subject, arm, target)).collect();
                if let Some(body) = default {
                    arms.push(Arm {
                        pattern: Pattern::Any,
                        body: self.block(builder, body, target),
                    });
                }
                Tail::Switch(subject, arms)
            }
            TermKind::Try { body, handler } => Tail::Try(Box::new(Try {
                body: self.block(builder, body, target),
                handler: self.block(builder, handler, target),
            })),
            TermKind::Absurd(impossible) => {
                self.value(builder, impossible);
                Tail::Unreachable
            }
            TermKind::Fail(failure) => Tail::Fail(failure, span),
            _ => Tail::jump(target, self.value(builder, term)),
        }
    }

    fn arm(&mut self, builder: &mut Builder, subject: Atom, arm: stlc::Arm, target: Label) -> Arm {
        let body = builder.block(|builder| {
            let payload = builder.emit(Operator::Payload(arm.label, 0), [subject], Span::default());
            if let Atom::Variable(variable) = payload {
                builder.function.variables[variable] = Some(self.name(arm.variable));
            }
            builder.scope.insert(arm.variable, Binding::Value(payload));
            descend(|| self.tail(builder, arm.body, target))
        });
        Arm { pattern: Pattern::Case(arm.label), body }
    }
}
