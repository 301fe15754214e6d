//! Terms to statements. A term is lowered either for its value, or as the tail of a block that
//! passes the value to a label; the second way keeps a call in tail position.

use std::mem;

use lsubc_base::{Primitive, Span, Symbol, descend};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};

use super::{Binding, Builder, Lowering};
use crate::ir::{Arm, Atom, Atoms, Block, CONS, Label, Operator, Pattern, Tail, Try};
use crate::provenance::{Producer, Provenance};

impl Lowering<'_> {
    pub(super) fn value(&mut self, builder: &mut Builder, term: TermId) -> Atom {
        let binding = self.binding(builder, term);
        builder.materialize(binding, self.source.terms[term].span)
    }

    /// Like [`Self::value`], but it makes no closure for a known function.
    pub(super) fn binding(&mut self, builder: &mut Builder, term: TermId) -> Binding {
        descend(|| {
            let term = self.emit_leading_statements(builder, term);
            match self.source.terms[term].kind {
                TermKind::Variable(variable) => self.lookup(builder, variable),
                TermKind::Lambda { .. } => self.lambda(builder, term),
                TermKind::Coercion(coercion) => {
                    Binding::Function(self.coercion(coercion), Atoms::new())
                }
                TermKind::Literal(_)
                | TermKind::TypeLambda { .. }
                | TermKind::TypeApply { .. }
                | TermKind::Pack { .. }
                | TermKind::Unpack { .. }
                | TermKind::Apply { .. }
                | TermKind::Coerce { .. }
                | TermKind::Let { .. }
                | TermKind::LetRec { .. }
                | TermKind::Sequence(_)
                | TermKind::If { .. }
                | TermKind::Record(_)
                | TermKind::Project { .. }
                | TermKind::Inject { .. }
                | TermKind::Case { .. }
                | TermKind::Absurd(_)
                | TermKind::Ref(_)
                | TermKind::Deref(_)
                | TermKind::Assign { .. }
                | TermKind::Primitive { .. }
                | TermKind::List(_)
                | TermKind::Cons { .. }
                | TermKind::ListCase { .. }
                | TermKind::Map { .. }
                | TermKind::NewArray { .. }
                | TermKind::Length(_)
                | TermKind::Index { .. }
                | TermKind::Update { .. }
                | TermKind::NewChannel
                | TermKind::Placeholder
                | TermKind::Send { .. }
                | TermKind::Receive(_)
                | TermKind::Spawn(_)
                | TermKind::Fail(_)
                | TermKind::FailWith(..)
                | TermKind::Uncatchable(_)
                | TermKind::Try { .. } => Binding::Value(self.computation(builder, term)),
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
            other @ (Binding::Value(_) | Binding::Function(..)) => {
                Binding::Value(builder.materialize(other, self.source.terms[value].span))
            }
        };
        builder.owner = outer;
        if let Binding::Value(Atom::Variable(result)) = binding {
            builder.function.variables[result].get_or_insert(name);
        }
        binding
    }

    /// Emits the bindings and effects that a term starts with, and skips the coercions that do
    /// nothing. Returns the subterm that gives the value: `t` in `let x = s in (u; t)`.
    fn emit_leading_statements(&mut self, builder: &mut Builder, mut term: TermId) -> TermId {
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
                TermKind::TypeLambda { body: inner, .. }
                | TermKind::TypeApply { function: inner, .. }
                | TermKind::Pack { contents: inner, .. } => inner,
                TermKind::Unpack { unpacking, body } => {
                    let parts = self.unpack(builder, unpacking);
                    builder
                        .scope
                        .extend(parts.map(|(variable, part)| (variable, Binding::Value(part))));
                    body
                }
                TermKind::Coerce { coercion, operand } if self.omits(coercion, operand) => {
                    self.site(builder, coercion, [term, operand]);
                    operand
                }
                TermKind::Primitive {
                    primitive: Primitive::NatToInt | Primitive::IntToNat,
                    ref operands,
                } => operands[0],
                TermKind::Variable(_)
                | TermKind::Coercion(_)
                | TermKind::Literal(_)
                | TermKind::Lambda { .. }
                | TermKind::Apply { .. }
                | TermKind::Coerce { .. }
                | TermKind::If { .. }
                | TermKind::Record(_)
                | TermKind::Project { .. }
                | TermKind::Inject { .. }
                | TermKind::Case { .. }
                | TermKind::Absurd(_)
                | TermKind::Ref(_)
                | TermKind::Deref(_)
                | TermKind::Assign { .. }
                | TermKind::Primitive { .. }
                | TermKind::List(_)
                | TermKind::Cons { .. }
                | TermKind::ListCase { .. }
                | TermKind::Map { .. }
                | TermKind::NewArray { .. }
                | TermKind::Length(_)
                | TermKind::Index { .. }
                | TermKind::Update { .. }
                | TermKind::NewChannel
                | TermKind::Placeholder
                | TermKind::Send { .. }
                | TermKind::Receive(_)
                | TermKind::Spawn(_)
                | TermKind::Fail(_)
                | TermKind::FailWith(..)
                | TermKind::Uncatchable(_)
                | TermKind::Try { .. } => return term,
            }
        }
    }

    /// The two variables that a package is opened into, each with its value.
    pub(super) fn unpack(
        &mut self,
        builder: &mut Builder,
        unpacking: stlc::Unpacking,
    ) -> [(VariableId, Atom); 2] {
        let contents = self.value(builder, unpacking.package);
        [0, 1].map(|position| {
            let field = Operator::Project(Symbol::position(position));
            (unpacking.parts[position], builder.emit(field, [contents], Span::default()))
        })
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
                return self.coerce(builder, coercion, term, operand);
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
            TermKind::List(ref items) => return self.list(builder, items, span),
            TermKind::Cons { head, tail } => {
                (Operator::Inject(Symbol::new(CONS)), vec![head, tail])
            }
            TermKind::Map { coercion, ref arguments, list } => {
                return self.map(builder, (coercion, arguments), term, list);
            }
            TermKind::NewArray { size, value } => (Operator::NewArray, vec![size, value]),
            TermKind::Length(array) => (Operator::Length, vec![array]),
            TermKind::Index { array, index } => (Operator::Element, vec![array, index]),
            TermKind::Update { array, index, value } => {
                (Operator::SetElement, vec![array, index, value])
            }
            TermKind::Placeholder => (Operator::Hole, Vec::new()),
            TermKind::NewChannel => return builder.new_channel(span),
            TermKind::Send { channel, message } => {
                let [channel, message] = [channel, message].map(|part| self.value(builder, part));
                return builder.send(channel, message, span);
            }
            TermKind::Receive(channel) => {
                let channel = self.value(builder, channel);
                return builder.receive(channel, span);
            }
            TermKind::Spawn(thunk) => {
                let thunk = self.value(builder, thunk);
                return builder.spawn(&mut self.program, thunk, span);
            }
            // These forms branch or fail, so each is the tail of a block of its own.
            TermKind::If { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::ListCase { .. }
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => {
                return builder.join(|builder, label| self.tail(builder, term, label));
            }
            TermKind::Variable(_)
            | TermKind::Coercion(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Lambda { .. }
            | TermKind::Let { .. }
            | TermKind::LetRec { .. }
            | TermKind::Sequence(_) => unreachable!(
                "`binding` lowers variables and lambdas, and strips binders and sequences"
            ),
        };
        let operands: Atoms = parts.into_iter().map(|part| self.value(builder, part)).collect();
        if let Operator::Element | Operator::SetElement = operator {
            let length = builder.emit(Operator::Length, [operands[0]], span);
            builder.emit(Operator::CheckIndex, [operands[1], length], span);
        }
        builder.emit(operator, operands, span)
    }

    fn block(&mut self, builder: &mut Builder, term: TermId, target: Label) -> Block {
        builder.block(|builder| descend(|| self.tail(builder, term, target)))
    }

    pub(super) fn tail(&mut self, builder: &mut Builder, term: TermId, target: Label) -> Tail {
        let term = self.emit_leading_statements(builder, term);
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
                self.case(builder, subject, arms, default, target)
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.list_case(builder, subject, [head, tail], [empty, nonempty], target)
            }
            TermKind::Uncatchable(body) => {
                let provenance =
                    Provenance { producer: Producer::DeclaredCoercion, ..builder.provenance };
                let body = builder
                    .with_provenance(provenance, |builder| self.block(builder, body, target));
                Tail::Uncatchable(Box::new(body))
            }
            TermKind::Try { body, handler } => Tail::Try(Box::new(Try {
                body: self.block(builder, body, target),
                handler: self.block(builder, handler, target),
            })),
            TermKind::Absurd(impossible) => {
                self.value(builder, impossible);
                Tail::Unreachable
            }
            TermKind::Fail(failure) => Tail::Fail(failure, None, span),
            TermKind::FailWith(failure, detail) => {
                builder.emit(Operator::Unwind(failure), [], span);
                Tail::Fail(failure, Some(self.value(builder, detail)), span)
            }
            TermKind::Variable(_)
            | TermKind::Coercion(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Literal(_)
            | TermKind::Lambda { .. }
            | TermKind::Apply { .. }
            | TermKind::Coerce { .. }
            | TermKind::Let { .. }
            | TermKind::LetRec { .. }
            | TermKind::Sequence(_)
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::Map { .. }
            | TermKind::NewArray { .. }
            | TermKind::Length(_)
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_) => Tail::jump(target, self.value(builder, term)),
        }
    }

    fn case(
        &mut self,
        builder: &mut Builder,
        subject: TermId,
        arms: &[stlc::Arm],
        default: Option<TermId>,
        target: Label,
    ) -> Tail {
        let subject = self.value(builder, subject);
        let mut arms: Vec<_> = (arms.iter())
            .map(|arm| self.arm(builder, subject, arm.label, &[arm.variable], arm.body, target))
            .collect();
        if let Some(body) = default {
            arms.push(Arm { pattern: Pattern::Any, body: self.block(builder, body, target) });
        }
        Tail::Switch(subject, arms)
    }

    /// The arm for one case, which binds a variable to each of its operands.
    pub(super) fn arm(
        &mut self,
        builder: &mut Builder,
        subject: Atom,
        label: Symbol,
        pattern: &[VariableId],
        body: TermId,
        target: Label,
    ) -> Arm {
        let body = builder.block(|builder| {
            for (index, &bound) in pattern.iter().enumerate() {
                let payload =
                    builder.emit(Operator::Payload(label, index), [subject], Span::default());
                if let Atom::Variable(variable) = payload {
                    builder.function.variables[variable] = Some(self.name(bound));
                }
                builder.scope.insert(bound, Binding::Value(payload));
            }
            descend(|| self.tail(builder, body, target))
        });
        Arm { pattern: Pattern::Case(label), body }
    }
}
