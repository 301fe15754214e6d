//! Removes S-Refl and S-Trans from a subtyping derivation, one step at a time (section 16.1).
//!
//! S-Refl stays only between a type and itself, where the algorithm stops at once. S-Trans stays
//! only where the algorithm has it: along axioms, and to and from normal forms.
//!
//! Moving an S-Trans up round a cycle would never end. So a cycle is replaced whole, by the
//! algorithm's derivation of its conclusion.

use lsubc_base::{HashMap, HashSet, descend};
use lsubc_typing::{Relation, SubId, SubRule, Subtyping, Type, TypeId};

use crate::algorithmic_subtyping;

/// One rewrite: its name, the derivation that it applies to, and what that becomes.
pub(crate) struct Redex {
    pub name: &'static str,
    pub before: SubId,
    pub after: SubId,
}

/// Finds and makes the rewrites in the subtyping derivations of one command.
pub(crate) struct Reducer<'a> {
    pub relation: &'a mut Relation,
    /// How many axioms are declared above the command.
    pub axioms: usize,
}

impl Reducer<'_> {
    /// The innermost rewrite that applies. `settled` holds the derivations in which none applies.
    pub(crate) fn redex(&mut self, id: SubId, settled: &mut HashSet<SubId>) -> Option<Redex> {
        if settled.contains(&id) {
            return None;
        }
        if self.is_algorithmic(id) {
            settled.insert(id);
            return None;
        }
        if let Some(after) = self.cycle_of_algorithm(id) {
            return Some(Redex { name: "the algorithm closes a cycle here", before: id, after });
        }
        let premises = self.relation[id].rule.coerced_premises();
        let inner =
            descend(|| premises.into_iter().find_map(|premise| self.redex(premise, settled)));
        let redex = inner.or_else(|| {
            let Subtyping { sub, sup, .. } = self.relation[id];
            let (name, rule) = self.contract(id)?;
            let after = self.relation.conclude(sub, sup, rule);
            (after != id).then_some(Redex { name, before: id, after })
        });
        if redex.is_none() {
            settled.insert(id);
        }
        redex
    }

    /// Replaces each derivation in `id` that is a key of `done` by its value. New results are added
    /// to `done`, so that shared premises stay shared.
    pub(crate) fn substitute(
        &mut self,
        id: SubId,
        done: &mut HashMap<SubId, SubId>,
        settled: &HashSet<SubId>,
    ) -> SubId {
        if let Some(&known) = done.get(&id).or(settled.get(&id)) {
            return known;
        }
        let Subtyping { sub, sup, rule } = self.relation[id].clone();
        let rule = descend(|| rule.map_premises(|premise| self.substitute(premise, done, settled)));
        let new = self.relation.conclude(sub, sup, rule);
        done.insert(id, new);
        new
    }

    /// The name and the result of the rewrite of the last rule of `id`. Its premises must be
    /// settled.
    fn contract(&mut self, id: SubId) -> Option<(&'static str, SubRule)> {
        let Subtyping { sub, sup, rule } = self.relation[id].clone();
        if self.relation.types.same(sub, sup) {
            return Some(("a derivation of S <: S is S-Refl", SubRule::Reflexive));
        }
        Some(match rule {
            SubRule::RecordWidth | SubRule::RecordPermutation => (
                "width and permutation are cases of SA-Rcd",
                SubRule::Record(self.reflexive_premises(sup)),
            ),
            SubRule::VariantWidth | SubRule::VariantPermutation => (
                "width and permutation are cases of SA-Variant",
                SubRule::Variant(self.reflexive_premises(sub)),
            ),
            SubRule::RecordDepth(premises) => {
                ("depth is a case of SA-Rcd", SubRule::Record(premises))
            }
            SubRule::VariantDepth(premises) => {
                ("depth is a case of SA-Variant", SubRule::Variant(premises))
            }
            SubRule::Invariant(..) | SubRule::Normalise(_) => {
                let direct = algorithmic_subtyping(self.relation, self.axioms, sub, sup)?;
                (
                    "premises that are never run may as well be the algorithm's",
                    self.relation[direct].rule.clone(),
                )
            }
            SubRule::Promotion(premise) if self.relation[premise].rule == SubRule::Top => {
                ("a variable is below Top without its bound", SubRule::Top)
            }
            SubRule::Variable if *self.relation.types.head(sup) == Type::Top => {
                ("a variable is below Top without its bound", SubRule::Top)
            }
            SubRule::Promotion(premise) if self.relation[premise].rule == SubRule::Reflexive => {
                ("S-Trans with S-Refl is its other premise", SubRule::Variable)
            }
            SubRule::Quantified { bounds: Some([onward, back]), variable, body } => {
                let Subtyping { sub, sup, .. } = self.relation[back];
                let direct = algorithmic_subtyping(self.relation, self.axioms, sub, sup)?;
                (
                    "premises that are never run may as well be the algorithm's",
                    SubRule::Quantified { bounds: Some([onward, direct]), variable, body },
                )
            }
            SubRule::Transitive(first, second) => {
                return self.eliminate_transitivity(first, second);
            }
            SubRule::Reflexive
            | SubRule::Top
            | SubRule::Bot
            | SubRule::Axiom(_)
            | SubRule::Arrow { .. }
            | SubRule::Record(_)
            | SubRule::Variant(_)
            | SubRule::Covariant(_)
            | SubRule::Contravariant(_)
            | SubRule::View
            | SubRule::ViewDepth(_)
            | SubRule::Part(_)
            | SubRule::PartDepth(..)
            | SubRule::AllParts(_)
            | SubRule::Distribute
            | SubRule::Variable
            | SubRule::Promotion(_)
            | SubRule::Quantified { .. }
            | SubRule::Merge(_)
            | SubRule::Side(_)
            | SubRule::SideDepth(..)
            | SubRule::Recursion(..)
            | SubRule::Assumption(_)
            | SubRule::AllSides(_) => return None,
        })
    }

    /// S-Refl for each field or case.
    fn reflexive_premises(&mut self, ty: TypeId) -> Vec<SubId> {
        self.relation
            .types
            .labelled(ty)
            .clone()
            .items()
            .map(|ty| self.relation.reflexive(ty))
            .collect()
    }

    /// Moves an S-Trans up to smaller types, or removes it.
    fn eliminate_transitivity(
        &mut self,
        first: SubId,
        second: SubId,
    ) -> Option<(&'static str, SubRule)> {
        let (sub, middle, sup) =
            (self.relation[first].sub, self.relation[first].sup, self.relation[second].sup);
        let (lower, upper) =
            (self.relation[first].rule.clone(), self.relation[second].rule.clone());
        if lower == SubRule::Reflexive || upper == SubRule::Reflexive {
            let other = if lower == SubRule::Reflexive { upper } else { lower };
            return Some(("S-Trans with S-Refl is its other premise", other));
        }
        if upper == SubRule::Top {
            return Some(("S-Trans that ends in S-Top is S-Top", SubRule::Top));
        }
        Some(match lower {
            SubRule::Bot => ("S-Trans that starts with S-Bot is S-Bot", SubRule::Bot),
            SubRule::Arrow { domain: d1, result: r1 }
                if let SubRule::Arrow { domain: d2, result: r2 } = upper =>
            {
                let (domain, result) = (self.relation.chain(d2, d1), self.relation.chain(r1, r2));
                ("S-Trans moves above S-Arrow", SubRule::Arrow { domain, result })
            }
            SubRule::Variable => {
                ("S-Trans that starts with S-TVar is SA-Trans-TVar", SubRule::Promotion(second))
            }
            SubRule::Promotion(lower) => (
                "S-Trans moves above SA-Trans-TVar",
                SubRule::Promotion(self.relation.chain(lower, second)),
            ),
            SubRule::Record(lower) if let SubRule::Record(upper) = &upper => {
                let pairs = self.pair_by_label(sup, upper, middle, &lower).into_iter();
                let premises = pairs.map(|(up, low)| self.relation.chain(low, up)).collect();
                ("S-Trans moves above SA-Rcd", SubRule::Record(premises))
            }
            SubRule::Variant(lower) if let SubRule::Variant(upper) = &upper => {
                let pairs = self.pair_by_label(sub, &lower, middle, upper).into_iter();
                let premises = pairs.map(|(low, up)| self.relation.chain(low, up)).collect();
                ("S-Trans moves above SA-Variant", SubRule::Variant(premises))
            }
            SubRule::Covariant(lower) if let SubRule::Covariant(upper) = upper => {
                let both = self.relation.chain(lower, upper);
                ("S-Trans moves above a covariant rule", SubRule::Covariant(both))
            }
            SubRule::Contravariant(lower) if let SubRule::Contravariant(upper) = upper => {
                let both = self.relation.chain(upper, lower);
                ("S-Trans moves above a contravariant rule", SubRule::Contravariant(both))
            }
            SubRule::View
                if let SubRule::Covariant(upper) | SubRule::Contravariant(upper) = upper =>
            {
                ("a view and its variance are one rule", SubRule::ViewDepth(upper))
            }
            SubRule::ViewDepth(lower) if let SubRule::Covariant(upper) = upper => (
                "S-Trans moves above a view",
                SubRule::ViewDepth(self.relation.chain(lower, upper)),
            ),
            SubRule::ViewDepth(lower) if let SubRule::Contravariant(upper) = upper => (
                "S-Trans moves above a view",
                SubRule::ViewDepth(self.relation.chain(upper, lower)),
            ),
            SubRule::Reflexive
            | SubRule::Transitive(..)
            | SubRule::Top
            | SubRule::Axiom(_)
            | SubRule::Arrow { .. }
            | SubRule::Record(_)
            | SubRule::RecordWidth
            | SubRule::RecordDepth(_)
            | SubRule::RecordPermutation
            | SubRule::Variant(_)
            | SubRule::VariantWidth
            | SubRule::VariantDepth(_)
            | SubRule::VariantPermutation
            | SubRule::Covariant(_)
            | SubRule::Contravariant(_)
            | SubRule::Invariant(..)
            | SubRule::View
            | SubRule::ViewDepth(_)
            | SubRule::Part(_)
            | SubRule::PartDepth(..)
            | SubRule::AllParts(_)
            | SubRule::Distribute
            | SubRule::Quantified { .. }
            | SubRule::Merge(_)
            | SubRule::Side(_)
            | SubRule::SideDepth(..)
            | SubRule::AllSides(_)
            | SubRule::Recursion(..)
            | SubRule::Assumption(_)
            | SubRule::Normalise(_) => return self.rederive_directly(sub, middle, sup),
        })
    }

    /// Replaces an S-Trans through `middle`, which no other rewrite fits, by the algorithm's
    /// derivation.
    fn rederive_directly(
        &mut self,
        sub: TypeId,
        middle: TypeId,
        sup: TypeId,
    ) -> Option<(&'static str, SubRule)> {
        // A chain of axioms stays, though it may not be the shortest. Whether all such chains agree
        // is the question that the coherence check asks.
        if [sub, middle, sup].into_iter().all(|ty| self.is_base(ty)) {
            return None;
        }
        let direct = algorithmic_subtyping(self.relation, self.axioms, sub, sup)?;
        Some((
            "the algorithm relates the two ends of this S-Trans",
            self.relation[direct].rule.clone(),
        ))
    }

    /// The algorithm's derivation of the conclusion of `id`, if either of the two makes or uses an
    /// assumption in its last rule or in a premise of that rule.
    fn cycle_of_algorithm(&mut self, id: SubId) -> Option<SubId> {
        let Subtyping { sub, sup, .. } = self.relation[id];
        let types = &self.relation.types;
        if !types.is_recursive(sub) && !types.is_generic(sub) {
            return None;
        }
        let direct = algorithmic_subtyping(self.relation, self.axioms, sub, sup)?;
        let is_assumed = |step: SubId| self.relation.assumed_by(step).is_some();
        let closes_cycle = |step: SubId| {
            let rule = &self.relation[step].rule;
            matches!(rule, SubRule::Recursion(..))
                || rule.premises().into_iter().chain([step]).any(is_assumed)
        };
        (direct != id && (closes_cycle(id) || closes_cycle(direct))).then_some(direct)
    }

    /// Whether this is the derivation that the algorithm finds for its conclusion.
    fn is_algorithmic(&mut self, id: SubId) -> bool {
        let Subtyping { sub, sup, .. } = self.relation[id];
        self.relation.attempt(self.axioms, &[sub, sup], |solver| solver.subtype(sub, sup))
            == Some(Some(id))
    }

    fn is_base(&self, ty: TypeId) -> bool {
        matches!(self.relation.types.head(ty), Type::Base(_))
    }

    /// For each label of `narrow`, pairs its premise in `own` with the premise in `other` for the
    /// same label of `wide`.
    fn pair_by_label(
        &self,
        narrow: TypeId,
        own: &[SubId],
        wide: TypeId,
        other: &[SubId],
    ) -> Vec<(SubId, SubId)> {
        let (narrow, wide) =
            (self.relation.types.labelled(narrow), self.relation.types.labelled(wide));
        narrow
            .labels()
            .zip(own)
            .filter_map(|(label, &own)| Some((own, other[wide.position(label)?])))
            .collect()
    }
}
