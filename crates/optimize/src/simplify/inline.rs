//! Which calls are inlined. A callee's size is measured after its own calls were inlined, so a
//! tower of functions that each call the last twice stops doubling at the limit.
//!
//! This is also what uncurries: `λx. λy. t` is a tiny function that makes a closure, and where it
//! is inlined the application of that closure is a call with both arguments.

use std::slice;

use lsubc_base::{PrimaryMap, SecondaryMap, Span};

use super::rewrite::{Cursor, Frame, Rewriter, Step};
use super::summary::Summary;
use crate::ir::{Atom, Function, FunctionId, Label, Operator, Variable};
use crate::origin::Author;

/// The size up to which a function is no larger than a call of it.
const TINY: usize = 1;
/// The size up to which it is hardly larger.
const SMALL: usize = 10;
/// The size up to which it is inlined where that is likely to pay.
const MEDIUM: usize = 60;
/// The size up to which its only call is inlined. The time to compile one function grows faster
/// than its size.
const LARGE: usize = 500;
/// The most inlined calls that one may be inside.
const DEEPEST: usize = 12;
/// The sizes up to which a function is copied into itself one level deep, and two.
const UNROLLED: [usize; 2] = [40, 16];

/// How much more the whole program may grow by copies. A small program never runs out, and a large
/// one still compiles in a time that follows its length.
pub struct Growth {
    /// In loops and recursive functions.
    hot: usize,
    cold: usize,
    /// By copies of functions inside themselves.
    pub(super) unrolling: usize,
}

impl Default for Growth {
    fn default() -> Growth {
        Growth { hot: 4000, cold: 2000, unrolling: 0 }
    }
}

impl Growth {
    pub fn allow_unrolling(&mut self) {
        self.unrolling = 1000;
    }
}

/// How much more one function may grow in this round.
pub struct Budget {
    /// By copies of functions that have other uses.
    copies: usize,
    /// By functions that then disappear.
    moves: usize,
    /// Whether the code at hand is in a loop or a recursive function.
    pub hot: bool,
}

impl Budget {
    pub fn new(caller: &Summary) -> Budget {
        Budget {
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
    ) -> Option<Step<'r>> {
        let depth = self.frames[rest.frame].depth + 1;
        let (callee, summary) = match depth {
            _ if self.round.summaries[id].stays_apart => None,
            _ if id == self.id => self.unrolled(depth),
            ..=DEEPEST => self.moved(id).or_else(|| self.simplified(id, arguments)),
            _ => None,
        }?;
        self.round.progress = true;
        let body = self.enter(callee, summary, depth, span);
        self.bind(body.frame, &callee.parameters, arguments);
        Some(self.join(Label::RETURN, body, slice::from_ref(result), rest))
    }

    /// The function itself, if a copy is worth it: the calls that reach a base case then vanish.
    fn unrolled(&mut self, depth: usize) -> Option<(&'r Function, &'r Summary)> {
        let Frame { function, summary, .. } = self.frames[0];
        let worth = summary.recursive
            && summary.size <= *UNROLLED.get(depth - 1)?
            && spend(&mut self.budget.copies, summary.size)
            && spend(&mut self.round.growth.unrolling, summary.size);
        worth.then_some((function, summary))
    }

    /// The callee as the round found it, if this is its only call. To simplify it first would copy
    /// the end of a chain of such functions once for each link.
    fn moved(&mut self, id: FunctionId) -> Option<(&'r Function, &'r Summary)> {
        let summary = &self.round.summaries[id];
        let moves = !self.round.started[id] && !summary.recursive && self.affords_move(id, summary);
        moves.then(|| {
            self.budget.copies += Budget::new(summary).copies;
            (&self.round.input[id], summary)
        })
    }

    fn simplified(
        &mut self,
        id: FunctionId,
        arguments: &[Atom],
    ) -> Option<(&'r Function, &'r Summary)> {
        let (callee, summary) = self.round.finish(id)?;
        let worth = !summary.recursive
            && (self.affords_move(id, summary) || self.affords_copy(summary, arguments));
        worth.then_some((callee, summary))
    }

    fn affords_move(&mut self, id: FunctionId, callee: &Summary) -> bool {
        std::mem::take(&mut self.round.called_once[id])
            && callee.size <= LARGE
            && spend(&mut self.budget.moves, callee.size)
    }

    fn affords_copy(&mut self, callee: &Summary, arguments: &[Atom]) -> bool {
        let fuses =
            callee.builds || arguments.iter().any(|&each| self.construction(each).is_some());
        // The call itself goes, so a wrapper costs nothing.
        let growth = callee.size.saturating_sub(1 + arguments.len() / 4);
        let (free, limit, allowance) = match (self.budget.hot, fuses) {
            _ if self.origin.author == Author::Rule => (SMALL, MEDIUM, &mut self.round.growth.hot),
            (true, _) => (SMALL, MEDIUM, &mut self.round.growth.hot),
            (false, true) => (TINY, MEDIUM, &mut self.round.growth.cold),
            (false, false) => (TINY, SMALL, &mut self.round.growth.cold),
        };
        growth <= limit
            && spend(&mut self.budget.copies, growth)
            && (growth <= free || spend(allowance, growth))
    }
}
