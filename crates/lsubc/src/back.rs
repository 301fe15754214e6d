//! Drives the back end. Each function runs the function above it, and then one more stage.

use lsubc_optimize::Options;

use crate::failure;
use crate::front::{Checked, verify};
use crate::outcome::CliError;

pub fn translate(checked: &mut Checked) -> Result<lsubc_stlc::Program, CliError> {
    let translation =
        checked.statistics.time("translate", || lsubc_penn::translate(&mut checked.program));
    verify("the translation", || lsubc_stlc::check(&translation))?;
    Ok(translation)
}

pub fn optimize(
    checked: &mut Checked,
    options: Options,
) -> Result<lsubc_optimize::Program, CliError> {
    let translation = translate(checked)?;
    let program =
        checked.statistics.time("optimise", || lsubc_optimize::optimize(&translation, options));
    checked.statistics.note_coercions(&translation, &program);
    Ok(program)
}

pub fn lay_out(
    checked: &mut Checked,
    options: Options,
) -> Result<lsubc_machine::Program, CliError> {
    let optimized = optimize(checked, options)?;
    let program = checked.statistics.time("lay out", || lsubc_optimize::lay_out(&optimized));
    verify("the machine IR", || lsubc_machine::verify(&program))?;
    Ok(program)
}

/// An entry point of the code generator, which makes code in memory, an object file or a listing.
type Generator<Code> =
    fn(&lsubc_machine::Program, &lsubc_codegen::Options) -> Result<Code, lsubc_codegen::Error>;

pub fn generate<Code>(
    checked: &mut Checked,
    options: Options,
    generator: Generator<Code>,
) -> Result<Code, CliError> {
    let optimize = options.optimize;
    let program = lay_out(checked, options)?;
    let locate = &|span| failure::excerpt(&checked.sources, span);
    let options = lsubc_codegen::Options { optimize, locate };
    Ok(checked.statistics.time("generate", || generator(&program, &options))?)
}
