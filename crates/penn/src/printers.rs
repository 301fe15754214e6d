//! Target functions that print values. A compiled value carries no type, so each source type that
//! is printed gets a function of its own.

use lsubc_base::{Ground, Primitive, descend};
use lsubc_stlc::{self as stlc, Arm, TermId, VariableId};
use lsubc_typing::{Base, Fields, Type, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// The function that prints the line `value : Type`, if a result of this type has one.
    pub(crate) fn result_printer(&mut self, ty: TypeId) -> Option<TermId> {
        let types = self.source.types();
        (!types.same(ty, TypeId::UNIT)).then(|| {
            self.function("result", ty, |this, result| {
                let value = this.target.variable(result);
                let line =
                    vec![this.print(ty, value), this.text(&format!(" : {}\n", types.show(ty)))];
                this.target.sequence(line)
            })
        })
    }

    fn print(&mut self, ty: TypeId, value: TermId) -> TermId {
        let printer = self.printer(self.source.types().plain(ty));
        self.target.call(printer, value)
    }

    fn printer(&mut self, ty: TypeId) -> VariableId {
        if let Some(&known) = self.printers.get(&ty) {
            return known;
        }
        let function = descend(|| self.function("value", ty, |this, x| this.printer_body(ty, x)));
        let printer = self.target.declare("show", self.target.type_of(function));
        self.target.support.push((printer, function));
        self.printers.insert(ty, printer);
        printer
    }

    fn printer_body(&mut self, ty: TypeId, x: VariableId) -> TermId {
        match *self.form(ty) {
            Type::Top => self.text("<top>"),
            Type::Arrow(..) => self.text("<fun>"),
            Type::Apply(..) => self.text("<ref>"),
            Type::Base(Base::Ground(ground)) => self.print_ground(ground, x),
            Type::Record(ref fields) => self.print_record(fields, x),
            Type::Variant(ref cases) => self.print_variant(cases, x),
            // These have no values.
            Type::Bot | Type::Base(Base::Declared(_)) | Type::Abbreviation(..) | Type::Unknown => {
                self.target.unit()
            }
        }
    }

    fn print_ground(&mut self, ground: Ground, x: VariableId) -> TermId {
        let steps: &[Primitive] = match ground {
            Ground::Unit => return self.text("unit"),
            Ground::Bool => {
                let (x, yes, no) = (self.target.variable(x), self.text("true"), self.text("false"));
                return self.target.conditional(x, yes, no);
            }
            Ground::Nat => &[Primitive::NatToInt, Primitive::IntToString],
            Ground::Int => &[Primitive::IntToString],
            Ground::Float => &[Primitive::ShowFloat],
            Ground::String => &[Primitive::ShowString],
        };
        let x = self.target.variable(x);
        let text = steps.iter().fold(x, |x, &step| self.target.primitive(step, vec![x]));
        self.output(text)
    }

    fn print_record(&mut self, fields: &Fields, x: VariableId) -> TermId {
        let mut pieces = Vec::new();
        for (index, (label, ty)) in fields.iter().enumerate() {
            let before = if index == 0 { "{" } else { ", " };
            let before =
                if label.is_position(index) { before.into() } else { format!("{before}{label}=") };
            let field = self.target.field(x, label);
            pieces.extend([self.text(&before), self.print(ty, field)]);
        }
        pieces.push(self.text(if fields.is_empty() { "{}" } else { "}" }));
        self.target.sequence(pieces)
    }

    fn print_variant(&mut self, cases: &Fields, x: VariableId) -> TermId {
        let arms = cases.iter().map(|(label, ty)| {
            let variable = self.declare("payload", ty);
            let payload = self.target.variable(variable);
            let pieces =
                vec![self.text(&format!("<{label}=")), self.print(ty, payload), self.text(">")];
            Arm { label, variable, body: self.target.sequence(pieces) }
        });
        let (arms, x) = (arms.collect(), self.target.variable(x));
        self.target.case(x, arms, stlc::TypeId::UNIT)
    }

    fn text(&mut self, text: &str) -> TermId {
        let text = self.target.string(text);
        self.output(text)
    }

    fn output(&mut self, text: TermId) -> TermId {
        self.target.primitive(Primitive::Print, vec![text])
    }
}
