//! The rules for channels.

use lsubc_syntax::ast::TermId;

use super::{Conclusion, Context};
use crate::problem::{Form, Role};
use crate::{Constructor, Operation, Rule, TypeId};

impl Context<'_> {
    /// ```text
    ///  Γ ⊢ c : Output T    Γ ⊢ t : T
    /// ─────────────────────────────── T-Send
    ///       Γ ⊢ send c t : Unit
    /// ```
    /// A `Chan` is sent to as it is, without becoming an `Output`.
    pub(super) fn send(&mut self, channel: TermId, message: TermId) -> Conclusion {
        let channel = self.subject(channel);
        let operands =
            self.deliver(channel, message, Constructor::Output, Form::Sendable, Role::Sent);
        (Rule::Operation { operation: Operation::Send, operands: operands.to_vec() }, TypeId::UNIT)
    }

    /// ```text
    ///  Γ ⊢ c : Input T
    /// ───────────────── T-Recv
    ///  Γ ⊢ recv c : T
    /// ```
    /// A `Chan` is received from as it is, without becoming an `Input`.
    pub(super) fn receive(&mut self, channel: TermId) -> Conclusion {
        let channel = self.subject(channel);
        let (channel, ty) = self.open(channel, Constructor::Input, Form::Receivable);
        (Rule::Operation { operation: Operation::Receive, operands: vec![channel] }, ty)
    }
}
