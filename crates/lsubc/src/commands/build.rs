//! `lsubc build`: writes a program as a stand-alone executable.

use std::path::Path;

use super::{check_with_statistics, whole_program_options};
use crate::arguments::Build;
use crate::destination::Destination;
use crate::disk::is_standard_stream;
use crate::front::Checked;
use crate::outcome::CliError;
use crate::{back, linker};

pub fn build(arguments: &Build) -> Result<(), CliError> {
    check_with_statistics(&arguments.input, arguments.stats, |checked| {
        write_executable(arguments, checked)
    })
}

fn write_executable(arguments: &Build, checked: &mut Checked) -> Result<(), CliError> {
    checked.report_and_stop_on_error()?;
    let output = arguments.output.as_deref().or_else(|| default_output(&arguments.input.file));
    let destination = Destination::new(output.ok_or(CliError::UnnamedOutput)?, &checked.files)?;
    let options = whole_program_options(arguments.optimization);
    let object = back::generate(checked, options, lsubc_codegen::object)?;
    checked.statistics.time("link", || destination.write_executable(&linker::link(&object)?))
}

/// The default output is in the current folder, wherever the source is.
fn default_output(source: &Path) -> Option<&Path> {
    source.file_stem().filter(|_| !is_standard_stream(source)).map(Path::new)
}
