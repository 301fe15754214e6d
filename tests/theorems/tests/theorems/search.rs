//! The algorithms against brute force, on all the types of a small universe.
//!
//! The declarative rules are applied until they give nothing new. The universe holds every type
//! that a derivation between two of its members has to pass through.

use lsubc_base::{IndexSet, Symbol};
use lsubc_typing::Combination::{Intersection, Union};
use lsubc_typing::{Constructor, Fields, Relation, Type, TypeId, Variance};

const ATOMS: [TypeId; 5] = [TypeId::TOP, TypeId::BOT, TypeId::NAT, TypeId::INT, TypeId::BOOL];

struct Universe {
    relation: Relation,
    types: IndexSet<TypeId>,
    /// Whether the declarative rules put the one below the other, by position.
    below: Vec<Vec<bool>>,
}

impl Universe {
    fn new(fill: impl FnOnce(&mut Relation) -> Vec<TypeId>) -> Universe {
        let mut relation = Relation::new(true);
        let types: IndexSet<_> = ATOMS.into_iter().chain(fill(&mut relation)).collect();
        let mut universe =
            Universe { relation, below: vec![vec![false; types.len()]; types.len()], types };
        while universe.apply_rules() {}
        universe
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let count = self.types.len();
        (0..count).flat_map(move |s| (0..count).map(move |t| (s, t)))
    }

    fn holds(&self, s: TypeId, t: TypeId) -> bool {
        self.below[self.types.get_index_of(&s).unwrap()][self.types.get_index_of(&t).unwrap()]
    }

    /// Returns whether anything was new.
    fn apply_rules(&mut self) -> bool {
        let before = self.below.clone();
        for (s, t) in self.pairs() {
            self.below[s][t] = self.below[s][t] || self.follows(self.types[s], self.types[t]);
        }
        // S-Trans
        for (u, s) in self.pairs() {
            if self.below[s][u] {
                let above = self.below[u].clone();
                self.below[s].iter_mut().zip(above).for_each(|(known, through)| *known |= through);
            }
        }
        self.below != before
    }

    /// Whether one rule gives `s <: t` from what is known.
    fn follows(&self, s: TypeId, t: TypeId) -> bool {
        let holds = |s, t| self.holds(s, t);
        let (lower, upper) = (self.relation.types.head(s), self.relation.types.head(t));
        let by_lattice = match lower {
            Type::Combined(Intersection, parts) => {
                parts.contains(&t) || self.distributes(parts, upper)
            }
            Type::Combined(Union, sides) => sides.iter().all(|&side| holds(side, t)),
            _ => false,
        } || match upper {
            Type::Combined(Intersection, parts) => parts.iter().all(|&part| holds(s, part)),
            Type::Combined(Union, sides) => sides.contains(&s),
            _ => false,
        };
        by_lattice
            || s == t
            || (s, t) == (TypeId::NAT, TypeId::INT)
            || match (lower, upper) {
                (_, Type::Top) | (Type::Bot, _) => true,
                (&Type::Arrow(s1, s2), &Type::Arrow(t1, t2)) => holds(t1, s1) && holds(s2, t2),
                (Type::Record(s), Type::Record(t)) => {
                    prefix(t, s) || permutation(s, t) || self.depth(s, t)
                }
                (Type::Variant(s), Type::Variant(t)) => {
                    prefix(s, t) || permutation(s, t) || self.depth(s, t)
                }
                (&Type::Apply(lower, s), &Type::Apply(upper, t)) if lower == upper => {
                    match upper.variance() {
                        Variance::Covariant => holds(s, t),
                        Variance::Contravariant => holds(t, s),
                        Variance::Invariant => holds(s, t) && holds(t, s),
                    }
                }
                (&Type::Apply(lower, s), &Type::Apply(upper, t)) => {
                    upper.viewed() == Some(lower) && s == t
                }
                _ => false,
            }
    }

    fn depth(&self, s: &Fields, t: &Fields) -> bool {
        s.labels().eq(t.labels()) && s.items().zip(t.items()).all(|(s, t)| self.holds(s, t))
    }

    /// S-Inter4, and the merging of records.
    fn distributes(&self, parts: &[TypeId], whole: &Type) -> bool {
        let form = |ty| self.relation.types.head(ty);
        match (form(parts[0]), form(parts[1]), whole) {
            (&Type::Arrow(s1, a), &Type::Arrow(s2, b), &Type::Arrow(s, both)) => {
                s1 == s && s2 == s && *form(both) == Type::Combined(Intersection, [a, b].into())
            }
            (Type::Record(left), Type::Record(right), Type::Record(both)) => {
                left.iter().chain(right.iter()).eq(both.iter())
            }
            _ => false,
        }
    }

    fn assert_the_algorithm_agrees(&mut self) {
        for (s, t) in self.pairs() {
            let (sub, sup) = (self.types[s], self.types[t]);
            let found = self.relation.subtype(sub, sup).is_some();
            assert_eq!(found, self.below[s][t], "{} <: {}", self.show(sub), self.show(sup));
        }
    }

    /// The bound of two types that is beyond all their other bounds, if there is one.
    fn best_bound(&self, s: usize, t: usize, upward: bool) -> Option<TypeId> {
        let beyond = |from: usize, to: usize| {
            if upward { self.below[from][to] } else { self.below[to][from] }
        };
        let bounds: Vec<_> =
            (0..self.types.len()).filter(|&u| beyond(s, u) && beyond(t, u)).collect();
        bounds
            .iter()
            .find(|&&best| bounds.iter().all(|&other| beyond(best, other)))
            .map(|&best| self.types[best])
    }

    fn show(&self, ty: TypeId) -> String {
        self.relation.types.show(ty)
    }
}

fn prefix(fewer: &Fields, more: &Fields) -> bool {
    fewer.iter().eq(more.iter().take(fewer.len()))
}

fn permutation(s: &Fields, t: &Fields) -> bool {
    s.sorted() == t.sorted()
}

fn fields(pairs: &[(&str, TypeId)]) -> Fields {
    pairs.iter().map(|&(label, ty)| (Symbol::new(label), ty)).collect()
}

/// Every constructor applied to some types, with the labels `a` and `b` in either order.
fn one_level(relation: &mut Relation, parts: &[TypeId]) -> Vec<TypeId> {
    let mut forms = Vec::new();
    let mut labelled = vec![fields(&[])];
    for &s in parts {
        forms.extend(Constructor::ALL.map(|constructor| Type::Apply(constructor, s)));
        labelled.extend([fields(&[("a", s)]), fields(&[("b", s)])]);
        for &t in parts {
            forms.push(Type::Arrow(s, t));
            labelled.extend([fields(&[("a", s), ("b", t)]), fields(&[("b", s), ("a", t)])]);
        }
    }
    forms.extend(
        labelled.into_iter().flat_map(|each| [Type::Record(each.clone()), Type::Variant(each)]),
    );
    forms.into_iter().map(|form| relation.types.intern(form)).collect()
}

#[test]
fn subtyping_is_what_the_declarative_rules_give() {
    let two_levels = |relation: &mut Relation| {
        let first = one_level(relation, &ATOMS);
        let (nat, bool) = (TypeId::NAT, TypeId::BOOL);
        let records = [
            fields(&[("a", nat), ("b", bool)]),
            fields(&[("b", bool), ("a", nat)]),
            fields(&[("a", TypeId::INT)]),
        ];
        let records = records.map(|record| relation.types.intern(Type::Record(record)));
        [first, one_level(relation, &records)].concat()
    };
    Universe::new(two_levels).assert_the_algorithm_agrees();
}

#[test]
fn so_it_is_with_intersections_and_unions() {
    let combined = |relation: &mut Relation| {
        let (nat, bool) = (TypeId::NAT, TypeId::BOOL);
        let records = [
            fields(&[("a", nat)]),
            fields(&[("b", bool)]),
            fields(&[("a", nat), ("b", bool)]),
            fields(&[("b", bool), ("a", nat)]),
        ];
        let records = records.map(|record| relation.types.intern(Type::Record(record)));
        let both = relation.solve(2, |solver| solver.combine(Intersection, &[nat, bool]));
        let arrows = [nat, bool, both].map(|result| relation.types.arrow(nat, result));
        let members = [&[nat, TypeId::INT, bool], &records[..], &arrows[..]].concat();
        let mut types = members.clone();
        for (&s, &t) in members.iter().flat_map(|s| members.iter().map(move |t| (s, t))) {
            types.extend(
                [Intersection, Union]
                    .map(|how| relation.solve(2, |solver| solver.combine(how, &[s, t]))),
            );
        }
        types
    };
    Universe::new(combined).assert_the_algorithm_agrees();
}

/// The one exception is the meet of a view that reads with one that writes, which is `Bot` by the
/// rule for different forms, though a cell or a channel may be below both.
#[test]
fn joins_and_meets_are_the_best_bounds_that_there_are() {
    let mut universe = Universe::new(|relation| one_level(relation, &ATOMS));
    for (s, t) in universe.pairs() {
        let (left, right) = (universe.types[s], universe.types[t]);
        let forms = [left, right].map(|ty| universe.relation.types.head(ty));
        let are_two_views = matches!(forms, [Type::Apply(c, _), Type::Apply(d, _)] if c != d && c.viewed().is_some() && c.viewed() == d.viewed());
        let (join, meet) =
            (universe.relation.join(left, right), universe.relation.meet(left, right));
        let case = format!("{} and {}", universe.show(left), universe.show(right));
        assert!(
            [left, right].iter().all(|&ty| universe.holds(ty, join) && universe.holds(meet, ty)),
            "{case}"
        );
        assert!(
            universe.best_bound(s, t, true).is_none_or(|best| universe.holds(join, best)),
            "the join of {case}"
        );
        assert!(
            are_two_views
                || universe.best_bound(s, t, false).is_none_or(|best| universe.holds(best, meet)),
            "the meet of {case}"
        );
    }
}
