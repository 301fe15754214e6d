//! Generates the target functions that write values out.
//!
//! A compiled value holds no type information, so each source type that is written gets a function
//! of its own. A result is *printed* at its static type ([`print`](mod@print)). The subject of a
//! failed cast is *described* as it was first built ([`describe`]).

mod describe;
mod print;
mod values;

use lsubc_base::Primitive;
use lsubc_stlc::{self as stlc, TermId, VariableId};
use lsubc_typing::TypeId;

use crate::Translator;

const UNIT: stlc::TypeId = stlc::TypeId::UNIT;

/// Where the generated code writes its text.
#[derive(Clone, Copy)]
enum Destination {
    /// Standard output, for a command that has this many axioms declared above it.
    Output(usize),
    /// The buffer of a description, which is a variable of type `Ref String`.
    Buffer(VariableId),
}

impl Translator<'_> {
    /// Prints or describes `value`, which has the source type `ty`.
    fn show(&mut self, destination: Destination, ty: TypeId, value: TermId) -> TermId {
        let types = self.source.types();
        let ty = types.plain(types.normal(ty));
        match destination {
            Destination::Output(axioms) => self.call_printer(ty, axioms, value),
            Destination::Buffer(buffer) => {
                self.describe(buffer, ty, !self.keeps_original(ty), value)
            }
        }
    }

    /// Writes text that is known at compile time.
    fn write_text(&mut self, destination: Destination, text: &str) -> TermId {
        let text = self.target.string(text);
        self.write_string(destination, text)
    }

    /// Writes the value of a term of type `String`.
    fn write_string(&mut self, destination: Destination, text: TermId) -> TermId {
        match destination {
            Destination::Output(_) => self.target.primitive(Primitive::Print, vec![text]),
            Destination::Buffer(buffer) => self.append(buffer, text),
        }
    }
}
