//! Whether a value, as it was built, belongs to a type.
//!
//! A value that passes is handed back unchanged, unless one of its numbers has to be *narrowed*. In
//! `{x=2.0} as! {x:Nat}` the `2.0` passes only by its value, and is replaced by `2`, because the
//! evaluator converts only upwards where a value is used.

use std::rc::Rc;

use lsubc_base::{HashMap, HashSet, Symbol, descend};
use lsubc_typing::{Combination, Constructor, Fields, Program, Relation, Type, TypeId};

use crate::Evaluator;
use crate::fuel::Fuel;
use crate::value::{Contents, Object, Value};

/// Tests a value whose static type is `seen`, knowing the first `axioms` axioms.
pub(crate) fn test(
    program: &Program,
    evaluator: &mut Evaluator,
    axioms: usize,
    (value, seen): (&Value, TypeId),
    target: TypeId,
) -> Option<Value> {
    let mut tester = Tester::new(program, evaluator, axioms);
    if tester.passes_by_type(seen, target) {
        return Some(value.clone());
    }
    Some(match tester.value(value, target)? {
        Passed::Unchanged => value.clone(),
        Passed::Narrowed(narrowed) => narrowed,
    })
}

/// The first of some types that a value belongs to as it is, with no number narrowed. A function
/// or a cell that generic code has made counts as being of any type with its constructor.
pub fn first_type_of(
    program: &Program,
    evaluator: &mut Evaluator,
    value: &Value,
    candidates: &[TypeId],
) -> Option<TypeId> {
    let axioms = evaluator.paths.axioms_in_force(program);
    let mut tester = Tester {
        may_narrow: false,
        trusts_variables: true,
        ..Tester::new(program, evaluator, axioms)
    };
    candidates.iter().copied().find(|&candidate| tester.value(value, candidate).is_some())
}

#[derive(Clone)]
enum Passed {
    Unchanged,
    Narrowed(Value),
}

/// A remembered result of a test. Answers are keyed by address, so each keeps its object alive.
struct Answer {
    _subject: Rc<Object>,
    passed: Option<Passed>,
}

struct Tester<'a> {
    relation: &'a mut Relation,
    fuel: &'a mut Fuel,
    axioms: usize,
    /// Whether the cast knows every axiom by which a value can have been raised so far.
    knows_all_axioms: bool,
    may_narrow: bool,
    /// See [`first_type_of`].
    trusts_variables: bool,
    /// The answers of [`Tester::asks_for_written_type`].
    asks_for_written_types: HashMap<TypeId, bool>,
    /// Values and types are DAGs, so an object can be asked the same question many times.
    answers: HashMap<(*const Object, TypeId, bool), Answer>,
}

impl<'a> Tester<'a> {
    fn new(program: &'a Program, evaluator: &'a mut Evaluator, axioms: usize) -> Tester<'a> {
        let relation = evaluator.relation.of(program);
        Tester {
            may_narrow: relation.has_tower(),
            relation,
            fuel: &mut evaluator.fuel,
            axioms,
            knows_all_axioms: evaluator.paths.has_run_at_most(axioms),
            trusts_variables: false,
            asks_for_written_types: HashMap::default(),
            answers: HashMap::default(),
        }
    }

    fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        self.relation.coercible(self.axioms, sub, sup).is_some()
    }

    /// Whether every value of the static type `ty` passes, so that its contents need no test.
    fn passes_by_type(&mut self, ty: TypeId, target: TypeId) -> bool {
        self.knows_all_axioms && self.is_subtype(ty, target) && !self.asks_for_written_type(target)
    }

    /// Whether a test for `target` can come to a function or a cell, in a program with generic code.
    /// `id [Nat]` has the static type `Nat -> Nat`, but is tested as the `X -> X` that was written.
    fn asks_for_written_type(&mut self, target: TypeId) -> bool {
        let types = &self.relation.types;
        types.has_variables()
            && *self.asks_for_written_types.entry(target).or_insert_with(|| {
                let (mut pending, mut seen) = (vec![target], HashSet::default());
                while let Some(ty) = pending.pop() {
                    let (head, components) = (types.normal_head(ty), types.components(ty));
                    if matches!(head, Type::Arrow(..) | Type::Apply(..)) && components.is_empty() {
                        return true;
                    }
                    pending.extend(components.into_iter().filter(|&part| seen.insert(part)));
                }
                false
            })
    }

    fn value(&mut self, value: &Value, target: TypeId) -> Option<Passed> {
        self.fuel.spend(1).then_some(())?;
        let target = self.relation.types.normal(target);
        if self.passes_by_type(value.ty(), target) {
            return Some(Passed::Unchanged);
        }
        let Value::Object(object) = value else { return self.contents(value, target) };
        let question = (Rc::as_ptr(object), target, self.may_narrow);
        if let Some(answer) = self.answers.get(&question) {
            return answer.passed.clone();
        }
        let passed = self.contents(value, target);
        let is_combined = matches!(self.relation.types.head(target), Type::Combined(..));
        if Rc::strong_count(object) > 1 || is_combined {
            self.answers
                .insert(question, Answer { _subject: object.clone(), passed: passed.clone() });
        }
        passed
    }

    fn contents(&mut self, value: &Value, target: TypeId) -> Option<Passed> {
        let ty = value.ty();
        descend(|| match (self.relation.types.head(target).clone(), value.contents()) {
            (Type::Combined(Combination::Union, sides), _) => self.any_side(value, &sides),
            (Type::Combined(Combination::Intersection, parts), _) => self.all_parts(value, &parts),
            (Type::Record(wanted), Some(Contents::Record(values))) => {
                self.record(ty, values, &wanted)
            }
            (Type::Variant(cases), Some(Contents::Variant(label, payload))) => {
                self.variant(ty, *label, payload, &cases)
            }
            (Type::Apply(Constructor::List, element), Some(Contents::Nil | Contents::Cons(..))) => {
                self.list(value, target, element)
            }
            // Any other value is tested by the type that it was built at.
            (
                Type::Top
                | Type::Bot
                | Type::Base(_)
                | Type::Arrow(..)
                | Type::Record(_)
                | Type::Variant(_)
                | Type::Apply(..)
                | Type::Variable(_)
                | Type::Quantified(_)
                | Type::Alias(..)
                | Type::Unknown,
                _,
            ) => {
                let passes = self.is_subtype(ty, target)
                    || self.trusts_variables && self.relation.types.could_become(ty, target);
                passes.then_some(Passed::Unchanged).or_else(|| self.narrow(value, target))
            }
        })
    }

    /// Each side is tried with the numbers as they are, before any side may narrow one.
    fn any_side(&mut self, value: &Value, sides: &[TypeId]) -> Option<Passed> {
        let first = |this: &mut Self| sides.iter().find_map(|&side| this.value(value, side));
        let may_narrow = std::mem::replace(&mut self.may_narrow, false);
        let exact = first(self);
        self.may_narrow = may_narrow;
        exact.or_else(|| may_narrow.then(|| first(self))?)
    }

    /// A narrowed number still belongs to all the types that it did, so each part tests the result
    /// of the last.
    fn all_parts(&mut self, value: &Value, parts: &[TypeId]) -> Option<Passed> {
        let mut changed: Option<Value> = None;
        for &part in parts {
            if let Passed::Narrowed(narrowed) =
                self.value(changed.as_ref().unwrap_or(value), part)?
            {
                changed = Some(narrowed);
            }
        }
        Some(changed.map_or(Passed::Unchanged, Passed::Narrowed))
    }

    /// Fields that are not wanted stay, for a later cast to find.
    fn record(&mut self, ty: TypeId, values: &[Value], wanted: &Fields) -> Option<Passed> {
        let fields = self.relation.types.labelled(ty).clone();
        let mut changed: Option<Vec<Value>> = None;
        for (label, target) in wanted.iter() {
            let position = fields.position(label)?;
            if let Passed::Narrowed(field) = self.value(&values[position], target)? {
                changed.get_or_insert_with(|| values.to_vec())[position] = field;
            }
        }
        Some(changed.map_or(Passed::Unchanged, |values| {
            Passed::Narrowed(Value::object(ty, Contents::Record(values)))
        }))
    }

    fn variant(
        &mut self,
        ty: TypeId,
        label: Symbol,
        payload: &Value,
        cases: &Fields,
    ) -> Option<Passed> {
        Some(match self.value(payload, cases.get(label)?)? {
            Passed::Unchanged => Passed::Unchanged,
            Passed::Narrowed(payload) => {
                Passed::Narrowed(Value::object(ty, Contents::Variant(label, payload)))
            }
        })
    }

    fn list(&mut self, list: &Value, target: TypeId, element: TypeId) -> Option<Passed> {
        let mut changed: Option<Vec<Value>> = None;
        for (position, item) in list.items().enumerate() {
            if let Passed::Narrowed(item) = self.value(item, element)? {
                changed.get_or_insert_with(|| list.items().cloned().collect())[position] = item;
            }
        }
        Some(changed.map_or(Passed::Unchanged, |items| {
            Passed::Narrowed(Value::list(target, items.into_iter()))
        }))
    }

    /// A whole number that does not pass at its own type tries `Int`, and then `Nat`.
    fn narrow(&mut self, value: &Value, target: TypeId) -> Option<Passed> {
        let whole = whole_number(value).filter(|_| self.may_narrow)?;
        let narrower = [Some(Value::Int(whole)), (whole >= 0).then_some(Value::Nat(whole))];
        let mut narrower = narrower.into_iter().flatten();
        narrower.find(|number| self.is_subtype(number.ty(), target)).map(Passed::Narrowed)
    }
}

fn whole_number(value: &Value) -> Option<i64> {
    match *value {
        Value::Int(number) => Some(number),
        Value::Float(number) => lsubc_base::floor(number).ok().filter(|_| number.fract() == 0.0),
        Value::Unit | Value::Bool(_) | Value::Nat(_) | Value::String(_) | Value::Object(_) => None,
    }
}
