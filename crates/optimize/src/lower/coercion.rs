//! The uses of coercions: each is recorded, and is either left out or becomes a call.

use lsubc_base::Span;
use lsubc_stlc::{CoercionId, TermId, Work};

use super::erasure::fuses;
use super::{Builder, Lowering};
use crate::ir::{Atom, Operator};
use crate::origin::{Author, Origin};

impl Lowering<'_> {
    /// Fields and cases are found by label from here on, so their order is always nothing.
    pub(super) fn omits(&self, coercion: CoercionId, operand: TermId) -> bool {
        self.source.coercions[coercion].work == Work::Reorder
            || self.erased.contains(&coercion) && !fuses(self.source, coercion, operand)
    }

    pub(super) fn coerce(
        &mut self,
        builder: &mut Builder,
        coercion: CoercionId,
        term: TermId,
        operand: TermId,
    ) -> Atom {
        let origin = self.site(builder, coercion, [term, operand]);
        let call = Operator::Call(self.coercion(coercion));
        let operand = self.value(builder, operand);
        builder.under(origin, |builder| builder.emit(call, [operand], self.source.terms[term].span))
    }

    /// Records a use at the first of `terms` that has a place, unless it is in shared code.
    pub(super) fn site(
        &mut self,
        builder: &Builder,
        coercion: CoercionId,
        terms: [TermId; 2],
    ) -> Origin {
        let spans = terms.map(|term| self.source.terms[term].span);
        let span = spans.into_iter().chain([builder.function.span]).find(|&s| s != Span::default());
        let site = span.map(|span| self.program.sites.push((span, coercion)));
        Origin { author: Author::Rule, site }
    }
}
