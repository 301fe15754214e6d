//! Writes out a bare value, by cases on its type. Printing and describing share this code.

use lsubc_base::{Ground, Primitive, Quantifier};
use lsubc_stlc::{Arm, TermId, VariableId};
use lsubc_typing::{Base, Combination, Constructor, Declared, Fields, Type, TypeId};

use super::{Destination, UNIT};
use crate::Translator;
use crate::plan::TestId;

impl Translator<'_> {
    /// Writes the bare value of `x`.
    pub(super) fn show_bare(
        &mut self,
        destination: Destination,
        ty: TypeId,
        x: VariableId,
    ) -> TermId {
        self.with_bare(ty, x, |this, x| match *this.normal_head(ty) {
            Type::Top => this.write_text(destination, "<top>"),
            Type::Base(Base::Ground(ground)) => this.show_ground(destination, ground, x),
            Type::Base(Base::Declared(id)) => {
                this.show_nominal(destination, this.source.types().declared[id], x)
            }
            Type::Record(ref fields) => this.show_record(destination, fields, x),
            Type::Variant(ref cases) => this.show_variant(destination, cases, x),
            Type::Apply(Constructor::List, element) => this.show_list(destination, element, x),
            Type::Apply(Constructor::Array, _) => this.show_opaque(destination, "array", ty),
            Type::Apply(Constructor::Chan | Constructor::Input | Constructor::Output, _) => {
                this.show_opaque(destination, "chan", ty)
            }
            Type::Combined(Combination::Union, _) => {
                let tests = this.member_tests(destination, ty);
                this.case_on_union(ty, x, UNIT, |this, index, side, value| {
                    this.let_bind("side", value, |this, x| {
                        let value = this.target.variable(x);
                        let as_held = this.show(destination, side, value);
                        this.show_first_passed(destination, tests.get(index), x, as_held)
                    })
                })
            }
            // The parts of an intersection are all one value.
            Type::Combined(Combination::Intersection, ref parts) => {
                let part = this.project_part(ty, 0, x);
                let first_part = this.show(destination, parts[0], part);
                this.show_first_passed(
                    destination,
                    this.member_tests(destination, ty).first(),
                    x,
                    first_part,
                )
            }
            Type::Apply(Constructor::Ref | Constructor::Source | Constructor::Sink, _) => {
                this.show_opaque(destination, "ref", ty)
            }
            Type::Arrow(..) => this.show_opaque(destination, "fun", ty),
            Type::Variable(variable) => {
                let promoted = this.promote(ty, x);
                this.show(destination, variable.bound, promoted)
            }
            Type::Quantified(quantified) => match quantified.quantifier {
                Quantifier::All => this.write_text(destination, "<fun>"),
                Quantifier::Some => this.write_text(destination, "<package>"),
            },
            Type::Bot | Type::Alias(..) | Type::Unknown => this.target.unit(),
        })
    }

    /// The tests that choose which member of an intersection or union a value prints as. A
    /// description needs none, because every member leads to the same original.
    fn member_tests(&self, destination: Destination, combination: TypeId) -> Vec<Vec<TestId>> {
        match destination {
            Destination::Output(axioms) => self.plan.printing_tests(combination, axioms),
            Destination::Buffer(_) => Vec::new(),
        }
    }

    /// Writes `x` at the target type of the first test that it passes. If it passes none, the term
    /// `otherwise` runs.
    fn show_first_passed(
        &mut self,
        destination: Destination,
        tests: Option<&Vec<TestId>>,
        x: VariableId,
        otherwise: TermId,
    ) -> TermId {
        tests.into_iter().flatten().rfold(otherwise, |later, &test| {
            let to = self.plan.test(test).to;
            self.if_passes(
                (Some(test), to),
                x,
                |this, value| this.show(destination, to, value),
                later,
            )
        })
    }

    /// Writes a placeholder such as `<fun>`.
    ///
    /// A cast tests such a value by its type, so a description includes the type. The type is given
    /// in canonical form, because a coercion between equivalent types leaves no trace in the value.
    pub(super) fn show_opaque(
        &mut self,
        destination: Destination,
        kind: &str,
        ty: TypeId,
    ) -> TermId {
        match destination {
            Destination::Output(_) => self.write_text(destination, &format!("<{kind}>")),
            Destination::Buffer(_) => {
                let types = self.source.types();
                self.write_text(
                    destination,
                    &format!("<{kind} : {}>", types.brief(types.canonical(ty))),
                )
            }
        }
    }

    fn show_ground(&mut self, destination: Destination, ground: Ground, x: VariableId) -> TermId {
        let steps: &[Primitive] = match (ground, destination) {
            (Ground::Unit, _) => return self.write_text(destination, "unit"),
            (Ground::Bool, _) => {
                let (x, yes, no) = (
                    self.target.variable(x),
                    self.write_text(destination, "true"),
                    self.write_text(destination, "false"),
                );
                return self.target.conditional(x, yes, no);
            }
            (Ground::Nat, _) => &[Primitive::NatToInt, Primitive::IntToString],
            (Ground::Int, _) => &[Primitive::IntToString],
            (Ground::Float, Destination::Output(_)) => &[Primitive::ShowFloat],
            // A cast tests a number by its value, and does not know whether `2.0` was built as `2`.
            (Ground::Float, Destination::Buffer(_)) => &[Primitive::FloatToString],
            (Ground::String, Destination::Output(_)) => &[Primitive::ShowString],
            (Ground::String, Destination::Buffer(_)) => {
                &[Primitive::Abridge, Primitive::ShowString]
            }
        };
        let x = self.target.variable(x);
        let text = steps.iter().fold(x, |x, &step| self.target.primitive(step, vec![x]));
        self.write_string(destination, text)
    }

    /// `Pos 3`, with parentheses around a nominal value inside another.
    fn show_nominal(
        &mut self,
        destination: Destination,
        declared: Declared,
        x: VariableId,
    ) -> TermId {
        let Some(wrapped) = declared.representation else { return self.target.unit() };
        let types = self.source.types();
        let is_nested = types.representation(types.normal(wrapped)).is_some();
        let (open, close) = if is_nested { ("(", ")") } else { ("", "") };
        self.enclosed(destination, &format!("{} {open}", declared.name), (wrapped, x), close)
    }

    /// A description sorts the fields, because a permutation leaves no trace in the value.
    fn show_record(&mut self, destination: Destination, fields: &Fields, x: VariableId) -> TermId {
        let fields =
            if let Destination::Buffer(_) = destination { &fields.sorted() } else { fields };
        let mut pieces = Vec::new();
        for (index, (label, ty)) in fields.iter().enumerate() {
            let before = if index == 0 { "{" } else { ", " };
            let before =
                if label.is_position(index) { before.into() } else { format!("{before}{label}=") };
            let field = self.target.field(x, label);
            pieces
                .extend([self.write_text(destination, &before), self.show(destination, ty, field)]);
        }
        pieces.push(self.write_text(destination, if fields.is_empty() { "{}" } else { "}" }));
        self.target.sequence(pieces)
    }

    fn show_variant(&mut self, destination: Destination, cases: &Fields, x: VariableId) -> TermId {
        let arms = cases.iter().map(|(label, ty)| {
            let variable = self.declare("payload", ty);
            Arm {
                label,
                variable,
                body: self.enclosed(destination, &format!("<{label}="), (ty, variable), ">"),
            }
        });
        let (arms, x) = (arms.collect(), self.target.variable(x));
        self.target.case(x, arms, UNIT)
    }

    fn show_list(&mut self, destination: Destination, element: TypeId, x: VariableId) -> TermId {
        let start = [("before", self.target.string("")), ("rest", self.target.variable(x))];
        let items = self.tail_loop(start, UNIT, |this, repeat, [before, rest]| {
            let rest = this.target.variable(rest);
            let pattern @ [head, tail] = this.list_pattern(rest);
            let [before, head, tail] = [before, head, tail].map(|x| this.target.variable(x));
            let comma = this.target.string(", ");
            let step = vec![
                this.write_string(destination, before),
                this.show(destination, element, head),
                this.target.call(repeat, [comma, tail]),
            ];
            let (step, end) = (this.target.sequence(step), this.target.unit());
            let step = this.unless_full(destination, step);
            this.target.list_case(rest, end, pattern, step)
        });
        let pieces =
            vec![self.write_text(destination, "["), items, self.write_text(destination, "]")];
        self.target.sequence(pieces)
    }

    fn enclosed(
        &mut self,
        destination: Destination,
        open: &str,
        (ty, x): (TypeId, VariableId),
        close: &str,
    ) -> TermId {
        let value = self.target.variable(x);
        let pieces = vec![
            self.write_text(destination, open),
            self.show(destination, ty, value),
            self.write_text(destination, close),
        ];
        self.target.sequence(pieces)
    }
}
