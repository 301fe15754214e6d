//! `⟦T⟧`, the translation of types. It replaces `Top` with `Unit`.

use lsubc_base::Ground;
use lsubc_stlc::Type as Target;
use lsubc_typing::{Fields, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// `⟦Top⟧ = Unit`
    pub(crate) fn top_type(&self) -> Target {
        Target::Ground(Ground::Unit)
    }

    /// `⟦Unit⟧ = Unit`, and likewise for the other built-in base types.
    pub(crate) fn ground_type(&self, ground: Ground) -> Target {
        Target::Ground(ground)
    }

    /// `⟦T₁ → T₂⟧ = ⟦T₁⟧ → ⟦T₂⟧`
    pub(crate) fn arrow_type(&mut self, domain: TypeId, result: TypeId) -> Target {
        Target::Arrow(self.ty(domain), self.ty(result))
    }

    /// `⟦{lᵢ:Tᵢ}⟧ = {lᵢ:⟦Tᵢ⟧}`
    pub(crate) fn record_type(&mut self, fields: &Fields) -> Target {
        Target::Record(fields.map(|field| self.ty(field)))
    }
}
