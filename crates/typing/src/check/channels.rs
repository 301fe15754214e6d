//! The rules for channels.

use lsubc_syntax::ast::TermId;

use super::{CommandChecker, Conclusion};
use crate::problem::{Role, TypeForm};
use crate::{Constructor, Operation, Rule, TypeId};

impl CommandChecker<'_> {
    /// ```text
    ///  Γ ⊢ c : Output T    Γ ⊢ t : T
    /// ─────────────────────────────── T-Send
    ///       Γ ⊢ send c t : Unit
    ///
    ///  Γ ⊢ c : Output T    Γ ⊢ t : S    S <: T
    /// ───────────────────────────────────────── TA-Send
    ///            Γ ⊢ send c t : Unit
    /// ```
    /// A `Chan` is used directly, with no coercion to `Output`.
    pub(super) fn send(&mut self, channel: TermId, message: TermId) -> Conclusion {
        let channel = self.infer_subject(channel);
        let operands =
            self.check_write(channel, message, Constructor::Output, TypeForm::Sendable, Role::Sent);
        (Rule::Operation { operation: Operation::Send, operands: operands.to_vec() }, TypeId::UNIT)
    }

    /// ```text
    ///  Γ ⊢ c : Input T
    /// ───────────────── T-Recv, TA-Recv
    ///  Γ ⊢ recv c : T
    /// ```
    /// A `Chan` is used directly, with no coercion to `Input`.
    pub(super) fn receive(&mut self, channel: TermId) -> Conclusion {
        let channel = self.infer_subject(channel);
        let (channel, ty) =
            self.expect_constructor(channel, Constructor::Input, TypeForm::Receivable);
        (Rule::Operation { operation: Operation::Receive, operands: vec![channel] }, ty)
    }
}
