//! The whole-program optimiser of lsubc.
//!
//! [`optimize`] turns the STLC into a first-order [`Program`], and [`lay_out`] decides how each of
//! its values is held in machine words.

mod cells;
mod common;
mod defunctionalize;
mod destination;
mod fate;
mod flow;
mod ir;
mod layout;
mod lower;
mod origin;
mod print;
mod prune;
mod ranges;
mod simplify;
mod specialize;
mod verify;
mod walk;

pub use fate::{CoercionSite, Cost};
pub use ir::Program;
pub use layout::lay_out;
use simplify::Growth;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Without it there is only lowering and defunctionalisation.
    pub optimize: bool,
    /// Makes entry `i` exactly command `i`. An entry may then fail or be skipped, and those after
    /// it that do not use its definitions still run.
    pub separate_commands: bool,
}

/// Makes a program in which every call is direct.
pub fn optimize(source: &lsubc_stlc::Program, options: Options) -> Program {
    let mut program = lower::lower(source, options);
    prune::prune(&mut program);
    verify::after("lower", &program);
    let mut growth = Growth::default();
    if options.optimize {
        improve(&mut program, &mut growth);
    }
    defunctionalize::defunctionalize(&mut program);
    prune::prune(&mut program);
    verify::after("defunctionalize", &program);
    if options.optimize {
        growth.allow_unrolling();
        simplify::simplify(&mut program, &mut growth);
        finish(&mut program);
    }
    program
}

/// The passes that run while functions are still values.
fn improve(program: &mut Program, growth: &mut Growth) {
    simplify::simplify(program, growth);
    let specialized = specialize::specialize(program);
    verify::after("specialize", program);
    let looped = destination::pass_destinations(program);
    verify::after("destination", program);
    if specialized || looped {
        prune::prune(program);
        simplify::simplify(program, growth);
    }
}

/// The passes whose results the simplifier must not see: they assign globals more than once, and
/// tie operations to the tests above them.
fn finish(program: &mut Program) {
    program.functions.values_mut().for_each(common::share_checks);
    verify::after("common", program);
    cells::unbox_cells(program);
    verify::after("cells", program);
    ranges::drop_checks(program);
    verify::after("ranges", program);
}
