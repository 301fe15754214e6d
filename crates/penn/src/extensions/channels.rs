//! Channels and threads. A channel is translated as a cell is, so its subtyping rules, and `read`
//! and `write`, are in [`cells`](super::cells).

use lsubc_base::Span;
use lsubc_stlc::{TermId, TermKind};
use lsubc_typing::{DerivationId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    ///         Γ ⊢ t : Unit
    /// ─────────────────────────── T-Chan, TA-Chan
    ///   Γ ⊢ chan[T] t : Chan T
    /// ```
    /// `(⟦t⟧; chan)`
    pub(crate) fn t_chan(&mut self, unit: DerivationId, ty: TypeId, span: Span) -> TermId {
        let (unit, channel) = (self.operand(unit), self.new_value(TermKind::NewChannel, ty, span));
        self.target.sequence(vec![unit, channel])
    }

    /// ```text
    ///  Γ ⊢ t₁ : Chan T or Output T    Γ ⊢ t₂ : T
    /// ─────────────────────────────────────────── T-Send, TA-Send
    ///            Γ ⊢ send t₁ t₂ : Unit
    /// ```
    /// `write ⟦t₁⟧ ⟦t₂⟧`
    pub(crate) fn t_send(&mut self, channel: DerivationId, message: DerivationId) -> TermId {
        self.t_assign(channel, message)
    }

    /// ```text
    ///  Γ ⊢ t : Chan T or Input T
    /// ─────────────────────────── T-Recv, TA-Recv
    ///        Γ ⊢ recv t : T
    /// ```
    /// `read ⟦t⟧`
    pub(crate) fn t_recv(&mut self, channel: DerivationId, span: Span) -> TermId {
        self.t_deref(channel, span)
    }

    /// ```text
    ///  Γ ⊢ t : Unit → Top
    /// ──────────────────── T-Spawn, TA-Spawn
    ///  Γ ⊢ spawn t : Unit
    /// ```
    /// `let task = ⟦t⟧ in spawn (λ_. task unit)`
    pub(crate) fn t_spawn(&mut self, task: DerivationId, span: Span) -> TermId {
        let (arrow, task) = (self.source.type_of(task), self.operand(task));
        self.let_bind("task", task, |this, task| {
            let (task, unit) = (this.target.variable(task), this.target.unit());
            let unit = this.attach_original(TypeId::UNIT, unit);
            let result = this.apply(arrow, task, unit);
            let result = this.target.at(result, span);
            let result = this.strip_original(TypeId::TOP, result);
            let thunk = this.target.delay(result);
            this.new_value(TermKind::Spawn(thunk), TypeId::UNIT, span)
        })
    }

    /// A term at `span` that makes a new value of type `ty`, which is its own original.
    fn new_value(&mut self, kind: TermKind, ty: TypeId, span: Span) -> TermId {
        let bare = self.bare_term(kind, ty);
        let bare = self.target.at(bare, span);
        self.attach_original(ty, bare)
    }
}
