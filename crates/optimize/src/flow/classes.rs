//! Classes of values that flow together, kept by union-find. A class may contain itself.

use std::mem;

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use lsubc_base::{EntityRef, Ground, IndexMap, PrimaryMap, Symbol, handle};

use crate::ir::FunctionId;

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

#[derive(Debug, Default)]
pub enum Shape {
    /// Nothing is built in it or taken from it: `unit`, or no value at all.
    #[default]
    Blank,
    /// Never `Unit` or `Nat`, which are `Blank` and `Int`.
    Scalar(Ground),
    /// Cells or arrays, which never meet, and the class of what they hold.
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
    /// Whether anything makes such a value, as opposed to only asking for one.
    pub built: bool,
    /// A value need not have them all.
    pub fields: IndexMap<Key, Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Label(Symbol),
    Position(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub class: Class,
    pub read: bool,
}

impl Data {
    pub fn built(&self) -> impl Iterator<Item = (Tag, &Case)> {
        self.cases.iter().filter(|(_, case)| case.built).map(|(&tag, case)| (tag, case))
    }
}

#[derive(Default)]
pub struct Classes {
    sets: InPlaceUnificationTable<Class>,
    /// Only that of a set's root counts.
    shapes: PrimaryMap<Class, Shape>,
    /// Pairs that must still be unified. A list, since classes nest deeply.
    pending: Vec<(Class, Class)>,
    /// The first two shapes that could not be one.
    pub clash: Option<String>,
}

impl Classes {
    pub fn fresh(&mut self, shape: Shape) -> Class {
        self.sets.new_key(());
        self.shapes.push(shape)
    }

    pub fn unify(&mut self, left: Class, right: Class) {
        self.pending.push((left, right));
        while let Some((left, right)) = self.pending.pop() {
            let (left, right) = (self.sets.find(left), self.sets.find(right));
            if left != right {
                self.sets.union(left, right);
                let shapes = [left, right].map(|class| mem::take(&mut self.shapes[class]));
                let root = self.sets.find(left);
                self.shapes[root] = self.merge(shapes);
            }
        }
    }

    /// Makes a class one of data, and gives what is known of it to `change`.
    pub fn update<R>(&mut self, class: Class, change: impl FnOnce(&mut Data) -> R) -> R {
        let root = self.sets.find(class);
        let mut data = match mem::take(&mut self.shapes[root]) {
            Shape::Data(data) => data,
            Shape::Blank => Box::default(),
            other => {
                self.clash.get_or_insert_with(|| format!("{other:?} is used as data"));
                Box::default()
            }
        };
        let result = change(&mut data);
        self.shapes[root] = Shape::Data(data);
        result
    }

    /// The root of every class, and the shapes of the roots.
    pub fn finish(mut self) -> (PrimaryMap<Class, Class>, PrimaryMap<Class, Shape>) {
        let roots = (0..self.shapes.len()).map(|index| self.sets.find(Class::new(index)));
        (roots.collect(), self.shapes)
    }

    fn merge(&mut self, shapes: [Shape; 2]) -> Shape {
        match shapes {
            [Shape::Blank, other] | [other, Shape::Blank] => other,
            [Shape::Scalar(left), Shape::Scalar(right)] if left == right => Shape::Scalar(left),
            [Shape::Mutable(left), Shape::Mutable(right)] => {
                self.pending.push((left, right));
                Shape::Mutable(left)
            }
            [Shape::Data(mut left), Shape::Data(right)] => {
                if let (Some(one), Some(other)) = (left.signature, right.signature) {
                    self.pending.extend([(one.0, other.0), (one.1, other.1)]);
                }
                left.signature = left.signature.or(right.signature);
                let pending = &mut self.pending;
                absorb(&mut left.cases, right.cases, |kept, case| merge_case(kept, case, pending));
                Shape::Data(left)
            }
            [left, right] => {
                self.clash.get_or_insert_with(|| format!("{left:?} flows with {right:?}"));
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
