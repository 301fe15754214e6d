//! A program as an object file.

use cranelift_module::default_libcall_names;
use cranelift_object::{ObjectBuilder, ObjectModule};
use lsubc_machine::Program;

use crate::link::CompiledProgram;
use crate::target::{Host, OutputKind};
use crate::{Error, Options};

/// An object file for the host. To make an executable, give `cc` this, then
/// [`crate::RUNTIME_LIBRARY`] as an archive, then [`crate::LINKER_ARGUMENTS`].
pub fn object(program: &Program, options: &Options) -> Result<Vec<u8>, Error> {
    let host = Host::new(OutputKind::Executable, options.optimize)?;
    let compiled = CompiledProgram::new(program, options, &host)?;
    let builder = ObjectBuilder::new(host.isa, "program", default_libcall_names());
    let mut module = ObjectModule::new(builder.map_err(Error::cranelift)?);
    compiled.define(&mut module)?;
    module.finish().emit().map_err(Error::cranelift)
}
