//! Marks each coercion with whether the compiler can leave it out.

use lsubc_base::{HashMap, Primitive};
use lsubc_stlc::Erasability;
use lsubc_typing::{Conversion, SubId, SubRule, Subtyping};

use crate::Translator;

impl Translator<'_> {
    /// Corrects the marks of recursive coercions, once all are translated. A coercion on a cycle is
    /// marked before some of its premises are, and one of those may turn out to convert a number.
    pub(crate) fn settle_erasability(&mut self) {
        let mut pending: Vec<SubId> = self.coercions.keys().copied().collect();
        pending.retain(|&id| self.may_be_on_cycle(id));
        let mut users: HashMap<SubId, Vec<SubId>> = HashMap::default();
        for &id in &pending {
            for premise in self.called_premises(id) {
                users.entry(premise).or_default().push(id);
            }
        }
        while let Some(id) = pending.pop() {
            let erasability = self.erasability(id);
            let mark = &mut self.target.coercions[self.coercions[&id]].erasability;
            if std::mem::replace(mark, erasability) != erasability {
                pending.extend(users.get(&id).into_iter().flatten());
            }
        }
    }

    /// The derivations whose coercions the coercion of `id` calls.
    fn called_premises(&self, id: SubId) -> Vec<SubId> {
        let relation = &self.source.relation;
        if let SubRule::Recursion(_, premise) = relation[id].rule {
            return self.called_premises(premise);
        }
        let premises = relation[id].rule.coerced_premises().into_iter();
        let called = premises.chain(relation.assumed_by(id));
        called.map(|premise| relation.assumed_by(premise).unwrap_or(premise)).collect()
    }

    /// A coercion is only as erasable as its last rule and the least erasable of its premises.
    pub(super) fn erasability(&self, id: SubId) -> Erasability {
        let relation = &self.source.relation;
        let Subtyping { sub, sup, ref rule } = relation[id];
        if relation.types.canonical(sub) == relation.types.canonical(sup) {
            return Erasability::Always;
        }
        // A coercion that attaches or strips an original value has to run, whatever its rule.
        let erasable_if = |condition: bool| {
            if condition && self.keeps_original(sub) == self.keeps_original(sup) {
                Erasability::WithSharedLayout
            } else {
                Erasability::Never
            }
        };
        let is_injection = |&premise: &SubId| matches!(relation[premise].rule, SubRule::Side(_));
        let own = match *rule {
            SubRule::Recursion(_, premise) => return self.erasability(premise),
            // The mark of a coercion leaves its parameters aside, but not the top level's variables.
            SubRule::Variable | SubRule::Promotion(_) if self.source.is_global(sub) => {
                Erasability::Never
            }
            SubRule::Transitive(..)
            | SubRule::Assumption(_)
            | SubRule::Variable
            | SubRule::Promotion(_) => Erasability::WithSharedLayout,
            // Widening a union only adds cases, although each premise by itself wraps its value.
            SubRule::AllSides(ref premises) if premises.iter().all(is_injection) => {
                return Erasability::WithSharedLayout;
            }
            SubRule::Arrow { .. } => erasable_if(self.is_lazy(sub) == self.is_lazy(sup)),
            SubRule::Axiom(axiom) => erasable_if(matches!(
                relation.axioms()[axiom].conversion,
                Conversion::Primitive(Primitive::NatToInt)
            )),
            SubRule::Reflexive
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
            | SubRule::Invariant(..) => erasable_if(true),
            SubRule::Top
            | SubRule::Bot
            | SubRule::View
            | SubRule::ViewDepth(_)
            | SubRule::Part(_)
            | SubRule::PartDepth(..)
            | SubRule::AllParts(_)
            | SubRule::Distribute
            | SubRule::Merge(_)
            | SubRule::Side(_)
            | SubRule::SideDepth(..)
            | SubRule::AllSides(_)
            | SubRule::Quantified { .. }
            | SubRule::Normalise(_) => Erasability::Never,
        };
        let premises =
            self.called_premises(id).into_iter().filter_map(|premise| self.coercions.get(&premise));
        premises
            .map(|&premise| self.target.coercions[premise].erasability)
            .fold(own, Erasability::max)
    }
}
