//! The graph of axioms between base types. It has no cycles.

use lsubc_base::{EntityRef, HashMap, IndexMap, PrimaryMap, Primitive, handle};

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

/// Two chains of axioms between the same two types. Both must convert a value to the same result.
#[derive(Clone, Debug)]
pub struct Diamond {
    pub old: Vec<AxiomId>,
    pub new: Vec<AxiomId>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Axioms {
    all: PrimaryMap<AxiomId, Axiom>,
    /// For each type, the axioms that have it as their subtype or supertype, oldest first.
    touching: HashMap<TypeId, Vec<AxiomId>>,
}

/// The result of a breadth-first search: the types in the order found, each with the axiom that led
/// to it.
type Reached = IndexMap<TypeId, Option<AxiomId>>;

impl Axioms {
    pub(super) fn new(tower: bool) -> Axioms {
        let axiom = |sub, sup, by| Axiom { sub, sup, conversion: Conversion::Primitive(by) };
        let numeric = [
            axiom(TypeId::NAT, TypeId::INT, Primitive::NatToInt),
            axiom(TypeId::INT, TypeId::FLOAT, Primitive::IntToFloat),
        ];
        numeric.into_iter().filter(|_| tower).collect()
    }

    fn add(&mut self, axiom: Axiom) -> AxiomId {
        let id = self.all.push(axiom);
        for end in [axiom.sub, axiom.sup] {
            self.touching.entry(end).or_default().push(id);
        }
        id
    }

    /// The types above `start`, or below it, by the first `axioms` axioms. They include `start`.
    pub(super) fn reach(&self, axioms: usize, start: TypeId, upward: bool) -> Reached {
        self.reach_by([start], upward, &|id| id.index() < axioms)
    }

    fn reach_by(
        &self,
        starts: impl IntoIterator<Item = TypeId>,
        upward: bool,
        usable: &dyn Fn(AxiomId) -> bool,
    ) -> Reached {
        let mut reached: Reached = starts.into_iter().map(|start| (start, None)).collect();
        let mut visited = 0;
        while let Some((&current, _)) = reached.get_index(visited) {
            visited += 1;
            for &id in self.touching.get(&current).into_iter().flatten() {
                let Axiom { sub, sup, .. } = self.all[id];
                let (from, to) = if upward { (sub, sup) } else { (sup, sub) };
                if from == current && usable(id) {
                    reached.entry(to).or_insert(Some(id));
                }
            }
        }
        reached
    }

    /// The chain of axioms by which an upward search reached `end`, if it did.
    fn path_to(&self, end: TypeId, reached: &Reached) -> Option<Vec<AxiomId>> {
        let (mut path, mut current) = (Vec::new(), end);
        while let Some(axiom) = *reached.get(&current)? {
            path.push(axiom);
            current = self.all[axiom].sub;
        }
        path.reverse();
        Some(path)
    }
}

impl FromIterator<Axiom> for Axioms {
    fn from_iter<I: IntoIterator<Item = Axiom>>(all: I) -> Axioms {
        let mut axioms = Axioms::default();
        all.into_iter().for_each(|axiom| _ = axioms.add(axiom));
        axioms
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
        self.axioms.add(axiom)
    }

    /// Takes back the newest axiom, before anything has been derived from it.
    pub(crate) fn retract_axiom(&mut self) {
        let kept = self.axioms().len() - 1;
        self.axioms = self.axioms.all.values().copied().take(kept).collect();
        self.decided.retain(|(context, ..), _| context.axioms <= kept);
        self.bounds.retain(|(context, ..), _| context.axioms <= kept);
    }

    /// A shortest chain of axioms from one base type up to another.
    pub fn path(&self, sub: TypeId, sup: TypeId) -> Option<Vec<AxiomId>> {
        self.path_knowing(self.axioms().len(), sub, sup)
    }

    /// Like [`Relation::path`], but uses only the first `axioms` axioms.
    pub fn path_knowing(&self, axioms: usize, sub: TypeId, sup: TypeId) -> Option<Vec<AxiomId>> {
        self.path_by(sub, sup, &|id| id.index() < axioms)
    }

    /// Like [`Relation::path`], but uses only the axioms that are `usable`.
    pub fn path_by(
        &self,
        sub: TypeId,
        sup: TypeId,
        usable: &dyn Fn(AxiomId) -> bool,
    ) -> Option<Vec<AxiomId>> {
        let reached = self.axioms.reach_by([self.types.plain(sub)], true, usable);
        self.axioms.path_to(self.types.plain(sup), &reached)
    }

    /// The diamonds that `axiom` closes, nearest first. There is a diamond for each pair of types
    /// that is connected both through `axiom` and through earlier `usable` axioms alone. The
    /// earlier axioms agree among themselves, so any one of their paths can stand for all.
    pub fn diamonds(&self, axiom: AxiomId, usable: &dyn Fn(AxiomId) -> bool) -> Vec<Diamond> {
        let (axioms, earlier) = (&self.axioms, &|id| id < axiom && usable(id));
        let Axiom { sub, sup, .. } = axioms.all[axiom];
        let above = axioms.reach_by([sup], true, earlier);
        let below = axioms.reach_by([sub], false, earlier);
        let joined_already = axioms.reach_by(above.keys().copied(), false, earlier);
        let mut diamonds = Vec::new();
        for &from in below.keys().filter(|&from| joined_already.contains_key(from)) {
            let reached = axioms.reach_by([from], true, earlier);
            diamonds.extend(above.keys().filter_map(|&to| {
                let old = axioms.path_to(to, &reached)?;
                let (before, after) = (axioms.path_to(sub, &reached)?, axioms.path_to(to, &above)?);
                Some(Diamond { old, new: [before, vec![axiom], after].concat() })
            }));
        }
        diamonds
    }

    /// The types along a chain of one or more axioms, from its start to its end.
    pub fn types_along(&self, path: &[AxiomId]) -> Vec<TypeId> {
        let ends = path.iter().map(|&id| self.axioms.all[id].sup);
        path.first().map(|&first| self.axioms.all[first].sub).into_iter().chain(ends).collect()
    }
}
