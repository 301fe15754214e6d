//! The uses of coercions: each is recorded, and is either left out or becomes a call.

use lsubc_base::Span;
use lsubc_stlc::{CoercionId, Erasability, TermId, TermKind};

use super::erasure::fuses;
use super::{Builder, Lowering};
use crate::ir::{Atom, Operator};
use crate::provenance::{Producer, Provenance, Site};

impl Lowering<'_> {
    /// Whether this use of a coercion is left out. A coercion that only reorders labels always is,
    /// because fields and cases are found by label from here on.
    pub(super) fn omits(&self, coercion: CoercionId, operand: TermId) -> bool {
        self.source.coercions[coercion].erasability == Erasability::Always
            || self.erased.contains(&coercion) && !fuses(self.source, coercion, operand)
    }

    pub(super) fn coerce(
        &mut self,
        builder: &mut Builder,
        coercion: CoercionId,
        term: TermId,
        operand: TermId,
    ) -> Atom {
        let provenance = self.site(builder, coercion, [term, operand]);
        let call = Operator::Call(self.coercion(coercion));
        let operand = self.value(builder, operand);
        builder.with_provenance(provenance, |builder| {
            builder.emit(call, [operand], self.source.terms[term].span)
        })
    }

    /// Records a use of a coercion, and returns the provenance of its code. The use is placed at
    /// the first of `terms` that has a span, or else at the function. Shared code has no span, so
    /// its uses are not recorded.
    pub(super) fn site(
        &mut self,
        builder: &Builder,
        coercion: CoercionId,
        terms: [TermId; 2],
    ) -> Provenance {
        let spans = terms.map(|term| self.source.terms[term].span);
        let span = spans.into_iter().chain([builder.function.span]).find(|&s| s != Span::default());
        let mut literal_case = None;
        if let TermKind::Inject { label, .. } = self.source.terms[terms[1]].kind {
            literal_case = Some(label);
        }
        let site = span.map(|span| self.program.sites.push(Site { span, coercion, literal_case }));
        Provenance { producer: Producer::SubtypingRule, site }
    }
}
