//! Describes the subject of a failed cast, for the failure's message.
//!
//! A description shows the original value, since that is what the cast tested. It is written to a
//! buffer, which stops growing once it holds more than the message will show.

use lsubc_base::{Comparison, Ground, LONGEST_DESCRIPTION, Primitive};
use lsubc_stlc::{self as stlc, TermId, VariableId};
use lsubc_typing::{Type, TypeId};

use super::{Destination, UNIT};
use crate::Translator;
use crate::plumbing::SupportKey;

impl Translator<'_> {
    /// A term of type `String` that describes `value`.
    pub(crate) fn description(&mut self, ty: TypeId, value: VariableId) -> TermId {
        let string = stlc::TypeId::ground(Ground::String);
        let signature = (ty, [("value", self.ty(ty))], string);
        let key = SupportKey::Description(self.source.types().plain(ty));
        let value = self.target.variable(value);
        self.call_support((key, "describe′"), signature, [value], |this, [value]| {
            let empty = this.target.string("");
            let buffer = this.target.reference(empty);
            this.let_bind("buffer", buffer, |this, buffer| {
                let value = this.target.variable(value);
                let (written, text) =
                    (this.show(Destination::Buffer(buffer), ty, value), this.buffer_text(buffer));
                let text = this.target.primitive(Primitive::Abridge, vec![text]);
                this.target.sequence(vec![written, text])
            })
        })
    }

    /// Appends a description of `value` to the buffer. `is_original` says that the value was built
    /// at the type `ty`, so that there is no other original to look for.
    pub(super) fn describe(
        &mut self,
        buffer: VariableId,
        ty: TypeId,
        is_original: bool,
        value: TermId,
    ) -> TermId {
        let signature =
            (ty, [("buffer", self.target.variables[buffer].ty), ("value", self.ty(ty))], UNIT);
        let arguments = [self.target.variable(buffer), value];
        self.call_support(
            (SupportKey::Describe { ty, is_original }, "describe′"),
            signature,
            arguments,
            |this, [buffer, x]| {
                let written = if is_original {
                    this.show_bare(Destination::Buffer(buffer), ty, x)
                } else {
                    this.describe_original(buffer, ty, x)
                };
                this.unless_full(Destination::Buffer(buffer), written)
            },
        )
    }

    /// Describes the original that `x` keeps. Only an overloaded lambda is built at an
    /// intersection.
    fn describe_original(&mut self, buffer: VariableId, ty: TypeId, x: VariableId) -> TermId {
        let (origins, none) = (self.plan.origins(self.source.types(), ty), self.target.unit());
        self.case_on_original(x, &origins, none, |this, index, value| {
            if let Type::Combined(..) = this.normal_head(origins[index]) {
                this.show_opaque(Destination::Buffer(buffer), "fun", origins[index])
            } else {
                this.describe(buffer, origins[index], true, value)
            }
        })
    }

    /// `buffer := !buffer ++ text`
    pub(super) fn append(&mut self, buffer: VariableId, text: TermId) -> TermId {
        let (cell, so_far) = (self.target.variable(buffer), self.buffer_text(buffer));
        let longer = self.target.primitive(Primitive::Concatenate, vec![so_far, text]);
        self.target.assign(cell, longer)
    }

    /// Skips the term `writing` if the destination is a buffer that is full.
    pub(super) fn unless_full(&mut self, destination: Destination, writing: TermId) -> TermId {
        let Destination::Buffer(buffer) = destination else { return writing };
        let text = self.buffer_text(buffer);
        let length = self.target.primitive(Primitive::StringLength, vec![text]);
        let (longest, nothing) = (self.target.nat(LONGEST_DESCRIPTION as i64), self.target.unit());
        let is_full = self.target.compare(Comparison::Greater, Ground::Nat, length, longest);
        self.target.conditional(is_full, nothing, writing)
    }

    fn buffer_text(&mut self, buffer: VariableId) -> TermId {
        let buffer = self.target.variable(buffer);
        self.target.dereference(buffer)
    }
}
