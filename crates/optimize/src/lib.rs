//! The whole-program optimiser of lsubc.
//!
//! [`optimize`] turns the STLC into a first-order [`Program`], and [`lay_out`] decides how each of
//! its values is held in machine words.

mod defunctionalize;
mod fate;
mod flow;
mod ir;
mod layout;
mod lower;
mod origin;
mod print;
mod prune;
mod simplify;
mod verify;
mod walk;

pub use fate::{CoercionSite, Cost};
pub use ir::Program;
pub use layout::lay_out;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to erase coercions and run the simplifier. Every other pass is needed to compile at all.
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
    if options.optimize {
        simplify::simplify(&mut program);
    }
    defunctionalize::defunctionalize(&mut program);
    prune::prune(&mut program);
    verify::after("defunctionalize", &program);
    if options.optimize {
        simplify::simplify(&mut program);
    }
    program
}
