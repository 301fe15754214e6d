//! Target functions that write values out. A compiled value carries no type, so each source type
//! that is written gets a function of its own.
//!
//! A result is *printed*, at its static type. The subject of a failed cast is *described*, as it was
//! built, into a buffer that stops growing once it holds more than the message will show.

use lsubc_base::{Comparison, Ground, LONGEST_DESCRIPTION, Primitive};
use lsubc_stlc::{self as stlc, Arm, TermId, VariableId};
use lsubc_typing::{Base, Combination, Constructor, Declared, Fields, Type, TypeId};

use crate::{Support, Translator};

const UNIT: stlc::TypeId = stlc::TypeId::UNIT;

/// Where text goes.
#[derive(Clone, Copy)]
enum Sink {
    Output,
    /// A variable of type `Ref String`.
    Buffer(VariableId),
}

impl Translator<'_> {
    /// The function that prints the line `value : Type`, if a result of this type has one.
    pub(crate) fn result_printer(&mut self, ty: TypeId) -> Option<TermId> {
        let types = self.source.types();
        (!types.same(types.normal(ty), TypeId::UNIT)).then(|| {
            self.function("result", ty, |this, result| {
                let value = this.target.variable(result);
                let ending = format!(" : {}\n", types.show(ty));
                let line =
                    vec![this.show(Sink::Output, ty, value), this.text(Sink::Output, &ending)];
                this.target.sequence(line)
            })
        })
    }

    /// A string that says what a value is.
    pub(crate) fn description(&mut self, ty: TypeId, value: VariableId) -> TermId {
        let string = stlc::TypeId::ground(Ground::String);
        let signature = ([("value", self.ty(ty))], string);
        let purpose = Support::Description(self.source.types().plain(ty));
        let function = self.support(purpose, "describe′", signature, |this, [value]| {
            let empty = this.target.string("");
            let buffer = this.target.reference(empty);
            this.share("buffer", buffer, |this, buffer| {
                let value = this.target.variable(value);
                let (written, text) =
                    (this.show(Sink::Buffer(buffer), ty, value), this.contents(buffer));
                let text = this.target.primitive(Primitive::Abridge, vec![text]);
                this.target.sequence(vec![written, text])
            })
        });
        let value = self.target.variable(value);
        self.target.call(function, [value])
    }

    fn show(&mut self, sink: Sink, ty: TypeId, value: TermId) -> TermId {
        let types = self.source.types();
        let ty = types.plain(types.normal(ty));
        let Sink::Buffer(buffer) = sink else {
            let signature = ([("value", self.ty(ty))], UNIT);
            let printer = self.support(Support::Print(ty), "show′", signature, |this, [x]| {
                this.show_seen(sink, ty, x)
            });
            return self.target.call(printer, [value]);
        };
        self.describe(buffer, ty, !self.carries(ty), value)
    }

    fn describe(
        &mut self,
        buffer: VariableId,
        ty: TypeId,
        as_built: bool,
        value: TermId,
    ) -> TermId {
        let signature =
            ([("buffer", self.target.variables[buffer].ty), ("value", self.ty(ty))], UNIT);
        let describer = self.support(
            Support::Describe { ty, as_built },
            "describe′",
            signature,
            |this, [buffer, x]| {
                let written = if as_built {
                    this.show_seen(Sink::Buffer(buffer), ty, x)
                } else {
                    let (origins, none) =
                        (this.plan.origins(this.source.types(), ty), this.target.unit());
                    this.by_origin(x, &origins, none, |this, index, value| {
                        match this.shape(origins[index]) {
                            Type::Combined(..) => {
                                this.show_opaque(Sink::Buffer(buffer), "fun", origins[index])
                            }
                            _ => this.describe(buffer, origins[index], true, value),
                        }
                    })
                };
                this.unless_full(Sink::Buffer(buffer), written)
            },
        );
        let buffer = self.target.variable(buffer);
        self.target.call(describer, [buffer, value])
    }

    fn show_seen(&mut self, sink: Sink, ty: TypeId, x: VariableId) -> TermId {
        self.with_seen(ty, x, |this, x| match *this.shape(ty) {
            Type::Top => this.text(sink, "<top>"),
            Type::Base(Base::Ground(ground)) => this.show_ground(sink, ground, x),
            Type::Base(Base::Declared(id)) => {
                this.show_nominal(sink, this.source.types().declared[id], x)
            }
            Type::Record(ref fields) => this.show_record(sink, fields, x),
            Type::Variant(ref cases) => this.show_variant(sink, cases, x),
            Type::Apply(Constructor::List, element) => this.show_list(sink, element, x),
            Type::Apply(Constructor::Array, _) => this.show_opaque(sink, "array", ty),
            Type::Apply(Constructor::Chan | Constructor::Input | Constructor::Output, _) => {
                this.show_opaque(sink, "chan", ty)
            }
            Type::Combined(Combination::Union, _) => {
                this.by_side(ty, x, UNIT, |this, _, side, value| this.show(sink, side, value))
            }
            // The parts of an intersection are all one value.
            Type::Combined(Combination::Intersection, ref parts) => {
                let part = this.part(ty, 0, None, x);
                this.show(sink, parts[0], part)
            }
            Type::Apply(..) => this.show_opaque(sink, "ref", ty),
            Type::Arrow(..) => this.show_opaque(sink, "fun", ty),
            Type::Bot | Type::Abbreviation(..) | Type::Unknown => this.target.unit(),
        })
    }

    /// A cast tests such a value by its type, so a description gives that. It gives the canonical
    /// form, since a coercion between equivalent types leaves no trace.
    fn show_opaque(&mut self, sink: Sink, kind: &str, ty: TypeId) -> TermId {
        match sink {
            Sink::Output => self.text(sink, &format!("<{kind}>")),
            Sink::Buffer(_) => {
                let types = self.source.types();
                self.text(sink, &format!("<{kind} : {}>", types.brief(types.canonical(ty))))
            }
        }
    }

    fn show_ground(&mut self, sink: Sink, ground: Ground, x: VariableId) -> TermId {
        let steps: &[Primitive] = match (ground, sink) {
            (Ground::Unit, _) => return self.text(sink, "unit"),
            (Ground::Bool, _) => {
                let (x, yes, no) =
                    (self.target.variable(x), self.text(sink, "true"), self.text(sink, "false"));
                return self.target.conditional(x, yes, no);
            }
            (Ground::Nat, _) => &[Primitive::NatToInt, Primitive::IntToString],
            (Ground::Int, _) => &[Primitive::IntToString],
            (Ground::Float, Sink::Output) => &[Primitive::ShowFloat],
            // A cast tests a number by its value, and does not know whether `2.0` was built as `2`.
            (Ground::Float, Sink::Buffer(_)) => &[Primitive::FloatToString],
            (Ground::String, Sink::Output) => &[Primitive::ShowString],
            (Ground::String, Sink::Buffer(_)) => &[Primitive::Abridge, Primitive::ShowString],
        };
        let x = self.target.variable(x);
        let text = steps.iter().fold(x, |x, &step| self.target.primitive(step, vec![x]));
        self.output(sink, text)
    }

    /// `Pos 3`, with parentheses around a nominal value inside another.
    fn show_nominal(&mut self, sink: Sink, declared: Declared, x: VariableId) -> TermId {
        let Some(wrapped) = declared.representation else { return self.target.unit() };
        let types = self.source.types();
        let is_nested = types.representation(types.normal(wrapped)).is_some();
        let (open, close) = if is_nested { ("(", ")") } else { ("", "") };
        self.enclosed(sink, &format!("{} {open}", declared.name), (wrapped, x), close)
    }

    /// A description sorts the fields, since a permutation leaves no trace either.
    fn show_record(&mut self, sink: Sink, fields: &Fields, x: VariableId) -> TermId {
        let fields = if let Sink::Buffer(_) = sink { &fields.sorted() } else { fields };
        let mut pieces = Vec::new();
        for (index, (label, ty)) in fields.iter().enumerate() {
            let before = if index == 0 { "{" } else { ", " };
            let before =
                if label.is_position(index) { before.into() } else { format!("{before}{label}=") };
            let field = self.target.field(x, label);
            pieces.extend([self.text(sink, &before), self.show(sink, ty, field)]);
        }
        pieces.push(self.text(sink, if fields.is_empty() { "{}" } else { "}" }));
        self.target.sequence(pieces)
    }

    fn show_variant(&mut self, sink: Sink, cases: &Fields, x: VariableId) -> TermId {
        let arms = cases.iter().map(|(label, ty)| {
            let variable = self.declare("payload", ty);
            Arm {
                label,
                variable,
                body: self.enclosed(sink, &format!("<{label}="), (ty, variable), ">"),
            }
        });
        let (arms, x) = (arms.collect(), self.target.variable(x));
        self.target.case(x, arms, UNIT)
    }

    fn show_list(&mut self, sink: Sink, element: TypeId, x: VariableId) -> TermId {
        let start = [("before", self.target.string("")), ("rest", self.target.variable(x))];
        let items = self.repeat(start, UNIT, |this, again, [before, rest]| {
            let rest = this.target.variable(rest);
            let pattern @ [head, tail] = this.list_pattern(rest);
            let [before, head, tail] = [before, head, tail].map(|x| this.target.variable(x));
            let comma = this.target.string(", ");
            let step = vec![
                this.output(sink, before),
                this.show(sink, element, head),
                this.target.call(again, [comma, tail]),
            ];
            let (step, end) = (this.target.sequence(step), this.target.unit());
            let step = this.unless_full(sink, step);
            this.target.list_case(rest, end, pattern, step)
        });
        let pieces = vec![self.text(sink, "["), items, self.text(sink, "]")];
        self.target.sequence(pieces)
    }

    fn enclosed(
        &mut self,
        sink: Sink,
        open: &str,
        (ty, x): (TypeId, VariableId),
        close: &str,
    ) -> TermId {
        let value = self.target.variable(x);
        let pieces =
            vec![self.text(sink, open), self.show(sink, ty, value), self.text(sink, close)];
        self.target.sequence(pieces)
    }

    fn unless_full(&mut self, sink: Sink, writing: TermId) -> TermId {
        let Sink::Buffer(buffer) = sink else { return writing };
        let text = self.contents(buffer);
        let length = self.target.primitive(Primitive::StringLength, vec![text]);
        let (longest, nothing) = (self.target.nat(LONGEST_DESCRIPTION as i64), self.target.unit());
        let is_full = self.target.compare(Comparison::Greater, Ground::Nat, length, longest);
        self.target.conditional(is_full, nothing, writing)
    }

    fn text(&mut self, sink: Sink, text: &str) -> TermId {
        let text = self.target.string(text);
        self.output(sink, text)
    }

    fn output(&mut self, sink: Sink, text: TermId) -> TermId {
        let Sink::Buffer(buffer) = sink else {
            return self.target.primitive(Primitive::Print, vec![text]);
        };
        let (cell, so_far) = (self.target.variable(buffer), self.contents(buffer));
        let longer = self.target.primitive(Primitive::Concatenate, vec![so_far, text]);
        self.target.assign(cell, longer)
    }

    fn contents(&mut self, buffer: VariableId) -> TermId {
        let buffer = self.target.variable(buffer);
        self.target.dereference(buffer)
    }
}
