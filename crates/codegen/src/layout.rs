//! What is decided for the whole program before its functions are compiled apart: the places of
//! globals and static objects, and the names of functions.

use lsubc_base::{EntityRef, HashMap, SecondaryMap, Symbol};
use lsubc_machine::{FunctionId, Global, Instruction, Operation, Program, Word};
use lsubc_runtime::context::global_offset;
use lsubc_runtime::image::Globals;
use lsubc_runtime::object::{Header, WORD};

use crate::Error;

/// An object that is never allocated, moved or freed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Static {
    String(Symbol),
    Constant { tag: u32 },
}

#[derive(Default)]
pub struct Layout {
    /// All the static objects, end to end.
    pub statics: Vec<u8>,
    pub globals: Globals,
    static_offsets: HashMap<Static, usize>,
    global_offsets: SecondaryMap<Global, usize>,
}

impl Layout {
    pub fn new(program: &Program) -> Result<Layout, Error> {
        let mut layout = Layout::default();
        layout.place_globals(program);
        // This keeps the static data from being empty, because linkers differ on what an empty
        // symbol means.
        layout.place_static(Static::String(Symbol::new("")))?;
        let blocks = program.functions.values().flat_map(|function| function.blocks.values());
        for instruction in blocks.flat_map(|block| &block.instructions) {
            match *instruction {
                Instruction::Define(_, Operation::String(text)) => {
                    layout.place_static(Static::String(text))?;
                }
                Instruction::Define(_, Operation::Constant { tag }) => {
                    layout.place_static(Static::Constant { tag })?;
                }
                _ => {}
            }
        }
        Ok(layout)
    }

    pub fn static_offset(&self, object: Static) -> usize {
        self.static_offsets[&object]
    }

    /// The offset of a global from the start of the context.
    pub fn global_offset(&self, global: Global) -> usize {
        self.global_offsets[global]
    }

    fn place_globals(&mut self, program: &Program) {
        let (pointers, numbers): (Vec<_>, Vec<_>) =
            program.globals.keys().partition(|&global| program.globals[global] == Word::Pointer);
        self.globals =
            Globals { count: program.globals.len() as u32, pointers: pointers.len() as u32 };
        for (index, global) in pointers.into_iter().chain(numbers).enumerate() {
            self.global_offsets[global] = global_offset(index);
        }
    }

    fn place_static(&mut self, object: Static) -> Result<(), Error> {
        if self.static_offsets.contains_key(&object) {
            return Ok(());
        }
        self.static_offsets.insert(object, self.statics.len());
        match object {
            Static::String(text) => {
                let text = text.as_str();
                self.statics.extend(Header::string(text.len()).bits().to_ne_bytes());
                self.statics.extend(text.chars().count().to_ne_bytes());
                self.statics.extend(text.bytes());
            }
            Static::Constant { tag } => {
                self.statics.extend(record_header(tag, 0, 0)?.bits().to_ne_bytes())
            }
        }
        self.statics.resize(self.statics.len().next_multiple_of(WORD), 0);
        Ok(())
    }
}

pub fn record_header(tag: u32, pointers: usize, fields: usize) -> Result<Header, Error> {
    Header::record(tag, pointers, fields).ok_or(Error::ObjectTooLarge { tag, fields })
}

/// The source's name, made unique by the function's number, in a form that a debugger can parse.
pub fn symbol_name(program: &Program, function: FunctionId) -> String {
    let name = program.functions[function].name.as_str();
    let name = name.replace(|character: char| !character.is_alphanumeric(), "_");
    format!("{name}_{}", function.index())
}
