//! Gathers what the runtime must know at each return address. Cranelift works out stack maps and
//! handlers, but neither of its back ends writes them anywhere.

use cranelift_codegen::ir::UserStackMap;
use cranelift_codegen::{Final, FinalizedMachExceptionHandler, MachBufferFinalized};
use lsubc_base::{EntityRef, Failure, HashMap, Span};
use lsubc_machine::Program;
use lsubc_runtime::image::{Call, Entry, Extent, FATAL, Function, Globals, Roots, Tables};
use lsubc_runtime::object::WORD;

use crate::compile::CompiledFunctions;
use crate::lower::{Notes, Origin};

type Buffer = MachBufferFinalized<Final>;

/// A [`Call`] that has no place in the program's tables yet.
pub struct CallSite {
    return_offset: u32,
    handler_offset: u32,
    frame_size: u32,
    roots: Vec<Roots>,
    origin: Origin,
}

/// The calls of one function, in order. Tail calls have no origin, and are left out.
pub fn call_sites(buffer: &Buffer, notes: &Notes) -> Vec<CallSite> {
    let frame = buffer.frame_layout().expect("a compiled function has a frame layout");
    let frame_size = frame.frame_to_fp_offset;
    let permanent = notes.permanent_roots.map(|(slot, count)| Roots {
        depth: frame_size - frame.stackslots[slot].offset,
        count: count as u32,
    });
    let describe = |return_offset, handlers| {
        let origin = notes.origins[origin_index(buffer, return_offset)?];
        let mapped = stack_map(buffer, return_offset).map(|map| adjacent_roots(map, frame_size));
        let roots = mapped.unwrap_or_else(|| permanent.into_iter().collect());
        let handler_offset = if origin.fatal { FATAL } else { handler_offset(handlers) };
        Some(CallSite { return_offset, handler_offset, frame_size, roots, origin })
    };
    buffer
        .call_sites()
        .filter_map(|site| describe(site.ret_addr, site.exception_handlers))
        .collect()
}

fn origin_index(buffer: &Buffer, return_offset: u32) -> Option<usize> {
    let ranges = buffer.get_srclocs_sorted();
    let range = ranges.get(ranges.partition_point(|range| range.end < return_offset))?;
    (range.start < return_offset && !range.loc.is_default()).then(|| range.loc.bits() as usize)
}

fn stack_map(buffer: &Buffer, return_offset: u32) -> Option<&UserStackMap> {
    let maps = buffer.user_stack_maps();
    let index = maps.binary_search_by_key(&return_offset, |&(offset, ..)| offset).ok()?;
    Some(&maps[index].2)
}

/// A stack map counts up from the stack pointer, but the runtime knows only the frame pointer.
fn adjacent_roots(map: &UserStackMap, frame_size: u32) -> Vec<Roots> {
    let offsets: Vec<u32> = map.entries().map(|(_, offset)| offset).collect();
    let runs = offsets.chunk_by(|&below, &above| below + WORD as u32 == above);
    runs.map(|run| Roots { depth: frame_size - run[0], count: run.len() as u32 }).collect()
}

fn handler_offset(handlers: &[FinalizedMachExceptionHandler]) -> u32 {
    match handlers {
        [FinalizedMachExceptionHandler::Default(offset)] => *offset,
        _ => 0,
    }
}

pub fn tables(
    program: &Program,
    functions: &CompiledFunctions,
    globals: Globals,
    locate: &dyn Fn(Span) -> String,
) -> Tables {
    let mut text = Text { locate, bytes: Vec::new(), known: HashMap::default() };
    let mut tables = Tables { globals, ..Tables::default() };
    for function in functions.values() {
        let calls = function.calls.iter().map(|site| Call {
            return_offset: site.return_offset,
            handler_offset: site.handler_offset,
            frame_size: site.frame_size,
            roots: Extent::append(&mut tables.roots, site.roots.iter().copied()),
            cause: site
                .origin
                .raises
                .map(|cause| text.add(Phrase::Cause(cause)))
                .unwrap_or_default(),
            place: text.add(Phrase::Place(site.origin.span)),
        });
        let calls = Extent::append(&mut tables.calls, calls);
        tables.functions.push(Function { address: 0, calls });
    }
    for &entry in &program.entries {
        let place = text.add(Phrase::Place(program.functions[entry].span));
        tables.entries.push(Entry { function: entry.index() as u32, place });
    }
    Tables { text: text.bytes, ..tables }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phrase {
    Cause(Failure),
    Place(Span),
}

/// The words of failures, each stored once.
struct Text<'a> {
    locate: &'a dyn Fn(Span) -> String,
    bytes: Vec<u8>,
    known: HashMap<Phrase, Extent>,
}

impl Text<'_> {
    fn add(&mut self, phrase: Phrase) -> Extent {
        *self.known.entry(phrase).or_insert_with(|| {
            let words = match phrase {
                Phrase::Cause(failure) => failure.to_string(),
                Phrase::Place(span) if span == Span::default() => String::new(),
                Phrase::Place(span) => (self.locate)(span),
            };
            Extent::append(&mut self.bytes, words.into_bytes())
        })
    }
}
