//! Compiles a whole program, and defines it in a module: the JIT's or an object file's.

use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use lsubc_base::EntityRef;
use lsubc_machine::Program;
use lsubc_runtime::image::{self, Encoded};
use lsubc_runtime::object::WORD;

use crate::compile::{CompiledFunctions, compile};
use crate::layout::{Layout, symbol_name};
use crate::lower::{CompilationUnit, signature};
use crate::tables::tables;
use crate::target::Host;
use crate::{Error, Options};

pub const STATICS_SYMBOL: &str = "lsubc_statics";

pub struct CompiledProgram<'a> {
    program: &'a Program,
    functions: CompiledFunctions,
    statics: Vec<u8>,
    image: Encoded,
}

impl<'a> CompiledProgram<'a> {
    pub fn new(program: &'a Program, options: &Options, host: &Host) -> Result<Self, Error> {
        let layout = Layout::new(program)?;
        let functions = compile(CompilationUnit { program, layout: &layout, host })?;
        let image = tables(program, &functions, layout.globals, options.locate).encode();
        Ok(CompiledProgram { program, functions, statics: layout.statics, image })
    }

    /// The bytes of code and data, with the most that alignment can add.
    pub fn size(&self) -> usize {
        let functions = self.functions.values();
        let code: usize = functions.map(|each| each.code.len() + each.alignment as usize).sum();
        code + self.statics.len() + self.image.bytes.len()
    }

    /// The bytes of code in each function.
    pub fn function_sizes(&self) -> Vec<usize> {
        self.functions.values().map(|function| function.code.len()).collect()
    }

    /// Defines the program in `module`, and returns the data that holds the runtime's tables. The
    /// module must be empty, since the code refers to each function by its number in the program,
    /// and to the static objects as the first data.
    pub fn define(self, module: &mut impl Module) -> Result<DataId, Error> {
        for (id, function) in &self.program.functions {
            let name = symbol_name(self.program, id);
            let declared = module.declare_function(&name, Linkage::Local, &signature(function));
            declared.map_err(Error::cranelift)?;
        }
        define_data(module, STATICS_SYMBOL, Linkage::Local, &aligned(self.statics))?;

        for (id, function) in &self.functions {
            let (id, alignment) = (FuncId::new(id.index()), function.alignment.into());
            module
                .define_function_bytes(id, alignment, &function.code, &function.relocations)
                .map_err(Error::cranelift)?;
        }

        let mut data = aligned(self.image.bytes);
        for (index, offset) in self.image.address_offsets.into_iter().enumerate() {
            let function = module.declare_func_in_data(FuncId::new(index), &mut data);
            data.write_function_addr(offset, function);
        }
        define_data(module, image::SYMBOL, Linkage::Hidden, &data)
    }
}

fn aligned(bytes: Vec<u8>) -> DataDescription {
    let mut data = DataDescription::new();
    data.define(bytes.into());
    data.set_align(WORD as u64);
    data
}

fn define_data(
    module: &mut impl Module,
    name: &str,
    linkage: Linkage,
    data: &DataDescription,
) -> Result<DataId, Error> {
    let (writable, thread_local) = (false, false);
    let id =
        module.declare_data(name, linkage, writable, thread_local).map_err(Error::cranelift)?;
    module.define_data(id, data).map_err(Error::cranelift)?;
    Ok(id)
}
