//! Replaces the numbers in a value by the narrowed numbers that a cast found there.
//!
//! The result of `{a=-0.0, b=1} as! {a:Int}` keeps its original, so that a later cast can find `b`.
//! That later cast must find the `Int` 0 in `a`. So the original is first rebuilt as `{a=0, b=1}`,
//! at its own type.
//!
//! If a value keeps an original, only the original is rebuilt. Converting the bare value again
//! could need an axiom that is declared below the cast. So in a program that rebuilds, the plan
//! never tests the bare value of a type that keeps its original.

use lsubc_base::{HashMap, Symbol};
use lsubc_stlc::{Arm, TermId, VariableId};
use lsubc_typing::Fields;

use super::Phase;
use crate::Translator;
use crate::plan::{Method, Test, TestId};

impl Translator<'_> {
    /// Rebuilds `value`, which must pass the test. A test that narrows no number leaves it as it
    /// is.
    pub(super) fn rebuild(&mut self, test: impl Into<Option<TestId>>, value: TermId) -> TermId {
        let Some(test) = test.into().filter(|&test| self.plan.test(test).narrows) else {
            return value;
        };
        let result = self.ty(self.plan.test(test).from);
        self.call_phase((Phase::Rebuild, test), value, result, Self::rebuild_body)
    }

    fn rebuild_body(&mut self, test: &Test, x: VariableId) -> TermId {
        let Test { from, to, ref method, .. } = *test;
        let result = self.ty(from);
        match *method {
            Method::Coerce(_) | Method::Trust => self.target.variable(x),
            Method::Origin(ref tests) => {
                let (origins, unchanged) = (self.subject_types(tests), self.original_of(from, x));
                let original =
                    self.case_on_original(x, &origins, unchanged, |this, index, value| {
                        let (test, value) = this.after_promotion(tests[index], value);
                        let original = this.rebuild(test, value);
                        this.let_bind("original", original, |this, original| {
                            this.original_of(this.plan.test(test).from, original)
                        })
                    });
                let x = self.target.variable(x);
                let bare = self.strip_original(from, x);
                self.pair(bare, original)
            }
            Method::Promote(..) => unreachable!("a value is promoted whole before it is rebuilt"),
            Method::Narrow { back, .. } => self.narrow(from, back, x),
            Method::Record(ref tests) => {
                let tests = self.labelled(to).labels().zip(tests.iter().copied()).collect();
                let fields = self.labelled(from);
                let record =
                    self.with_bare(from, x, |this, x| this.rebuild_fields(fields, tests, x));
                self.attach_original(from, record)
            }
            Method::Variant(ref tests) => {
                let arms = self.labelled(from).iter().zip(tests).map(|((label, ty), &test)| {
                    let variable = self.declare("payload", ty);
                    let payload = self.target.variable(variable);
                    let payload = self.rebuild(test, payload);
                    Arm { label, variable, body: self.target.inject(label, payload, result) }
                });
                let (arms, x) = (arms.collect(), self.target.variable(x));
                self.target.case(x, arms, result)
            }
            Method::List(element) => {
                self.map_list(x, result, |this, head| this.rebuild(element, head))
            }
            Method::BySide(ref tests) => {
                self.case_on_union(from, x, result, |this, index, side, value| {
                    let value = this.rebuild(tests[index], value);
                    this.inject_side(from, side, value)
                })
            }
            Method::FirstPart(first) => {
                let parts = self.members(from);
                let tests = parts.labels().zip([first]).collect();
                self.rebuild_fields(&parts, tests, x)
            }
            Method::AnySide(ref tests) => self.choose_first_passed(tests, x, Self::rebuild),
            // A narrowed number still has every type that it had before, so each part's test can
            // rebuild the result of the previous one.
            Method::AllParts(ref tests) => {
                let x = self.target.variable(x);
                tests.iter().fold(x, |so_far, &test| self.rebuild(test, so_far))
            }
        }
    }

    /// A copy of `record`, in which the fields that have a test are rebuilt.
    fn rebuild_fields(
        &mut self,
        fields: &Fields,
        tests: HashMap<Symbol, TestId>,
        record: VariableId,
    ) -> TermId {
        let fields = fields.labels().map(|label| {
            let field = self.target.field(record, label);
            (label, self.rebuild(tests.get(&label).copied(), field))
        });
        let fields = fields.collect();
        self.target.record(fields)
    }
}
