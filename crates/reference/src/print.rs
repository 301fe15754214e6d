//! Prints a value at its static type, which hides what subtyping has forgotten.

use lsubc_base::{Quantifier, Span, descend, quote};
use lsubc_typing::{Combination, Constructor, Derivation, Fields, Quantified, Type, TypeId, Types};

use crate::machine::Machine;
use crate::value::Value;
use crate::{Halt, cast, fuel};

/// A value is a DAG whose text can be exponentially long, so it is written in pieces of this size.
const PIECE: usize = 1 << 16;

/// Writes the line `value : Type` for a term, unless it is a `Unit`.
pub(crate) fn result(machine: &mut Machine, value: Value, term: &Derivation) -> Result<(), Halt> {
    let types = machine.program.types();
    if types.same(types.normal(term.ty), TypeId::UNIT) {
        return Ok(());
    }
    let mut printer = Printer::new(machine, term.span, PIECE);
    printer.value(value, term.ty)?;
    printer.text += &format!(" : {}\n", types.show(term.ty));
    printer.flush()
}

/// Writes a value as a result of this type is written, without the type.
pub(crate) fn value(
    machine: &mut Machine,
    value: Value,
    ty: TypeId,
    span: Span,
) -> Result<(), Halt> {
    let mut printer = Printer::new(machine, span, PIECE);
    printer.value(value, ty)?;
    printer.flush()
}

/// The value as one string, whose length only the machine's fuel limits.
pub(crate) fn whole(
    machine: &mut Machine,
    value: Value,
    ty: TypeId,
    span: Span,
) -> Result<String, Halt> {
    let mut printer = Printer::new(machine, span, usize::MAX);
    printer.value(value, ty)?;
    Ok(printer.text)
}

struct Printer<'a, 'b> {
    machine: &'a mut Machine<'b>,
    span: Span,
    text: String,
    /// How long the text may grow before it goes to the host.
    piece: usize,
}

impl<'a, 'b> Printer<'a, 'b> {
    fn new(machine: &'a mut Machine<'b>, span: Span, piece: usize) -> Printer<'a, 'b> {
        Printer { machine, span, text: String::new(), piece }
    }

    fn value(&mut self, value: Value, ty: TypeId) -> Result<(), Halt> {
        let types = self.machine.evaluator.relation.types(self.machine.program, ty);
        let normal = types.plain(types.normal(ty));
        match types.head(normal).clone() {
            Type::Base(_) => self.base(value, normal)?,
            Type::Combined(Combination::Union, ref sides) => self.side(value, sides)?,
            Type::Combined(Combination::Intersection, ref parts) => {
                self.parts(value, normal, parts[0])?;
            }
            Type::Record(ref fields) => self.record(&value, fields)?,
            Type::Variant(ref cases) => self.variant(&value, cases)?,
            Type::Apply(Constructor::List, element) => self.list(&value, element)?,
            Type::Apply(Constructor::Array, _) => self.text += "<array>",
            Type::Apply(Constructor::Ref | Constructor::Source | Constructor::Sink, _) => {
                self.text += "<ref>";
            }
            Type::Apply(Constructor::Chan | Constructor::Input | Constructor::Output, _) => {
                self.text += "<chan>";
            }
            Type::Top => self.text += "<top>",
            Type::Variable(variable) => descend(|| self.value(value, variable.bound))?,
            Type::Quantified(Quantified { quantifier: Quantifier::Some, .. }) => {
                self.text += "<package>"
            }
            Type::Arrow(..) | Type::Quantified(_) => self.text += "<fun>",
            Type::Bot | Type::Alias(..) | Type::Unknown => {
                unreachable!("no value has a type of this form")
            }
        }
        self.machine.spend(1, self.span)?;
        if self.text.len() > self.piece { self.flush() } else { Ok(()) }
    }

    fn base(&mut self, value: Value, ty: TypeId) -> Result<(), Halt> {
        let value = self.machine.convert(value, ty, self.span)?;
        let types = self.machine.program.types();
        let Some(wrapped) = types.representation(ty) else {
            self.machine.spend(fuel::of_reading(&value), self.span)?;
            self.text += &ground(&value);
            return Ok(());
        };
        let (open, close) = nominal_brackets(types, ty);
        self.text += &open;
        descend(|| self.value(value.unwrapped(), wrapped))?;
        self.text += close;
        Ok(())
    }

    /// Nothing records which side a value came in by, so it prints as the first that it belongs to.
    fn side(&mut self, value: Value, sides: &[TypeId]) -> Result<(), Halt> {
        let side = cast::first_type_of(self.machine.program, self.machine.evaluator, &value, sides);
        // The search also gives up when the fuel does.
        self.machine.spend(1, self.span)?;
        descend(|| self.value(value, side.expect("a value of a union belongs to a side")))
    }

    /// A record prints all that the parts of an intersection say of it. Any other value prints as
    /// the first part.
    fn parts(&mut self, value: Value, intersection: TypeId, first: TypeId) -> Result<(), Halt> {
        let (program, evaluator) = (self.machine.program, &mut *self.machine.evaluator);
        let axioms = evaluator.paths.axioms_in_force(program);
        let records = evaluator.relation.of(program).record_forms(axioms, intersection);
        let record = cast::first_type_of(program, evaluator, &value, &records);
        descend(|| self.value(value, record.unwrap_or(first)))
    }

    fn list(&mut self, list: &Value, element: TypeId) -> Result<(), Halt> {
        self.text += "[";
        for (index, item) in list.items().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            descend(|| self.value(item.clone(), element))?;
        }
        self.text += "]";
        Ok(())
    }

    fn record(&mut self, record: &Value, fields: &Fields) -> Result<(), Halt> {
        self.text += "{";
        for (index, (label, ty)) in fields.iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if !label.is_position(index) {
                self.text.extend([label.as_str(), "="]);
            }
            descend(|| self.value(record.field(self.machine.program.types(), label), ty))?;
        }
        self.text += "}";
        Ok(())
    }

    fn variant(&mut self, variant: &Value, cases: &Fields) -> Result<(), Halt> {
        let (label, payload) = variant.variant();
        let ty = cases.get(label).expect("subtyping only adds cases");
        self.text.extend(["<", label.as_str(), "="]);
        descend(|| self.value(payload, ty))?;
        self.text += ">";
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Halt> {
        self.machine.host.write(&std::mem::take(&mut self.text)).map_err(Halt::Output)
    }
}

/// What goes before and after the value that a nominal type wraps: `Pos 3`, but `Age (Pos 3)`.
pub(crate) fn nominal_brackets(types: &Types, ty: TypeId) -> (String, &'static str) {
    let name = types.declaration(ty).expect("a nominal type is declared").name;
    match types.representation(ty).and_then(|wrapped| types.representation(types.normal(wrapped))) {
        Some(_) => (format!("{name} ("), ")"),
        None => (format!("{name} "), ""),
    }
}

pub(crate) fn ground(value: &Value) -> String {
    match value {
        Value::Unit => "unit".to_owned(),
        Value::Bool(truth) => truth.to_string(),
        Value::Nat(number) | Value::Int(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::String(text) => quote(text),
        Value::Object(_) => unreachable!("an object has no ground type"),
    }
}
