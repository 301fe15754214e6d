//! `Bot`, which becomes the empty type.
//!
//! The algorithm has four rules that eliminate a `Bot`. A derivation records each of them as the
//! ordinary rule, with T-Sub and S-Bot on the premise. So their translation is S-Bot's coercion
//! under the ordinary elimination, and they need no functions of their own.
//!
//! ```text
//!  Γ ⊢ t₁ : Bot    Γ ⊢ t₂ : T
//! ──────────────────────────── TA-AppBot
//!       Γ ⊢ t₁ t₂ : Bot
//! ```
//! `(absurd ⟦t₁⟧) ⟦t₂⟧`
//!
//! ```text
//!   Γ ⊢ t : Bot
//! ─────────────── TA-ProjBot
//!  Γ ⊢ t.l : Bot
//! ```
//! `(absurd ⟦t⟧).l`
//!
//! ```text
//!  Γ ⊢ t : Bot
//! ────────────── TA-DerefBot
//!  Γ ⊢ !t : Bot
//! ```
//! `read (absurd ⟦t⟧)`
//!
//! ```text
//!    Γ ⊢ t : Bot
//! ───────────────── TA-FixBot
//!  Γ ⊢ fix t : Bot
//! ```
//! `let f = absurd ⟦t⟧ in letrec self = λ_. f self in self unit`

use lsubc_stlc::{TermId, TermKind, VariableId};
use lsubc_typing::{DerivationId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    /// ────────── S-Bot, SA-Bot
    ///  Bot <: T
    /// ```
    /// `λx. absurd x`
    ///
    /// The coercion is never called, because `Bot` has no values.
    pub(crate) fn s_bot(&mut self, sup: TypeId, x: VariableId) -> TermId {
        let (x, ty) = (self.target.variable(x), self.ty(sup));
        self.target.term(TermKind::Absurd(x), ty)
    }

    /// ```text
    ///       Γ ⊢ t : Bot
    /// ─────────────────────── T-Unreachable, TA-Unreachable
    ///  Γ ⊢ case t of … : Bot
    /// ```
    /// `⟦t⟧`
    ///
    /// The same rule types `t := u`. Evaluation never gets past `t`, so the rest is left out.
    pub(crate) fn t_unreachable(&mut self, term: DerivationId) -> TermId {
        self.term(term)
    }
}
