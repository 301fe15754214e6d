//! Whether a value, as it was built, belongs to a type.
//!
//! A value that does is handed back as it is, unless a number in it passes only by its value. That
//! number is replaced, since nothing converts downwards where a value is used.

use std::rc::Rc;

use lsubc_base::{HashMap, Symbol, descend};
use lsubc_typing::{Combination, Constructor, Fields, Program, Relation, Type, TypeId, Types};

use crate::fuel::Fuel;
use crate::value::{Contents, Object, Value};
use crate::{Evaluator, primitive};

/// Tests a value whose static type is `seen`, knowing the first `axioms` axioms.
pub(crate) fn test(
    program: &Program,
    evaluator: &mut Evaluator,
    axioms: usize,
    (value, seen): (&Value, TypeId),
    target: TypeId,
) -> Option<Value> {
    let mut tester = Tester::new(program, evaluator, axioms);
    if tester.settles(seen, target) {
        return Some(value.clone());
    }
    Some(match tester.value(value, target)? {
        Passed::Unchanged => value.clone(),
        Passed::Narrowed(narrowed) => narrowed,
    })
}

/// The first of some types that a value belongs to as it is, with no number narrowed.
pub(crate) fn first_holding(
    program: &Program,
    evaluator: &mut Evaluator,
    value: &Value,
    candidates: &[TypeId],
) -> Option<TypeId> {
    let axioms = evaluator.routes.in_force(program);
    let mut tester = Tester { may_narrow: false, ..Tester::new(program, evaluator, axioms) };
    candidates.iter().copied().find(|&candidate| tester.value(value, candidate).is_some())
}

#[derive(Clone)]
enum Passed {
    Unchanged,
    Narrowed(Value),
}

/// It holds on to the object that it is about, so that no other can take that address.
struct Answer {
    _subject: Rc<Object>,
    passed: Option<Passed>,
}

struct Tester<'a> {
    types: &'a Types,
    relation: &'a mut Relation,
    fuel: &'a mut Fuel,
    axioms: usize,
    /// Whether those include every axiom that a value can have come by.
    knows_all: bool,
    may_narrow: bool,
    /// Values and types are DAGs, so an object can be asked the same question many times.
    answers: HashMap<(*const Object, TypeId), Answer>,
}

impl<'a> Tester<'a> {
    fn new(program: &'a Program, evaluator: &'a mut Evaluator, axioms: usize) -> Tester<'a> {
        let relation = evaluator.subtypes.of(program);
        Tester {
            types: program.types(),
            may_narrow: relation.has_tower(),
            relation,
            fuel: &mut evaluator.fuel,
            axioms,
            knows_all: evaluator.routes.are_among(axioms),
            answers: HashMap::default(),
        }
    }

    fn is_subtype(&mut self, sub: TypeId, sup: TypeId) -> bool {
        self.relation.subtype_knowing(self.axioms, sub, sup).is_some()
    }

    /// Whether every value of `ty` passes, whatever it holds.
    fn settles(&mut self, ty: TypeId, target: TypeId) -> bool {
        self.knows_all && self.is_subtype(ty, target)
    }

    fn value(&mut self, value: &Value, target: TypeId) -> Option<Passed> {
        self.fuel.spend(1).then_some(())?;
        let target = self.types.normal(target);
        let Value::Object(object) = value else { return self.ground(value, target) };
        if self.settles(value.ty(), target) {
            return Some(Passed::Unchanged);
        }
        let question = (Rc::as_ptr(object), target);
        if let Some(answer) = self.answers.get(&question) {
            return answer.passed.clone();
        }
        let passed = descend(|| self.object(value, target));
        if Rc::strong_count(object) > 1 || matches!(self.types.form(target), Type::Combined(..)) {
            self.answers
                .insert(question, Answer { _subject: object.clone(), passed: passed.clone() });
        }
        passed
    }

    fn object(&mut self, value: &Value, target: TypeId) -> Option<Passed> {
        let (ty, types) = (value.ty(), self.types);
        match (value.contents()?, types.form(target)) {
            (_, Type::Combined(Combination::Union, sides)) => {
                sides.iter().find_map(|&side| self.value(value, side))
            }
            (_, Type::Combined(Combination::Intersection, parts)) => self.all_parts(value, parts),
            (Contents::Record(values), Type::Record(wanted)) => self.record(ty, values, wanted),
            (Contents::Variant(label, payload), Type::Variant(cases)) => {
                self.variant(ty, *label, payload, cases)
            }
            (Contents::Nil | Contents::Cons(..), &Type::Apply(Constructor::List, element)) => {
                self.list(value, target, element)
            }
            _ => self.is_subtype(ty, target).then_some(Passed::Unchanged),
        }
    }

    /// A narrowed number still belongs to all that it did, so each part goes on from the last.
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
        let Type::Record(fields) = self.types.form(ty) else {
            unreachable!("a record is built at a record type")
        };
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

    /// A number of the tower tries its own type, then `Int`, then `Nat`.
    fn ground(&mut self, value: &Value, target: TypeId) -> Option<Passed> {
        if self.is_subtype(value.ty(), target) {
            return Some(Passed::Unchanged);
        }
        let whole = whole_number(value).filter(|_| self.may_narrow)?;
        let narrower = [Some(Value::Int(whole)), (whole >= 0).then_some(Value::Nat(whole))];
        let mut narrower = narrower.into_iter().flatten();
        narrower.find(|number| self.is_subtype(number.ty(), target)).map(Passed::Narrowed)
    }
}

fn whole_number(value: &Value) -> Option<i64> {
    match *value {
        Value::Int(number) => Some(number),
        Value::Float(number) if number.fract() == 0.0 => primitive::floor(number).ok(),
        _ => None,
    }
}
