//! The graph of axioms between base types. It has no cycles.

use std::collections::VecDeque;

use lsubc_base::{EntityRef, IndexMap, PrimaryMap, Primitive, handle};

use crate::{BindingId, Relation, TypeId};

handle!(pub AxiomId, "axiom");

/// `sub <: sup`, between plain base types.
#[derive(Clone, Copy, Debug)]
pub struct Axiom {
    pub sub: TypeId,
    pub sup: TypeId,
    pub conversion: Conversion,
}

#[derive(Clone, Copy, Debug)]
pub enum Conversion {
    /// A step of the numeric tower.
    Primitive(Primitive),
    /// The function of a `coerce`.
    Function(BindingId),
}

/// Two chains of axioms between the same two types. They must convert a value alike.
#[derive(Clone, Debug)]
pub struct Diamond {
    pub old: Vec<AxiomId>,
    pub new: Vec<AxiomId>,
}

#[derive(Clone, Debug)]
pub(super) struct Axioms {
    all: PrimaryMap<AxiomId, Axiom>,
    /// How many of them, from the first, subtyping may use.
    pub known: usize,
}

/// Some types, nearest first, each with the axiom that it was first reached by.
type Reached = IndexMap<TypeId, Option<AxiomId>>;

impl Axioms {
    pub(super) fn new(tower: bool) -> Axioms {
        let step = |sub, sup, by| Axiom { sub, sup, conversion: Conversion::Primitive(by) };
        let steps = [
            step(TypeId::NAT, TypeId::INT, Primitive::NatToInt),
            step(TypeId::INT, TypeId::FLOAT, Primitive::IntToFloat),
        ];
        let all: PrimaryMap<_, _> = steps.into_iter().filter(|_| tower).collect();
        Axioms { known: all.len(), all }
    }

    /// The types above `start`, or below it, and itself.
    pub(super) fn reach(&self, start: TypeId, upward: bool) -> Reached {
        self.reach_by(start, upward, &|id| id.index() < self.known)
    }

    fn reach_by(&self, start: TypeId, upward: bool, usable: &dyn Fn(AxiomId) -> bool) -> Reached {
        let mut reached = IndexMap::from_iter([(start, None)]);
        let mut frontier = VecDeque::from([start]);
        while let Some(current) = frontier.pop_front() {
            for (id, axiom) in self.all.iter() {
                let (from, to) =
                    if upward { (axiom.sub, axiom.sup) } else { (axiom.sup, axiom.sub) };
                if from == current && usable(id) && !reached.contains_key(&to) {
                    reached.insert(to, Some(id));
                    frontier.push_back(to);
                }
            }
        }
        reached
    }
}

impl Relation {
    pub fn axioms(&self) -> &PrimaryMap<AxiomId, Axiom> {
        &self.axioms.all
    }

    pub fn has_tower(&self) -> bool {
        self.axioms()
            .values()
            .next()
            .is_some_and(|first| matches!(first.conversion, Conversion::Primitive(_)))
    }

    pub(crate) fn add_axiom(&mut self, axiom: Axiom) -> AxiomId {
        self.bounds.clear();
        self.axioms.known += 1;
        self.axioms.all.push(axiom)
    }

    /// Takes back the newest axiom, before anything has been derived from it.
    pub(crate) fn retract_axiom(&mut self) {
        self.axioms.known -= 1;
        self.axioms.all = self.axioms.all.values().copied().take(self.axioms.known).collect();
        self.decided.retain(|question, _| question.axioms <= self.axioms.known);
    }

    /// The known axioms that lead up from a type.
    pub(crate) fn axioms_from(&self, ty: TypeId) -> Vec<AxiomId> {
        let known = self.axioms.all.iter().take(self.axioms.known);
        known.filter(|(_, axiom)| self.types.same(axiom.sub, ty)).map(|(id, _)| id).collect()
    }

    /// A shortest chain of axioms from one base type up to another.
    pub fn path(&self, sub: TypeId, sup: TypeId) -> Option<Vec<AxiomId>> {
        self.path_by(sub, sup, &|id| id.index() < self.axioms.known)
    }

    /// The same, of only some of the axioms.
    pub fn path_by(
        &self,
        sub: TypeId,
        sup: TypeId,
        usable: &dyn Fn(AxiomId) -> bool,
    ) -> Option<Vec<AxiomId>> {
        let reached = self.axioms.reach_by(self.types.plain(sub), true, usable);
        let mut path = Vec::new();
        let mut current = self.types.plain(sup);
        while let Some(axiom) = *reached.get(&current)? {
            path.push(axiom);
            current = self.axioms.all[axiom].sub;
        }
        path.reverse();
        Some(path)
    }

    /// Each pair of types that `axiom` joins and the earlier `usable` axioms joined already,
    /// nearest to it first. Those earlier ones agree among themselves, so one of their paths
    /// stands for all.
    pub fn diamonds(&self, axiom: AxiomId, usable: &dyn Fn(AxiomId) -> bool) -> Vec<Diamond> {
        let Axiom { sub, sup, .. } = self.axioms.all[axiom];
        let earlier = |id| id < axiom && usable(id);
        let path = |from, to| self.path_by(from, to, &earlier);
        let above = self.axioms.reach_by(sup, true, &earlier);
        let below = self.axioms.reach_by(sub, false, &earlier);
        let pairs = below.keys().flat_map(|&from| above.keys().map(move |&to| (from, to)));
        let diamonds = pairs.filter_map(|(from, to)| {
            let old = path(from, to)?;
            Some(Diamond { old, new: [path(from, sub)?, vec![axiom], path(sup, to)?].concat() })
        });
        diamonds.collect()
    }

    /// The types along a chain of one or more axioms, from its start to its end.
    pub fn stations(&self, path: &[AxiomId]) -> Vec<TypeId> {
        let ends = path.iter().map(|&id| self.axioms.all[id].sup);
        path.first().map(|&first| self.axioms.all[first].sub).into_iter().chain(ends).collect()
    }
}
