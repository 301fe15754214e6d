//! The tests that casts make, as data for the translation.
//!
//! A test *narrows* a number that passes only by its value, as `2.0` passes for a `Nat`.

use lsubc_base::{HashMap, PrimaryMap, handle};
use lsubc_typing::{SubId, TypeId};

handle!(pub TestId, "test");

/// A partial function from the values of one type to those of another.
#[derive(Debug)]
pub struct Test {
    pub from: TypeId,
    pub to: TypeId,
    pub method: Method,
    /// Whether every value passes.
    pub always_passes: bool,
    /// Whether the test can narrow a number, at any depth.
    pub narrows: bool,
    /// Whether the subject must be rebuilt with its narrowed numbers before it is converted. That
    /// is so if the result keeps the original record, or holds the value once for each part of an
    /// intersection.
    pub rebuilds: bool,
}

/// How a test decides whether a value passes, and converts it.
#[derive(Debug)]
pub enum Method {
    /// Every value passes.
    Coerce(SubId),
    /// The value keeps its original. There is a test for each origin that can pass.
    Origin(Vec<TestId>),
    /// The value is coerced to a type that has bounds in the place of variables, and tested there.
    Promote(SubId, TestId),
    /// Every value passes, as a function or a cell that is only printed. See [`Query::is_for_printing`].
    Trust,
    /// A number passes if it is also a value of a narrower type. `onward` leads from that type up
    /// to `to`, and `back` leads from it up to `from`.
    Narrow { onward: SubId, back: SubId },
    /// A test for each field of `to`.
    Record(Vec<TestId>),
    /// A test for each case of `from`, or `None` for a case that cannot pass.
    Variant(Vec<Option<TestId>>),
    /// A test for the elements. If no element can pass, the empty list still does.
    List(Option<TestId>),
    /// A test for each side of the union `from`, or `None` for a side that cannot pass.
    BySide(Vec<Option<TestId>>),
    /// All the parts of the intersection `from` are one value, so this tests the first.
    FirstPart(TestId),
    /// The tests for the sides of the union `to`, in the order in which they are tried.
    AnySide(Vec<TestId>),
    /// A test for each part of the intersection `to`.
    AllParts(Vec<TestId>),
}

/// What the planner needs to know of a test in order to plan the tests that use it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Outline {
    pub can_pass: bool,
    pub always_passes: bool,
    pub narrows: bool,
    pub rebuilds: bool,
}

impl Outline {
    /// The first guess about a test that turns out to use itself. A value is finite, so going round
    /// a cycle never makes it fail, and never narrows a number.
    pub const HOPED: Outline =
        Outline { can_pass: true, always_passes: true, narrows: false, rebuilds: false };

    /// A guess, corrected by the test that was planned with it. Guesses only ever get worse, so the
    /// corrections come to an end.
    pub fn corrected(self, found: Option<&Test>) -> Outline {
        let Some(test) = found else { return Outline { can_pass: false, ..self } };
        Outline {
            can_pass: self.can_pass,
            always_passes: self.always_passes && test.always_passes,
            narrows: self.narrows || test.narrows,
            rebuilds: self.rebuilds || test.rebuilds,
        }
    }
}

impl Method {
    pub(super) fn subtests(&self) -> Vec<TestId> {
        match self {
            Method::Coerce(_) | Method::Trust | Method::Narrow { .. } => Vec::new(),
            Method::Origin(tests)
            | Method::Record(tests)
            | Method::AnySide(tests)
            | Method::AllParts(tests) => tests.clone(),
            Method::Variant(tests) | Method::BySide(tests) => {
                tests.iter().flatten().copied().collect()
            }
            Method::List(test) => test.iter().copied().collect(),
            Method::FirstPart(test) | Method::Promote(_, test) => vec![*test],
        }
    }
}

/// A request for a test from one normal form to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Query {
    pub from: TypeId,
    pub to: TypeId,
    /// How many axioms are declared above the cast. The test may use only those.
    pub axioms: usize,
    /// Whether `from` is known to be the type that the value was built at.
    pub is_original: bool,
    /// Whether a number may pass by its value alone.
    pub may_narrow: bool,
    /// Whether the result is only printed. A function or a cell that generic code has made then passes
    /// for any type with its constructor. Its written type has variables, so it could otherwise
    /// belong to no side of its own union.
    pub is_for_printing: bool,
}

/// Every test of the program, and the query that each answers.
#[derive(Debug, Default)]
pub(super) struct Tests {
    pub all: PrimaryMap<TestId, Test>,
    /// `None` where no value can pass.
    pub answers: HashMap<Query, Option<TestId>>,
}

impl Tests {
    pub fn answer(&self, query: Query) -> Option<TestId> {
        self.answers[&query]
    }
}
