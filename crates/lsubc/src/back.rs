//! The back end: each function takes a checked program one stage further than the one above it.

use lsubc_optimize::Options;

use crate::front::{Checked, verify};
use crate::outcome::Stop;

pub fn translate(checked: &mut Checked) -> Result<lsubc_stlc::Program, Stop> {
    let translation =
        checked.statistics.time("translate", || lsubc_penn::translate(&mut checked.program));
    verify("the translation", || lsubc_stlc::check(&translation))?;
    Ok(translation)
}

pub fn optimize(checked: &mut Checked, options: Options) -> Result<lsubc_optimize::Program, Stop> {
    let translation = translate(checked)?;
    let program =
        checked.statistics.time("optimise", || lsubc_optimize::optimize(&translation, options));
    checked.statistics.note_coercions(&translation, &program);
    Ok(program)
}

pub fn lay_out(checked: &mut Checked, options: Options) -> Result<lsubc_machine::Program, Stop> {
    let optimized = optimize(checked, options)?;
    let program = checked.statistics.time("lay out", || lsubc_optimize::lay_out(&optimized));
    verify("the machine IR", || lsubc_machine::verify(&program))?;
    Ok(program)
}

/// One of the code generator's ways out: to memory, to an object file or to a listing.
type Generator<Code> =
    fn(&lsubc_machine::Program, &lsubc_codegen::Options) -> Result<Code, lsubc_codegen::Error>;

pub fn generate<Code>(
    checked: &mut Checked,
    options: Options,
    generator: Generator<Code>,
) -> Result<Code, Stop> {
    let optimize = options.optimize;
    let program = lay_out(checked, options)?;
    let locate = &|span| checked.sources.locate(span).to_string();
    let options = lsubc_codegen::Options { optimize, locate };
    Ok(checked.statistics.time("generate", || generator(&program, &options))?)
}
