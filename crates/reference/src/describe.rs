//! Says what a value is, for a failed cast. Unlike printing, it shows the value as it was built,
//! runs no coercion, and is short.

pub(crate) use lsubc_base::abridge;
use lsubc_base::{LONGEST_DESCRIPTION, quote};
use lsubc_typing::{TypeId, Types};

use crate::print;
use crate::value::{Contents, Value};

pub(crate) fn describe(types: &Types, value: &Value) -> String {
    Describer { types, text: String::new(), is_exact: false }.finish(value)
}

/// The same, but a number shows which type it was built at.
pub fn describe_exactly(types: &Types, value: &Value) -> String {
    Describer { types, text: String::new(), is_exact: true }.finish(value)
}

/// Each level of a value writes something before the next, so the limit bounds the depth too.
struct Describer<'a> {
    types: &'a Types,
    text: String,
    is_exact: bool,
}

impl Describer<'_> {
    fn finish(mut self, value: &Value) -> String {
        self.value(value);
        abridge(&self.text)
    }

    fn is_full(&self) -> bool {
        self.text.chars().nth(LONGEST_DESCRIPTION).is_some()
    }

    fn value(&mut self, value: &Value) {
        match value {
            _ if self.is_full() => {}
            // A cast tests a number by its value, so `2.0` and `2` are described alike.
            Value::Float(number) if !self.is_exact => self.text += &number.to_string(),
            Value::Int(number @ 0..) if self.is_exact => {
                self.text += &format!("(the Int {number})")
            }
            Value::String(text) => self.text += &quote(&abridge(text)),
            _ if let Some(contents) = value.contents() => self.object(value, contents),
            Value::Unit
            | Value::Bool(_)
            | Value::Nat(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Object(_) => self.text += &print::ground(value),
        }
    }

    fn object(&mut self, value: &Value, contents: &Contents) {
        let ty = value.ty();
        match contents {
            Contents::Record(values) => self.record(ty, values),
            Contents::Variant(label, payload) => self.enclosed(&format!("<{label}="), payload, ">"),
            Contents::Nil | Contents::Cons(..) => {
                self.several("[", value.items().map(|item| (String::new(), item)), "]");
            }
            Contents::Nominal(wrapped) => {
                let (open, close) = print::nominal_brackets(self.types, ty);
                self.enclosed(&open, wrapped, close);
            }
            Contents::Cell(_) => self.by_type("ref", ty),
            Contents::Array(_) => self.by_type("array", ty),
            Contents::Channel(_) => self.by_type("chan", ty),
            // No cast can name a quantified type, so it is of no interest.
            Contents::Closure { .. } if self.types.quantified(ty).is_some() => self.text += "<fun>",
            Contents::Package(_) => self.text += "<package>",
            Contents::Closure { .. } | Contents::Overloaded(_) => self.by_type("fun", ty),
            Contents::FixedPoint(_) | Contents::Group { .. } | Contents::Type(_) => {
                unreachable!("only a variable holds a type, or an unevaluated definition")
            }
        }
    }

    /// The fields are sorted, as compiled code does not know the order that they were written in.
    fn record(&mut self, ty: TypeId, values: &[Value]) {
        let mut fields: Vec<_> = self.types.labelled(ty).labels().zip(values).collect();
        fields.sort_by_key(|&(label, _)| label);
        let parts = fields.into_iter().enumerate().map(|(index, (label, value))| {
            (if label.is_position(index) { String::new() } else { format!("{label}=") }, value)
        });
        self.several("{", parts, "}");
    }

    fn several<'a>(
        &mut self,
        open: &str,
        parts: impl Iterator<Item = (String, &'a Value)>,
        close: &str,
    ) {
        self.text += open;
        for (index, (label, part)) in parts.enumerate() {
            if self.is_full() {
                break;
            }
            if index > 0 {
                self.text += ", ";
            }
            self.enclosed(&label, part, "");
        }
        self.text += close;
    }

    fn enclosed(&mut self, open: &str, value: &Value, close: &str) {
        self.text += open;
        self.value(value);
        self.text += close;
    }

    /// The type is in canonical form, as compiled code cannot tell equivalent types apart.
    fn by_type(&mut self, kind: &str, ty: TypeId) {
        self.text += &format!("<{kind} : {}>", self.types.brief(self.types.canonical(ty)));
    }
}
