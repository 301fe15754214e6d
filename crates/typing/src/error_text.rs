//! Recognises `error "text"`.
//!
//! This form has no rule of its own. It is `error : Bot` applied to an argument, and `error` fails
//! before the argument is evaluated. But if the argument is a `String`, the report of the failure
//! shows it.

use crate::{DerivationId, Program, Rule, TypeId};

impl Program {
    /// The derivations of `error` and of the text, if `term` is `error` applied to a `String`.
    pub fn as_error_with_text(&self, term: DerivationId) -> Option<(DerivationId, DerivationId)> {
        let Rule::Application { function, argument } = self.derivations[term].rule else {
            return None;
        };
        let (error, types) = (self.unsubsumed(function), self.types());
        let has_text = matches!(self.derivations[error].rule, Rule::Error)
            && types.same(types.normal(self.type_of(argument)), TypeId::STRING);
        has_text.then_some((error, argument))
    }
}
