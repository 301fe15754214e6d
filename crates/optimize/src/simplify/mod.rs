//! The simplifier, which runs in rounds both before and after defunctionalisation. A round
//! rewrites each function once, callees first, so what it inlines is already simple.

mod dead_code;
mod effects;
mod facts;
mod fold;
mod forward;
mod inline;
mod jump_threading;
mod loops;
mod rewrite;
mod sink;
mod summary;

use std::cell::OnceCell;

use lsubc_base::{PrimaryMap, SecondaryMap, descend};

pub use self::effects::is_pure;
use self::facts::Globals;
pub use self::inline::ProgramBudget;
pub use self::summary::Summary;
use crate::ir::{Function, FunctionId, Program};
use crate::prune::prune;
use crate::verify;

const MOST_ROUNDS: usize = 5;

pub fn simplify(program: &mut Program, growth: &mut ProgramBudget) {
    for _ in 0..MOST_ROUNDS {
        let progress = run_round(program, growth);
        // Another round would unroll the copies too.
        growth.unrolling = 0;
        prune(program);
        dead_code::remove_dead_globals(program);
        prune(program);
        verify::after("simplify", program);
        if !progress {
            break;
        }
    }
}

/// Returns whether another round is likely to find more.
fn run_round(program: &mut Program, growth: &mut ProgramBudget) -> bool {
    let finished: PrimaryMap<_, _> = program.functions.keys().map(|_| OnceCell::new()).collect();
    let summaries = program.functions.iter().map(|(id, each)| Summary::of(id, each)).collect();
    let mut round = Round {
        input: &program.functions,
        summaries: &summaries,
        finished: &finished,
        started: SecondaryMap::new(),
        closes_cycle: SecondaryMap::new(),
        called_once: inline::called_once(&program.functions),
        infallible: SecondaryMap::new(),
        globals: Globals::new(&mut program.globals),
        growth,
        wanted: Vec::new(),
        progress: false,
    };
    // The entries go first and in order, so a global's value is known before its uses are seen.
    for &id in &program.entries {
        round.simplify_once(id);
    }
    while let Some(id) = round.wanted.pop() {
        round.simplify_once(id);
    }
    let progress = round.progress;
    for (id, result) in finished {
        if let Some((function, _)) = result.into_inner() {
            program.functions[id] = function;
        }
    }
    progress
}

struct Round<'a> {
    input: &'a PrimaryMap<FunctionId, Function>,
    summaries: &'a PrimaryMap<FunctionId, Summary>,
    finished: &'a PrimaryMap<FunctionId, OnceCell<(Function, Summary)>>,
    started: SecondaryMap<FunctionId, bool>,
    /// The functions that were called while they were being simplified. Each cycle of calls has one.
    closes_cycle: SecondaryMap<FunctionId, bool>,
    /// The functions whose only use is one call that has not been inlined yet.
    called_once: SecondaryMap<FunctionId, bool>,
    /// The finished functions from which no failure can escape.
    infallible: SecondaryMap<FunctionId, bool>,
    globals: Globals<'a>,
    growth: &'a mut ProgramBudget,
    /// The work list: the functions that simplified functions mention. Any other function is dead,
    /// or has been inlined into its only caller.
    wanted: Vec<FunctionId>,
    progress: bool,
}

impl<'a> Round<'a> {
    /// Simplifies a function, unless this round already has. Returns `None` if the function is
    /// still being simplified, which happens in a cycle of calls.
    fn simplify_once(&mut self, id: FunctionId) -> Option<&'a (Function, Summary)> {
        if !std::mem::replace(&mut self.started[id], true) {
            let function = descend(|| self.simplify(id));
            let summary = Summary::of(id, &function);
            self.infallible[id] = !effects::can_fail(&function.body, &self.infallible);
            function.body.visit(&mut |block| {
                self.wanted.extend(block.lets().filter_map(|binding| binding.operator.function()));
            });
            self.finished[id].get_or_init(|| (function, summary));
        }
        let finished = self.finished[id].get();
        self.closes_cycle[id] |= finished.is_none();
        finished
    }

    fn simplify(&mut self, id: FunctionId) -> Function {
        let mut function = rewrite::rewrite(self, id);
        verify::scopes_after("rewrite", &function);
        dead_code::remove_dead_code(&mut function);
        verify::scopes_after("dead_code", &function);
        forward::forward(&mut function);
        verify::scopes_after("forward", &function);
        sink::sink(&mut function);
        verify::scopes_after("sink", &function);
        self.progress |= jump_threading::thread_jumps(&mut function);
        verify::scopes_after("jump_threading", &function);
        self.progress |= loops::make_loop(id, &mut function);
        verify::scopes_after("loops", &function);
        function
    }
}
