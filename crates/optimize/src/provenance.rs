//! Records which statements come from a coercion, and from which use of it in the source. The
//! record survives inlining, so that `coercion_costs` can tell what is left of each use.

use lsubc_base::{Span, Symbol, handle};
use lsubc_stlc::CoercionId;

handle!(pub CoercionUse, "site");

#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    pub coercion: CoercionId,
    /// The label of the operand, if that is a literal variant. The coercion builds this case in
    /// place of the literal, so it is no copy.
    pub literal_case: Option<Symbol>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    pub producer: Producer,
    /// The use of a coercion that the statement serves. Shared code has none until it is inlined.
    pub site: Option<CoercionUse>,
}

/// What a statement was translated from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Producer {
    /// The program's own terms, and the code that supports them.
    #[default]
    Program,
    /// The coercion of a subtyping rule.
    SubtypingRule,
    /// The function of a `coerce` command, where it runs as a coercion.
    DeclaredCoercion,
}

impl Provenance {
    /// The provenance of this statement once it is inlined at a call with the provenance `call`.
    pub fn inlined_at(self, call: Provenance) -> Provenance {
        match (self.producer, call.producer) {
            (_, Producer::DeclaredCoercion) => call,
            (Producer::Program, _) => self,
            (producer, _) => Provenance { producer, site: self.site.or(call.site) },
        }
    }
}
