//! What each form of term does once its operands are values.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use lsubc_base::{Failure, Span};

use super::Ending;
use super::machine::{Frame, Machine, State};
use super::value::{Channel, Environment, Parts, Value};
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
            self.place = span;
        }
        let raise = |failure: Failure, detail: &str| State::Raise {
            cause: format!("{failure}{detail}"),
            span,
        };
        let value = match (kind, &values[..]) {
            (&TermKind::Literal(literal), _) => literal.into(),
            (TermKind::Apply { .. }, [function, argument]) => {
                return Ok(self.call(function.clone(), argument.clone()));
            }
            (&TermKind::Coerce { coercion, .. }, [operand]) => {
                return Ok(self.coerce(coercion, operand.clone()));
            }
            (&TermKind::Map { coercion, .. }, [list]) => {
                return Ok(self.map(coercion, Vec::new(), list.clone()));
            }
            (&TermKind::Let { variable, body, .. }, [value]) => {
                return Ok(State::Evaluate(body, environment.bind(variable, value.clone())));
            }
            (TermKind::Sequence(terms), _) => {
                return Ok(State::Evaluate(terms[values.len()], environment));
            }
            (&TermKind::If { then: next, .. }, [Bool(true)])
            | (&TermKind::If { otherwise: next, .. }, [Bool(false)])
            | (&TermKind::ListCase { empty: next, .. }, [List(None)]) => {
                return Ok(State::Evaluate(next, environment));
            }
            (&TermKind::ListCase { head, tail, nonempty, .. }, [List(Some(cell))]) => {
                let environment =
                    environment.bind(head, cell.0[0].clone()).bind(tail, cell.0[1].clone());
                return Ok(State::Evaluate(nonempty, environment));
            }
            (TermKind::Case { arms, default, .. }, [Variant(label, payload)]) => {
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
            (TermKind::Record(_), _) => Record(Rc::new(Parts(values))),
            // By position, so that a missing permutation would show.
            (&TermKind::Project { record, label }, [Record(fields)]) => {
                let Type::Record(labels) = program.types.form(program.type_of(record)) else {
                    unreachable!("a well-typed projection is of a record")
                };
                fields.0[labels.position(label).expect("a well-typed projection is of a field")]
                    .clone()
            }
            (&TermKind::Inject { label, .. }, _) => Variant(label, Rc::new(Parts(values))),
            (TermKind::List(_), _) => Value::list(values),
            (TermKind::Cons { .. }, _) => List(Some(Rc::new(Parts(values)))),
            (TermKind::Ref(_), _) => Value::cells(values),
            (TermKind::Deref(_), [Cells(cell)]) => cell.borrow().0[0].clone(),
            (TermKind::Assign { .. }, [Cells(cell), value]) => {
                return Ok(element(cell, 0, Some(value), span));
            }
            (TermKind::NewArray { .. }, [Integer(size), value]) => {
                let Ok(size) = usize::try_from(*size) else {
                    return Ok(raise(Failure::NegativeSize, ""));
                };
                self.spend(size)?;
                Value::cells(vec![value.clone(); size])
            }
            (TermKind::Length(_), [Cells(array)]) => Integer(array.borrow().0.len() as i64),
            (
                TermKind::Index { .. } | TermKind::Update { .. },
                [Cells(array), Integer(index), value @ ..],
            ) => {
                return Ok(element(array, *index, value.first(), span));
            }
            (TermKind::NewChannel, _) => Channel(Rc::default()),
            (TermKind::Send { .. }, [Channel(channel), message]) => {
                self.send(&mut channel.borrow_mut(), message.clone())
            }
            (TermKind::Receive(_), [Channel(channel)]) => {
                return self.receive(&mut channel.borrow_mut());
            }
            (TermKind::Spawn(_), [thunk]) => {
                self.ready.push_back((Vec::new(), self.call(thunk.clone(), Value::Unit)));
                Value::Unit
            }
            (&TermKind::Primitive { primitive, .. }, _) => match self.primitive(primitive, &values)
            {
                Ok(Value::String(text)) => {
                    self.spend(text.len() / 8).map(|()| Value::String(text))?
                }
                Ok(value) => value,
                Err(failure) => return Ok(raise(failure, "")),
            },
            (&TermKind::Fail(failure), _) => return Ok(raise(failure, "")),
            (&TermKind::FailWith(failure, _), [Value::String(detail)]) => {
                return Ok(raise(failure, detail));
            }
            _ => unreachable!("a well-typed program does not get stuck, as this does at {kind:?}"),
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
            self.main_waits_at = self.place;
        }
        channel.waiting.push_back(mem::take(&mut self.stack));
        self.next_thread()
    }
}

/// Reads an element, or replaces it with `new`.
fn element(array: &RefCell<Parts>, index: i64, new: Option<&Value>, span: Span) -> State {
    let elements = &mut array.borrow_mut().0;
    let length = elements.len();
    match (usize::try_from(index).ok().and_then(|index| elements.get_mut(index)), new) {
        (Some(element), None) => State::Return(element.clone()),
        (Some(element), Some(new)) => {
            *element = new.clone();
            State::Return(Value::Unit)
        }
        (None, _) => State::Raise {
            cause: format!("{}: index {index}, length {length}", Failure::Index),
            span,
        },
    }
}
