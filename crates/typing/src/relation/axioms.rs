//! The graph of axioms between base types. It has no cycles.

use std::collections::VecDeque;

use lsubc_base::{IndexMap, PrimaryMap, Primitive, handle};

use crate::{Relation, TypeId};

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
}

#[derive(Clone, Debug)]
pub(super) struct Axioms {
    all: PrimaryMap<AxiomId, Axiom>,
}

impl Axioms {
    pub(super) fn new(tower: bool) -> Axioms {
        let step = |sub, sup, by| Axiom { sub, sup, conversion: Conversion::Primitive(by) };
        let steps = [
            step(TypeId::NAT, TypeId::INT, Primitive::NatToInt),
            step(TypeId::INT, TypeId::FLOAT, Primitive::IntToFloat),
        ];
        Axioms { all: steps.into_iter().filter(|_| tower).collect() }
    }

    /// The types above `start`, or below it, nearest first and itself among them. Each comes with
    /// the axiom that it was first reached by.
    pub(super) fn reach(&self, start: TypeId, upward: bool) -> IndexMap<TypeId, Option<AxiomId>> {
        let mut reached = IndexMap::from_iter([(start, None)]);
        let mut frontier = VecDeque::from([start]);
        while let Some(current) = frontier.pop_front() {
            for (id, axiom) in self.all.iter() {
                let (from, to) =
                    if upward { (axiom.sub, axiom.sup) } else { (axiom.sup, axiom.sub) };
                if from == current && !reached.contains_key(&to) {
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

    /// A shortest chain of axioms from one base type up to another.
    pub fn path(&self, sub: TypeId, sup: TypeId) -> Option<Vec<AxiomId>> {
        let reached = self.axioms.reach(self.types.plain(sub), true);
        let mut path = Vec::new();
        let mut current = self.types.plain(sup);
        while let Some(axiom) = *reached.get(&current)? {
            path.push(axiom);
            current = self.axioms.all[axiom].sub;
        }
        path.reverse();
        Some(path)
    }
}
