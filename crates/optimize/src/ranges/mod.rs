//! Range analysis: finds an interval for each integer of the program, and drops the checks that
//! cannot fail. Under the test `i < n`, for example, `i + 1` cannot overflow.
//!
//! This is abstract interpretation with a work list. The intervals of parameters, results and
//! globals start empty and only grow. A function is visited again when an interval that it relies
//! on has grown, so what its last visit finds holds for every run.

mod interpret;
mod interval;

use std::collections::VecDeque;

use lsubc_base::{HashMap, SecondaryMap};

use self::interval::Interval;
use crate::ir::{Atom, FunctionId, Global, Operator, Program, Statement, Variable};

/// After this many visits, a function gets a last visit that assumes nothing about parameters,
/// globals or results of calls.
const MOST_VISITS: usize = 10;

pub fn drop_checks(program: &mut Program) {
    let mut analysis = Analysis::default();
    for (id, function) in &program.functions {
        analysis.enqueue(id);
        function.body.visit(&mut |block| {
            for global in block.atoms().filter_map(Atom::global) {
                analysis.readers[global].push(id);
            }
            for binding in block.lets() {
                if let Operator::Call(callee) = binding.operator {
                    analysis.callers[callee].push(id);
                }
            }
        });
    }
    let mut rewrites = SecondaryMap::<_, Rewrites>::new();
    while let Some(id) = analysis.queue.pop_front() {
        analysis.queued[id] = false;
        analysis.visits[id] += 1;
        rewrites[id] = interpret::interpret(program, &mut analysis, id);
    }
    for (id, function) in &mut program.functions {
        function.body.visit_mut(&mut |block| {
            block.statements.retain_mut(|statement| apply(statement, &rewrites[id]));
        });
    }
}

/// The cheaper operator that can replace the one which binds each variable. `None` removes the
/// statement.
type Rewrites = HashMap<Variable, Option<Operator>>;

/// Returns whether to keep the statement.
fn apply(statement: &mut Statement, rewrites: &Rewrites) -> bool {
    let Statement::Let(binding) = statement else { return true };
    match rewrites.get(&binding.variable) {
        Some(Some(operator)) => binding.operator = operator.clone(),
        Some(None) => return false,
        None => {}
    }
    true
}

#[derive(Default)]
struct Analysis {
    /// The intervals of the parameters of each function, and of the loops in it.
    parameters: SecondaryMap<FunctionId, SecondaryMap<Variable, Interval>>,
    results: SecondaryMap<FunctionId, Interval>,
    globals: SecondaryMap<Global, Interval>,
    readers: SecondaryMap<Global, Vec<FunctionId>>,
    callers: SecondaryMap<FunctionId, Vec<FunctionId>>,
    visits: SecondaryMap<FunctionId, usize>,
    queue: VecDeque<FunctionId>,
    queued: SecondaryMap<FunctionId, bool>,
}

impl Analysis {
    fn has_given_up(&self, id: FunctionId) -> bool {
        self.visits[id] > MOST_VISITS
    }

    fn enqueue(&mut self, id: FunctionId) {
        if !self.has_given_up(id) && !std::mem::replace(&mut self.queued[id], true) {
            self.queue.push_back(id);
        }
    }

    fn pass(&mut self, owner: FunctionId, parameter: Variable, argument: Interval) {
        if self.parameters[owner][parameter].widen(argument) {
            self.enqueue(owner);
        }
    }

    fn define(&mut self, global: Global, value: Interval) {
        if self.globals[global].widen(value) {
            self.readers[global].clone().into_iter().for_each(|reader| self.enqueue(reader));
        }
    }

    fn yield_result(&mut self, id: FunctionId, result: Interval) {
        if self.results[id].widen(result) {
            self.callers[id].clone().into_iter().for_each(|caller| self.enqueue(caller));
        }
    }
}
