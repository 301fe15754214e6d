//! The constraints that a call puts on the type arguments that it leaves out.
//!
//! In `map (λr:{x:Float}. r.x) [{x=1}]`, the first argument says that `A <: {x:Float}` and that
//! `Float <: B`, and the second that `{x:Nat} <: A`. Collecting never fails. The call is checked by
//! the ordinary rules once its type arguments are chosen, and those find any fault.

use lsubc_base::{HashSet, IndexMap, Span, descend};

use super::CommandChecker;
use crate::{Combination, Type, TypeId, Types, Variance};

/// A type that must be below or above an unknown, and the argument that says so. The place is
/// `None` if the context says so.
pub(super) type Limit = (TypeId, Option<Span>);

#[derive(Clone, Default)]
pub(super) struct Limits {
    pub below: Vec<Limit>,
    pub above: Vec<Limit>,
}

#[derive(Clone, Default)]
pub(super) struct Constraints {
    /// The variables that stand for the missing type arguments, in order.
    pub unknowns: IndexMap<TypeId, Limits>,
    /// The variables of the quantifiers that have been opened inside the two types.
    opened: Vec<TypeId>,
    seen: HashSet<(TypeId, TypeId)>,
    /// Each overloaded function that has to be below an arrow, with the domain and the result of that
    /// arrow. Its branch is chosen once the other arguments have said what it will be given.
    overloads: Vec<(TypeId, [TypeId; 2], Option<Span>)>,
}

impl Constraints {
    pub fn mentions_unknown(&self, types: &Types, ty: TypeId) -> bool {
        types.free_variables(ty).iter().any(|variable| self.unknowns.contains_key(variable))
    }

    /// The nearest type above `ty`, or else below it, that can stand outside the opened quantifiers.
    fn outside_quantifiers(&self, types: &Types, mut ty: TypeId, is_upward: bool) -> TypeId {
        while self.opened.iter().any(|&variable| types.mentions(ty, variable)) {
            ty = match types.variable(ty) {
                Some(variable) if is_upward => variable.bound,
                _ if is_upward => TypeId::TOP,
                _ => TypeId::BOT,
            };
        }
        ty
    }
}

impl CommandChecker<'_> {
    /// Notes what `sub <: sup` needs. Only one of the two types mentions unknowns.
    pub(super) fn constrain(
        &mut self,
        constraints: &mut Constraints,
        [sub, sup]: [TypeId; 2],
        place: Option<Span>,
    ) {
        let types = self.program.types();
        let [lower, upper] = [sub, sup].map(|ty| constraints.mentions_unknown(types, ty));
        if lower == upper || !constraints.seen.insert((sub, sup)) || self.budget.spend(1).is_err() {
            return;
        }
        if constraints.unknowns.contains_key(&types.unfolded(sup)) {
            let limit = (constraints.outside_quantifiers(types, sub, true), place);
            return constraints.unknowns[&types.unfolded(sup)].below.push(limit);
        }
        if constraints.unknowns.contains_key(&types.unfolded(sub)) {
            let limit = (constraints.outside_quantifiers(types, sup, false), place);
            return constraints.unknowns[&types.unfolded(sub)].above.push(limit);
        }
        let opened = constraints.opened.len();
        for pair in self.premises(constraints, [sub, sup], place) {
            descend(|| self.constrain(constraints, pair, place));
        }
        constraints.opened.truncate(opened);
    }

    /// The subtypings between parts that `sub <: sup` would follow from.
    fn premises(
        &mut self,
        constraints: &mut Constraints,
        [sub, sup]: [TypeId; 2],
        place: Option<Span>,
    ) -> Vec<[TypeId; 2]> {
        let upper = self.normal_head(sup);
        match self.normal_head(sub) {
            Type::Variable(variable) => vec![[variable.bound, sup]],
            Type::Combined(Combination::Intersection, _)
                if let Type::Arrow(domain, result) = upper =>
            {
                constraints.overloads.push((sub, [domain, result], place));
                Vec::new()
            }
            Type::Combined(_, members) => members.iter().map(|&member| [member, sup]).collect(),
            _ if let Type::Combined(_, members) = &upper => {
                members.iter().map(|&member| [sub, member]).collect()
            }
            Type::Arrow(s1, s2) if let Type::Arrow(t1, t2) = upper => vec![[t1, s1], [s2, t2]],
            Type::Record(found) | Type::Variant(found)
                if let Type::Record(wanted) | Type::Variant(wanted) = &upper =>
            {
                found.iter().filter_map(|(label, ty)| Some([ty, wanted.get(label)?])).collect()
            }
            Type::Apply(_, s) if let Type::Apply(constructor, t) = upper => {
                match constructor.variance() {
                    Variance::Covariant => vec![[s, t]],
                    Variance::Contravariant => vec![[t, s]],
                    Variance::Invariant => vec![[s, t], [t, s]],
                }
            }
            Type::Quantified(found) if let Type::Quantified(wanted) = upper => {
                let is_known = !constraints.mentions_unknown(self.program.types(), found.bound);
                let bound = if is_known { found.bound } else { wanted.bound };
                let variable = self.types().opening_variable(&[sub, sup], bound);
                constraints.opened.push(variable);
                let bodies = [sub, sup].map(|ty| self.instance(ty, variable));
                vec![[found.bound, wanted.bound], [wanted.bound, found.bound], bodies]
            }
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => Vec::new(),
        }
    }

    /// Chooses a branch for each overloaded argument, as a call would: the most specific one that
    /// takes what the domain is known to hold. If nothing is known, it is the first.
    pub(super) fn constrain_overloads(&mut self, constraints: &mut Constraints) {
        while let Some((overloaded, [domain, result], place)) = constraints.overloads.pop() {
            let given =
                match constraints.unknowns.get(&self.program.types().unfolded(domain)) {
                    Some(limits) if limits.below.is_empty() => None,
                    Some(limits) => Some(self.common_type(
                        &Vec::from_iter(limits.below.iter().map(|limit| limit.0)),
                        None,
                    )),
                    None => Some(domain),
                };
            let first =
                self.arrows(overloaded).first().map(|&(_, domain, result)| (domain, result));
            if let Some(branch) =
                given.and_then(|given| self.branch(overloaded, given).ok()).or(first)
            {
                self.constrain(constraints, [domain, branch.0], place);
                self.constrain(constraints, [branch.1, result], place);
            }
        }
    }
}

/// Whether a variable occurs covariantly in a type, and whether it occurs contravariantly.
pub(super) fn polarities(types: &Types, ty: TypeId, variable: TypeId) -> [bool; 2] {
    let (mut pending, mut seen) = (vec![(ty, true)], HashSet::default());
    while let Some((ty, is_covariant)) = pending.pop() {
        let ty = types.unfolded(ty);
        if !types.mentions(ty, variable) || !seen.insert((ty, is_covariant)) {
            continue;
        }
        let (kept, flipped) = match *types.head(ty) {
            Type::Arrow(domain, result) => (vec![result], vec![domain]),
            Type::Apply(constructor, part) => match constructor.variance() {
                Variance::Covariant => (vec![part], vec![]),
                Variance::Contravariant => (vec![], vec![part]),
                Variance::Invariant => (vec![part], vec![part]),
            },
            Type::Quantified(quantified) => {
                (vec![quantified.bound, quantified.body], vec![quantified.bound])
            }
            ref other @ (Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Combined(..)
            | Type::Variable(_)
            | Type::Alias(..)
            | Type::Unknown) => (other.parts(), vec![]),
        };
        pending.extend(kept.into_iter().map(|part| (part, is_covariant)));
        pending.extend(flipped.into_iter().map(|part| (part, !is_covariant)));
    }
    [true, false].map(|is_covariant| seen.contains(&(variable, is_covariant)))
}
