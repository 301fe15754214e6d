//! Joins and meets (section 16.3). The two are dual, so one function finds both.
//!
//! The join of `Rec X. {a:Nat, next:X}` and `Rec Y. {b:Nat, next:Y}` needs itself as the type of
//! the field `next`. A question that comes up again like this is answered with a knot, which is
//! tied when the answer is known. That gives `Rec X. {next:X}`.

use std::mem::discriminant;

use lsubc_base::{IndexMap, IndexSet, Symbol, descend};

use super::solver::{Answer, Solver, SolverContext, Work, any};
use crate::{Combination, Constructor, Fields, Spelling, Type, TypeId, Variance};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    Join,
    Meet,
}

pub(super) type BoundQuestion = (SolverContext, Bound, Vec<TypeId>);

impl Bound {
    fn dual(self) -> Bound {
        match self {
            Bound::Join => Bound::Meet,
            Bound::Meet => Bound::Join,
        }
    }

    /// The bound of two types that have nothing in common.
    fn extreme(self) -> TypeId {
        match self {
            Bound::Join => TypeId::TOP,
            Bound::Meet => TypeId::BOT,
        }
    }
}

impl Solver<'_> {
    pub fn join(&mut self, left: TypeId, right: TypeId) -> Answer<TypeId> {
        self.bound(Bound::Join, &[left, right])
    }

    pub fn meet(&mut self, left: TypeId, right: TypeId) -> Answer<TypeId> {
        self.bound(Bound::Meet, &[left, right])
    }

    /// Common subtypes of two types, which together hold the values that the two types share.
    /// Usually the meet is enough. But two base types may have several maximal common subtypes and
    /// no meet, and a union needs a meet for each side.
    pub fn overlap(&mut self, left: TypeId, right: TypeId) -> Answer<Vec<TypeId>> {
        let [lefts, rights] =
            [left, right].map(|ty| self.relation.types.members(ty, Combination::Union));
        let mut found = IndexSet::default();
        for (&left, &right) in lefts.iter().flat_map(|s| rights.iter().map(move |t| (s, t))) {
            let meet = self.meet(left, right)?;
            if *self.relation.types.normal_head(meet) != Type::Bot {
                found.insert(meet);
                continue;
            }
            let mut common = self.common_bases(Bound::Meet, &[left, right]);
            while let Some(&nearest) = common.first() {
                let below = self.reachable_bases(Bound::Meet, nearest);
                common.retain(|ty| !below.contains(ty));
                found.insert(nearest);
            }
        }
        Ok(found.into_iter().collect())
    }

    /// The bound of one or more types.
    pub(super) fn bound(&mut self, bound: Bound, operands: &[TypeId]) -> Answer<TypeId> {
        let operands = self.incomparable(bound, operands)?;
        if let [only] = operands[..] {
            return Ok(only);
        }
        let question = (self.context, bound, operands.clone());
        if let Some(&known) = self.relation.bounds.get(&question) {
            return Ok(known);
        }
        if let Some(knot) = self.relation.unfinished_bounds.get_mut(&question) {
            let variable = Spelling::Rec(Symbol::new("X"));
            return Ok(*knot.get_or_insert_with(|| self.relation.types.knot(variable)));
        }
        if self.any_is_recursive(&operands) {
            self.budget.spend_on(Work::RecursiveTypes, 1)?;
            self.relation.unfinished_bounds.insert(question.clone(), None);
        }
        let mut found = descend(|| self.bound_of_incomparable(bound, &operands))
            .map(|found| found.unwrap_or(bound.extreme()));
        if let Some(knot) = self.relation.unfinished_bounds.remove(&question).flatten() {
            self.tie(knot, found.unwrap_or(TypeId::UNKNOWN)).expect("a constructor guards a bound");
            found = self.budget.check().map(|()| knot);
            if found.is_err() {
                // The bounds that were found inside this one contain the knot.
                self.relation.bounds.clear();
            }
        }
        self.relation.bounds.insert(question, found?);
        found
    }

    fn any_is_recursive(&self, types: &[TypeId]) -> bool {
        types.iter().any(|&ty| self.relation.types.is_recursive(ty))
    }

    /// Drops each operand that another makes redundant. Of two equivalent types, a join keeps the
    /// later and a meet the earlier.
    fn incomparable(&mut self, bound: Bound, operands: &[TypeId]) -> Answer<Vec<TypeId>> {
        let mut operands = operands.to_vec();
        if bound == Bound::Join {
            operands.reverse();
        }
        let mut kept: Vec<TypeId> = Vec::new();
        for operand in operands {
            if !any(&kept, |&other| self.is_tighter(bound, operand, other))? {
                for other in std::mem::take(&mut kept) {
                    kept.extend((!self.is_tighter(bound, other, operand)?).then_some(other));
                }
                kept.push(operand);
            }
        }
        if bound == Bound::Join {
            kept.reverse();
        }
        Ok(kept)
    }

    /// Whether `ty` is below `other` for a join, or above it for a meet.
    fn is_tighter(&mut self, bound: Bound, ty: TypeId, other: TypeId) -> Answer<bool> {
        match bound {
            Bound::Join => self.is_subtype(ty, other),
            Bound::Meet => self.is_subtype(other, ty),
        }
    }

    /// The bound of several incomparable types, or `None` if the bound is `Top` or `Bot`.
    fn bound_of_incomparable(
        &mut self,
        bound: Bound,
        operands: &[TypeId],
    ) -> Answer<Option<TypeId>> {
        let operands: Vec<_> = operands.iter().map(|&ty| self.relation.types.normal(ty)).collect();
        let heads: Vec<_> = operands.iter().map(|&ty| self.head(ty)).collect();
        if let Some(index) = heads.iter().position(|head| matches!(head, Type::Variable(_))) {
            return self.bound_with_variable(bound, &operands, index);
        }
        for (index, head) in heads.iter().enumerate() {
            if let Type::Combined(how, members) = head {
                let others = [&operands[..index], &operands[index + 1..]].concat();
                return self.bound_with_members(bound, *how, members, &others).map(Some);
            }
        }
        if !heads.iter().all(|head| discriminant(head) == discriminant(&heads[0])) {
            return Ok(None);
        }
        let parts =
            |position: usize| Vec::from_iter(heads.iter().map(|head| head.parts()[position]));
        let ty = match heads[0] {
            Type::Base(_) => return Ok(self.nearest_base(bound, &operands)),
            Type::Arrow(..) => {
                Type::Arrow(self.bound(bound.dual(), &parts(0))?, self.bound(bound, &parts(1))?)
            }
            Type::Record(_) => Type::Record(self.labels(bound, &operands, bound == Bound::Join)?),
            Type::Variant(_) => {
                Type::Variant(self.labels(bound, &operands, bound == Bound::Meet)?)
            }
            Type::Apply(first, _) => {
                let shared = heads[1..].iter().try_fold(first, |so_far, head| {
                    let Type::Apply(next, _) = *head else { return None };
                    shared_constructor(bound, so_far, next)
                });
                let Some(constructor) = shared else { return Ok(None) };
                let contents = match constructor.variance() {
                    Variance::Covariant => self.bound(bound, &parts(0))?,
                    Variance::Contravariant => self.bound(bound.dual(), &parts(0))?,
                    Variance::Invariant => return Ok(None),
                };
                Type::Apply(constructor, contents)
            }
            Type::Quantified(first) => return self.bound_of_quantifiers(bound, &operands, first),
            Type::Top
            | Type::Bot
            | Type::Variable(_)
            | Type::Combined(..)
            | Type::Alias(..)
            | Type::Unknown => {
                return Ok(None);
            }
        };
        Ok(Some(self.relation.types.intern(ty)))
    }

    /// A bound never invents a combination. So the join with a union is the join with all its
    /// sides, and the join with an intersection is the best of the joins with its parts.
    fn bound_with_members(
        &mut self,
        bound: Bound,
        how: Combination,
        members: &[TypeId],
        others: &[TypeId],
    ) -> Answer<TypeId> {
        if (bound == Bound::Join) == (how == Combination::Union) {
            let all = [members, others].concat();
            // The bound of two recursive types may still be open, so it cannot be an operand.
            if self.any_is_recursive(&all) {
                return self.bound(bound, &all);
            }
            return all[1..]
                .iter()
                .try_fold(all[0], |so_far, &next| self.bound(bound, &[so_far, next]));
        }
        let candidates =
            members.iter().map(|&member| self.bound(bound, &[&[member], others].concat()));
        let candidates = candidates.collect::<Answer<Vec<_>>>()?;
        candidates[1..].iter().try_fold(candidates[0], |best, &next| {
            // An open candidate cannot be compared, but any type is better than the extreme one.
            let is_open = [best, next].iter().any(|&ty| self.relation.types.is_open(ty));
            let is_better =
                if is_open { best == bound.extreme() } else { self.is_tighter(bound, next, best)? };
            Ok(if is_better { next } else { best })
        })
    }

    /// The labels of some records or variants, in order of first appearance, each with the bound of
    /// its types. With `only_common`, a label that any operand lacks is left out.
    fn labels(&mut self, bound: Bound, operands: &[TypeId], only_common: bool) -> Answer<Fields> {
        let mut labels: IndexMap<Symbol, Vec<TypeId>> = IndexMap::default();
        for (label, ty) in operands.iter().flat_map(|&ty| self.relation.types.labelled(ty).iter()) {
            labels.entry(label).or_default().push(ty);
        }
        labels.retain(|_, types| !only_common || types.len() == operands.len());
        labels.into_iter().map(|(label, types)| Ok((label, self.bound(bound, &types)?))).collect()
    }

    /// The least common supertype of some base types, or their greatest common subtype, if there is
    /// one.
    fn nearest_base(&self, bound: Bound, bases: &[TypeId]) -> Option<TypeId> {
        let common = self.common_bases(bound, bases);
        common
            .iter()
            .copied()
            .find(|&candidate| self.reachable_bases(bound, candidate).len() == common.len())
    }

    fn common_bases(&self, bound: Bound, bases: &[TypeId]) -> Vec<TypeId> {
        let reachable = bases.iter().map(|&ty| self.reachable_bases(bound, ty));
        reachable.reduce(|common, next| &common & &next).into_iter().flatten().collect()
    }

    /// A base type and all the types that axioms reach from it, nearest first. The search goes
    /// upward for a join, and downward for a meet.
    fn reachable_bases(&self, bound: Bound, ty: TypeId) -> IndexSet<TypeId> {
        let (relation, is_upward) = (&*self.relation, bound == Bound::Join);
        relation
            .axioms
            .reach(self.context.axioms, relation.types.plain(ty), is_upward)
            .into_keys()
            .collect()
    }
}

/// The constructor of the bound of `left S` and `right T`, if there is any.
///
/// `Ref S` and `Ref T` have both a `Source` and a `Sink` above them, and neither is the least. The
/// join chooses the `Source`.
fn shared_constructor(bound: Bound, left: Constructor, right: Constructor) -> Option<Constructor> {
    match bound {
        Bound::Join if left == right => left.reader().or(Some(left)),
        Bound::Join if left.viewed() == Some(right) => Some(left),
        Bound::Join if right.viewed() == Some(left) => Some(right),
        Bound::Join | Bound::Meet => (left == right).then_some(left),
    }
}
