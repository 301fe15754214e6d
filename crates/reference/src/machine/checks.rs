//! The steps that check at run time what a type could not: `where`, casts and type tests.

use std::fmt;

use lsubc_base::{Failure, Symbol};
use lsubc_typing::{Derivation, DerivationId, TypeId};

use super::{Control, Machine, Transition, built};
use crate::cast;
use crate::describe::describe;
use crate::value::{Contents, Value};

impl Machine<'_> {
    /// `X v`. If `X` has a predicate, the term waits again, for its verdict.
    pub(super) fn wrap(&mut self, term: DerivationId, value: Value) -> Transition {
        let Derivation { ty, span, .. } = self.program.derivations[term];
        self.stack.operands.push(value.clone());
        match self.program.types().declaration(ty).and_then(|declared| declared.predicate) {
            Some(predicate) => {
                self.stack.push(term, 1);
                self.call_global(predicate, value, span)
            }
            None => self.wrap_if(term, true),
        }
    }

    pub(super) fn wrap_if(&mut self, term: DerivationId, is_admitted: bool) -> Transition {
        let Derivation { ty, span, .. } = self.program.derivations[term];
        let (types, value) = (self.program.types(), self.first_operand());
        if is_admitted {
            return built(types.plain(ty), Contents::Nominal(value));
        }
        let declared = types.declaration(ty).expect("a nominal type is declared");
        let representation = declared.representation.expect("a type with a `where` wraps another");
        self.raise_showing(Failure::Refinement(declared.name), (value, representation), span)
    }

    /// E-Downcast.
    pub(super) fn cast(
        &mut self,
        term: DerivationId,
        subject: DerivationId,
        axioms: usize,
        value: &Value,
    ) -> Transition {
        let Derivation { ty, span, .. } = self.program.derivations[term];
        if let Some(passed) = self.test(subject, axioms, value, ty) {
            return Ok(Control::Return(passed));
        }
        let types = self.program.types();
        let cause = fmt::from_fn(|f| {
            let failure = Failure::Cast(Symbol::new(&types.brief(ty)));
            f.write_str(&failure.with_details(&[describe(types, value)]))
        });
        self.raise(cause, span)
    }

    /// The value of `subject` as one of `target`, if it is one.
    pub(super) fn test(
        &mut self,
        subject: DerivationId,
        axioms: usize,
        value: &Value,
        target: TypeId,
    ) -> Option<Value> {
        let seen = self.program.type_of(subject);
        cast::test(self.program, self.evaluator, axioms, (value, seen), target)
    }
}
