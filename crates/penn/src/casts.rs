//! Down-casts and type tests. Each test of the plan becomes a function
//! `⟦S⟧ → <yes:⟦T⟧, no:Unit>`.

use lsubc_base::{Comparison, Failure, Ground, Labelled, Literal, Primitive, Symbol};
use lsubc_stlc::{self as stlc, Arm, TermId, TermKind, VariableId};
use lsubc_typing::{
    BindingId, Derivation, DerivationId, Fields, Method, SubId, Test, TestId, TypeId,
};

use crate::{Support, Translator};

fn labels() -> [Symbol; 2] {
    ["yes", "no"].map(Symbol::new)
}

impl Translator<'_> {
    /// `t as! T` is `case test t of <yes=x> ⇒ x | _ ⇒ fail`.
    pub(crate) fn cast(&mut self, id: DerivationId, subject: DerivationId) -> TermId {
        let Derivation { ty, span, .. } = self.source.derivations[id];
        let value = self.term(subject);
        self.share("subject", value, |this, value| {
            let description = this.description(this.source.type_of(subject), value);
            let failure = Failure::Cast(Symbol::new(&this.source.types().brief(ty)));
            let result = this.declare("x", ty);
            let passed = this.target.variable(result);
            let failed = this
                .target
                .term(TermKind::FailWith(failure, description), this.target.type_of(passed));
            let failed = this.target.at(failed, span);
            let value = this.target.variable(value);
            let answer = this.ask(this.plan.test_of(this.source, id), value, ty);
            this.on_answer(answer, result, passed, failed)
        })
    }

    /// `if t in T then x -> u else v` is `case test t of <yes=x> ⇒ u | _ ⇒ v`.
    pub(crate) fn type_test(
        &mut self,
        id: DerivationId,
        subject: DerivationId,
        binding: BindingId,
        branches: [DerivationId; 2],
    ) -> TermId {
        let subject = self.term(subject);
        let answer =
            self.ask(self.plan.test_of(self.source, id), subject, self.source.bindings[binding].ty);
        let variable = self.bind(binding);
        let [then, otherwise] = branches.map(|branch| self.term(branch));
        self.on_answer(answer, variable, then, otherwise)
    }

    /// Whether a value passes a test for `to`. With no test, no value does.
    fn ask(&mut self, test: Option<TestId>, value: TermId, to: TypeId) -> TermId {
        let Some(id) = test else {
            return self.share("ignored", value, |this, _| this.no(to));
        };
        let test = self.plan.test(id);
        let types = self.source.types();
        let name = format!("test[{} as! {}]", types.brief(test.from), types.brief(to));
        let signature = ([("x", self.ty(test.from))], self.answer_type(to));
        let function =
            self.support(Support::Test(id), &name, signature, |this, [x]| this.test(test, x));
        self.target.call(function, [value])
    }

    fn test(&mut self, test: &Test, x: VariableId) -> TermId {
        let Test { to, ref method, .. } = *test;
        match *method {
            Method::Coerce(subtyping) => {
                let x = self.target.variable(x);
                let value = self.coerce(subtyping, x);
                self.yes(to, value)
            }
            Method::Origin(ref tests) => {
                let origins: Vec<_> = tests.iter().map(|&test| self.plan.test(test).from).collect();
                let no = self.no(to);
                self.by_origin(x, &origins, no, |this, index, value| {
                    this.ask(Some(tests[index]), value, to)
                })
            }
            Method::Narrow(subtyping) => {
                self.with_seen(test.from, x, |this, x| this.narrow(test, subtyping, x))
            }
            Method::Record(ref tests) => self.test_fields(test, tests, x),
            Method::Variant(ref tests) => self.test_cases(test, tests, x),
            Method::List(element) => self.test_elements(test, element, x),
            Method::BySide(ref tests) => {
                let answer = self.answer_type(to);
                self.by_side(test.from, x, answer, |this, index, _, side| {
                    this.ask(tests[index], side, to)
                })
            }
            Method::FirstPart(first) => {
                let part = self.part(test.from, 0, None, x);
                self.ask(Some(first), part, to)
            }
            Method::AnySide(ref tests) => self.test_sides(to, tests, x),
            Method::AllParts(ref tests) => self.test_parts(to, tests, x),
        }
    }

    fn test_sides(&mut self, union: TypeId, tests: &[TestId], x: VariableId) -> TermId {
        let none = self.no(union);
        tests.iter().rfold(none, |others, &test| {
            let side = self.plan.test(test).to;
            let passed = self.declare("side", side);
            let [x, value] = [x, passed].map(|variable| self.target.variable(variable));
            let (answer, value) =
                (self.ask(Some(test), x, side), self.inject_side(union, side, value));
            let yes = self.yes(union, value);
            self.on_answer(answer, passed, yes, others)
        })
    }

    fn test_parts(&mut self, intersection: TypeId, tests: &[TestId], x: VariableId) -> TermId {
        let parts = self.members(intersection);
        self.test_each(
            intersection,
            &parts,
            tests,
            |this, _| this.target.variable(x),
            |_, product| product,
        )
    }

    /// A `Float` is an `Int` if it is its own floor, and an `Int` is a `Nat` if it is not negative.
    fn narrow(&mut self, test: &Test, subtyping: SubId, x: VariableId) -> TermId {
        if !self.source.types().same(test.from, TypeId::FLOAT) {
            return self.narrow_integer(test.to, subtyping, x);
        }
        let (floor, zero) =
            (self.target.primitive_of(Primitive::Floor, [x]), self.target.literal(Literal::Int(0)));
        let floor = self
            .target
            .term(TermKind::Try { body: floor, handler: zero }, self.target.type_of(floor));
        self.share("floor", floor, |this, floor| {
            let (back, x) =
                (this.target.primitive_of(Primitive::IntToFloat, [floor]), this.target.variable(x));
            let is_whole = this.target.compare(Comparison::Equal, Ground::Float, back, x);
            let (whole, no) = (this.narrow_integer(test.to, subtyping, floor), this.no(test.to));
            this.target.conditional(is_whole, whole, no)
        })
    }

    fn narrow_integer(&mut self, to: TypeId, subtyping: SubId, x: VariableId) -> TermId {
        let narrower = self.source.relation[subtyping].sub;
        let pass = |this: &mut Self, number| {
            let number = this.build(narrower, number);
            let value = this.coerce(subtyping, number);
            this.yes(to, value)
        };
        let number = self.target.variable(x);
        if narrower == TypeId::INT {
            return pass(self, number);
        }
        let zero = self.target.literal(Literal::Int(0));
        let is_natural = self.target.compare(Comparison::GreaterOrEqual, Ground::Int, number, zero);
        let natural = self.target.primitive_of(Primitive::IntToNat, [x]);
        let (yes, no) = (pass(self, natural), self.no(to));
        self.target.conditional(is_natural, yes, no)
    }

    fn test_fields(&mut self, test: &Test, tests: &[TestId], x: VariableId) -> TermId {
        let field = |this: &mut Self, label| {
            let record = this.target.variable(x);
            let record = this.see(test.from, record);
            this.target.project(record, label)
        };
        let finish = |this: &mut Self, record| this.carry(test.to, record, test.from, x);
        self.test_each(test.to, self.labelled(test.to), tests, field, finish)
    }

    /// Tests the `subject` of each label in turn. If all pass, `finish` makes the value at `to`
    /// from the record of their results.
    fn test_each(
        &mut self,
        to: TypeId,
        wanted: &Fields,
        tests: &[TestId],
        subject: impl Fn(&mut Self, Symbol) -> TermId,
        finish: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let passed: Labelled<_> = wanted
            .iter()
            .map(|(label, ty)| (label, self.declare(&format!("{label}′"), ty)))
            .collect();
        let results =
            passed.iter().map(|(label, result)| (label, self.target.variable(result))).collect();
        let record = self.target.record(results);
        let value = finish(self, record);
        let all_passed = self.yes(to, value);
        passed.iter().zip(tests).rfold(all_passed, |rest, ((label, variable), &test)| {
            let value = subject(self, label);
            let (answer, no) = (self.ask(Some(test), value, self.plan.test(test).to), self.no(to));
            self.on_answer(answer, variable, rest, no)
        })
    }

    fn test_cases(&mut self, test: &Test, tests: &[Option<TestId>], x: VariableId) -> TermId {
        let result = self.ty(test.to);
        let arms =
            self.labelled(test.from).labels().zip(tests).filter_map(|(label, &case_test)| {
                let &Test { from, to, .. } = self.plan.test(case_test?);
                let (variable, passed) =
                    (self.declare("payload", from), self.declare("passed", to));
                let [payload, value] =
                    [variable, passed].map(|variable| self.target.variable(variable));
                let (answer, value) =
                    (self.ask(case_test, payload, to), self.target.inject(label, value, result));
                let (yes, no) = (self.yes(test.to, value), self.no(test.to));
                Some(Arm { label, variable, body: self.on_answer(answer, passed, yes, no) })
            });
        let (arms, subject, no) = (arms.collect(), self.target.variable(x), self.no(test.to));
        self.target
            .term(TermKind::Case { subject, arms, default: Some(no) }, self.target.type_of(no))
    }

    fn test_elements(
        &mut self,
        test: &Test,
        element_test: Option<TestId>,
        x: VariableId,
    ) -> TermId {
        let (from, to) = (self.applied(test.from).1, self.applied(test.to).1);
        let (element, answer) = (self.ty(to), self.answer_type(test.to));
        let start =
            [("rest", self.target.variable(x)), ("done", self.target.list(Vec::new(), element))];
        self.repeat(start, answer, |this, again, [rest, done]| {
            let pattern @ [head, tail] =
                [this.declare("head", from), this.declare("tail", test.from)];
            let passed = this.declare("passed", to);
            let [rest, head, tail, value, so_far, all] =
                [rest, head, tail, passed, done, done].map(|x| this.target.variable(x));
            let all = this.reverse(all);
            let finished = this.yes(test.to, all);
            let (answer, so_far) =
                (this.ask(element_test, head, to), this.target.cons(value, so_far));
            let (next, no) = (this.target.call(again, [tail, so_far]), this.no(test.to));
            let step = this.on_answer(answer, passed, next, no);
            this.target.list_case(rest, finished, pattern, step)
        })
    }

    fn answer_type(&mut self, to: TypeId) -> stlc::TypeId {
        let cases = labels().into_iter().zip([self.ty(to), stlc::TypeId::UNIT]);
        self.target.types.intern(stlc::Type::Variant(Labelled::from_iter(cases)))
    }

    fn yes(&mut self, to: TypeId, value: TermId) -> TermId {
        let ty = self.answer_type(to);
        self.target.inject(labels()[0], value, ty)
    }

    fn no(&mut self, to: TypeId) -> TermId {
        let (unit, ty) = (self.target.unit(), self.answer_type(to));
        self.target.inject(labels()[1], unit, ty)
    }

    /// `case answer of <yes=variable> ⇒ then | _ ⇒ otherwise`
    fn on_answer(
        &mut self,
        answer: TermId,
        variable: VariableId,
        then: TermId,
        otherwise: TermId,
    ) -> TermId {
        let arms = vec![Arm { label: labels()[0], variable, body: then }];
        let case = TermKind::Case { subject: answer, arms, default: Some(otherwise) };
        self.target.term(case, self.target.type_of(then))
    }
}
