//! From the IR to the machine IR. Each value is split into the machine words that its class's
//! representation gives it, and the tree of blocks becomes a control-flow graph.

mod array;
mod control;
mod data;
mod emitter;
mod primitive;
mod representation;
mod services;
mod words;

use lsubc_base::{EntityRef, PrimaryMap};
use lsubc_machine as machine;

use self::emitter::Emitter;
pub use self::representation::{Boxing, Representations};
use crate::flow;
use crate::ir::{FunctionId, Global, Program};

/// Chooses a representation for every value of a program that [`optimize`](crate::optimize) made.
pub fn lay_out(program: &Program) -> machine::Program {
    let flow = flow::infer(program).expect("every pass keeps the program well typed");
    let representations = Representations::choose(&flow);
    let mut output = machine::Program::default();
    let globals: PrimaryMap<Global, Vec<machine::Global>> = (program.globals.keys())
        .map(|global| representations.words(flow.global(global)))
        .map(|words| words.kinds().map(|kind| output.globals.push(kind)).collect())
        .collect();
    for (id, function) in &program.functions {
        output.functions.push(Emitter::new(&representations, &globals, id, function).run(function));
    }
    output.entries = program.entries.iter().copied().map(machine_function).collect();
    if cfg!(debug_assertions)
        && let Err(error) = machine::verify(&output)
    {
        panic!("the pass `layout` broke {error}");
    }
    output
}

/// Functions keep their numbers.
fn machine_function(id: FunctionId) -> machine::FunctionId {
    machine::FunctionId::new(id.index())
}
