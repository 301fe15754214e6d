//! Checks, and the cold code that raises a failure.
//!
//! The return address of the call that raises identifies the cause and the place, so that code
//! passes on only the values that the message shows.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder};
use lsubc_base::{Failure, Span};
use lsubc_machine::{FailureSite, Value, Word};
use lsubc_runtime::Service;
use lsubc_runtime::context::{Context, MOST_DETAILS};
use lsubc_runtime::object::WORD;

use super::Lowering;
use super::control::{Edge, UNREACHABLE};

// The runtime depends on no other crate, so it has copies of these limits.
const _: () = assert!(
    MOST_DETAILS == lsubc_machine::MOST_DETAILS
        && lsubc_runtime::LONGEST_DESCRIPTION == lsubc_base::LONGEST_DESCRIPTION
        && lsubc_runtime::MOST_STEPS_OF_TEXT == lsubc_base::MOST_STEPS_OF_TEXT
);

/// A failure that a call raises, and what completes its message.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum FailureMessage {
    /// The values for the message are in the context, and have these kinds. There may be none.
    Details(Failure, Vec<Word>),
    /// The call passes the string that completes the message.
    Computed(Failure),
    /// The string is still to be computed. This message is reported if that code never finishes.
    Unfinished(Failure),
}

/// Describes the cold code of a check. Checks with equal descriptions share that code.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ColdRaise {
    site: FailureSite,
    details: Vec<(Word, ir::Value)>,
    fatal: bool,
    command: Span,
}

impl Lowering<'_> {
    pub(super) fn fail_if(&mut self, condition: ir::Value, site: FailureSite, details: &[Value]) {
        let failure = self.failure_edge(site, details);
        self.leave_if(condition, failure);
    }

    pub(super) fn fail_unless(
        &mut self,
        condition: ir::Value,
        site: FailureSite,
        details: &[Value],
    ) {
        let (next, failure) = (self.builder.create_block(), self.failure_edge(site, details));
        self.branch(condition, Edge::to(next), failure);
        self.builder.switch_to_block(next);
    }

    /// The edge that a failure takes: to the handler in this function, or else to cold code that
    /// unwinds.
    pub(super) fn failure_edge(&mut self, site: FailureSite, details: &[Value]) -> Edge {
        if let Some(handler) = self.handler {
            return self.edge(handler, &[]);
        }
        let details = details.iter().map(|&each| (self.function.values[each], self.read(each)));
        let details = details.collect();
        let raise = ColdRaise { site, details, fatal: self.fatal, command: self.command };
        let block = self.cold_raises.get(&raise).copied().unwrap_or_else(|| self.cold_block());
        self.cold_raises.insert(raise, block);
        Edge::to(block)
    }

    /// Fills the blocks that [`Self::failure_edge`] has made.
    pub(super) fn emit_cold_raises(&mut self) {
        for (raise, block) in std::mem::take(&mut self.cold_raises) {
            self.builder.switch_to_block(block);
            (self.fatal, self.command) = (raise.fatal, raise.command);
            for (index, &(_, detail)) in raise.details.iter().enumerate() {
                let context = self.context();
                self.store_context(context, offset_of!(Context, details) + index * WORD, detail);
            }
            let kinds = raise.details.iter().map(|&(kind, _)| kind).collect();
            let message = FailureMessage::Details(raise.site.failure, kinds);
            self.call_raising(Service::Raise, &[], raise.site.span, message);
            self.builder.ins().trap(UNREACHABLE);
        }
    }

    pub(super) fn unwind(&mut self, site: FailureSite) {
        if self.handler.is_some() {
            let always = self.integer(1);
            return self.fail_if(always, site, &[]);
        }
        self.call_raising(
            Service::Unwind,
            &[],
            site.span,
            FailureMessage::Unfinished(site.failure),
        );
    }

    pub(super) fn raise_with(&mut self, site: FailureSite, text: Value) {
        let (text, message) = (self.read(text), FailureMessage::Computed(site.failure));
        self.call_raising(Service::RaiseWith, &[text], site.span, message);
        self.builder.ins().trap(UNREACHABLE);
    }

    fn call_raising(
        &mut self,
        service: Service,
        words: &[ir::Value],
        span: Span,
        what: FailureMessage,
    ) {
        let call = self.call_trampoline(service, words);
        self.record_call(call, None, span, Some(what));
    }
}
