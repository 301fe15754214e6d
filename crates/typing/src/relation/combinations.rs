//! Subtyping between types of which at least one is an intersection or a union.
//!
//! The invertible rules come first: S-Union3 for a union on the left, and S-Inter3 for an
//! intersection on the right. Then the solver chooses one side of a union on the right, or one part
//! of an intersection on the left. So far this is Whitman's procedure for a free lattice. Only if
//! that fails are several parts used together, by the distributive rules. That step is complete
//! because it uses *every* part that can contribute.

use std::sync::Arc;

use lsubc_base::{Symbol, descend};

use super::decide::{Decision, Stop};
use super::solver::{Answer, Goal, Solver};
use crate::Combination::{Intersection, Union};
use crate::{Combination, Fields, PremiseRole, Reason, SubId, SubRule, Type, TypeId};

/// A position in a type to which several parts of an intersection can each contribute. In `{a:S} ∧
/// {a:T}`, both parts contribute to the field `a`.
#[derive(Clone, Copy)]
enum Component {
    /// The result for this argument.
    Result(TypeId),
    Field(Symbol),
}

impl Component {
    /// What the parts must contribute to, in order to be below an arrow or a record of one field.
    fn of(sup: &Type) -> Option<Component> {
        match sup {
            &Type::Arrow(domain, _) => Some(Component::Result(domain)),
            Type::Record(fields) => fields.labels().next().map(Component::Field),
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Combined(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => None,
        }
    }
}

impl Solver<'_> {
    pub(super) fn combinations(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        self.budget.spend(1)?;
        let is_normal = |ty| self.relation.types.normal(ty) == ty;
        if self.context.goal != Goal::NormalForm && !(is_normal(sub) && is_normal(sup)) {
            return self.through_normal_forms(sub, sup);
        }
        if let Some(sides) = self.members(sub, Union) {
            return self.all_sides(&sides, sup);
        }
        if let Some(parts) = self.members(sup, Intersection) {
            return self.all_parts(sub, &parts);
        }
        match (self.members(sub, Intersection), self.members(sup, Union)) {
            (Some(parts), Some(sides)) => match self.some_side(sub, &sides) {
                Err(Stop::Refuted(_)) => self.some_part(&parts, sup),
                decision => decision,
            },
            (None, Some(sides)) => self.some_side(sub, &sides),
            (Some(parts), None) => match self.some_part(&parts, sup) {
                Err(refuted @ Stop::Refuted(_)) => {
                    self.several_parts(sub, &parts, sup)?.ok_or(refuted)
                }
                decision => decision,
            },
            (None, None) => Err(Reason::Unrelated.into()),
        }
    }

    /// The members of a type as it is written, if it is a combination of this kind.
    fn members(&self, ty: TypeId, kind: Combination) -> Option<Arc<[TypeId]>> {
        let Type::Combined(how, members) = self.head(ty) else { return None };
        (how == kind).then_some(members)
    }

    /// The rules that use several parts of the intersection `sub` together.
    fn several_parts(
        &mut self,
        sub: TypeId,
        parts: &[TypeId],
        sup: TypeId,
    ) -> Result<Option<SubRule>, Stop> {
        if let Type::Record(fields) = self.head(sup)
            && fields.len() > 1
        {
            return self.merge(sub, &fields).map(Some);
        }
        if self.context.goal == Goal::Coercion {
            return Ok(None);
        }
        Ok(self.distribute(sub, parts, sup)?)
    }

    /// `S <: normal S <: normal T <: T`
    fn through_normal_forms(&mut self, sub: TypeId, sup: TypeId) -> Decision {
        let [lower, upper] = [sub, sup].map(|ty| self.relation.types.normal(ty));
        let middle = self.premise(PremiseRole::Normal, lower, upper)?;
        let mut steps = Vec::new();
        if lower != sub {
            steps.push(self.normalisation(sub, lower)?);
        }
        if !self.relation.types.same(lower, upper) {
            steps.push(middle);
        }
        if upper != sup {
            steps.push(self.normalisation(upper, sup)?);
        }
        let whole =
            steps[1..].iter().fold(steps[0], |so_far, &step| self.relation.chain(so_far, step));
        Ok(self.relation[whole].rule.clone())
    }

    /// ```text
    ///  S <: T    S and T have the same normal form
    /// ───────────────────────────────────────────── S-Normal, SA-Normal
    ///                    S <: T
    /// ```
    /// The premise is only a proof, and is never run. It takes the types as they are written.
    ///
    /// A type has one normal form throughout the program, even in a cast above the `coerce` that
    /// makes one member absorb another. So the proof may use axioms that are declared later.
    ///
    /// For recursive types the rule is an axiom. A proof would use the distributive rules, which can
    /// make new types without end, and a cast must get its answer without a budget.
    fn normalisation(&mut self, sub: TypeId, sup: TypeId) -> Result<SubId, Stop> {
        if [sub, sup].iter().any(|&ty| self.relation.types.is_recursive(ty)) {
            return Ok(self.relation.conclude(sub, sup, SubRule::Normalise(None)));
        }
        let all_axioms = self.relation.axioms().len();
        let mut prover = self.with_goal(Goal::NormalForm);
        let proof = match prover.subtype(sub, sup)? {
            Some(proof) => proof,
            None => {
                prover.with_first_axioms(all_axioms).subtype(sub, sup)?.ok_or(Reason::Unrelated)?
            }
        };
        Ok(self.relation.conclude(sub, sup, SubRule::Normalise(Some(proof))))
    }

    /// ```text
    ///  S₁ <: T    S₂ <: T
    /// ──────────────────── S-Union3, SA-Union3
    ///     S₁ ∨ S₂ <: T
    /// ```
    fn all_sides(&mut self, sides: &[TypeId], sup: TypeId) -> Decision {
        let premises = sides.iter().map(|&side| self.premise(PremiseRole::Side, side, sup));
        premises.collect::<Result<_, _>>().map(SubRule::AllSides)
    }

    /// ```text
    ///  S <: T₁    S <: T₂
    /// ──────────────────── S-Inter3, SA-Inter3
    ///     S <: T₁ ∧ T₂
    /// ```
    fn all_parts(&mut self, sub: TypeId, parts: &[TypeId]) -> Decision {
        let premises = parts.iter().map(|&part| self.premise(PremiseRole::Part, sub, part));
        premises.collect::<Result<_, _>>().map(SubRule::AllParts)
    }

    /// ```text
    ///    S <: T₁                              S <: T₂
    /// ────────────── S-Union1, SA-Union1   ────────────── S-Union2, SA-Union2
    ///  S <: T₁ ∨ T₂                         S <: T₁ ∨ T₂
    /// ```
    /// Where `S` is the side itself, the premise is left out.
    fn some_side(&mut self, sub: TypeId, sides: &[TypeId]) -> Decision {
        if let Some(index) = sides.iter().position(|&side| self.relation.types.same(sub, side)) {
            return Ok(SubRule::Side(index));
        }
        let fitting = self.related_pairs(sides.iter().map(|&side| (sub, side)))?;
        let &(index, premise) = fitting.first().ok_or(Reason::NoSide)?;
        Ok(SubRule::SideDepth(index, premise))
    }

    /// ```text
    ///    S₁ <: T                              S₂ <: T
    /// ────────────── S-Inter1, SA-Inter1   ────────────── S-Inter2, SA-Inter2
    ///  S₁ ∧ S₂ <: T                         S₁ ∧ S₂ <: T
    /// ```
    /// Where `T` is the part itself, the premise is left out. If several branches of a function
    /// fit, the most specific branch is taken, as it is in a call.
    fn some_part(&mut self, parts: &[TypeId], sup: TypeId) -> Decision {
        if let Some(index) = parts.iter().position(|&part| self.relation.types.same(part, sup)) {
            return Ok(SubRule::Part(index));
        }
        let fitting = self.related_pairs(parts.iter().map(|&part| (part, sup)))?;
        let mut best = *fitting.first().ok_or(Reason::NoPart)?;
        let branch = |fit: (usize, SubId)| {
            let Type::Arrow(domain, _) = self.head(parts[fit.0]) else { return None };
            Some((fit, domain))
        };
        if branch(best).is_some() {
            let (branches, domains): (Vec<_>, Vec<_>) =
                fitting.into_iter().filter_map(branch).unzip();
            best = branches[self.most_specific(&domains)?[0]];
        }
        Ok(SubRule::PartDepth(best.0, best.1))
    }

    /// The position and the derivation of each pair that is in the subtype relation.
    fn related_pairs(
        &mut self,
        pairs: impl Iterator<Item = (TypeId, TypeId)>,
    ) -> Answer<Vec<(usize, SubId)>> {
        let mut related = Vec::new();
        for (index, (sub, sup)) in pairs.enumerate() {
            self.budget.spend(1)?;
            related.extend(self.subtype(sub, sup)?.map(|premise| (index, premise)));
        }
        Ok(related)
    }

    /// ```text
    ///  S <: {a:T₁}    S <: {b:T₂}
    /// ──────────────────────────── S-InterRcd, SA-InterRcd
    ///      S <: {a:T₁, b:T₂}
    /// ```
    fn merge(&mut self, sub: TypeId, fields: &Fields) -> Decision {
        let premises = fields.iter().map(|(label, field)| {
            let single = self.with_component(Component::Field(label), field);
            self.premise(PremiseRole::Part, sub, single)
        });
        premises.collect::<Result<_, _>>().map(SubRule::Merge)
    }

    /// ```text
    /// ──────────────────────────────── S-Inter4, SA-Inter4
    ///  (S → A) ∧ (S → B) <: S → A ∧ B
    ///
    /// ──────────────────────────── S-InterRcd, SA-InterRcd
    ///  {l:A} ∧ {l:B} <: {l:A ∧ B}
    /// ```
    /// The derivation has three steps. S-Inter3 collects all the parts that accept an `S`, S-Inter4
    /// merges them, and S-Arrow leads from the merged arrow to `sup`. A record of one field is
    /// treated in the same way.
    fn distribute(
        &mut self,
        sub: TypeId,
        parts: &[TypeId],
        sup: TypeId,
    ) -> Answer<Option<SubRule>> {
        let Some(component) = Component::of(&self.head(sup)) else { return Ok(None) };
        // The steps below would put the variables of a domain into an intersection.
        if matches!(component, Component::Result(domain) if self.relation.types.is_generic(domain))
        {
            return Ok(None);
        }
        let mut found = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            found
                .extend(self.component(part, component)?.map(|contribution| (index, contribution)));
        }
        if found.len() < 2 {
            return Ok(None);
        }
        let contributions: Vec<_> = found.iter().map(|&(_, ty)| ty).collect();
        let together = self.combine(Intersection, &contributions)?;
        let whole = self.with_component(component, together);
        let Some(onward) = self.subtype(whole, sup)? else { return Ok(None) };
        let mut premises = Vec::new();
        for (index, contribution) in found {
            let piece = self.with_component(component, contribution);
            let Some(premise) = self.subtype(parts[index], piece)? else { return Ok(None) };
            premises.push(self.relation.conclude(sub, piece, SubRule::PartDepth(index, premise)));
        }
        let pieces: Vec<_> = premises.iter().map(|&premise| self.relation[premise].sup).collect();
        let pieces = self.combine(Intersection, &pieces)?;
        let gathered = self.relation.conclude(sub, pieces, SubRule::AllParts(premises));
        let distributed = self.relation.conclude(pieces, whole, SubRule::Distribute);
        Ok(Some(SubRule::Transitive(self.relation.chain(gathered, distributed), onward)))
    }

    /// The least `T` such that `ty` is below `S → T`, or below `{l:T}`.
    fn component(&mut self, ty: TypeId, component: Component) -> Answer<Option<TypeId>> {
        Ok(match self.head(ty) {
            Type::Bot => Some(TypeId::BOT),
            Type::Arrow(domain, result) if let Component::Result(argument) = component => {
                self.is_subtype(argument, domain)?.then_some(result)
            }
            Type::Record(fields) if let Component::Field(label) = component => fields.get(label),
            Type::Combined(how, members) => {
                self.budget.spend(members.len())?;
                let mut found = Vec::new();
                for &member in members.iter() {
                    found.extend(descend(|| self.component(member, component))?);
                }
                let needed = if how == Union { members.len() } else { 1 };
                (found.len() >= needed).then(|| self.combine_flatly(how, &found)).transpose()?
            }
            Type::Top
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => None,
        })
    }

    /// The type that has `ty` as this component: `S → ty` or `{l:ty}`.
    fn with_component(&mut self, component: Component, ty: TypeId) -> TypeId {
        self.relation.types.intern(match component {
            Component::Result(domain) => Type::Arrow(domain, ty),
            Component::Field(label) => Type::Record(Fields::from_iter([(label, ty)])),
        })
    }
}
