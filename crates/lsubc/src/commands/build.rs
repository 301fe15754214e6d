//! `lsubc build`: writes a program as a stand-alone executable.

use std::path::Path;

use super::{measured, whole_program};
use crate::arguments::Build;
use crate::destination::Destination;
use crate::front::Checked;
use crate::load::is_standard_stream;
use crate::outcome::Stop;
use crate::{back, front, linker};

pub fn build(arguments: &Build) -> Result<(), Stop> {
    measured(&arguments.input, arguments.stats, |checked| write_executable(arguments, checked))
}

fn write_executable(arguments: &Build, checked: &mut Checked) -> Result<(), Stop> {
    front::insist(checked)?;
    let output = arguments.output.as_deref().or_else(|| default_output(&arguments.input.file));
    let destination = Destination::new(output.ok_or(Stop::UnnamedOutput)?, &checked.files)?;
    let options = whole_program(arguments.optimization);
    let object = back::generate(checked, options, lsubc_codegen::object)?;
    checked.statistics.time("link", || destination.write_executable(&linker::link(&object)?))
}

/// It is in the current folder, wherever the source is.
fn default_output(source: &Path) -> Option<&Path> {
    source.file_stem().filter(|_| !is_standard_stream(source)).map(Path::new)
}
