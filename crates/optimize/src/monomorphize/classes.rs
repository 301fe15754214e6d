//! Finds which type arguments reach each first-class type abstraction, and which packages reach each
//! opening.
//!
//! This is a [flow analysis](crate::flow) by unification too, but of the target. It runs on the copy
//! while that is being made, so it tells the instances of a function apart, and what it finds makes
//! more of the copy.

use std::collections::VecDeque;
use std::mem;

use ena::unify::InPlaceUnificationTable;
use lsubc_base::{HashMap, IndexMap, PrimaryMap, Quantifier, Symbol};
use lsubc_stlc::{CoercionId, Erasability, Program, TermId, TermKind, Type, VariableId};

use super::choices::ChoiceId;
use super::keys::{Key, KeyId};
use crate::flow::Class;

/// Something that has a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Term(TermId),
    Variable(VariableId),
    Coercion(CoercionId),
    /// All values of type `Dynamic` are in one class.
    Dynamic,
}

/// A part of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Field(Symbol),
    Case(Symbol),
    Domain,
    Result,
    /// What a list, a cell, an array or a channel holds.
    Contents,
    /// The instance of an abstraction at a key, or the contents of a package with that key.
    Keyed(Quantifier, KeyId),
}

/// What is known about the values of a class.
#[derive(Default)]
struct Facts {
    slots: IndexMap<Slot, Class>,
    /// The keys that are asked of its abstractions, and those that its packages have.
    keys: IndexMap<(Quantifier, KeyId), Key>,
    /// Its abstractions, and the openings of its packages.
    choices: Vec<(Quantifier, ChoiceId)>,
}

#[derive(Default)]
pub(super) struct Classes {
    sets: InPlaceUnificationTable<Class>,
    /// Only the entry at the root of a set is current.
    facts: PrimaryMap<Class, Facts>,
    places: HashMap<Place, Class>,
    /// The keys that have reached a choice, and have not been reported yet.
    meetings: VecDeque<(ChoiceId, Key)>,
}

impl Classes {
    pub fn next_meeting(&mut self) -> Option<(ChoiceId, Key)> {
        self.meetings.pop_front()
    }

    pub fn define(&mut self, variable: VariableId, value: TermId) {
        self.flow(Place::Variable(variable), Place::Term(value));
    }

    pub fn define_coercion(&mut self, coercion: CoercionId, function: TermId) {
        self.flow(Place::Coercion(coercion), Place::Term(function));
    }

    pub fn same_value(&mut self, one: TermId, other: TermId) {
        self.flow(Place::Term(one), Place::Term(other));
    }

    pub fn pass(&mut self, function: TermId, argument: TermId) {
        self.holds(Place::Term(function), Slot::Domain, Place::Term(argument));
    }

    /// Notes that `part` is the instance of `whole` at a key, or is its contents at that key.
    pub fn holds_at(
        &mut self,
        whole: TermId,
        (quantifier, key): (Quantifier, KeyId),
        part: TermId,
    ) {
        self.holds(Place::Term(whole), Slot::Keyed(quantifier, key), Place::Term(part));
    }

    pub fn add_key(&mut self, term: TermId, quantifier: Quantifier, key: Key) {
        let keys = IndexMap::from_iter([((quantifier, key.id()), key)]);
        self.learn(Place::Term(term), Facts { keys, ..Facts::default() });
    }

    pub fn add_choice(&mut self, term: TermId, quantifier: Quantifier, choice: ChoiceId) {
        self.learn(
            Place::Term(term),
            Facts { choices: vec![(quantifier, choice)], ..Facts::default() },
        );
    }

    /// The keys of a term's class so far.
    pub fn keys(&mut self, term: TermId, wanted: Quantifier) -> impl Iterator<Item = &Key> {
        let class = self.class(Place::Term(term));
        self.facts[class]
            .keys
            .iter()
            .filter(move |((quantifier, _), _)| *quantifier == wanted)
            .map(|(_, key)| key)
    }

    /// Adds the flows of a new term, whose subterms have been added.
    pub fn add(&mut self, program: &Program, id: TermId) {
        use Place::{Term, Variable};
        let (kind, own) = (&program.terms[id].kind, Term(id));
        if *program.types.head(program.type_of(id)) == Type::Dynamic {
            self.flow(own, Place::Dynamic);
        }
        match *kind {
            TermKind::Variable(variable) => self.flow(own, Variable(variable)),
            TermKind::Coercion(coercion) => self.flow(own, Place::Coercion(coercion)),
            TermKind::Lambda { parameter, body } => {
                self.calls(own, Variable(parameter), Term(body))
            }
            TermKind::Apply { function, argument } => {
                self.calls(Term(function), Term(argument), own)
            }
            TermKind::Coerce { coercion, operand } => match program.coercions[coercion].erasability
            {
                Erasability::Always => self.flow(own, Term(operand)),
                Erasability::WithSharedLayout | Erasability::Never => {
                    self.calls(Place::Coercion(coercion), Term(operand), own)
                }
            },
            TermKind::Map { coercion, ref arguments, list } => {
                let mut function = self.class(Place::Coercion(coercion));
                let ends = [Term(list), own].map(|list| self.slot_of(list, Slot::Contents));
                for argument in arguments
                    .iter()
                    .map(|&each| self.class(Term(each)))
                    .chain([ends[0]])
                    .collect::<Vec<_>>()
                {
                    let domain = self.slot(function, Slot::Domain);
                    self.unify(domain, argument);
                    function = self.slot(function, Slot::Result);
                }
                self.unify(function, ends[1]);
            }
            TermKind::Let { variable, value, body } => {
                self.define(variable, value);
                self.same_value(id, body);
            }
            TermKind::LetRec { ref group, body } => {
                group.iter().for_each(|&(variable, value)| self.define(variable, value));
                self.same_value(id, body);
            }
            TermKind::Sequence(ref terms) => self.same_value(id, terms[terms.len() - 1]),
            TermKind::Uncatchable(only) => self.same_value(id, only),
            TermKind::If { then: first, otherwise: second, .. }
            | TermKind::Try { body: first, handler: second } => {
                [first, second].into_iter().for_each(|branch| self.same_value(id, branch));
            }
            TermKind::Record(ref fields) => fields
                .iter()
                .for_each(|&(label, field)| self.holds(own, Slot::Field(label), Term(field))),
            TermKind::Project { record, label } => {
                self.holds(Term(record), Slot::Field(label), own)
            }
            TermKind::Inject { label, payload } => {
                self.holds(own, Slot::Case(label), Term(payload))
            }
            TermKind::Case { subject, ref arms, .. } => {
                arms.iter().for_each(|arm| {
                    self.holds(Term(subject), Slot::Case(arm.label), Variable(arm.variable))
                });
                kind.subterms()[1..].iter().for_each(|&branch| self.same_value(id, branch));
            }
            TermKind::List(ref items) => {
                items.iter().for_each(|&item| self.holds(own, Slot::Contents, Term(item)))
            }
            TermKind::Cons { head, tail } => {
                self.holds(own, Slot::Contents, Term(head));
                self.same_value(id, tail);
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.holds(Term(subject), Slot::Contents, Variable(head));
                self.define(tail, subject);
                [empty, nonempty].into_iter().for_each(|branch| self.same_value(id, branch));
            }
            TermKind::Ref(value) | TermKind::NewArray { value, .. } => {
                self.holds(own, Slot::Contents, Term(value))
            }
            TermKind::Deref(holder)
            | TermKind::Index { array: holder, .. }
            | TermKind::Receive(holder) => self.holds(Term(holder), Slot::Contents, own),
            TermKind::Assign { cell: holder, value }
            | TermKind::Update { array: holder, value, .. }
            | TermKind::Send { channel: holder, message: value } => {
                self.holds(Term(holder), Slot::Contents, Term(value));
            }
            TermKind::Literal(_)
            | TermKind::Primitive { .. }
            | TermKind::Absurd(_)
            | TermKind::Length(_)
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Spawn(_)
            | TermKind::Fail(_)
            | TermKind::FailWith(..) => {}
            TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. } => {
                unreachable!("the copy has no type abstraction and no package")
            }
        }
    }

    fn calls(&mut self, function: Place, argument: Place, result: Place) {
        self.holds(function, Slot::Domain, argument);
        self.holds(function, Slot::Result, result);
    }

    fn holds(&mut self, whole: Place, slot: Slot, part: Place) {
        let class = self.slot_of(whole, slot);
        self.put(part, class);
    }

    fn flow(&mut self, one: Place, other: Place) {
        let class = self.class(other);
        self.put(one, class);
    }

    fn learn(&mut self, place: Place, facts: Facts) {
        let class = self.fresh(facts);
        self.put(place, class);
    }

    fn put(&mut self, place: Place, class: Class) {
        let known = *self.places.entry(place).or_insert(class);
        self.unify(known, class);
    }

    fn fresh(&mut self, facts: Facts) -> Class {
        self.sets.new_key(());
        self.facts.push(facts)
    }

    /// The root of a place's class.
    fn class(&mut self, place: Place) -> Class {
        let class =
            self.places.get(&place).copied().unwrap_or_else(|| self.fresh(Facts::default()));
        self.places.insert(place, class);
        self.sets.find(class)
    }

    fn slot_of(&mut self, whole: Place, slot: Slot) -> Class {
        let whole = self.class(whole);
        self.slot(whole, slot)
    }

    fn slot(&mut self, whole: Class, slot: Slot) -> Class {
        let whole = self.sets.find(whole);
        let part = self.facts[whole]
            .slots
            .get(&slot)
            .copied()
            .unwrap_or_else(|| self.fresh(Facts::default()));
        self.facts[whole].slots.insert(slot, part);
        part
    }

    fn unify(&mut self, left: Class, right: Class) {
        let mut pending = vec![[left, right]];
        while let Some(pair) = pending.pop() {
            let [left, right] = pair.map(|class| self.sets.find(class));
            if left != right {
                self.sets.union(left, right);
                let mut both = [left, right].map(|class| mem::take(&mut self.facts[class]));
                both.sort_by_key(|facts| facts.slots.len() + facts.choices.len());
                let ([smaller, larger], root) = (both, self.sets.find(left));
                self.facts[root] = self.merge(larger, smaller, &mut pending);
            }
        }
    }

    /// Each choice of one class meets the keys that only the other has.
    fn merge(&mut self, mut kept: Facts, other: Facts, pending: &mut Vec<[Class; 2]>) -> Facts {
        for (ours, theirs) in [(&kept, &other), (&other, &kept)] {
            let is_new = |(id, _): &(&_, &Key)| !ours.keys.contains_key(*id);
            for (&(quantifier, _), key) in
                theirs.keys.iter().take_while(|_| !ours.choices.is_empty()).filter(is_new)
            {
                let choices = ours.choices.iter().filter(|&&(own, _)| own == quantifier);
                self.meetings.extend(choices.map(|&(_, choice)| (choice, key.clone())));
            }
        }
        for (slot, part) in other.slots {
            pending.push([*kept.slots.entry(slot).or_insert(part), part]);
        }
        other.keys.into_iter().for_each(|(id, key)| _ = kept.keys.entry(id).or_insert(key));
        kept.choices.extend(other.choices);
        kept
    }
}
