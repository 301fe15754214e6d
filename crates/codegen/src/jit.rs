//! A program in this process's memory, ready to run.

use std::io::{ErrorKind, Read, Write};

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use lsubc_machine::Program;
use lsubc_runtime::{RunError, Session, Settings, StartError, Statistics};

use crate::debugger::Registration;
use crate::link::CompiledProgram;
use crate::symbols::{Symbol, symbol_file};
use crate::target::{Host, OutputKind};
use crate::{Error, Options};

/// Room in the arena for rounding its segments up to pages.
const ARENA_SLACK: usize = 1 << 20;

/// A program that is compiled into this process. The heap and the globals last from one entry to
/// the next, even if an entry fails.
pub struct Jit {
    /// Declared first, to be dropped before the code that it refers to.
    session: Session,
    _registration: Registration,
    _code: Code,
}

/// A module that frees its memory when it is dropped.
struct Code(Option<JITModule>);

impl Jit {
    /// Compiles a program to run with the settings that the environment gives.
    pub fn compile(program: &Program, options: &Options) -> Result<Jit, Error> {
        Jit::with_settings(program, options, Settings::from_environment().map_err(Error::Start)?)
    }

    pub fn with_settings(
        program: &Program,
        options: &Options,
        settings: Settings,
    ) -> Result<Jit, Error> {
        // Cranelift panics if the system refuses it executable memory, so that is tested first.
        lsubc_runtime::probe_executable_memory().map_err(|error| match error.kind() {
            ErrorKind::OutOfMemory => Error::Start(StartError::NoMemory),
            _ => Error::NoExecutableMemory(error),
        })?;
        let host = Host::new(OutputKind::Jit, options.optimize)?;
        let compiled = CompiledProgram::new(program, options, &host)?;

        // In one arena, everything is within reach of a relative address. The module may put a
        // veneer after a function for each of its calls.
        let arena = ArenaMemoryProvider::new_with_size(4 * compiled.size() + ARENA_SLACK)
            .map_err(|_| Error::Start(StartError::NoMemory))?;
        let mut builder = JITBuilder::with_isa(host.isa, default_libcall_names());
        builder.memory_provider(Box::new(arena));
        let mut code = Code(None);
        let module = code.0.insert(JITModule::new(builder));

        let sizes = compiled.function_sizes();
        // Under `perf record`, this also lists the functions in a map file.
        let image = compiled.define(module)?;
        module.finalize_definitions().map_err(Error::cranelift)?;
        let registration = register(module, &sizes)?;
        // SAFETY: the image is linked, describes this code, and is freed after the session.
        let session = unsafe { Session::new(module.get_finalized_data(image).0, settings) };
        Ok(Jit {
            session: session.map_err(Error::Start)?,
            _registration: registration,
            _code: code,
        })
    }

    /// The program's arguments, without its name. At first there are none.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.session.set_arguments(arguments);
    }

    /// What the program reads in place of this process's standard input.
    pub fn set_input(&mut self, source: impl Read + 'static) {
        self.session.set_input(Box::new(source));
    }

    /// Runs the entry at this index in [`Program::entries`], then flushes `output`.
    pub fn run(&mut self, entry: usize, output: &mut dyn Write) -> Result<(), RunError> {
        self.session.run(entry..entry + 1, output)
    }

    /// Runs the entries in order until one fails, then flushes `output`.
    pub fn run_all(&mut self, output: &mut dyn Write) -> Result<(), RunError> {
        self.session.run(0..self.session.entries(), output)
    }

    pub fn statistics(&self) -> Statistics {
        self.session.statistics()
    }
}

/// Lists the functions for a debugger. This is done even if there is no debugger, since one may
/// attach later.
fn register(module: &JITModule, sizes: &[usize]) -> Result<Registration, Error> {
    let functions = module.declarations().get_functions().zip(sizes);
    let symbols = functions.filter_map(|((function, declaration), &size)| {
        let start = module.get_finalized_function(function) as u64;
        Some(Symbol { name: declaration.name.as_deref()?, addresses: start..start + size as u64 })
    });
    let file = symbol_file(&symbols.collect::<Vec<_>>()).map_err(Error::cranelift)?;
    Ok(Registration::new(file))
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: only the session ran this code or held its addresses, and it is gone.
            unsafe { module.free_memory() };
        }
    }
}
