//! Whether two values are the same.
//!
//! They are compared *at a type*, part by part, after the conversions that the type calls for: `1`
//! and `1.0` are the same `Float`. They can also be compared *as they were built*, which is how a
//! cast would see them. Values are DAGs, so each step costs fuel.

use lsubc_base::{Span, descend};
use lsubc_typing::{Combination, Constructor, Type, TypeId};

use super::{Outcome, Trials};
use crate::machine::Machine;
use crate::value::{Contents, Value};
use crate::{Halt, cast, fuel};

/// The verdict on a whole is the greatest of those on its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Same,
    /// They are the same but for functions, cells, arrays or channels, which cannot be compared.
    Unknown,
    Different,
}

pub type Verdict = Result<Likeness, Halt>;

pub struct Comparer<'a, 'b> {
    pub machine: &'a mut Machine<'b>,
    pub span: Span,
}

impl Trials<'_> {
    /// How alike two runs are, where `compare` judges two results. Failing agrees only with
    /// failing. It is `None` if the steps ran out.
    pub fn likeness(
        &mut self,
        outcomes: &[Outcome<Value>; 2],
        compare: impl FnOnce(&mut Comparer, [&Value; 2]) -> Verdict,
    ) -> Option<Likeness> {
        let span = self.span;
        match outcomes {
            [Outcome::OutOfSteps, _] | [_, Outcome::OutOfSteps] => None,
            [Outcome::Failed(_), Outcome::Failed(_)] => Some(Likeness::Same),
            [Outcome::Failed(_), _] | [_, Outcome::Failed(_)] => Some(Likeness::Different),
            [Outcome::Gave(left), Outcome::Gave(right)] => {
                self.run(|machine| compare(&mut Comparer { machine, span }, [left, right])).result()
            }
        }
    }
}

impl Comparer<'_, '_> {
    /// Makes the conversions that the parts of a value are still owed at a type. They can fail, and
    /// that counts as a failure of whatever made the value.
    pub fn force(&mut self, value: Value, ty: TypeId) -> Result<Value, Halt> {
        self.at([&value; 2], ty).map(|_| value)
    }

    pub fn at(&mut self, [left, right]: [&Value; 2], ty: TypeId) -> Verdict {
        self.machine.spend(1, self.span)?;
        let types = self.machine.program.types();
        descend(|| match *types.normal_head(ty) {
            Type::Top | Type::Bot | Type::Alias(..) | Type::Unknown => Ok(Likeness::Same),
            Type::Base(_) => self.at_base([left, right], types.plain(types.normal(ty))),
            Type::Record(ref fields) => self.all(fields.iter(), |this, (label, ty)| {
                this.at([&left.field(types, label), &right.field(types, label)], ty)
            }),
            Type::Variant(ref cases) => match (left.variant(), right.variant()) {
                ((label, left), (other, right)) if label == other => {
                    self.at([&left, &right], cases.get(label).expect("subtyping only adds cases"))
                }
                _ => Ok(Likeness::Different),
            },
            Type::Apply(Constructor::List, element) => {
                self.lists([left, right], |this, items| this.at(items, element))
            }
            Type::Combined(Combination::Intersection, ref parts) => {
                self.all(parts.iter(), |this, &part| this.at([left, right], part))
            }
            Type::Combined(Combination::Union, ref sides) => self.at_union([left, right], sides),
            Type::Arrow(..) | Type::Apply(..) | Type::Variable(_) | Type::Quantified(_) => {
                Ok(by_identity(left, right))
            }
        })
    }

    fn at_base(&mut self, values: [&Value; 2], ty: TypeId) -> Verdict {
        let [left, right] = values.map(|value| self.machine.convert(value.clone(), ty, self.span));
        let (left, right) = (left?, right?);
        match self.machine.program.types().representation(ty) {
            Some(wrapped) => self.at([&left.unwrapped(), &right.unwrapped()], wrapped),
            None => self.as_built([&left, &right]),
        }
    }

    /// The values must print as the same side, and agree at every side that holds both.
    fn at_union(&mut self, values: [&Value; 2], sides: &[TypeId]) -> Verdict {
        let mut is_first = true;
        self.all(sides.iter(), |this, &side| {
            let (program, evaluator) = (this.machine.program, &mut *this.machine.evaluator);
            match values.map(|value| cast::first_type_of(program, evaluator, value, &[side])) {
                [Some(_), Some(_)] => {
                    is_first = false;
                    this.at(values, side)
                }
                [Some(_), None] | [None, Some(_)] if is_first => Ok(Likeness::Different),
                _ => Ok(Likeness::Same),
            }
        })
    }

    /// `1` and `1.0` differ here, as a cast to a union can tell them apart.
    pub fn as_built(&mut self, [left, right]: [&Value; 2]) -> Verdict {
        self.machine.spend(1 + fuel::of_reading(left), self.span)?;
        let types = self.machine.program.types();
        let (Some(first), Some(second)) = (left.contents(), right.contents()) else {
            return Ok(if is_same_ground(left, right) {
                Likeness::Same
            } else {
                Likeness::Different
            });
        };
        descend(|| match (first, second) {
            _ if by_identity(left, right) == Likeness::Same => Ok(Likeness::Same),
            (Contents::Record(_), Contents::Record(_)) => {
                let labels = [left, right].map(|record| {
                    types.labelled(record.ty()).sorted().labels().collect::<Vec<_>>()
                });
                if labels[0] != labels[1] {
                    return Ok(Likeness::Different);
                }
                self.all(labels[0].iter(), |this, &label| {
                    this.as_built([&left.field(types, label), &right.field(types, label)])
                })
            }
            (Contents::Variant(label, first), Contents::Variant(other, second))
                if label == other =>
            {
                self.as_built([first, second])
            }
            (Contents::Nominal(first), Contents::Nominal(second)) if left.ty() == right.ty() => {
                self.as_built([first, second])
            }
            (Contents::Nil | Contents::Cons(..), Contents::Nil | Contents::Cons(..)) => {
                self.lists([left, right], Self::as_built)
            }
            _ if is_opaque(first) && is_opaque(second) => Ok(Likeness::Unknown),
            _ => Ok(Likeness::Different),
        })
    }

    fn lists(
        &mut self,
        [left, right]: [&Value; 2],
        mut compare: impl FnMut(&mut Self, [&Value; 2]) -> Verdict,
    ) -> Verdict {
        if left.items().count() != right.items().count() {
            return Ok(Likeness::Different);
        }
        self.all(left.items().zip(right.items()), |this, items| compare(this, items.into()))
    }

    fn all<Part>(
        &mut self,
        mut parts: impl Iterator<Item = Part>,
        mut compare: impl FnMut(&mut Self, Part) -> Verdict,
    ) -> Verdict {
        parts.try_fold(Likeness::Same, |so_far, part| match so_far {
            Likeness::Different => Ok(so_far),
            Likeness::Same | Likeness::Unknown => Ok(so_far.max(compare(self, part)?)),
        })
    }
}

fn by_identity(left: &Value, right: &Value) -> Likeness {
    match (left, right) {
        (Value::Object(left), Value::Object(right)) if std::rc::Rc::ptr_eq(left, right) => {
            Likeness::Same
        }
        _ => Likeness::Unknown,
    }
}

fn is_opaque(contents: &Contents) -> bool {
    match contents {
        Contents::Record(_)
        | Contents::Variant(..)
        | Contents::Nil
        | Contents::Cons(..)
        | Contents::Nominal(_) => false,
        Contents::Cell(_)
        | Contents::Array(_)
        | Contents::Channel(_)
        | Contents::Closure { .. }
        | Contents::Overloaded(_)
        | Contents::FixedPoint(_)
        | Contents::Package(_)
        | Contents::Type(_)
        | Contents::Group { .. } => true,
    }
}

/// A NaN is the same as any other, and the two zeros of `Float` differ.
fn is_same_ground(left: &Value, right: &Value) -> bool {
    use Value::{Bool, Float, Int, Nat, String, Unit};
    match (left, right) {
        (Unit, Unit) => true,
        (Bool(left), Bool(right)) => left == right,
        (Nat(left), Nat(right)) | (Int(left), Int(right)) => left == right,
        (Float(left), Float(right)) => {
            left.to_bits() == right.to_bits() || left.is_nan() && right.is_nan()
        }
        (String(left), String(right)) => left[..] == right[..],
        _ => false,
    }
}
