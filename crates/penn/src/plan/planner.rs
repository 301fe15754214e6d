//! Works out how each cast tests its subject.
//!
//! The whole program is known, and so are the types at which a value can have been built. A cast
//! becomes a choice among those types. The answer for each is worked out here, as derivations, so
//! no subtyping is decided at run time.
//!
//! A test between recursive types uses itself. It is planned with a guess at its own [`Outline`],
//! and planned again if the guess was wrong.

use lsubc_base::{HashMap, HashSet, descend};
use lsubc_typing::{Combination, Constructor, Fields, Relation, SubId, Type, TypeId};

use super::cast_tests::{Method, Outline, Query, Test, TestId, Tests};
use super::flows::FlowGraph;

/// Plans a test for each query.
///
/// The result of a cast can flow on to another cast. So planning is repeated until it adds nothing
/// to the flow graph.
pub(super) fn plan_tests(
    relation: &mut Relation,
    flows: &mut FlowGraph,
    queries: &[Query],
) -> Tests {
    flows.update(relation);
    let mut guesses = HashMap::default();
    loop {
        flows.find_keeping(relation, queries.iter().map(|query| query.from));
        let (tests, unfinished, exact_types) = Default::default();
        let guesses = &mut guesses;
        let mut planner = Planner {
            relation,
            flows,
            tests,
            unfinished,
            guesses,
            guessed_wrong: false,
            exact_types,
        };
        queries.iter().for_each(|&query| _ = planner.test(query));
        let Planner { tests, guessed_wrong, .. } = planner;
        if flows.update(relation) {
            // With more origins, a test that could not pass may now.
            guesses.clear();
        } else if !guessed_wrong {
            return tests;
        }
    }
}

struct Planner<'a> {
    relation: &'a mut Relation,
    flows: &'a mut FlowGraph,
    tests: Tests,
    /// The queries that are being planned. One that has come up again has a stand-in for its test.
    unfinished: HashMap<Query, Option<TestId>>,
    /// The outlines of the tests that use themselves.
    guesses: &'a mut HashMap<Query, Outline>,
    guessed_wrong: bool,
    /// The answers of [`Planner::is_exact_type`], by type and number of axioms.
    exact_types: HashMap<(TypeId, usize), bool>,
}

impl Planner<'_> {
    /// The test that answers a query, or `None` if no value can pass.
    fn test(&mut self, query: Query) -> Option<TestId> {
        if let Some(&known) = self.tests.answers.get(&query) {
            return known;
        }
        if self.unfinished.contains_key(&query) {
            return self.stand_in(query);
        }
        self.unfinished.insert(query, None);
        let test = descend(|| self.method(query)).map(|method| self.with_method(query, method));
        if let Some(guess) = self.guesses.get_mut(&query) {
            let corrected = guess.corrected(test.as_ref());
            self.guessed_wrong |= std::mem::replace(guess, corrected) != corrected;
        }
        let stand_in = self.unfinished.remove(&query).flatten();
        let test = test.map(|test| match stand_in {
            Some(id) => {
                self.tests.all[id] = test;
                id
            }
            None => self.tests.all.push(test),
        });
        self.tests.answers.insert(query, test);
        test
    }

    /// A test that has only the guessed outline, and is filled in when `query` has been planned.
    fn stand_in(&mut self, query: Query) -> Option<TestId> {
        let Outline { can_pass, always_passes, narrows, rebuilds } =
            *self.guesses.entry(query).or_insert(Outline::HOPED);
        let (Query { from, to, .. }, method) = (query, Method::Record(Vec::new()));
        let test = Test { from, to, method, always_passes, narrows, rebuilds };
        let stand_in = self.unfinished.get_mut(&query).filter(|_| can_pass)?;
        Some(*stand_in.get_or_insert_with(|| self.tests.all.push(test)))
    }

    fn with_method(&mut self, Query { from, to, .. }: Query, method: Method) -> Test {
        let types = &self.relation.types;
        let subtests: Vec<_> = method.subtests().iter().map(|&id| &self.tests.all[id]).collect();
        let always_passing = subtests.iter().filter(|test| test.always_passes).count();
        let always_passes = match &method {
            Method::Coerce(_) | Method::Trust => true,
            Method::Narrow { .. } => false,
            Method::Origin(_) => always_passing == self.flows.origins(types, from).len(),
            Method::Record(tests) | Method::AllParts(tests) => always_passing == tests.len(),
            Method::Variant(tests) | Method::BySide(tests) => always_passing == tests.len(),
            Method::List(_) | Method::FirstPart(_) | Method::AnySide(_) | Method::Promote(..) => {
                always_passing > 0
            }
        };
        let narrows =
            matches!(method, Method::Narrow { .. }) || subtests.iter().any(|test| test.narrows);
        let keeps_subject = matches!(method, Method::AllParts(_))
            || matches!(method, Method::Record(_)) && self.flows.keeps_original(types, to);
        let rebuilds = narrows && keeps_subject || subtests.iter().any(|test| test.rebuilds);
        if rebuilds {
            self.flows.note_rebuilding();
        }
        Test { from, to, method, always_passes, narrows, rebuilds }
    }

    /// The test of a field, payload, element or member, which may have been built at another type.
    fn test_component(&mut self, query: Query, from: TypeId, to: TypeId) -> Option<TestId> {
        let [from, to] = [from, to].map(|ty| self.relation.types.normal(ty));
        self.test(Query { from, to, is_original: false, ..query })
    }

    fn method(&mut self, query: Query) -> Option<Method> {
        let Query { from, to, is_original, .. } = query;
        let is_exact = *self.relation.types.head(to) == Type::Top || self.is_exact(query);
        if is_exact && let Some(subtyping) = self.subtype(query, from) {
            return Some(Method::Coerce(subtyping));
        }
        let types = &self.relation.types;
        if !is_original && self.flows.keeps_original(types, from) {
            return self.by_origin(query);
        }
        if let Some(promoted) = self.promoted(from) {
            let subtyping = self.subtype(Query { to: promoted, ..query }, from)?;
            return Some(Method::Promote(subtyping, self.test(Query { from: promoted, ..query })?));
        }
        let types = &self.relation.types;
        let (found, wanted) = (types.head(from).clone(), types.head(to).clone());
        if let Type::Combined(how, members) = &found {
            match how {
                Combination::Union => {
                    let tests: Vec<_> =
                        members.iter().map(|&side| self.test_component(query, side, to)).collect();
                    return tests.iter().any(Option::is_some).then_some(Method::BySide(tests));
                }
                // Only an overloaded lambda is built at an intersection, and it is tested by its
                // type.
                Combination::Intersection if is_original => {}
                Combination::Intersection => {
                    return self.test_component(query, members[0], to).map(Method::FirstPart);
                }
            }
        }
        let method = match wanted {
            Type::Combined(Combination::Union, sides) => {
                return non_empty(self.sides(query, &sides)).map(Method::AnySide);
            }
            Type::Combined(Combination::Intersection, parts) => {
                // One part may narrow a number, which the next must then see as it is now.
                let is_original = is_original && !matches!(found, Type::Base(_));
                let tests = parts.iter().map(|&to| self.test(Query { to, is_original, ..query }));
                return tests.collect::<Option<_>>().map(Method::AllParts);
            }
            Type::Record(wanted) if let Type::Record(found) = &found => {
                self.records(query, found, &wanted)?
            }
            Type::Variant(wanted) if let Type::Variant(found) = &found => {
                self.variants(query, found, &wanted)?
            }
            Type::Apply(Constructor::List, wanted)
                if let Type::Apply(Constructor::List, found) = found =>
            {
                Method::List(self.test_component(query, found, wanted))
            }
            _ if query.is_for_printing && self.relation.types.could_become(from, to) => {
                Method::Trust
            }
            // The test cannot look inside the value, so only its type, or a number's value,
            // decides.
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown
            | Type::Apply(
                Constructor::List
                | Constructor::Ref
                | Constructor::Source
                | Constructor::Sink
                | Constructor::Array
                | Constructor::Chan
                | Constructor::Input
                | Constructor::Output,
                _,
            ) => {
                let coercion = self.subtype(query, from).map(Method::Coerce);
                return coercion.or_else(|| self.number(query));
            }
        };
        self.flows.add_flow(&self.relation.types, from, to);
        Some(method)
    }

    fn by_origin(&mut self, query: Query) -> Option<Method> {
        let mut tests = Vec::new();
        for from in self.flows.origins(&self.relation.types, query.from) {
            tests.extend(self.test(Query { from, is_original: true, ..query }));
            // An original that is rebuilt has been promoted first, and keeps that type.
            if let Some(promoted) = self.promoted(from) {
                self.flows.note_built(&self.relation.types, promoted);
                self.flows.add_flow(&self.relation.types, promoted, query.from);
            }
        }
        non_empty(tests).map(Method::Origin)
    }

    /// The type at which to test a value whose own type has a variable in the way. A variable is
    /// usually promoted when the test comes to it. But no value of a variable can be rebuilt, so a
    /// program that rebuilds promotes all the variables of a value at once.
    fn promoted(&mut self, ty: TypeId) -> Option<TypeId> {
        let types = &mut self.relation.types;
        let promoted = match self.flows.has_rebuilding() {
            true => *self
                .flows
                .promotions
                .entry(types.plain(ty))
                .or_insert_with(|| types.with_components_exposed(ty)),
            false => types.exposed(ty),
        };
        (!types.same(promoted, ty)).then(|| types.normal(promoted))
    }

    /// Whether the query's subject can be coerced, if its static type allows, and need not be
    /// tested.
    fn is_exact(&mut self, Query { from, axioms, is_original, .. }: Query) -> bool {
        let mut seen = HashSet::default();
        let is_exact = match is_original {
            true => self.has_exact_contents(from, axioms, &mut seen),
            false => self.is_exact_type(from, axioms, &mut seen),
        };
        // A type on a cycle is known to be exact only once the whole search has found no fault.
        if is_exact {
            self.exact_types.extend(seen.into_iter().map(|ty| ((ty, axioms), true)));
        }
        is_exact
    }

    /// Whether coercing a value from the static type `ty` gives the same result as testing its
    /// original.
    ///
    /// It does not if the value may have been coerced by an axiom that the cast cannot use. Nor
    /// does it if the value is a wrapper around a function or a cell, because the wrapper may have
    /// kept the wrong branch of an overload.
    fn is_exact_type(&mut self, ty: TypeId, axioms: usize, seen: &mut HashSet<TypeId>) -> bool {
        if let Some(&known) = self.exact_types.get(&(ty, axioms)) {
            return known;
        }
        if !seen.insert(ty) {
            return true;
        }
        let types = &self.relation.types;
        let (keeps_original, rebuilds) =
            (self.flows.keeps_original(types, ty), self.flows.has_rebuilding());
        let is_exact = match types.normal_head(ty) {
            Type::Top => true,
            // Rebuilding changes only the first part of an intersection, and only the original of
            // a value that keeps one. A coercion would read the stale remainder.
            Type::Combined(Combination::Intersection, _) if rebuilds => false,
            Type::Base(_) if keeps_original && !rebuilds => {
                let mut origins = self.flows.origins(types, ty).into_iter();
                origins.all(|origin| self.relation.coercible(axioms, origin, ty).is_some())
            }
            Type::Arrow(..) | Type::Apply(..) if keeps_original => false,
            Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Combined(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Alias(..)
            | Type::Unknown => {
                !(keeps_original && rebuilds)
                    && descend(|| self.has_exact_contents(ty, axioms, seen))
            }
        };
        if !is_exact {
            self.exact_types.insert((ty, axioms), false);
        }
        is_exact
    }

    /// Whether [`Self::is_exact_type`] holds of all that a value contains. The contents of a nominal
    /// value do not count, because a cast never looks inside one.
    fn has_exact_contents(
        &mut self,
        ty: TypeId,
        axioms: usize,
        seen: &mut HashSet<TypeId>,
    ) -> bool {
        let types = &self.relation.types;
        matches!(types.normal_head(ty), Type::Base(_))
            || types.components(ty).into_iter().all(|part| self.is_exact_type(part, axioms, seen))
    }

    /// Derives `from <: query.to`, and records that the program runs its coercion.
    fn subtype(&mut self, query: Query, from: TypeId) -> Option<SubId> {
        let subtyping = self.relation.coercible(query.axioms, from, query.to)?;
        self.flows.subtypings.push(subtyping);
        Some(subtyping)
    }

    /// The tests for the sides of a union, in the order in which they are tried. Every side is
    /// tried with the numbers as they are, before any side may narrow a number.
    fn sides(&mut self, query: Query, sides: &[TypeId]) -> Vec<TestId> {
        let mut tests: Vec<_> =
            sides.iter().filter_map(|&to| self.test(Query { to, ..query })).collect();
        if tests.len() > 1 && tests.iter().any(|&test| self.tests.all[test].narrows) {
            let mut exact = self.sides(Query { may_narrow: false, ..query }, sides);
            exact.extend(tests.into_iter().filter(|&test| self.tests.all[test].narrows));
            tests = exact;
        }
        let first_certain = tests.iter().position(|&test| self.tests.all[test].always_passes);
        tests.truncate(first_certain.map_or(usize::MAX, |index| index + 1));
        tests
    }

    fn records(&mut self, query: Query, found: &Fields, wanted: &Fields) -> Option<Method> {
        let tests =
            wanted.iter().map(|(label, to)| self.test_component(query, found.get(label)?, to));
        tests.collect::<Option<_>>().map(Method::Record)
    }

    fn variants(&mut self, query: Query, found: &Fields, wanted: &Fields) -> Option<Method> {
        let tests =
            found.iter().map(|(label, from)| self.test_component(query, from, wanted.get(label)?));
        let tests: Vec<_> = tests.collect();
        tests.iter().any(Option::is_some).then_some(Method::Variant(tests))
    }

    /// Tests a `Float` or an `Int` by its value, if a narrower type of the numeric tower would
    /// pass.
    fn number(&mut self, query: Query) -> Option<Method> {
        let Query { from, to, axioms, may_narrow, .. } = query;
        let narrower: &[TypeId] = match self.relation.types.plain(from) {
            TypeId::FLOAT if self.relation.has_tower() => &[TypeId::INT, TypeId::NAT],
            TypeId::INT if self.relation.has_tower() => &[TypeId::NAT],
            _ => &[],
        };
        let mut passes = |&&number: &&TypeId| self.relation.coercible(axioms, number, to).is_some();
        let narrower = *narrower.iter().find(&mut passes)?;
        if !may_narrow {
            if self.relation.types.same(from, TypeId::INT) {
                self.flows.distinguish_naturals();
            }
            return None;
        }
        let onward = self.subtype(query, narrower)?;
        let back = self.relation.coercible(axioms, narrower, from)?;
        if self.flows.has_rebuilding() {
            self.flows.subtypings.push(back);
        }
        Some(Method::Narrow { onward, back })
    }
}

fn non_empty(tests: Vec<TestId>) -> Option<Vec<TestId>> {
    (!tests.is_empty()).then_some(tests)
}
