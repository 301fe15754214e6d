//! From one derivation of a program to another.
//!
//! The declarative rules give a term many derivations, and so many translations. [`declarative`]
//! and [`vary`] lead from the algorithm's derivation to the others, and [`normalise`] leads back,
//! by the argument of chapter 16. Coherence is the claim that they all behave alike.

mod between;
mod declarative;
mod normalise;
mod transitivity;
mod vary;

pub use declarative::declarative;
pub use normalise::{Change, Rewrite, normalise};
pub use vary::vary;

use lsubc_base::{EntityRef, HashSet};

use crate::{
    CommandId, CommandKind, Conversion, Derivation, DerivationId, Fields, Program, Relation, Rule,
    SubId, SubRule, Type, TypeId,
};

impl Program {
    /// Replaces the derivation of each command's terms. While `rewrite` runs, subtyping knows only
    /// the axioms that the command did.
    fn rewrite_commands(
        &mut self,
        mut rewrite: impl FnMut(&mut Program, DerivationId) -> DerivationId,
    ) {
        self.relation.lift_budget();
        for id in self.commands.keys() {
            let all = self.relation.know(self.axioms_above(id));
            let mut kind = self.commands[id].kind.clone();
            match &mut kind {
                CommandKind::Evaluate(term) => *term = rewrite(self, *term),
                CommandKind::Recursive(group) => {
                    group.iter_mut().for_each(|member| member.value = rewrite(self, member.value))
                }
                CommandKind::Define(only)
                | CommandKind::Base { predicate: Some(only), .. }
                | CommandKind::Coerce { function: only, .. } => {
                    only.value = rewrite(self, only.value)
                }
                _ => {}
            }
            self.commands[id].kind = kind;
            self.relation.know(all);
        }
        self.relation.renew_budget();
    }

    fn axioms_above(&self, command: CommandId) -> usize {
        let is_above = |conversion| match conversion {
            Conversion::Primitive(_) => true,
            Conversion::Function(function) => {
                self.bindings[function].command.is_some_and(|own| own.index() < command.index())
            }
        };
        self.relation.axioms().values().take_while(|axiom| is_above(axiom.conversion)).count()
    }

    /// A new step for the same term as `like`.
    fn step(&mut self, like: DerivationId, rule: Rule, ty: TypeId) -> DerivationId {
        self.derivations.push(Derivation { rule, ty, span: self.derivations[like].span })
    }

    /// The premises of a T-Sub.
    fn as_subsumption(&self, id: DerivationId) -> Option<(DerivationId, SubId)> {
        match self.derivations[id].rule {
            Rule::Subsumption { term, subtyping } => Some((term, subtyping)),
            _ => None,
        }
    }
}

impl Relation {
    /// The fields of a record type, or the cases of a variant type.
    fn labelled(&self, ty: TypeId) -> Fields {
        match self.types.form(ty) {
            Type::Record(fields) | Type::Variant(fields) => fields.clone(),
            _ => unreachable!("a valid derivation has a record or variant here"),
        }
    }

    /// Whether the coercion of a derivation calls the function of a `coerce`, which may fail.
    fn runs_declared(&self, root: SubId) -> bool {
        let (mut pending, mut seen) = (vec![root], HashSet::default());
        while let Some(id) = pending.pop() {
            match self[id].rule {
                SubRule::Axiom(axiom) => {
                    if let Conversion::Function(_) = self.axioms()[axiom].conversion {
                        return true;
                    }
                }
                ref rule if seen.insert(id) => pending.extend(rule.running_premises()),
                _ => {}
            }
        }
        false
    }

    /// S-Arrow, concluded from its premises.
    fn arrow_from(&mut self, domain: SubId, result: SubId) -> SubId {
        let sub = self.types.arrow(self[domain].sup, self[result].sub);
        let sup = self.types.arrow(self[domain].sub, self[result].sup);
        self.conclude(sub, sup, SubRule::Arrow { domain, result })
    }
}

impl Rule {
    /// The same rule, with each of its [`Rule::subtypings`] replaced.
    fn map_subtypings(&self, mut f: impl FnMut(SubId) -> SubId) -> Rule {
        let mut rule = self.clone();
        match &mut rule {
            Rule::Subsumption { subtyping, .. } => *subtyping = f(*subtyping),
            Rule::Overload { parts, .. } => parts.iter_mut().for_each(|part| part.1 = f(part.1)),
            _ => {}
        }
        rule
    }

    /// The same rule, with each of its [`Rule::results`] replaced.
    fn map_results(&self, mut f: impl FnMut(DerivationId) -> DerivationId) -> Rule {
        let mut others = self.premises().len() - self.results().len();
        let mut rule = self.clone();
        rule.for_each_premise(|premise| match others.checked_sub(1) {
            Some(fewer) => others = fewer,
            None => *premise = f(*premise),
        });
        rule
    }
}
