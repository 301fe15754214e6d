//! How each cast tests its subject.
//!
//! The program is whole, so the types that a value can have been built at are known. A cast becomes
//! a choice among them, and for each of them the answer is worked out here, as derivations. No
//! subtyping is decided at run time.

use lsubc_base::{HashMap, PrimaryMap, descend, handle};

use super::reach::Reach;
use crate::{Combination, Constructor, Fields, Relation, SubId, Type, TypeId};

handle!(pub TestId, "test");

/// A partial function from the values of one type to those of another.
#[derive(Debug)]
pub struct Test {
    pub from: TypeId,
    pub to: TypeId,
    pub method: Method,
}

#[derive(Debug)]
pub enum Method {
    /// Every value passes.
    Coerce(SubId),
    /// The value carries what it was built as. There is a test for each origin that can pass.
    Origin(Vec<TestId>),
    /// A number passes if it is also one of the narrower type that this derivation starts from.
    Narrow(SubId),
    /// A test for each field of `to`.
    Record(Vec<TestId>),
    /// A test for each case of `from`, unless it cannot pass.
    Variant(Vec<Option<TestId>>),
    /// A test for the elements. If none can pass, the empty list still does.
    List(Option<TestId>),
    /// A test for each side of the union `from`, unless it cannot pass.
    BySide(Vec<Option<TestId>>),
    /// All the parts of the intersection `from` are one value, so this tests the first.
    FirstPart(TestId),
    /// The tests for the sides of the union `to`, in the order in which they are tried.
    AnySide(Vec<TestId>),
    /// A test for each part of the intersection `to`.
    AllParts(Vec<TestId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub from: TypeId,
    pub to: TypeId,
    /// How many axioms the cast knows.
    pub axioms: usize,
    /// Whether `from` is known to be the type that the value was built at.
    pub as_built: bool,
}

#[derive(Debug, Default)]
pub(super) struct Tests {
    pub all: PrimaryMap<TestId, Test>,
    /// `None` where no value can pass.
    answers: HashMap<Question, Option<TestId>>,
}

impl Tests {
    /// The result of a cast can flow on to another cast, so the answers are found again until they
    /// add no flow.
    pub fn settle(relation: &mut Relation, reach: &mut Reach, questions: &[Question]) -> Tests {
        reach.catch_up(relation);
        loop {
            reach.find_carrying(relation, questions.iter().map(|question| question.from));
            let mut planner = Planner { relation, reach, tests: Tests::default() };
            questions.iter().for_each(|&question| _ = planner.test(question));
            let tests = planner.tests;
            if !reach.catch_up(relation) {
                return tests;
            }
        }
    }

    pub fn answer(&self, question: Question) -> Option<TestId> {
        self.answers[&question]
    }
}

struct Planner<'a> {
    relation: &'a mut Relation,
    reach: &'a mut Reach,
    tests: Tests,
}

impl Planner<'_> {
    fn test(&mut self, question: Question) -> Option<TestId> {
        if let Some(&known) = self.tests.answers.get(&question) {
            return known;
        }
        let Question { from, to, .. } = question;
        let method = descend(|| self.method(question));
        let test = method.map(|method| self.tests.all.push(Test { from, to, method }));
        self.tests.answers.insert(question, test);
        test
    }

    /// The test of something inside the value, which may have been built at yet another type.
    fn inner(&mut self, question: Question, from: TypeId, to: TypeId) -> Option<TestId> {
        let [from, to] = [from, to].map(|ty| self.relation.types.normal(ty));
        self.test(Question { from, to, as_built: false, ..question })
    }

    fn method(&mut self, question: Question) -> Option<Method> {
        let Question { from, to, axioms, as_built } = question;
        // The static type settles the matter, unless the value can have come by an axiom that the
        // cast does not know.
        if axioms == self.relation.axioms().len()
            && let Some(subtyping) = self.subtype(question, from)
        {
            return Some(Method::Coerce(subtyping));
        }
        if let Type::Combined(how, members) = self.relation.types.form(to).clone() {
            let tests = members.iter().map(|&to| self.test(Question { to, ..question }));
            return match how {
                Combination::Intersection => tests.collect::<Option<_>>().map(Method::AllParts),
                Combination::Union => some(tests.flatten().collect()).map(Method::AnySide),
            };
        }
        let types = &self.relation.types;
        if !as_built && self.reach.carries(types, from) {
            let origins = self.reach.origins(types, from).into_iter();
            let tests =
                origins.filter_map(|from| self.test(Question { from, as_built: true, ..question }));
            return some(tests.collect()).map(Method::Origin);
        }
        let method = match (types.form(from).clone(), types.form(to).clone()) {
            (Type::Combined(Combination::Union, sides), _) => {
                let tests: Vec<_> =
                    sides.iter().map(|&side| self.inner(question, side, to)).collect();
                return tests.iter().any(Option::is_some).then_some(Method::BySide(tests));
            }
            // Only an overloaded lambda is built at an intersection, and it is tested by its type.
            (Type::Combined(Combination::Intersection, parts), _) if !as_built => {
                return self.inner(question, parts[0], to).map(Method::FirstPart);
            }
            (Type::Record(found), Type::Record(wanted)) => {
                self.records(question, &found, &wanted)?
            }
            (Type::Variant(found), Type::Variant(wanted)) => {
                self.variants(question, &found, &wanted)?
            }
            (Type::Apply(Constructor::List, found), Type::Apply(Constructor::List, wanted)) => {
                Method::List(self.inner(question, found, wanted))
            }
            _ => {
                return self
                    .subtype(question, from)
                    .map(Method::Coerce)
                    .or_else(|| self.number(question));
            }
        };
        self.reach.flow(&self.relation.types, from, to);
        Some(method)
    }

    fn subtype(&mut self, question: Question, from: TypeId) -> Option<SubId> {
        let subtyping = self.relation.subtype_knowing(question.axioms, from, question.to)?;
        self.reach.subtypings.push(subtyping);
        Some(subtyping)
    }

    fn records(&mut self, question: Question, found: &Fields, wanted: &Fields) -> Option<Method> {
        let tests = wanted.iter().map(|(label, to)| self.inner(question, found.get(label)?, to));
        tests.collect::<Option<_>>().map(Method::Record)
    }

    fn variants(&mut self, question: Question, found: &Fields, wanted: &Fields) -> Option<Method> {
        let tests =
            found.iter().map(|(label, from)| self.inner(question, from, wanted.get(label)?));
        let tests: Vec<_> = tests.collect();
        tests.iter().any(Option::is_some).then_some(Method::Variant(tests))
    }

    /// A number of the tower is tested by its value.
    fn number(&mut self, question: Question) -> Option<Method> {
        let narrower: &[TypeId] = match self.relation.types.plain(question.from) {
            TypeId::FLOAT if self.relation.has_tower() => &[TypeId::INT, TypeId::NAT],
            TypeId::INT if self.relation.has_tower() => &[TypeId::NAT],
            _ => &[],
        };
        narrower.iter().find_map(|&number| self.subtype(question, number)).map(Method::Narrow)
    }
}

fn some(tests: Vec<TestId>) -> Option<Vec<TestId>> {
    (!tests.is_empty()).then_some(tests)
}
