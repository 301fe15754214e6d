//! Decides whether a value passes a test. The generated functions call no coercion and allocate
//! nothing.

use lsubc_base::{Comparison, Ground, Literal, Primitive};
use lsubc_stlc::{self as stlc, Arm, TermId, TermKind, VariableId};
use lsubc_typing::TypeId;

use super::Phase;
use crate::Translator;
use crate::plan::{Method, Test, TestId};

const BOOL: stlc::TypeId = stlc::TypeId::ground(Ground::Bool);

impl Translator<'_> {
    /// A `test` of `None` means that no value passes. The term `value` must have no effect, because
    /// it is dropped when the answer is known at compile time.
    pub(super) fn passes(&mut self, test: Option<TestId>, value: TermId) -> TermId {
        match test {
            Some(test) if !self.plan.test(test).always_passes => {
                self.call_phase((Phase::Decide, test), value, BOOL, Self::decide_body)
            }
            _ => self.boolean(test.is_some()),
        }
    }

    fn decide_body(&mut self, test: &Test, x: VariableId) -> TermId {
        let test_each = |this: &mut Self, tests: &[TestId]| {
            let passes = |&test| {
                let x = this.target.variable(x);
                this.passes(Some(test), x)
            };
            tests.iter().map(passes).collect()
        };
        match test.method {
            Method::Coerce(_) | Method::Trust => self.boolean(true),
            Method::Origin(ref tests) => {
                let no = self.boolean(false);
                self.case_on_original(x, &self.subject_types(tests), no, |this, index, value| {
                    this.passes(Some(tests[index]), value)
                })
            }
            Method::Promote(subtyping, rest) => {
                let x = self.target.variable(x);
                let promoted = self.coerce(subtyping, x);
                self.passes(Some(rest), promoted)
            }
            Method::Narrow { onward, .. } => {
                let narrower = self.source.relation[onward].sub;
                self.with_bare(test.from, x, |this, x| this.is_narrowable([test.from, narrower], x))
            }
            Method::Record(ref tests) => self.with_bare(test.from, x, |this, x| {
                let fields = this.labelled(test.to).labels().zip(tests).map(|(label, &test)| {
                    let field = this.target.field(x, label);
                    this.passes(Some(test), field)
                });
                let fields = fields.collect();
                this.all(fields)
            }),
            Method::Variant(ref tests) => {
                let arms =
                    self.labelled(test.from).iter().zip(tests).map(|((label, ty), &test)| {
                        let variable = self.declare("payload", ty);
                        let payload = self.target.variable(variable);
                        Arm { label, variable, body: self.passes(test, payload) }
                    });
                let (arms, x) = (arms.collect(), self.target.variable(x));
                self.target.case(x, arms, BOOL)
            }
            Method::List(element) => self.all_elements_pass(element, x),
            Method::BySide(ref tests) => {
                self.case_on_union(test.from, x, BOOL, |this, index, _, side| {
                    this.passes(tests[index], side)
                })
            }
            Method::FirstPart(first) => {
                let part = self.project_part(test.from, 0, x);
                self.passes(Some(first), part)
            }
            Method::AnySide(ref tests) => {
                let sides = test_each(self, tests);
                self.any(sides)
            }
            Method::AllParts(ref tests) => {
                let parts = test_each(self, tests);
                self.all(parts)
            }
        }
    }

    /// A `Float` is an `Int` if it is its own floor, and an `Int` is a `Nat` if it is not negative.
    fn is_narrowable(&mut self, [from, narrower]: [TypeId; 2], x: VariableId) -> TermId {
        let is_natural = |this: &mut Self, integer| {
            let (integer, zero) =
                (this.target.variable(integer), this.target.literal(Literal::Int(0)));
            this.target.compare(Comparison::GreaterOrEqual, Ground::Int, integer, zero)
        };
        if !self.source.types().same(from, TypeId::FLOAT) {
            return is_natural(self, x);
        }
        let (floor, zero) =
            (self.target.primitive_of(Primitive::Floor, [x]), self.target.literal(Literal::Int(0)));
        let integer = self.target.type_of(floor);
        let floor = self.target.term(TermKind::Try { body: floor, handler: zero }, integer);
        self.let_bind("floor", floor, |this, floor| {
            let (back, x) =
                (this.target.primitive_of(Primitive::IntToFloat, [floor]), this.target.variable(x));
            let mut conditions =
                vec![this.target.compare(Comparison::Equal, Ground::Float, back, x)];
            conditions.extend((narrower == TypeId::NAT).then(|| is_natural(this, floor)));
            this.all(conditions)
        })
    }

    fn all_elements_pass(&mut self, test: Option<TestId>, list: VariableId) -> TermId {
        let start = [("rest", self.target.variable(list))];
        self.tail_loop(start, BOOL, |this, repeat, [rest]| {
            let rest = this.target.variable(rest);
            let pattern = this.list_pattern(rest);
            let [head, tail] = pattern.map(|part| this.target.variable(part));
            let both = vec![this.passes(test, head), this.target.call(repeat, [tail])];
            let (empty, nonempty) = (this.boolean(true), this.all(both));
            this.target.list_case(rest, empty, pattern, nonempty)
        })
    }

    /// `a && b && …`
    fn all(&mut self, conditions: Vec<TermId>) -> TermId {
        let all = conditions.into_iter().rev().reduce(|later, condition| {
            let no = self.boolean(false);
            self.target.conditional(condition, later, no)
        });
        all.unwrap_or_else(|| self.boolean(true))
    }

    /// `a || b || …`
    fn any(&mut self, conditions: Vec<TermId>) -> TermId {
        let any = conditions.into_iter().rev().reduce(|later, condition| {
            let yes = self.boolean(true);
            self.target.conditional(condition, yes, later)
        });
        any.unwrap_or_else(|| self.boolean(false))
    }

    fn boolean(&mut self, truth: bool) -> TermId {
        self.target.literal(Literal::Bool(truth))
    }
}
