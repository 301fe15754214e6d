//! The arena's part in making a recursive type. [`Solver::tie`](crate::Solver::tie) directs it.
//!
//! To make `Rec X. Unit \/ List X`, a knot is interned for `X`, then `List X` and the union, and
//! then the knot is *tied* to the union. The three types go through three states together:
//!
//! | State | Forms that are known | It ends when |
//! |---|---|---|
//! | open | none | every knot is tied, and the cycle is compared with the known ones |
//! | unsettled | head and plain | the solver has normalised the combinations on the cycle |
//! | settled | all | |
//!
//! The middle state exists because normalising needs subtyping, which needs heads and plain forms.

use lsubc_base::{Component, HashSet, bottom_up};

use super::{Meaning, Spelling, Type, TypeId, Types};

impl Types {
    /// A new alias, whose meaning may mention it. It must be [tied](crate::Solver::tie) before
    /// anything is asked about it.
    pub fn knot(&mut self, spelling: Spelling) -> TypeId {
        self.untied_knots += 1;
        self.insert_open(Type::Alias(spelling, Meaning::Knot(self.forms.next_key())))
    }

    /// Whether `ty` leads to `knot` through aliases, unions and intersections alone. Tying the knot
    /// to `ty` would then make a type that is not contractive.
    pub(crate) fn exposes(&self, ty: TypeId, knot: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![ty], HashSet::default());
        while let Some(ty) = pending.pop() {
            if self.is_open(ty) && seen.insert(ty) {
                pending.extend(self.meaning(ty));
                if let Type::Combined(_, members) = self.written(ty) {
                    pending.extend(members.iter());
                }
            }
        }
        seen.contains(&knot)
    }

    /// Ties a knot. If it was the last untied one, this returns the open types, bottom-up, and the
    /// caller must close them in that order.
    pub(crate) fn tie(&mut self, knot: TypeId, meaning: TypeId) -> Vec<Component<TypeId>> {
        self.knots.insert(knot, meaning);
        self.untied_knots -= 1;
        if self.untied_knots > 0 {
            return Vec::new();
        }
        bottom_up(std::mem::take(&mut self.open), |id| self.successors(id))
    }

    /// Gives head and plain forms to the types of one cycle.
    pub(crate) fn close_cycle(&mut self, cycle: &[TypeId]) {
        let (aliases, others): (Vec<TypeId>, Vec<TypeId>) =
            cycle.iter().partition(|&&id| self.meaning(id).is_some());
        for alias in bottom_up(aliases.iter().copied(), |id| Vec::from_iter(self.meaning(id))) {
            let Component::Single(alias) = alias else { unreachable!("a type is contractive") };
            self.forms[alias].head = self.unfolded(self.meaning(alias).unwrap_or(alias));
        }
        let mut variables = std::mem::take(&mut self.variables);
        variables.update_cycle(cycle, |id| (self.successors(id), self.written(id).binds()));
        self.variables = variables;
        let (quantified, others) = self.split_off_quantifiers(others);
        for id in quantified {
            let plain = self.classify_plainly(id);
            self.set_plain_form(id, plain);
        }
        let parts = |id| self.written(id).parts().into_iter().map(|ty| self.unfolded(ty)).collect();
        for component in bottom_up(others, parts) {
            match component {
                Component::Single(id) => {
                    let plain = self.plain_trees.classify(id, &self.plain_node(id));
                    self.set_plain_form(id, plain);
                }
                Component::Cycle(cycle) => {
                    let nodes = cycle.iter().map(|&id| (id, self.plain_node(id))).collect();
                    for (id, plain) in
                        cycle.into_iter().zip(self.plain_trees.classify_cycle(&nodes))
                    {
                        self.set_plain_form(id, plain);
                    }
                }
            }
        }
        for alias in aliases {
            self.forms[alias] = self.forms[self.unfolded(alias)];
        }
    }

    /// The quantified types of a cycle, and the others. The first kind are compared up to the names
    /// of bound variables. They then count as leaves, which may cut the cycle into smaller ones.
    fn split_off_quantifiers(&self, cycle: Vec<TypeId>) -> (Vec<TypeId>, Vec<TypeId>) {
        cycle.into_iter().partition(|&id| self.written(id).binds().is_some())
    }

    /// The unsettled types, by position. Normalising them adds more at the end.
    pub(crate) fn unsettled(&self, position: usize) -> Option<TypeId> {
        self.unsettled.get_index(position).copied()
    }

    /// Gives the unsettled types their canonical forms. They must all have their normal forms.
    pub(crate) fn settle(&mut self) {
        let (normal, others): (Vec<TypeId>, Vec<TypeId>) =
            std::mem::take(&mut self.unsettled).into_iter().partition(|&id| self.normal(id) == id);
        self.settle_bottom_up(normal);
        for id in others {
            self.forms[id].canonical = Some(self.canonical(self.normal(id)));
        }
    }

    fn settle_bottom_up(&mut self, types: Vec<TypeId>) {
        for component in bottom_up(types, |id| self.canonical_node(id).parts) {
            let cycle = match component {
                Component::Single(id) => {
                    self.set_canonical_form(id);
                    continue;
                }
                Component::Cycle(cycle) => cycle,
            };
            let (quantified, cycle) = self.split_off_quantifiers(cycle);
            if !quantified.is_empty() {
                quantified.into_iter().for_each(|id| self.set_canonical_form(id));
                self.settle_bottom_up(cycle);
                continue;
            }
            let nodes = cycle.iter().map(|&id| (id, self.canonical_node(id))).collect();
            let representatives = self.canonical_trees.classify_cycle(&nodes);
            for (id, canonical) in cycle.into_iter().zip(representatives) {
                self.forms[id].canonical = Some(canonical);
            }
        }
    }
}
