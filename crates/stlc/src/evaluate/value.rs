//! The values of the target. A record has exactly its type's fields, in its type's order.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use lsubc_base::{Literal, Symbol, descend};

use super::machine::Frame;
use crate::{TermId, VariableId};

#[derive(Clone, Default)]
pub(super) enum Value {
    #[default]
    Unit,
    Bool(bool),
    /// A `Nat` or an `Int`.
    Integer(i64),
    Float(f64),
    String(Rc<str>),
    Closure(TermId, Environment),
    Record(Rc<Children>),
    Variant(Symbol, Rc<Children>),
    /// Empty, or a head and a tail.
    List(Option<Rc<Children>>),
    /// An array, or a `Ref`, which is an array of one element.
    Cells(Rc<RefCell<Children>>),
    Channel(Rc<RefCell<Channel>>),
}

/// The values inside a record, a variant, a list cell or an array. A program can nest values to any
/// depth, so dropping them grows the Rust stack as needed.
pub(super) struct Children(pub Vec<Value>);

impl Drop for Children {
    fn drop(&mut self) {
        let parts = mem::take(&mut self.0);
        descend(|| drop(parts));
    }
}

#[derive(Default)]
pub(super) struct Channel {
    pub messages: VecDeque<Value>,
    /// The stacks of the threads that wait.
    pub waiting: VecDeque<Vec<Frame>>,
}

#[derive(Clone, Default)]
pub(super) struct Environment(Option<Rc<Scope>>);

struct Scope {
    entry: Entry,
    outer: Environment,
}

pub(super) enum Entry {
    Value(VariableId, Value),
    /// The functions of a `letrec`. Their closures are made at each use, so that no closure is a
    /// cycle.
    Group(Vec<(VariableId, TermId)>),
}

impl Drop for Scope {
    fn drop(&mut self) {
        let contents =
            (mem::replace(&mut self.entry, Entry::Group(Vec::new())), mem::take(&mut self.outer));
        descend(|| drop(contents));
    }
}

impl Environment {
    pub fn extend(&self, entry: Entry) -> Environment {
        Environment(Some(Rc::new(Scope { entry, outer: self.clone() })))
    }

    pub fn bind(&self, variable: VariableId, value: Value) -> Environment {
        self.extend(Entry::Value(variable, value))
    }

    pub fn lookup(&self, wanted: VariableId) -> Option<Value> {
        let mut environment = self;
        loop {
            let scope = environment.0.as_ref()?;
            match &scope.entry {
                Entry::Value(variable, value) if *variable == wanted => return Some(value.clone()),
                Entry::Value(..) => {}
                Entry::Group(group) => {
                    if let Some(&(_, lambda)) =
                        group.iter().find(|(variable, _)| *variable == wanted)
                    {
                        return Some(Value::Closure(lambda, environment.clone()));
                    }
                }
            }
            environment = &scope.outer;
        }
    }
}

impl Value {
    pub fn text(text: &str) -> Value {
        Value::String(text.into())
    }

    pub fn cons(head: Value, tail: Value) -> Value {
        Value::List(Some(Rc::new(Children(vec![head, tail]))))
    }

    pub fn list(items: Vec<Value>) -> Value {
        items.into_iter().rfold(Value::List(None), |tail, head| Value::cons(head, tail))
    }

    pub fn cells(contents: Vec<Value>) -> Value {
        Value::Cells(Rc::new(RefCell::new(Children(contents))))
    }
}

impl From<Literal> for Value {
    fn from(literal: Literal) -> Value {
        match literal {
            Literal::Unit => Value::Unit,
            Literal::Bool(truth) => Value::Bool(truth),
            Literal::Nat(number) | Literal::Int(number) => Value::Integer(number),
            Literal::Float(number) => Value::Float(number),
            Literal::String(text) => Value::text(text.as_str()),
        }
    }
}
