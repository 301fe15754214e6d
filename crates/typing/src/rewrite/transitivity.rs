//! Removing S-Refl and S-Trans from a subtyping derivation, a step at a time (section 16.1).
//!
//! S-Refl stays only for a type and itself, where the algorithm stops at once. S-Trans stays only
//! where the algorithm has it: along axioms, and to and from normal forms.

use lsubc_base::{HashMap, HashSet, descend};

use crate::{Relation, SubId, SubRule, Subtyping, Type, TypeId};

/// One rewrite: its name, the derivation that it applies to, and what that becomes.
pub(super) struct Redex {
    pub name: &'static str,
    pub before: SubId,
    pub after: SubId,
}

impl Relation {
    /// The innermost rewrite that applies. `settled` has the derivations in which none does.
    pub(super) fn redex(&mut self, id: SubId, settled: &mut HashSet<SubId>) -> Option<Redex> {
        if settled.contains(&id) {
            return None;
        }
        if self.subtype(self[id].sub, self[id].sup) == Some(id) {
            settled.insert(id);
            return None;
        }
        let premises = self[id].rule.running_premises();
        let inner =
            descend(|| premises.into_iter().find_map(|premise| self.redex(premise, settled)));
        let redex = inner.or_else(|| {
            let Subtyping { sub, sup, .. } = self[id];
            let (name, rule) = self.contract(id)?;
            let after = self.conclude(sub, sup, rule);
            (after != id).then_some(Redex { name, before: id, after })
        });
        if redex.is_none() {
            settled.insert(id);
        }
        redex
    }

    /// Makes the rewrite wherever it applies in `id`, so that a DAG stays one.
    pub(super) fn substitute(
        &mut self,
        id: SubId,
        done: &mut HashMap<SubId, SubId>,
        settled: &HashSet<SubId>,
    ) -> SubId {
        if let Some(&known) = done.get(&id).or(settled.get(&id)) {
            return known;
        }
        let Subtyping { sub, sup, rule } = self[id].clone();
        let rule = descend(|| rule.map_premises(|premise| self.substitute(premise, done, settled)));
        let new = self.conclude(sub, sup, rule);
        done.insert(id, new);
        new
    }

    /// The rewrite of the last rule of a derivation whose premises are settled.
    fn contract(&mut self, id: SubId) -> Option<(&'static str, SubRule)> {
        let Subtyping { sub, sup, rule } = self[id].clone();
        if self.types.same(sub, sup) {
            return Some(("a derivation of S <: S is S-Refl", SubRule::Reflexive));
        }
        Some(match rule {
            SubRule::RecordWidth | SubRule::RecordPermutation => {
                ("width and permutation are cases of SA-Rcd", SubRule::Record(self.unchanged(sup)))
            }
            SubRule::VariantWidth | SubRule::VariantPermutation => (
                "width and permutation are cases of SA-Variant",
                SubRule::Variant(self.unchanged(sub)),
            ),
            SubRule::RecordDepth(premises) => {
                ("depth is a case of SA-Rcd", SubRule::Record(premises))
            }
            SubRule::VariantDepth(premises) => {
                ("depth is a case of SA-Variant", SubRule::Variant(premises))
            }
            SubRule::Invariant(..) | SubRule::Normalise(_) => {
                let direct = self.runnable(sub, sup)?;
                (
                    "premises that are never run may as well be the algorithm's",
                    self[direct].rule.clone(),
                )
            }
            SubRule::Transitive(first, second) => return self.eliminate(first, second),
            _ => return None,
        })
    }

    /// S-Refl for each field or case.
    fn unchanged(&mut self, ty: TypeId) -> Vec<SubId> {
        self.labelled(ty).items().map(|ty| self.reflexive(ty)).collect()
    }

    /// Moves an S-Trans up to smaller types, or removes it.
    fn eliminate(&mut self, first: SubId, second: SubId) -> Option<(&'static str, SubRule)> {
        use SubRule::{
            Arrow, Bot, Contravariant, Covariant, Record, Reflexive, Top, Variant, View, ViewDepth,
        };
        let (sub, middle, sup) = (self[first].sub, self[first].sup, self[second].sup);
        Some(match (self[first].rule.clone(), self[second].rule.clone()) {
            (Reflexive, other) | (other, Reflexive) => {
                ("S-Trans with S-Refl is its other premise", other)
            }
            (_, Top) => ("S-Trans that ends in S-Top is S-Top", Top),
            (Bot, _) => ("S-Trans that starts with S-Bot is S-Bot", Bot),
            (Arrow { domain: d1, result: r1 }, Arrow { domain: d2, result: r2 }) => (
                "S-Trans moves above S-Arrow",
                Arrow { domain: self.chain(d2, d1), result: self.chain(r1, r2) },
            ),
            (Record(lower), Record(upper)) => {
                let pairs = self.meeting(sup, &upper, middle, &lower).into_iter();
                (
                    "S-Trans moves above SA-Rcd",
                    Record(pairs.map(|(up, low)| self.chain(low, up)).collect()),
                )
            }
            (Variant(lower), Variant(upper)) => {
                let pairs = self.meeting(sub, &lower, middle, &upper).into_iter();
                (
                    "S-Trans moves above SA-Variant",
                    Variant(pairs.map(|(low, up)| self.chain(low, up)).collect()),
                )
            }
            (Covariant(lower), Covariant(upper)) => {
                ("S-Trans moves above a covariant rule", Covariant(self.chain(lower, upper)))
            }
            (Contravariant(lower), Contravariant(upper)) => (
                "S-Trans moves above a contravariant rule",
                Contravariant(self.chain(upper, lower)),
            ),
            (View, Covariant(upper) | Contravariant(upper)) => {
                ("a view and its variance are one rule", ViewDepth(upper))
            }
            (ViewDepth(lower), Covariant(upper) | Contravariant(upper)) => {
                let is_read = matches!(self[second].rule, Covariant(_));
                let both =
                    if is_read { self.chain(lower, upper) } else { self.chain(upper, lower) };
                ("S-Trans moves above a view", ViewDepth(both))
            }
            // A chain of axioms is the algorithm's answer already, though it may not be the
            // shortest. Which one is taken is what the coherence check is about.
            _ if [sub, middle, sup].into_iter().all(|ty| self.is_base(ty)) => return None,
            _ => {
                let direct = self.runnable(sub, sup)?;
                ("the algorithm relates the two ends of this S-Trans", self[direct].rule.clone())
            }
        })
    }

    fn is_base(&self, ty: TypeId) -> bool {
        matches!(self.types.form(ty), Type::Base(_))
    }

    /// Pairs the premise for each label of `narrow` with that for the same label of `wide`.
    fn meeting(
        &self,
        narrow: TypeId,
        own: &[SubId],
        wide: TypeId,
        other: &[SubId],
    ) -> Vec<(SubId, SubId)> {
        let (narrow, wide) = (self.labelled(narrow), self.labelled(wide));
        narrow
            .labels()
            .zip(own)
            .filter_map(|(label, &own)| Some((own, other[wide.position(label)?])))
            .collect()
    }
}
