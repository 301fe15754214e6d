//! Chooses a random declarative derivation of a subtyping.
//!
//! `{a:Nat, b:Nat} <: Top` can be derived by S-Top alone, or by S-Trans through `{b:Nat}`. Between
//! base types, a derivation can follow any chain of axioms.

use fastrand::Rng;
use lsubc_base::{HashMap, Symbol, descend};
use lsubc_typing::{
    AxiomId, Combination, Fields, Relation, SubId, SubRule, Subtyping, Type, TypeId, Variance,
};

use crate::algorithmic_subtyping;
use crate::cycles::Cycles;
use crate::declarative::{Expansions, expand, expand_last_rule};

/// How many steps of one derivation may be varied independently. After that, all the uses of a
/// shared step get the same new derivation. Otherwise a DAG could grow into an exponential tree.
const MOST_CHANGES: usize = 40;

/// The greatest depth at which an intermediate type may differ from both of the types around it.
const DEPTH: usize = 3;

/// Makes the random choices of one variation of a program.
pub(crate) struct Chooser {
    pub random: Rng,
    /// How many axioms are declared above the current command.
    pub axioms: usize,
    /// With `Some(n)`, one in `n` coercions of an overloaded function takes a random branch that
    /// fits.
    pub branch_odds: Option<u32>,
    changes_left: usize,
    expansions: Expansions,
    /// The new derivation of each step that was reached after [`MOST_CHANGES`] ran out.
    shared: HashMap<SubId, SubId>,
    cycles: Cycles,
}

impl Chooser {
    pub fn new(seed: u64) -> Chooser {
        let (changes_left, expansions, shared, cycles) = Default::default();
        Chooser {
            random: Rng::with_seed(seed),
            axioms: 0,
            branch_odds: None,
            changes_left,
            expansions,
            shared,
            cycles,
        }
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.random.u32(..odds) == 0
    }

    /// Another derivation with the conclusion of `id`.
    pub fn rederive(&mut self, relation: &mut Relation, id: SubId) -> SubId {
        self.changes_left = MOST_CHANGES;
        self.shared.clear();
        self.cycles = Cycles::default();
        let derivation = self.derive(relation, id);
        while let Some(recursion) = self.cycles.next_owed() {
            self.keep_last_rule(relation, recursion);
        }
        derivation
    }

    /// If `sub` is the type of an overloaded function, this sometimes derives `sub <: sup` from a
    /// random branch that fits. [`Self::branch_odds`] says how often.
    pub fn any_branch(
        &mut self,
        relation: &mut Relation,
        sub: TypeId,
        sup: TypeId,
    ) -> Option<SubId> {
        let odds = self.branch_odds?;
        let Type::Combined(Combination::Intersection, parts) = relation.types.head(sub).clone()
        else {
            return None;
        };
        let is_overload = relation.types.normal(sub) == sub
            && matches!(relation.types.head(sup), Type::Arrow(..));
        if !is_overload || !self.one_in(odds) {
            return None;
        }
        let fitting = parts.iter().enumerate().filter_map(|(index, &part)| {
            Some((index, algorithmic_subtyping(relation, self.axioms, part, sup)?))
        });
        let (index, premise) = self.random.choice(fitting.collect::<Vec<_>>())?;
        Some(relation.conclude(sub, sup, SubRule::PartDepth(index, premise)))
    }

    /// Splits `id`, which derives `S <: T`, at a random type `U`. Returns the algorithm's
    /// derivations of `S <: U` and `U <: T`.
    pub fn split(&mut self, relation: &mut Relation, id: SubId) -> Option<(SubId, SubId)> {
        let Subtyping { sub, sup, .. } = relation[id];
        let middle = self.between(relation, sub, sup, DEPTH);
        Some((
            algorithmic_subtyping(relation, self.axioms, sub, middle)?,
            algorithmic_subtyping(relation, self.axioms, middle, sup)?,
        ))
    }

    fn derive(&mut self, relation: &mut Relation, id: SubId) -> SubId {
        if matches!(relation[id].rule, SubRule::Normalise(_) | SubRule::Invariant(..)) {
            return expand(relation, id, &mut self.expansions);
        }
        if self.changes_left == 0 {
            let known = self.shared.get(&id).copied();
            let new = known.unwrap_or_else(|| self.keep_last_rule(relation, id));
            self.shared.insert(id, new);
            return new;
        }
        self.changes_left -= 1;
        if self.one_in(4)
            && let Some((first, second)) = self.split(relation, id)
        {
            let (first, second) = (self.derive(relation, first), self.derive(relation, second));
            return relation.chain(first, second);
        }
        self.keep_last_rule(relation, id)
    }

    /// Keeps the last rule of `id` and varies its premises. Between base types, it takes a random
    /// chain of axioms instead.
    fn keep_last_rule(&mut self, relation: &mut Relation, id: SubId) -> SubId {
        let Subtyping { sub, sup, .. } = relation[id];
        if let SubRule::Assumption(assumption) = relation[id].rule {
            return self.cycles.assume(relation, id, assumption);
        }
        if let SubRule::Recursion(assumption, premise) = relation[id].rule {
            let assumption = self.cycles.enter(relation, assumption);
            let premise = descend(|| self.derive(relation, premise));
            return relation.discharge(assumption, [sub, sup], premise);
        }
        let id = self.any_branch(relation, sub, sup).unwrap_or(id);
        let rule = relation[id].rule.clone();
        if let Some(path) = self.path(relation, sub, sup).filter(|path| !path.is_empty()) {
            let along = relation.derive_path(&path);
            return relation.conclude(sub, sup, relation[along].rule.clone());
        }
        let rule = descend(|| rule.map_premises(|premise| self.derive(relation, premise)));
        expand_last_rule(relation, sub, sup, rule)
    }

    /// A random chain of axioms from `sub` to `sup`, if they are base types.
    fn path(&mut self, relation: &Relation, sub: TypeId, sup: TypeId) -> Option<Vec<AxiomId>> {
        relation.path_knowing(self.axioms, sub, sup)?;
        let mut path = Vec::new();
        let mut current = sub;
        while !relation.types.same(current, sup) {
            let mut onward: Vec<_> = relation.axioms().keys().take(self.axioms).collect();
            onward.retain(|&id| relation.types.same(relation.axioms()[id].sub, current));
            onward.retain(|&id| {
                relation.path_knowing(self.axioms, relation.axioms()[id].sup, sup).is_some()
            });
            let axiom = self.random.choice(onward)?;
            path.push(axiom);
            current = relation.axioms()[axiom].sup;
        }
        Some(path)
    }

    /// A random type that is likely to lie between `sub` and `sup`. The caller checks that it does.
    /// Below `depth` levels it is a copy of one or the other.
    fn between(
        &mut self,
        relation: &mut Relation,
        sub: TypeId,
        sup: TypeId,
        depth: usize,
    ) -> TypeId {
        let end = if self.random.bool() { sub } else { sup };
        let Some(depth) = depth.checked_sub(1) else { return end };
        let above = relation.types.head(sup).clone();
        let middle = match relation.types.head(sub).clone() {
            Type::Base(_) if let Type::Base(_) = above => {
                let path = self.path(relation, sub, sup).unwrap_or_default();
                return self.random.choice(relation.types_along(&path)).unwrap_or(end);
            }
            Type::Arrow(s1, s2) if let Type::Arrow(t1, t2) = above => Type::Arrow(
                self.between(relation, t1, s1, depth),
                self.between(relation, s2, t2, depth),
            ),
            Type::Record(wide) if let Type::Record(narrow) = &above => {
                Type::Record(
                    self.labels(&wide, narrow, |this, s, t| this.between(relation, s, t, depth)),
                )
            }
            Type::Record(wide) if above == Type::Top => {
                Type::Record(self.labels(&wide, &Fields::from_iter([]), |_, s, _| s))
            }
            Type::Variant(narrow) if let Type::Variant(wide) = &above => Type::Variant(
                self.labels(wide, &narrow, |this, t, s| this.between(relation, s, t, depth)),
            ),
            Type::Apply(_, s) if let Type::Apply(upper, t) = above => match upper.variance() {
                Variance::Covariant => Type::Apply(upper, self.between(relation, s, t, depth)),
                Variance::Contravariant => Type::Apply(upper, self.between(relation, t, s, depth)),
                Variance::Invariant => return end,
            },
            Type::Variable(variable) if self.random.bool() => {
                return self.between(relation, variable.bound, sup, depth);
            }
            Type::Top
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Combined(..)
            | Type::Alias(..)
            | Type::Unknown => return end,
        };
        relation.types.intern(middle)
    }

    /// All the labels of `narrow` and some others of `wide`, in a random order. For a label that
    /// both have, `shared` chooses the type.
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
