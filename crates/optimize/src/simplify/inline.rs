//! Which calls are inlined. A callee's size is measured after its own calls were inlined, so a
//! tower of functions that each call the last twice stops doubling at the limit.
//!
//! This is also what uncurries: `λx. λy. t` is a tiny function that makes a closure, and where it
//! is inlined the application of that closure is a call with both arguments.

use std::slice;

use lsubc_base::{PrimaryMap, SecondaryMap, Span};

use super::rewrite::{CopyOutcome, Cursor, InlineFrame, Rewriter};
use super::summary::Summary;
use crate::ir::{Atom, Function, FunctionId, Label, Operator, Variable};
use crate::provenance::Producer;

/// The size up to which a function is no larger than a call of it.
const TINY: usize = 1;
/// The size up to which a function is hardly larger than a call.
const SMALL: usize = 10;
/// The size up to which a function is inlined where that is likely to pay.
const MEDIUM: usize = 60;
/// The size up to which a function with only one call is inlined. There is a limit because the time
/// to compile one function grows faster than its size.
const LARGE: usize = 500;
/// The deepest nesting of inlined calls.
const DEEPEST: usize = 12;
/// The sizes up to which a recursive function is inlined into itself one level deep, and two levels
/// deep.
const UNROLLED: [usize; 2] = [40, 16];

/// How much more the whole program may grow by inlining. A small program never runs out, and a
/// large one still compiles in time proportional to its length.
pub struct ProgramBudget {
    /// The allowance for calls in loops and in recursive functions.
    hot: usize,
    /// The allowance for all other calls.
    cold: usize,
    /// The allowance for inlining functions into themselves.
    pub(super) unrolling: usize,
}

impl Default for ProgramBudget {
    fn default() -> ProgramBudget {
        ProgramBudget { hot: 4000, cold: 2000, unrolling: 0 }
    }
}

impl ProgramBudget {
    pub fn allow_unrolling(&mut self) {
        self.unrolling = 1000;
    }
}

/// How much more one function may grow in this round.
pub struct FunctionBudget {
    /// The allowance for inlining functions that have other uses, which duplicates their code.
    copies: usize,
    /// The allowance for inlining functions that are called only once, which moves their code.
    moves: usize,
    /// Whether the code being copied is in a loop or a recursive function.
    pub hot: bool,
}

impl FunctionBudget {
    pub fn new(caller: &Summary) -> FunctionBudget {
        FunctionBudget {
            copies: 4 * MEDIUM + 4 * caller.size.min(LARGE) + caller.size,
            moves: (4 * LARGE).saturating_sub(caller.size),
            hot: caller.recursive,
        }
    }
}

fn spend(allowance: &mut usize, size: usize) -> bool {
    allowance.checked_sub(size).map(|left| *allowance = left).is_some()
}

/// The functions whose only use is one call.
pub fn called_once(functions: &PrimaryMap<FunctionId, Function>) -> SecondaryMap<FunctionId, bool> {
    let (mut used, mut once) = (SecondaryMap::<_, bool>::new(), SecondaryMap::new());
    for function in functions.values() {
        function.body.visit(&mut |block| {
            for binding in block.lets() {
                if let Some(id) = binding.operator.function() {
                    once[id] = !used[id] && matches!(binding.operator, Operator::Call(_));
                    used[id] = true;
                }
            }
        });
    }
    once
}

impl<'r> Rewriter<'r, '_> {
    /// Copies the callee's body in place of a call, if that is worth it. A return from it is a
    /// jump to what follows the call.
    pub fn inline(
        &mut self,
        id: FunctionId,
        arguments: &[Atom],
        result: &'r Variable,
        span: Span,
        rest: Cursor<'r>,
    ) -> Option<CopyOutcome<'r>> {
        let depth = self.frames[rest.frame].depth + 1;
        let (callee, summary) = match depth {
            _ if self.round.summaries[id].never_inline || self.is_in_message => None,
            _ if id == self.id => self.body_to_unroll(depth),
            ..=DEEPEST => self.body_to_move(id).or_else(|| self.body_to_copy(id, arguments)),
            _ => None,
        }?;
        self.round.progress = true;
        let body = self.enter(callee, summary, depth, span);
        self.bind(body.frame, &callee.parameters, arguments);
        Some(self.join(Label::RETURN, body, slice::from_ref(result), rest))
    }

    /// The current function, if it is worth inlining into itself. The calls that reach a base case
    /// then vanish.
    fn body_to_unroll(&mut self, depth: usize) -> Option<(&'r Function, &'r Summary)> {
        let InlineFrame { function, summary, .. } = self.frames[0];
        let worth = summary.recursive
            && summary.size <= *UNROLLED.get(depth - 1)?
            && spend(&mut self.budget.copies, summary.size)
            && spend(&mut self.round.growth.unrolling, summary.size);
        worth.then_some((function, summary))
    }

    /// The callee's unsimplified body, if this is its only call. Simplifying it first would be
    /// quadratic: in a chain of such functions, the last would be copied once for each link.
    fn body_to_move(&mut self, id: FunctionId) -> Option<(&'r Function, &'r Summary)> {
        let summary = &self.round.summaries[id];
        let moves = !self.round.started[id] && !summary.recursive && self.affords_move(id, summary);
        moves.then(|| {
            self.budget.copies += FunctionBudget::new(summary).copies;
            (&self.round.input[id], summary)
        })
    }

    /// The callee's simplified body, if it is worth inlining here.
    fn body_to_copy(
        &mut self,
        id: FunctionId,
        arguments: &[Atom],
    ) -> Option<(&'r Function, &'r Summary)> {
        let (callee, summary) = self.round.simplify_once(id)?;
        let worth = !summary.recursive
            && (self.affords_move(id, summary) || self.affords_copy(id, summary, arguments));
        worth.then_some((callee, summary))
    }

    fn affords_move(&mut self, id: FunctionId, callee: &Summary) -> bool {
        std::mem::take(&mut self.round.called_once[id])
            && callee.size <= LARGE
            && spend(&mut self.budget.moves, callee.size)
    }

    fn affords_copy(&mut self, id: FunctionId, callee: &Summary, arguments: &[Atom]) -> bool {
        let fuses = callee.returns_construction
            || arguments.iter().any(|&each| self.construction(each).is_some());
        // The call itself goes, so a wrapper costs nothing.
        let growth = callee.size.saturating_sub(1 + arguments.len() / 4);
        let (free, limit, allowance) = match (self.budget.hot, fuses) {
            // Inlining all the way round a cycle leads back to the same call, so no growth is free.
            _ if self.round.closes_cycle[id] => (0, MEDIUM, &mut self.round.growth.cold),
            _ if self.provenance.producer == Producer::SubtypingRule => {
                (SMALL, MEDIUM, &mut self.round.growth.hot)
            }
            (true, _) => (SMALL, MEDIUM, &mut self.round.growth.hot),
            (false, true) => (TINY, MEDIUM, &mut self.round.growth.cold),
            (false, false) => (TINY, SMALL, &mut self.round.growth.cold),
        };
        growth <= limit
            && spend(&mut self.budget.copies, growth)
            && (growth <= free || spend(allowance, growth))
    }
}
