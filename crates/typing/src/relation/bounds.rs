//! Joins and meets (section 16.3). Each is the other upside down, so one function finds both.

use lsubc_base::descend;

use crate::{Combination, Constructor, Fields, Relation, Type, TypeId, Variance};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    Join,
    Meet,
}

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

impl Relation {
    pub fn join(&mut self, left: TypeId, right: TypeId) -> TypeId {
        self.bound(Bound::Join, left, right)
    }

    pub fn meet(&mut self, left: TypeId, right: TypeId) -> TypeId {
        self.bound(Bound::Meet, left, right)
    }

    fn bound(&mut self, bound: Bound, left: TypeId, right: TypeId) -> TypeId {
        for (lower, upper) in [(left, right), (right, left)] {
            if self.is_subtype(lower, upper) {
                return if bound == Bound::Join { upper } else { lower };
            }
        }
        if let Some(&known) = self.bounds.get(&(bound, left, right)) {
            return known;
        }
        let found = descend(|| self.incomparable(bound, left, right)).unwrap_or(bound.extreme());
        self.bounds.insert((bound, left, right), found);
        found
    }

    fn incomparable(&mut self, bound: Bound, left: TypeId, right: TypeId) -> Option<TypeId> {
        let (left, right) = (self.types.normal(left), self.types.normal(right));
        let ty = match (self.types.form(left).clone(), self.types.form(right).clone()) {
            (Type::Combined(how, members), _) => {
                return self.of_members(bound, how, &members, right);
            }
            (_, Type::Combined(how, members)) => {
                return self.of_members(bound, how, &members, left);
            }
            (Type::Base(_), Type::Base(_)) => return self.nearest_base(bound, left, right),
            (Type::Arrow(s1, s2), Type::Arrow(t1, t2)) => {
                Type::Arrow(self.bound(bound.dual(), s1, t1), self.bound(bound, s2, t2))
            }
            (Type::Record(left), Type::Record(right)) => Type::Record(match bound {
                Bound::Join => self.common_labels(bound, &left, &right),
                Bound::Meet => self.all_labels(bound, &left, &right),
            }),
            (Type::Variant(left), Type::Variant(right)) => Type::Variant(match bound {
                Bound::Join => self.all_labels(bound, &left, &right),
                Bound::Meet => self.common_labels(bound, &left, &right),
            }),
            (Type::Apply(left, s), Type::Apply(right, t)) => {
                let constructor = shared_constructor(bound, left, right)?;
                let contents = match constructor.variance() {
                    Variance::Covariant => self.bound(bound, s, t),
                    Variance::Contravariant => self.bound(bound.dual(), s, t),
                    Variance::Invariant => return None,
                };
                Type::Apply(constructor, contents)
            }
            _ => return None,
        };
        Some(self.types.intern(ty))
    }

    /// A bound never invents a combination. So the join with a union is the join with all its
    /// sides, and the join with an intersection is the best of the joins with its parts.
    fn of_members(
        &mut self,
        bound: Bound,
        how: Combination,
        members: &[TypeId],
        other: TypeId,
    ) -> Option<TypeId> {
        if (bound == Bound::Join) == (how == Combination::Union) {
            let all = members[1..]
                .iter()
                .fold(members[0], |so_far, &member| self.bound(bound, so_far, member));
            return Some(self.bound(bound, all, other));
        }
        let candidates: Vec<_> =
            members.iter().map(|&member| self.bound(bound, member, other)).collect();
        candidates.into_iter().reduce(|best, next| {
            let is_better = match bound {
                Bound::Join => self.is_subtype(next, best),
                Bound::Meet => self.is_subtype(best, next),
            };
            if is_better { next } else { best }
        })
    }

    fn common_labels(&mut self, bound: Bound, left: &Fields, right: &Fields) -> Fields {
        left.iter()
            .filter_map(|(label, s)| Some((label, self.bound(bound, s, right.get(label)?))))
            .collect()
    }

    fn all_labels(&mut self, bound: Bound, left: &Fields, right: &Fields) -> Fields {
        let only_right = right.iter().filter(|&(label, _)| left.get(label).is_none());
        left.iter()
            .map(|(label, s)| (label, right.get(label).map_or(s, |t| self.bound(bound, s, t))))
            .chain(only_right)
            .collect()
    }

    /// The common bound that all the other common bounds lie beyond, if there is one.
    fn nearest_base(&self, bound: Bound, left: TypeId, right: TypeId) -> Option<TypeId> {
        let beyond = |ty| self.axioms.reach(self.types.plain(ty), bound == Bound::Join);
        let beyond_right = beyond(right);
        let common: Vec<_> =
            beyond(left).into_keys().filter(|ty| beyond_right.contains_key(ty)).collect();
        common.iter().copied().find(|&candidate| beyond(candidate).len() == common.len())
    }
}

/// Two different cells have both a `Source` and a `Sink` above them, and neither is the least.
/// The join chooses the `Source`.
fn shared_constructor(bound: Bound, left: Constructor, right: Constructor) -> Option<Constructor> {
    match bound {
        Bound::Join if left == right => left.reader().or(Some(left)),
        Bound::Join if left.viewed() == Some(right) => Some(left),
        Bound::Join if right.viewed() == Some(left) => Some(right),
        _ => (left == right).then_some(left),
    }
}
