//! Which calls are inlined. A callee's size is measured after its own calls were inlined, so a
//! tower of functions that each call the last twice stops doubling at the limit.
//!
//! This is also what uncurries: `λx. λy. t` is a tiny function that makes a closure, and where it
//! is inlined the application of that closure is a call with both arguments.

use std::slice;

use lsubc_base::{PrimaryMap, SecondaryMap, Span};

use super::rewrite::{Cursor, Rewriter, Step};
use super::summary::Summary;
use crate::ir::{Atom, Function, FunctionId, Label, Operator, Variable};

/// The size up to which a function is hardly larger than a call of it.
const SMALL: usize = 10;
/// The size up to which it is inlined where that is likely to pay.
const MEDIUM: usize = 60;
/// The size up to which its only call is inlined. With no limit, a chain of such functions would
/// be copied a quadratic number of times.
const LARGE: usize = 500;
/// The most inlined calls that one may be inside. Only recursion gets this deep.
const DEEPEST: usize = 12;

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
                if let Operator::Call(id) | Operator::Closure(id) | Operator::Spawn(id) =
                    binding.operator
                {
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
        let (callee, summary) = self.round.finish(id)?;
        let depth = self.frames[rest.frame].depth + 1;
        if summary.recursive || depth > DEEPEST || !self.affords(id, summary, arguments) {
            return None;
        }
        self.round.progress = true;
        let body = self.enter(callee, summary, depth, span);
        self.bind(body.frame, &callee.parameters, arguments);
        Some(self.join(Label::RETURN, body, slice::from_ref(result), rest))
    }

    fn affords(&mut self, id: FunctionId, callee: &Summary, arguments: &[Atom]) -> bool {
        let only_call = std::mem::take(&mut self.round.called_once[id]);
        if only_call && callee.size <= LARGE && spend(&mut self.budget.moves, callee.size) {
            return true;
        }
        let fuses =
            callee.builds || arguments.iter().any(|&each| self.construction(each).is_some());
        let limit = if fuses || self.budget.hot { MEDIUM } else { SMALL };
        // The call itself goes, so a wrapper costs nothing.
        let growth = callee.size.saturating_sub(1 + arguments.len() / 4);
        growth <= limit && spend(&mut self.budget.copies, growth)
    }
}
