//! The simplifier, which runs in rounds both before and after defunctionalisation. A round
//! rewrites each function once, callees first, so what it inlines is already simple.

mod effects;
mod facts;
mod fold;
mod forward;
mod inline;
mod loops;
mod rewrite;
mod sink;
mod summary;
mod sweep;
mod thread;

use std::cell::OnceCell;

use lsubc_base::{PrimaryMap, SecondaryMap, descend};

use self::facts::Globals;
pub use self::inline::Growth;
pub use self::summary::Summary;
use crate::ir::{Function, FunctionId, Program};
use crate::prune::prune;
use crate::verify;

const MOST_ROUNDS: usize = 5;

pub fn simplify(program: &mut Program, growth: &mut Growth) {
    for _ in 0..MOST_ROUNDS {
        let progress = run_round(program, growth);
        // Another round would unroll the copies too.
        growth.unrolling = 0;
        prune(program);
        sweep::sweep_definitions(program);
        prune(program);
        verify::after("simplify", program);
        if !progress {
            break;
        }
    }
}

/// Returns whether another round is likely to find more.
fn run_round(program: &mut Program, growth: &mut Growth) -> bool {
    let finished: PrimaryMap<_, _> = program.functions.keys().map(|_| OnceCell::new()).collect();
    let summaries = program.functions.iter().map(|(id, each)| Summary::of(id, each)).collect();
    let mut round = Round {
        input: &program.functions,
        summaries: &summaries,
        finished: &finished,
        started: SecondaryMap::new(),
        called_once: inline::called_once(&program.functions),
        infallible: SecondaryMap::new(),
        globals: Globals::new(&mut program.globals),
        growth,
        wanted: Vec::new(),
        progress: false,
    };
    // The entries go first and in order, so a global's value is known before its uses are seen.
    for &id in &program.entries {
        round.finish(id);
    }
    while let Some(id) = round.wanted.pop() {
        round.finish(id);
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
    /// The functions whose only use is one call that has not been inlined yet.
    called_once: SecondaryMap<FunctionId, bool>,
    /// The finished functions from which no failure can escape.
    infallible: SecondaryMap<FunctionId, bool>,
    globals: Globals<'a>,
    growth: &'a mut Growth,
    /// The functions that finished ones mention. Any other is dead, or has moved into its caller.
    wanted: Vec<FunctionId>,
    progress: bool,
}

impl<'a> Round<'a> {
    /// The simplified function, or `None` if it is itself waiting for the one that asks.
    fn finish(&mut self, id: FunctionId) -> Option<&'a (Function, Summary)> {
        if !std::mem::replace(&mut self.started[id], true) {
            let function = descend(|| self.simplify(id));
            let summary = Summary::of(id, &function);
            self.infallible[id] = !effects::can_fail(&function.body, &self.infallible);
            function.body.visit(&mut |block| {
                self.wanted.extend(block.lets().filter_map(|binding| binding.operator.function()));
            });
            self.finished[id].get_or_init(|| (function, summary));
        }
        self.finished[id].get()
    }

    fn simplify(&mut self, id: FunctionId) -> Function {
        let mut function = rewrite::rewrite(self, id);
        verify::scopes_after("rewrite", &function);
        sweep::sweep(&mut function);
        verify::scopes_after("sweep", &function);
        forward::forward(&mut function);
        verify::scopes_after("forward", &function);
        sink::sink(&mut function);
        verify::scopes_after("sink", &function);
        self.progress |= thread::thread(&mut function);
        verify::scopes_after("thread", &function);
        self.progress |= loops::make_loop(id, &mut function);
        verify::scopes_after("loops", &function);
        function
    }
}
