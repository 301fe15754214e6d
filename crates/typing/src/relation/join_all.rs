//! The join of many types.
//!
//! The join of `<a:A>`, `<b:B>` and `<c:C>` has all three labels. So joining n variants in pairs
//! would intern n types of up to n labels each. A run of variants is gathered in one table instead,
//! with the same result. If the join keeps growing in some other way, as with variants inside
//! records, the remaining types are joined by divide and conquer.

use std::iter::Peekable;

use lsubc_base::{IndexMap, Symbol};

use super::solver::{Answer, Solver, all};
use crate::{Fields, Type, TypeId};

/// How often the join may change before divide and conquer takes over. That may give the labels in
/// another order, so the limit is far beyond any type that a person would read.
const MOST_CHANGES: usize = 200;

/// The end from which the types are joined. It matters because the left operand of a join decides
/// the order of labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    Left,
    Right,
}

/// The cases of the join so far, each with a rank that says where its label stands.
struct Gathered {
    cases: IndexMap<Symbol, (isize, TypeId)>,
    /// A bound on the absolute value of every rank.
    rank_bound: isize,
}

impl Gathered {
    fn new(cases: &Fields) -> Gathered {
        let ranked = cases.iter().zip(0..).map(|((label, ty), rank)| (label, (rank, ty)));
        Gathered { cases: ranked.collect(), rank_bound: cases.len() as isize }
    }

    fn get(&self, label: Symbol) -> Option<TypeId> {
        self.cases.get(&label).map(|&(_, ty)| ty)
    }

    /// New labels go last, and the others stay where they are.
    fn append(&mut self, cases: Vec<(Symbol, TypeId)>) {
        for (label, ty) in cases {
            self.cases.entry(label).or_insert((self.rank_bound, ty)).1 = ty;
            self.rank_bound += 1;
        }
    }

    /// All these labels go first.
    fn prepend(&mut self, cases: Vec<(Symbol, TypeId)>) {
        for (label, ty) in cases.into_iter().rev() {
            self.cases.insert(label, (-self.rank_bound, ty));
            self.rank_bound += 1;
        }
    }

    fn into_fields(mut self) -> Fields {
        self.cases.sort_by_key(|_, &(rank, _)| rank);
        self.cases.into_iter().map(|(label, (_, ty))| (label, ty)).collect()
    }
}

impl Solver<'_> {
    pub(crate) fn join_all(&mut self, types: &[TypeId], start: Start) -> Answer<TypeId> {
        match start {
            Start::Left => self.join_in_turn(types.iter().copied(), start),
            Start::Right => self.join_in_turn(types.iter().copied().rev(), start),
        }
    }

    fn join_in_turn(
        &mut self,
        types: impl Iterator<Item = TypeId>,
        start: Start,
    ) -> Answer<TypeId> {
        let (mut join, mut rest) = (TypeId::BOT, types.peekable());
        let mut changes = 0;
        while let Some(&next) = rest.peek() {
            if changes == MOST_CHANGES {
                let rest = self.join_by_halves(&rest.collect::<Vec<_>>(), start)?;
                return self.join_next(join, rest, start);
            }
            let before = self.relation.types.canonical(join);
            join = if let Type::Variant(cases) = self.head(join)
                && self.narrower(next, cases.len()).is_some()
                && !self.is_subtype(next, join)?
            {
                self.gather(Gathered::new(&cases), &mut rest, start)?
            } else {
                rest.next();
                self.join_next(join, next, start)?
            };
            changes += usize::from(self.relation.types.canonical(join) != before);
        }
        Ok(join)
    }

    fn join_by_halves(&mut self, types: &[TypeId], start: Start) -> Answer<TypeId> {
        if let [only] = *types {
            return Ok(only);
        }
        let (earlier, later) = types.split_at(types.len() / 2);
        let (earlier, later) =
            (self.join_by_halves(earlier, start)?, self.join_by_halves(later, start)?);
        self.join_next(earlier, later, start)
    }

    fn join_next(&mut self, so_far: TypeId, next: TypeId, start: Start) -> Answer<TypeId> {
        match start {
            Start::Left => self.join(so_far, next),
            Start::Right => self.join(next, so_far),
        }
    }

    /// Consumes variants for as long as they have fewer labels than the join so far. Such a variant
    /// cannot be a supertype of that join.
    fn gather(
        &mut self,
        mut gathered: Gathered,
        rest: &mut Peekable<impl Iterator<Item = TypeId>>,
        start: Start,
    ) -> Answer<TypeId> {
        while let Some(cases) = rest.peek().and_then(|&ty| self.narrower(ty, gathered.cases.len()))
        {
            self.absorb_cases(&mut gathered, &cases, start)?;
            rest.next();
        }
        Ok(self.relation.types.intern(Type::Variant(gathered.into_fields())))
    }

    fn absorb_cases(
        &mut self,
        gathered: &mut Gathered,
        cases: &Fields,
        start: Start,
    ) -> Answer<()> {
        let is_below =
            |(label, ty)| gathered.get(label).map_or(Ok(false), |known| self.is_subtype(ty, known));
        if all(cases.iter(), is_below)? {
            return Ok(());
        }
        let joined = cases.iter().map(|(label, ty)| {
            Ok((
                label,
                gathered.get(label).map_or(Ok(ty), |known| self.join_next(known, ty, start))?,
            ))
        });
        let joined = joined.collect::<Answer<_>>()?;
        match start {
            Start::Left => gathered.append(joined),
            Start::Right => gathered.prepend(joined),
        }
        Ok(())
    }

    /// The cases of a variant type, if it has fewer than `width` cases. `Bot` counts as a variant
    /// with no cases.
    fn narrower(&self, ty: TypeId, width: usize) -> Option<Fields> {
        if let Type::Variant(cases) = self.head(ty) {
            return (cases.len() < width).then_some(cases);
        }
        (self.head(ty) == Type::Bot).then(|| Fields::from_iter([]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Relation;

    /// Variants that overlap in every way, with `Bot` among them.
    fn samples(relation: &mut Relation) -> Vec<TypeId> {
        let (nat, int) = (TypeId::NAT, TypeId::INT);
        let variants: [&[(&str, TypeId)]; 6] = [
            &[("a", nat)],
            &[("b", int)],
            &[("c", nat), ("a", int)],
            &[("b", nat), ("d", TypeId::BOOL)],
            &[("d", nat), ("b", nat), ("a", nat)],
            &[("a", int), ("b", int), ("c", int)],
        ];
        let variants = variants.map(|cases| {
            let cases = cases.iter().map(|&(label, ty)| (Symbol::new(label), ty));
            relation.types.intern(Type::Variant(cases.collect()))
        });
        variants.into_iter().chain([TypeId::BOT]).collect()
    }

    #[track_caller]
    fn agrees_with_pairs(relation: &mut Relation, types: &[TypeId]) {
        let left = types.iter().fold(TypeId::BOT, |join, &ty| relation.join(join, ty));
        let right = types.iter().rfold(TypeId::BOT, |join, &ty| relation.join(ty, join));
        assert_eq!(relation.solve(2, |solver| solver.join_all(types, Start::Left)), left);
        assert_eq!(relation.solve(2, |solver| solver.join_all(types, Start::Right)), right);
    }

    #[test]
    fn halving_gives_what_joining_in_pairs_does() {
        let mut relation = Relation::new(true);
        let types: Vec<_> = (0..2 * MOST_CHANGES)
            .map(|index| {
                let case = [(Symbol::new(&format!("l{index}")), TypeId::NAT)];
                let variant = relation.types.intern(Type::Variant(case.into_iter().collect()));
                relation.types.apply(crate::Constructor::List, variant)
            })
            .collect();
        agrees_with_pairs(&mut relation, &types);
    }

    #[test]
    fn gathering_gives_what_joining_in_pairs_does() {
        let mut relation = Relation::new(true);
        let samples = samples(&mut relation);
        let count = samples.len();
        for choice in 0..count.pow(4) {
            let types = [0, 1, 2, 3].map(|place| samples[choice / count.pow(place) % count]);
            agrees_with_pairs(&mut relation, &types);
        }
    }
}
