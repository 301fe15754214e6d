//! The classes of the flow analysis, kept in a union-find. A *class* is a set of values that can
//! reach the same place, and is the analysis's type variable. A class may contain itself.

use std::mem;

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use lsubc_base::{EntityRef, Ground, IndexMap, PrimaryMap, Symbol, handle};

use crate::ir::{FunctionId, Step};

handle!(pub Class, "class");

impl UnifyKey for Class {
    type Value = ();

    fn index(&self) -> u32 {
        self.as_u32()
    }

    fn from_index(index: u32) -> Class {
        Class::from_u32(index)
    }

    fn tag() -> &'static str {
        "Class"
    }
}

/// The type that has been inferred so far for the values of a class.
#[derive(Debug, Default)]
pub enum ClassType {
    /// Nothing builds or inspects a value of the class. It holds `unit`, or no value at all.
    #[default]
    Unconstrained,
    /// A ground type other than `Unit` and `Nat`. `Unit` is `Unconstrained`, and `Nat` counts as
    /// `Int`.
    Scalar(Ground),
    /// Cells or arrays, with the class of their contents. A well-typed program never mixes the two
    /// in one class, so one variant serves for both.
    Mutable(Class),
    Data(Box<Data>),
}

/// Records, variants and functions alike: each value has a tag and some fields.
#[derive(Debug, Default)]
pub struct Data {
    pub cases: IndexMap<Tag, Case>,
    /// The argument and result, if these are functions.
    pub signature: Option<(Class, Class)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Record,
    Case(Symbol),
    Closure(FunctionId),
}

#[derive(Debug, Default)]
pub struct Case {
    /// Whether the program builds such a value. A case that is only matched against is not built.
    pub built: bool,
    /// The fields of all the values together. A single record may lack some of them.
    pub fields: IndexMap<FieldKey, Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldKey {
    Label(Symbol),
    Position(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub class: Class,
    pub read: bool,
}

impl Step {
    pub fn place(self) -> (Tag, FieldKey) {
        match self {
            Step::Field(label) => (Tag::Record, FieldKey::Label(label)),
            Step::Payload(label, index) => (Tag::Case(label), FieldKey::Position(index)),
        }
    }
}

impl Data {
    pub fn built(&self) -> impl Iterator<Item = (Tag, &Case)> {
        self.cases.iter().filter(|(_, case)| case.built).map(|(&tag, case)| (tag, case))
    }
}

#[derive(Default)]
pub struct Classes {
    sets: InPlaceUnificationTable<Class>,
    /// The type of each class. Only the entry at the root of a set is current.
    class_types: PrimaryMap<Class, ClassType>,
    /// Pairs that must still be unified. This is a work list because classes nest too deeply for
    /// recursion.
    pending: Vec<(Class, Class)>,
    /// Describes the first two types that could not be unified.
    pub conflict: Option<String>,
}

impl Classes {
    pub fn fresh(&mut self, class_type: ClassType) -> Class {
        self.sets.new_key(());
        self.class_types.push(class_type)
    }

    pub fn unify(&mut self, left: Class, right: Class) {
        self.pending.push((left, right));
        while let Some((left, right)) = self.pending.pop() {
            let (left, right) = (self.sets.find(left), self.sets.find(right));
            if left != right {
                self.sets.union(left, right);
                let class_types =
                    [left, right].map(|class| mem::take(&mut self.class_types[class]));
                let root = self.sets.find(left);
                self.class_types[root] = self.merge(class_types);
            }
        }
    }

    /// Constrains a class to hold records, variants or functions, and lets `change` add to its
    /// type.
    pub fn update<R>(&mut self, class: Class, change: impl FnOnce(&mut Data) -> R) -> R {
        let root = self.sets.find(class);
        let mut data = match mem::take(&mut self.class_types[root]) {
            ClassType::Data(data) => data,
            ClassType::Unconstrained => Box::default(),
            other => {
                self.conflict.get_or_insert_with(|| format!("{other:?} is used as data"));
                Box::default()
            }
        };
        let result = change(&mut data);
        self.class_types[root] = ClassType::Data(data);
        result
    }

    /// The root of every class, and the types of the roots.
    pub fn finish(mut self) -> (PrimaryMap<Class, Class>, PrimaryMap<Class, ClassType>) {
        let roots = (0..self.class_types.len()).map(|index| self.sets.find(Class::new(index)));
        (roots.collect(), self.class_types)
    }

    fn merge(&mut self, class_types: [ClassType; 2]) -> ClassType {
        match class_types {
            [ClassType::Unconstrained, other] | [other, ClassType::Unconstrained] => other,
            [ClassType::Scalar(left), ClassType::Scalar(right)] if left == right => {
                ClassType::Scalar(left)
            }
            [ClassType::Mutable(left), ClassType::Mutable(right)] => {
                self.pending.push((left, right));
                ClassType::Mutable(left)
            }
            [ClassType::Data(mut left), ClassType::Data(right)] => {
                if let (Some(one), Some(other)) = (left.signature, right.signature) {
                    self.pending.extend([(one.0, other.0), (one.1, other.1)]);
                }
                left.signature = left.signature.or(right.signature);
                let pending = &mut self.pending;
                absorb(&mut left.cases, right.cases, |kept, case| merge_case(kept, case, pending));
                ClassType::Data(left)
            }
            [left, right] => {
                self.conflict.get_or_insert_with(|| format!("{left:?} flows with {right:?}"));
                left
            }
        }
    }
}

fn merge_case(kept: &mut Case, other: Case, pending: &mut Vec<(Class, Class)>) {
    kept.built |= other.built;
    absorb(&mut kept.fields, other.fields, |kept, field| {
        kept.read |= field.read;
        pending.push((kept.class, field.class));
    });
}

/// Moves the smaller map into the larger, which keeps a long run of merges nearly linear.
fn absorb<K: Eq + std::hash::Hash, V>(
    kept: &mut IndexMap<K, V>,
    mut other: IndexMap<K, V>,
    mut combine: impl FnMut(&mut V, V),
) {
    if other.len() > kept.len() {
        mem::swap(kept, &mut other);
    }
    for (key, value) in other {
        match kept.get_mut(&key) {
            Some(existing) => combine(existing, value),
            None => drop(kept.insert(key, value)),
        }
    }
}
