//! Spelling out each algorithmic rule of subtyping in the declarative rules of chapter 15.

use lsubc_base::{HashMap, descend};

use crate::{
    Constructor, Fields, Program, Relation, SubId, SubRule, Subtyping, Type, TypeId, Variance,
};

/// What has been spelled out already, so that a DAG stays one.
pub(super) type Spelled = HashMap<SubId, SubId>;

/// Makes every derivation of a program use only declarative rules, in place.
pub fn declarative(program: &mut Program) {
    let mut spelled = Spelled::default();
    program.rewrite_commands(|program, root| {
        for step in program.steps(root).collect::<Vec<_>>() {
            let rule = &mut program.derivations[step].rule;
            *rule = rule.map_subtypings(|id| program.relation.spell_out(id, &mut spelled));
        }
        root
    });
}

impl Relation {
    /// A derivation with the same conclusion that uses only declarative rules.
    pub fn declarative(&mut self, id: SubId) -> SubId {
        self.spell_out(id, &mut Spelled::default())
    }

    pub(super) fn spell_out(&mut self, id: SubId, spelled: &mut Spelled) -> SubId {
        if let Some(&known) = spelled.get(&id) {
            return known;
        }
        let Subtyping { sub, sup, rule } = self[id].clone();
        let rule = descend(|| rule.map_premises(|premise| self.spell_out(premise, spelled)));
        let declarative = self.spell_out_last(sub, sup, rule);
        spelled.insert(id, declarative);
        declarative
    }

    /// Concludes `sub <: sup` by declarative rules, from the premises of `rule`.
    pub(super) fn spell_out_last(&mut self, sub: TypeId, sup: TypeId, rule: SubRule) -> SubId {
        let legs = match (rule, self.types.form(sub).clone(), self.types.form(sup).clone()) {
            (SubRule::Record(premises), Type::Record(found), Type::Record(wanted)) => {
                let (kept, all) = reordered(&found, &wanted);
                vec![
                    (SubRule::RecordPermutation, self.types.intern(Type::Record(all))),
                    (SubRule::RecordWidth, self.types.intern(Type::Record(kept))),
                    (SubRule::RecordDepth(premises), sup),
                ]
            }
            (SubRule::Variant(premises), Type::Variant(found), Type::Variant(wanted)) => {
                let (kept, all) = reordered(&wanted, &found);
                vec![
                    (SubRule::VariantDepth(premises), self.types.intern(Type::Variant(kept))),
                    (SubRule::VariantWidth, self.types.intern(Type::Variant(all))),
                    (SubRule::VariantPermutation, sup),
                ]
            }
            (SubRule::ViewDepth(premise), Type::Apply(_, contents), Type::Apply(view, _)) => {
                vec![(SubRule::View, self.types.apply(view, contents)), (view.depth(premise), sup)]
            }
            (SubRule::PartDepth(index, premise), ..) => {
                vec![(SubRule::Part(index), self[premise].sub), (self[premise].rule.clone(), sup)]
            }
            (SubRule::SideDepth(index, premise), ..) => {
                vec![(self[premise].rule.clone(), self[premise].sup), (SubRule::Side(index), sup)]
            }
            (rule, ..) => return self.conclude(sub, sup, rule),
        };
        self.journey(sub, sup, legs)
    }

    /// Joins by S-Trans a series of rules, each with the type that it leads to. Those that lead
    /// nowhere new are left out.
    fn journey(&mut self, sub: TypeId, sup: TypeId, legs: Vec<(SubRule, TypeId)>) -> SubId {
        let mut so_far: Option<SubId> = None;
        for (rule, to) in legs {
            let from = so_far.map_or(sub, |so_far| self[so_far].sup);
            if !self.types.same(from, to) {
                let to = if self.types.same(to, sup) { sup } else { to };
                let leg = self.conclude(from, to, rule);
                so_far = Some(so_far.map_or(leg, |so_far| self.chain(so_far, leg)));
            }
        }
        so_far.unwrap_or_else(|| self.conclude(sub, sup, SubRule::Reflexive))
    }
}

/// The fields of `wide` that `narrow` has, in its order; and those followed by the rest.
fn reordered(wide: &Fields, narrow: &Fields) -> (Fields, Fields) {
    let kept: Fields =
        narrow.labels().filter_map(|label| Some((label, wide.get(label)?))).collect();
    let all =
        kept.iter().chain(wide.iter().filter(|&(label, _)| narrow.get(label).is_none())).collect();
    (kept, all)
}

impl Constructor {
    /// The rule that relates two types of this constructor, which is not invariant.
    pub(super) fn depth(self, premise: SubId) -> SubRule {
        match self.variance() {
            Variance::Contravariant => SubRule::Contravariant(premise),
            _ => SubRule::Covariant(premise),
        }
    }
}
