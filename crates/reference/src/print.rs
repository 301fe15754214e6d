//! Prints a value at its static type, which hides what subtyping has forgotten.

use lsubc_base::{Ground, Span, Symbol, descend, quote};
use lsubc_typing::{Base, Constructor, Derivation, Fields, Type, TypeId};

use crate::Halt;
use crate::machine::Machine;
use crate::value::Value;

/// A value is a DAG whose text can be exponentially long, so it is written in pieces of this size.
const PIECE: usize = 1 << 16;

/// Writes the line `value : Type` for a term, unless it is a `Unit`.
pub(crate) fn result(machine: &mut Machine, value: Value, term: &Derivation) -> Result<(), Halt> {
    let types = machine.program.types();
    if *types.form(term.ty) == Type::Base(Base::Ground(Ground::Unit)) {
        return Ok(());
    }
    let mut printer = Printer { machine, span: term.span, text: String::new() };
    printer.value(value, term.ty)?;
    printer.text += &format!(" : {}\n", types.show(term.ty));
    printer.flush()
}

struct Printer<'a, 'b> {
    machine: &'a mut Machine<'b>,
    span: Span,
    text: String,
}

impl Printer<'_, '_> {
    fn value(&mut self, value: Value, ty: TypeId) -> Result<(), Halt> {
        let types = self.machine.program.types();
        match types.form(ty) {
            Type::Base(_) => {
                self.text += &base(&self.machine.convert(value, types.plain(ty), self.span)?);
            }
            Type::Record(fields) => self.record(&value, fields)?,
            Type::Variant(cases) => self.variant(&value, cases)?,
            Type::Top => self.text += "<top>",
            Type::Arrow(..) => self.text += "<fun>",
            Type::Apply(Constructor::Ref | Constructor::Source | Constructor::Sink, _) => {
                self.text += "<ref>";
            }
            Type::Bot | Type::Abbreviation(..) | Type::Unknown => {
                unreachable!("no value has a type of this form")
            }
        }
        if self.text.len() > PIECE { self.flush() } else { Ok(()) }
    }

    fn record(&mut self, record: &Value, fields: &Fields) -> Result<(), Halt> {
        self.text += "{";
        for (index, (label, ty)) in fields.iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            self.labelled(label, index, record.field(self.machine.program.types(), label), ty)?;
        }
        self.text += "}";
        Ok(())
    }

    fn variant(&mut self, variant: &Value, cases: &Fields) -> Result<(), Halt> {
        let (label, payload) = variant.variant();
        let case = cases.position(label).zip(cases.get(label));
        let (index, ty) = case.expect("subtyping only adds cases");
        self.text += "<";
        self.labelled(label, index, payload, ty)?;
        self.text += ">";
        Ok(())
    }

    fn labelled(
        &mut self,
        label: Symbol,
        index: usize,
        value: Value,
        ty: TypeId,
    ) -> Result<(), Halt> {
        if !label.is_position(index) {
            self.text.extend([label.as_str(), "="]);
        }
        descend(|| self.value(value, ty))
    }

    fn flush(&mut self) -> Result<(), Halt> {
        self.machine.host.write(&std::mem::take(&mut self.text)).map_err(Halt::Output)
    }
}

fn base(value: &Value) -> String {
    match value {
        Value::Unit => "unit".to_owned(),
        Value::Bool(truth) => truth.to_string(),
        Value::Nat(number) | Value::Int(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::String(text) => quote(text),
        Value::Object(_) => unreachable!("an object has no base type"),
    }
}
