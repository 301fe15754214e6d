//! Converts a value that has passed a test to the test's target type.

use lsubc_base::Failure;
use lsubc_stlc::{Arm, TermId, TermKind, VariableId};
use lsubc_typing::TypeId;

use super::Phase;
use crate::Translator;
use crate::plan::{Method, Test, TestId};

impl Translator<'_> {
    pub(super) fn convert(&mut self, test: TestId, value: TermId) -> TermId {
        let result = self.ty(self.plan.test(test).to);
        self.call_phase((Phase::Convert, test), value, result, Self::convert_body)
    }

    fn convert_body(&mut self, test: &Test, x: VariableId) -> TermId {
        let Test { from, to, ref method, .. } = *test;
        let result = self.ty(to);
        match *method {
            Method::Coerce(subtyping) => {
                let x = self.target.variable(x);
                self.coerce(subtyping, x)
            }
            Method::Origin(ref tests) => {
                let refused = self.unreachable_arm(to);
                self.case_on_original(
                    x,
                    &self.subject_types(tests),
                    refused,
                    |this, index, value| this.convert(tests[index], value),
                )
            }
            Method::Promote(subtyping, rest) => {
                let x = self.target.variable(x);
                let promoted = self.coerce(subtyping, x);
                self.convert(rest, promoted)
            }
            Method::Trust => self
                .convert_bare([from, to], x, |this, _| this.bare_term(TermKind::Placeholder, to)),
            Method::Narrow { onward, .. } => self.narrow(from, onward, x),
            Method::Record(ref tests) => self.convert_bare([from, to], x, |this, x| {
                let fields = this.labelled(to).labels().zip(tests).map(|(label, &test)| {
                    let field = this.target.field(x, label);
                    (label, this.convert(test, field))
                });
                let fields = fields.collect();
                this.target.record(fields)
            }),
            Method::Variant(ref tests) => {
                let arms = self.labelled(from).iter().zip(tests).map(|((label, ty), &test)| {
                    let variable = self.declare("payload", ty);
                    let Some(test) = test else {
                        return Arm { label, variable, body: self.unreachable_arm(to) };
                    };
                    let payload = self.target.variable(variable);
                    let payload = self.convert(test, payload);
                    Arm { label, variable, body: self.target.inject(label, payload, result) }
                });
                let (arms, x) = (arms.collect(), self.target.variable(x));
                self.target.case(x, arms, result)
            }
            Method::List(Some(element)) => {
                self.map_list(x, result, |this, head| this.convert(element, head))
            }
            Method::List(None) => {
                let element = self.ty(self.applied(to).1);
                self.target.list(Vec::new(), element)
            }
            Method::BySide(ref tests) => {
                self.case_on_union(from, x, result, |this, index, _, side| match tests[index] {
                    Some(test) => this.convert(test, side),
                    None => this.unreachable_arm(to),
                })
            }
            Method::FirstPart(first) => {
                let part = self.project_part(from, 0, x);
                self.convert(first, part)
            }
            Method::AnySide(ref tests) => self.choose_first_passed(tests, x, |this, test, x| {
                let side = this.convert(test, x);
                this.inject_side(to, this.plan.test(test).to, side)
            }),
            Method::AllParts(ref tests) => {
                let members = self.members(to);
                let parts = members.labels().zip(tests).map(|(label, &test)| {
                    let x = self.target.variable(x);
                    (label, self.convert(test, x))
                });
                let parts = parts.collect();
                self.target.record(parts)
            }
        }
    }

    /// A chain of `if`s that runs `branch` for the first test that `x` passes. `x` is known to pass
    /// some test, so the last test is not run.
    pub(super) fn choose_first_passed(
        &mut self,
        tests: &[TestId],
        x: VariableId,
        mut branch: impl FnMut(&mut Self, TestId, TermId) -> TermId,
    ) -> TermId {
        let (&last, earlier) = tests.split_last().expect("the plan has a side that can pass");
        let value = self.target.variable(x);
        let last = branch(self, last, value);
        earlier.iter().rfold(last, |later, &test| {
            let [tested, value] = [x; 2].map(|x| self.target.variable(x));
            let (passes, then) = (self.passes(Some(test), tested), branch(self, test, value));
            self.target.conditional(passes, then, later)
        })
    }

    /// The arm for values that do not pass. It is never reached, because only a value that has
    /// passed is converted.
    pub(super) fn unreachable_arm(&mut self, ty: TypeId) -> TermId {
        self.fail(Failure::Inert, ty)
    }
}
