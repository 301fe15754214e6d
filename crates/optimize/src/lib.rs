//! The whole-program optimiser of lsubc.
//!
//! [`optimize`] turns the STLC into a first-order [`Program`], and [`lay_out`] decides how each of
//! its values is held in machine words.

mod boxing;
mod cells;
mod coercion_costs;
mod confine;
mod cse;
mod defunctionalize;
mod flow;
mod ir;
mod layout;
mod lower;
mod monomorphize;
mod outline;
mod print;
mod provenance;
mod prune;
mod ranges;
mod simplify;
mod specialize;
mod tail_modulo_cons;
mod verify;
mod walk;

pub use coercion_costs::{CoercionSite, Cost};
pub use ir::Program;
pub use layout::lay_out;
pub use monomorphize::{Cause, StaysGeneric};
use simplify::ProgramBudget;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to optimise. If not, only lowering, boxing, defunctionalisation and the confining of
    /// `error` texts run.
    pub optimize: bool,
    /// Makes entry `i` exactly command `i`. An entry may then fail or be skipped, and the later
    /// entries that do not use its definitions still run.
    pub separate_commands: bool,
}

/// Makes a program in which every call is direct.
pub fn optimize(source: &lsubc_stlc::Program, options: Options) -> Program {
    let is_generic = source.types.has_variables();
    let mut program = match options.optimize && is_generic {
        true => lower_instances(source, options),
        false => lower::lower(source, &[], options),
    };
    prune::prune(&mut program);
    if is_generic {
        boxing::box_mixed_classes(&mut program);
    }
    verify::after("lower", &program);
    let mut budget = ProgramBudget::default();
    if options.optimize {
        optimize_higher_order(&mut program, &mut budget);
    }
    defunctionalize::defunctionalize(&mut program);
    verify::after("defunctionalize", &program);
    confine::confine_error_texts(&mut program);
    prune::prune(&mut program);
    verify::after("confine", &program);
    if options.optimize {
        budget.allow_unrolling();
        simplify::simplify(&mut program, &mut budget);
        run_late_passes(&mut program);
    }
    program
}

/// Lowers a program after specialising its generic code.
fn lower_instances(source: &lsubc_stlc::Program, options: Options) -> Program {
    let instances = monomorphize::monomorphize(source);
    let mut program = lower::lower(&instances.program, &instances.abstracted, options);
    program.sites.values_mut().for_each(|site| site.coercion = instances.origins[site.coercion]);
    program.generic = Some(instances.generic);
    program
}

/// The passes that run while functions are still values.
fn optimize_higher_order(program: &mut Program, budget: &mut ProgramBudget) {
    simplify::simplify(program, budget);
    let specialized = specialize::specialize(program);
    verify::after("specialize", program);
    let looped = tail_modulo_cons::make_cons_loops(program);
    verify::after("tail_modulo_cons", program);
    if specialized || looped {
        prune::prune(program);
        simplify::simplify(program, budget);
    }
}

/// The passes whose results the simplifier must not see. They assign globals more than once, and
/// they drop checks because of earlier tests, so the code may no longer move.
fn run_late_passes(program: &mut Program) {
    program.functions.values_mut().for_each(cse::eliminate_common_subexpressions);
    verify::after("cse", program);
    cells::unbox_cells(program);
    verify::after("cells", program);
    ranges::drop_checks(program);
    verify::after("ranges", program);
    outline::outline_messages(program);
    verify::after("outline", program);
}
