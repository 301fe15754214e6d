//! Prints a value to standard output, at its static type.

use lsubc_stlc::TermId;
use lsubc_typing::TypeId;

use super::{Destination, UNIT};
use crate::Translator;
use crate::plumbing::SupportKey;

impl Translator<'_> {
    /// The function that prints the line `value : Type`, unless the type is `Unit`.
    pub(crate) fn result_printer(&mut self, ty: TypeId, axioms: usize) -> Option<TermId> {
        let types = self.source.types();
        (!types.same(types.normal(ty), TypeId::UNIT)).then(|| {
            self.lambda("result", ty, |this, result| {
                let value = this.target.variable(result);
                let ending = format!(" : {}\n", types.show(ty));
                let destination = Destination::Output(axioms);
                let line =
                    vec![this.show(destination, ty, value), this.write_text(destination, &ending)];
                this.target.sequence(line)
            })
        })
    }

    /// Prints a value as a result of this type is printed, without the type.
    pub(crate) fn print_value(&mut self, ty: TypeId, axioms: usize, value: TermId) -> TermId {
        self.show(Destination::Output(axioms), ty, value)
    }

    /// Calls the support function that prints values of `ty`, which is a plain normal form.
    pub(super) fn call_printer(&mut self, ty: TypeId, axioms: usize, value: TermId) -> TermId {
        let signature = ([("value", self.ty(ty))], UNIT);
        let printer = self.support_function(
            SupportKey::Print { ty, axioms },
            "show′",
            signature,
            |this, [x]| this.show_bare(Destination::Output(axioms), ty, x),
        );
        self.target.call(printer, [value])
    }
}
