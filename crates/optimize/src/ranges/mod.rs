//! Finds an interval for each integer of the program, and drops the checks that cannot fail.
//!
//! The intervals of parameters, results and globals start empty and only grow. A function is
//! surveyed again when one that it relies on has grown, so its last survey holds of every run.

mod interval;
mod survey;

use std::collections::VecDeque;

use lsubc_base::{HashMap, SecondaryMap};

use self::interval::Interval;
use crate::ir::{Atom, FunctionId, Global, Operator, Program, Statement, Variable};

/// After this many surveys of a function it gets one that relies on nothing, which is its last.
const MOST_SURVEYS: usize = 10;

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
    let mut proofs = SecondaryMap::<_, Proofs>::new();
    while let Some(id) = analysis.queue.pop_front() {
        analysis.queued[id] = false;
        analysis.surveys[id] += 1;
        proofs[id] = survey::survey(program, &mut analysis, id);
    }
    for (id, function) in &mut program.functions {
        function.body.visit_mut(&mut |block| {
            block.statements.retain_mut(|statement| apply(statement, &proofs[id]));
        });
    }
}

/// What the operation that binds each variable can become. `None` is nothing at all.
type Proofs = HashMap<Variable, Option<Operator>>;

/// Returns whether to keep the statement.
fn apply(statement: &mut Statement, proofs: &Proofs) -> bool {
    let Statement::Let(binding) = statement else { return true };
    match proofs.get(&binding.variable) {
        Some(Some(operator)) => binding.operator = operator.clone(),
        Some(None) => return false,
        None => {}
    }
    true
}

#[derive(Default)]
struct Analysis {
    /// Those of functions and of loops.
    parameters: SecondaryMap<FunctionId, SecondaryMap<Variable, Interval>>,
    results: SecondaryMap<FunctionId, Interval>,
    globals: SecondaryMap<Global, Interval>,
    readers: SecondaryMap<Global, Vec<FunctionId>>,
    callers: SecondaryMap<FunctionId, Vec<FunctionId>>,
    surveys: SecondaryMap<FunctionId, usize>,
    queue: VecDeque<FunctionId>,
    queued: SecondaryMap<FunctionId, bool>,
}

impl Analysis {
    fn has_given_up(&self, id: FunctionId) -> bool {
        self.surveys[id] > MOST_SURVEYS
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
