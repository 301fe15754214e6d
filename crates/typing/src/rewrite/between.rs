//! Random declarative derivations of one subtyping: through other types, along other axioms.

use fastrand::Rng;
use lsubc_base::{HashMap, Symbol, descend};

use super::declarative::Spelled;
use crate::{AxiomId, Fields, Relation, SubId, SubRule, Subtyping, Type, TypeId, Variance};

/// How many steps of one derivation may be changed each in its own way. Past that, all the uses of
/// a step get one new derivation, or a DAG would become a tree.
const MOST_CHANGES: usize = 40;

/// How far down an intermediate type differs from the two around it.
const DEPTH: usize = 3;

/// The source of the choices.
pub(super) struct Chance {
    pub random: Rng,
    changes_left: usize,
    spelled: Spelled,
    /// What the steps past [`MOST_CHANGES`] became, in the derivation at hand.
    shared: HashMap<SubId, SubId>,
}

impl Chance {
    pub fn new(seed: u64) -> Chance {
        let (changes_left, spelled, shared) = Default::default();
        Chance { random: Rng::with_seed(seed), changes_left, spelled, shared }
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.random.u32(..odds) == 0
    }

    /// Another derivation with the conclusion of `id`.
    pub fn rederive(&mut self, relation: &mut Relation, id: SubId) -> SubId {
        self.changes_left = MOST_CHANGES;
        self.shared.clear();
        self.derive(relation, id)
    }

    /// The algorithm's derivations of `S <: U` and `U <: T`, where `id` derives `S <: T`.
    pub fn halves(&mut self, relation: &mut Relation, id: SubId) -> Option<(SubId, SubId)> {
        let Subtyping { sub, sup, .. } = relation[id];
        let middle = self.between(relation, sub, sup, DEPTH);
        Some((relation.runnable(sub, middle)?, relation.runnable(middle, sup)?))
    }

    fn derive(&mut self, relation: &mut Relation, id: SubId) -> SubId {
        if matches!(relation[id].rule, SubRule::Normalise(_) | SubRule::Invariant(..)) {
            return relation.spell_out(id, &mut self.spelled);
        }
        if self.changes_left == 0 {
            let known = self.shared.get(&id).copied();
            let new = known.unwrap_or_else(|| self.keep_last_rule(relation, id));
            self.shared.insert(id, new);
            return new;
        }
        self.changes_left -= 1;
        if self.one_in(4)
            && let Some((first, second)) = self.halves(relation, id)
        {
            let (first, second) = (self.derive(relation, first), self.derive(relation, second));
            return relation.chain(first, second);
        }
        self.keep_last_rule(relation, id)
    }

    /// The last rule of `id` over new premises or, between base types, any chain of axioms.
    fn keep_last_rule(&mut self, relation: &mut Relation, id: SubId) -> SubId {
        let Subtyping { sub, sup, rule } = relation[id].clone();
        if let Some(path) = self.path(relation, sub, sup).filter(|path| !path.is_empty()) {
            let along = relation.along(&path);
            return relation.conclude(sub, sup, relation[along].rule.clone());
        }
        let rule = descend(|| rule.map_premises(|premise| self.derive(relation, premise)));
        relation.spell_out_last(sub, sup, rule)
    }

    /// Any chain of axioms from one type to another, if they are base types.
    fn path(&mut self, relation: &Relation, sub: TypeId, sup: TypeId) -> Option<Vec<AxiomId>> {
        relation.path(sub, sup)?;
        let mut path = Vec::new();
        let mut current = sub;
        while !relation.types.same(current, sup) {
            let mut onward = relation.axioms_from(current);
            onward.retain(|&id| relation.path(relation.axioms()[id].sup, sup).is_some());
            let axiom = self.random.choice(onward)?;
            path.push(axiom);
            current = relation.axioms()[axiom].sup;
        }
        Some(path)
    }

    /// A type that should lie between `sub` and `sup`, and differs from both to `depth` at most.
    fn between(
        &mut self,
        relation: &mut Relation,
        sub: TypeId,
        sup: TypeId,
        depth: usize,
    ) -> TypeId {
        let end = if self.random.bool() { sub } else { sup };
        let Some(depth) = depth.checked_sub(1) else { return end };
        let middle = match (relation.types.form(sub).clone(), relation.types.form(sup).clone()) {
            (Type::Base(_), Type::Base(_)) => {
                let path = self.path(relation, sub, sup).unwrap_or_default();
                return self.random.choice(relation.stations(&path)).unwrap_or(end);
            }
            (Type::Arrow(s1, s2), Type::Arrow(t1, t2)) => Type::Arrow(
                self.between(relation, t1, s1, depth),
                self.between(relation, s2, t2, depth),
            ),
            (Type::Record(wide), Type::Record(narrow)) => {
                Type::Record(
                    self.labels(&wide, &narrow, |this, s, t| this.between(relation, s, t, depth)),
                )
            }
            (Type::Record(wide), Type::Top) => {
                Type::Record(self.labels(&wide, &Fields::from_iter([]), |_, s, _| s))
            }
            (Type::Variant(narrow), Type::Variant(wide)) => {
                Type::Variant(
                    self.labels(&wide, &narrow, |this, t, s| this.between(relation, s, t, depth)),
                )
            }
            (Type::Apply(_, s), Type::Apply(upper, t)) => match upper.variance() {
                Variance::Covariant => Type::Apply(upper, self.between(relation, s, t, depth)),
                Variance::Contravariant => Type::Apply(upper, self.between(relation, t, s, depth)),
                Variance::Invariant => return end,
            },
            _ => return end,
        };
        relation.types.intern(middle)
    }

    /// All the labels of `narrow` and some others of `wide`, in any order.
    fn labels(
        &mut self,
        wide: &Fields,
        narrow: &Fields,
        mut shared: impl FnMut(&mut Self, TypeId, TypeId) -> TypeId,
    ) -> Fields {
        let mut fields: Vec<(Symbol, TypeId)> = Vec::new();
        for (label, ty) in wide.iter() {
            match narrow.get(label) {
                Some(other) => fields.push((label, shared(self, ty, other))),
                None => fields.extend(self.random.bool().then_some((label, ty))),
            }
        }
        self.random.shuffle(&mut fields);
        fields.into_iter().collect()
    }
}
