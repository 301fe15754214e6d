//! What each form of term does once its operands are values.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use lsubc_base::{Failure, Span};

use super::machine::{Frame, Machine, State};
use super::value::{Channel, Children, Environment, Value};
use super::{Ending, failures};
use crate::{Term, TermId, TermKind, Type};

impl Machine<'_> {
    pub(super) fn reduce(
        &mut self,
        term: TermId,
        environment: Environment,
        values: Vec<Value>,
    ) -> Result<State, Ending> {
        use Value::{Bool, Cells, Channel, Integer, List, Record, Variant};
        let program = self.program;
        let Term { ref kind, span, .. } = program.terms[term];
        if span != Span::default() {
            self.last_span = span;
        }
        if self.abandons_detail_at(kind) {
            return Err(Ending::OutOfSteps);
        }
        let raise = |cause| State::Raise { cause, span };
        let value = match *kind {
            TermKind::Literal(literal) => literal.into(),
            TermKind::Apply { .. } => return Ok(self.call(values[0].clone(), values[1].clone())),
            TermKind::Coerce { coercion, .. } => {
                return Ok(self.call(self.coercion(coercion, &[]), values[0].clone()));
            }
            TermKind::Map { coercion, ref arguments, .. } => {
                let (arguments, list) = values.split_at(arguments.len());
                return Ok(self.map(
                    self.coercion(coercion, arguments),
                    Vec::new(),
                    list[0].clone(),
                ));
            }
            TermKind::Unpack { unpacking, body } => {
                let [Record(contents)] = &values[..] else { stuck(kind) };
                let parts = unpacking.parts.into_iter().zip(contents.0.iter().cloned());
                return Ok(State::Evaluate(
                    body,
                    parts.fold(environment, |outer, (part, value)| outer.bind(part, value)),
                ));
            }
            TermKind::Let { variable, body, .. } => {
                return Ok(State::Evaluate(body, environment.bind(variable, values[0].clone())));
            }
            TermKind::Sequence(ref terms) => {
                return Ok(State::Evaluate(terms[values.len()], environment));
            }
            TermKind::If { then, otherwise, .. } => {
                let [Bool(condition)] = values[..] else { stuck(kind) };
                return Ok(State::Evaluate(if condition { then } else { otherwise }, environment));
            }
            TermKind::ListCase { empty, head, tail, nonempty, .. } => {
                let [List(list)] = &values[..] else { stuck(kind) };
                let Some(cell) = list else { return Ok(State::Evaluate(empty, environment)) };
                let environment =
                    environment.bind(head, cell.0[0].clone()).bind(tail, cell.0[1].clone());
                return Ok(State::Evaluate(nonempty, environment));
            }
            TermKind::Case { ref arms, default, .. } => {
                let [Variant(label, payload)] = &values[..] else { stuck(kind) };
                return Ok(match arms.iter().find(|arm| arm.label == *label) {
                    Some(arm) => State::Evaluate(
                        arm.body,
                        environment.bind(arm.variable, payload.0[0].clone()),
                    ),
                    None => State::Evaluate(
                        default.expect("a well-typed case is exhaustive"),
                        environment,
                    ),
                });
            }
            TermKind::Record(_) => Record(Rc::new(Children(values))),
            // A field is found by its position, so that a missing permutation gives a wrong result.
            TermKind::Project { record, label } => {
                let [Record(fields)] = &values[..] else { stuck(kind) };
                let Type::Record(labels) = program.types.head(program.type_of(record)) else {
                    stuck(kind)
                };
                fields.0[labels.position(label).expect("a well-typed projection is of a field")]
                    .clone()
            }
            TermKind::Inject { label, .. } => Variant(label, Rc::new(Children(values))),
            TermKind::List(_) => Value::list(values),
            TermKind::Cons { .. } => List(Some(Rc::new(Children(values)))),
            TermKind::Ref(_) => Value::cells(values),
            TermKind::Deref(_) | TermKind::Assign { .. } => {
                let [Cells(cell), new @ ..] = &values[..] else { stuck(kind) };
                return Ok(element(cell, 0, new.first(), span));
            }
            TermKind::NewArray { .. } => {
                let [Integer(size), value] = &values[..] else { stuck(kind) };
                let Ok(size) = usize::try_from(*size) else {
                    return Ok(raise(failures::of_operation(Failure::NegativeSize, &values)));
                };
                self.spend(size)?;
                Value::cells(vec![value.clone(); size])
            }
            TermKind::Length(_) => {
                let [Cells(array)] = &values[..] else { stuck(kind) };
                Integer(array.borrow().0.len() as i64)
            }
            TermKind::Index { .. } | TermKind::Update { .. } => {
                let [Cells(array), Integer(index), new @ ..] = &values[..] else { stuck(kind) };
                return Ok(element(array, *index, new.first(), span));
            }
            TermKind::NewChannel => Channel(Rc::default()),
            TermKind::Send { .. } => {
                let [Channel(channel), message] = &values[..] else { stuck(kind) };
                self.send(&mut channel.borrow_mut(), message.clone())
            }
            TermKind::Receive(_) => {
                let [Channel(channel)] = &values[..] else { stuck(kind) };
                return self.receive(&mut channel.borrow_mut());
            }
            TermKind::Spawn(_) => {
                self.ready.push_back((Vec::new(), self.call(values[0].clone(), Value::Unit)));
                Value::Unit
            }
            TermKind::Primitive { primitive, .. }
                if primitive.never_returns()
                    && let [Value::Integer(status @ 0..=255)] = values[..] =>
            {
                return Err(Ending::Exited(status as u8));
            }
            TermKind::Primitive { primitive, .. } => {
                match self.primitive_at(term, primitive, &values) {
                    Ok(Value::String(text)) => {
                        self.spend(text.len() / 8).map(|()| Value::String(text))?
                    }
                    Ok(value) => value,
                    Err(failure) => return Ok(raise(failures::of_operation(failure, &values))),
                }
            }
            TermKind::Placeholder => Value::Unit,
            TermKind::Fail(failure) => return Ok(raise(failure.to_string())),
            // The operand of `absurd` never has a value, and `enter` handles the other forms
            // itself.
            TermKind::Absurd(_)
            | TermKind::Variable(_)
            | TermKind::Lambda { .. }
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Coercion(_)
            | TermKind::LetRec { .. }
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => stuck(kind),
        };
        Ok(State::Return(value))
    }

    fn send(&mut self, channel: &mut Channel, message: Value) -> Value {
        match channel.waiting.pop_front() {
            Some(stack) => self.ready.push_back((stack, State::Return(message))),
            None => channel.messages.push_back(message),
        }
        Value::Unit
    }

    fn receive(&mut self, channel: &mut Channel) -> Result<State, Ending> {
        if let Some(message) = channel.messages.pop_front() {
            return Ok(State::Return(message));
        }
        if let Some(Frame::Main) = self.stack.first() {
            self.main_waits_at = self.last_span;
        }
        channel.waiting.push_back(mem::take(&mut self.stack));
        self.next_thread()
    }
}

fn stuck(kind: &TermKind) -> ! {
    unreachable!("a well-typed program does not get stuck, as this does at {kind:?}")
}

/// Reads an element, or replaces it with `new`.
fn element(array: &RefCell<Children>, index: i64, new: Option<&Value>, span: Span) -> State {
    let elements = &mut array.borrow_mut().0;
    let length = elements.len();
    match (usize::try_from(index).ok().and_then(|index| elements.get_mut(index)), new) {
        (Some(element), None) => State::Return(element.clone()),
        (Some(element), Some(new)) => {
            *element = new.clone();
            State::Return(Value::Unit)
        }
        (None, _) => {
            State::Raise { cause: Failure::Index.with_details(&[index, length as i64]), span }
        }
    }
}
