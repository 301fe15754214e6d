//! Values. Each stays as it was built, whatever supertypes it is seen at.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use lsubc_base::{Literal, Symbol};
use lsubc_typing::{BindingId, Definition, DerivationId, TypeId, Types};

use crate::memory::{Charge, shared_size};
use crate::text::Text;
use crate::threads::Channel;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Unit,
    Bool(bool),
    Nat(i64),
    Int(i64),
    Float(f64),
    String(Rc<Text>),
    Object(Rc<Object>),
}

/// A value that holds others.
pub struct Object {
    /// The type that the rule which built it concludes. A nominal type is in its plain form.
    ty: TypeId,
    contents: Contents,
    _charge: Charge,
}

pub enum Contents {
    /// The fields are in the order of the object's type.
    Record(Vec<Value>),
    Variant(Symbol, Value),
    Nil,
    Cons(Value, Value),
    Nominal(Value),
    Cell(RefCell<Value>),
    Array(RefCell<Vec<Value>>),
    Channel(Box<RefCell<Channel>>),
    Closure {
        parameter: BindingId,
        body: DerivationId,
        captured: Vec<Local>,
    },
    /// The hidden type, as a [`Contents::Type`], and the value.
    Package([Value; 2]),
    /// The object's own type, as a type argument, with what its free variables stand for. Only the
    /// entry `X<:B` of the environment holds one.
    Type(Vec<Local>),
    /// A closure for each branch.
    Overloaded(Vec<Value>),
    /// `fix f`, unevaluated. Only a variable holds one, and using the variable evaluates it.
    FixedPoint(Value),
    /// The definitions of a `letrec`, unevaluated. Only their own variables hold it.
    Group {
        members: Vec<Definition>,
        captured: Vec<Local>,
    },
}

/// A variable that is not of the top level, with what it stands for.
pub type Local = (BindingId, Value);

impl Contents {
    /// The bytes of the buffers that the contents own, not counting the values that they refer to.
    fn buffer_bytes(&self) -> usize {
        match self {
            Contents::Record(parts) | Contents::Overloaded(parts) => size_of_val(&parts[..]),
            Contents::Array(elements) => size_of_val(&elements.borrow()[..]),
            Contents::Channel(channel) => size_of_val(&**channel),
            Contents::Closure { captured, .. } | Contents::Type(captured) => {
                size_of_val(&captured[..])
            }
            Contents::Group { members, captured } => {
                size_of_val(&members[..]) + size_of_val(&captured[..])
            }
            Contents::Variant(..)
            | Contents::Nil
            | Contents::Package(_)
            | Contents::Cons(..)
            | Contents::Nominal(_)
            | Contents::Cell(_)
            | Contents::FixedPoint(_) => 0,
        }
    }
}

impl Value {
    pub fn object(ty: TypeId, contents: Contents) -> Value {
        let _charge = Charge::new(shared_size::<Object>() + contents.buffer_bytes());
        Value::Object(Rc::new(Object { ty, contents, _charge }))
    }

    pub fn string(text: String) -> Value {
        Value::String(Rc::new(Text::new(text)))
    }

    pub fn list(ty: TypeId, items: impl DoubleEndedIterator<Item = Value>) -> Value {
        let nil = Value::object(ty, Contents::Nil);
        items.rfold(nil, |tail, head| Value::object(ty, Contents::Cons(head, tail)))
    }

    /// The type that the value was built at.
    pub fn ty(&self) -> TypeId {
        match self {
            Value::Unit => TypeId::UNIT,
            Value::Bool(_) => TypeId::BOOL,
            Value::Nat(_) => TypeId::NAT,
            Value::Int(_) => TypeId::INT,
            Value::Float(_) => TypeId::FLOAT,
            Value::String(_) => TypeId::STRING,
            Value::Object(object) => object.ty,
        }
    }

    pub(crate) fn contents(&self) -> Option<&Contents> {
        let Value::Object(object) = self else { return None };
        Some(&object.contents)
    }

    pub(crate) fn integer(&self) -> i64 {
        let (Value::Nat(number) | Value::Int(number)) = *self else {
            unreachable!("a size or an index has been converted to an integer")
        };
        number
    }

    pub(crate) fn field(&self, types: &Types, label: Symbol) -> Value {
        let Some(Contents::Record(values)) = self.contents() else {
            unreachable!("a value of a record type is a record")
        };
        values[types.labelled(self.ty()).position(label).expect("subtyping only hides fields")]
            .clone()
    }

    pub(crate) fn variant(&self) -> (Symbol, Value) {
        match self.contents() {
            Some(Contents::Variant(label, payload)) => (*label, payload.clone()),
            _ => unreachable!("a value of a variant type is a variant"),
        }
    }

    /// The head and the tail of a list, unless it is empty.
    pub(crate) fn uncons(&self) -> Option<(&Value, &Value)> {
        match self.contents() {
            Some(Contents::Nil) => None,
            Some(Contents::Cons(head, tail)) => Some((head, tail)),
            _ => unreachable!("a value of a list type is a list"),
        }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(self.uncons(), |(_, tail)| tail.uncons()).map(|(head, _)| head)
    }

    pub(crate) fn unwrapped(&self) -> Value {
        match self.contents() {
            Some(Contents::Nominal(wrapped)) => wrapped.clone(),
            _ => unreachable!("a value that was converted to a nominal type is nominal"),
        }
    }

    /// The hidden type and the value of a package.
    pub(crate) fn unpacked(&self) -> [Value; 2] {
        match self.contents() {
            Some(Contents::Package(parts)) => parts.clone(),
            _ => unreachable!("a value of an existential type is a package"),
        }
    }

    pub(crate) fn array(&self) -> &RefCell<Vec<Value>> {
        match self.contents() {
            Some(Contents::Array(elements)) => elements,
            _ => unreachable!("a value of an array type is an array"),
        }
    }

    pub(crate) fn cell(&self) -> &RefCell<Value> {
        match self.contents() {
            Some(Contents::Cell(cell)) => cell,
            _ => unreachable!("a value of a reference type is a cell"),
        }
    }

    pub(crate) fn channel(&self) -> &RefCell<Channel> {
        match self.contents() {
            Some(Contents::Channel(channel)) => channel,
            _ => unreachable!("a value of a channel type is a channel"),
        }
    }
}

impl From<Literal> for Value {
    fn from(literal: Literal) -> Value {
        match literal {
            Literal::Unit => Value::Unit,
            Literal::Bool(truth) => Value::Bool(truth),
            Literal::Nat(number) => Value::Nat(number),
            Literal::Int(number) => Value::Int(number),
            Literal::Float(number) => Value::Float(number),
            Literal::String(text) => Value::string(text.as_str().to_owned()),
        }
    }
}

impl Object {
    /// Drops the object's references to its parts, and adds to `orphans` the parts that had no
    /// other owner.
    fn release(&mut self, orphans: &mut Vec<Object>) {
        let mut release = |part: &mut Value| {
            if let Value::Object(object) = mem::take(part) {
                orphans.extend(Rc::into_inner(object));
            }
        };
        match &mut self.contents {
            Contents::Record(parts) | Contents::Overloaded(parts) => {
                parts.iter_mut().for_each(release)
            }
            Contents::Variant(_, part) | Contents::Nominal(part) | Contents::FixedPoint(part) => {
                release(part);
            }
            Contents::Nil => {}
            Contents::Package(parts) => parts.iter_mut().for_each(release),
            Contents::Cons(head, tail) => [tail, head].into_iter().for_each(release),
            Contents::Array(elements) => elements.get_mut().iter_mut().for_each(release),
            Contents::Channel(channel) => channel.get_mut().messages.iter_mut().for_each(release),
            Contents::Cell(cell) => release(cell.get_mut()),
            Contents::Closure { captured, .. }
            | Contents::Group { captured, .. }
            | Contents::Type(captured) => {
                captured.iter_mut().for_each(|(_, part)| release(part));
            }
        }
    }
}

/// Dropping is a loop, because the derived drop would recurse as deep as the longest chain of
/// objects.
impl Drop for Object {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release(&mut orphans);
        }
    }
}
