//! Gathers what the runtime must know at each return address. Cranelift works out stack maps and
//! handlers, but neither of its back ends writes them anywhere.

use cranelift_codegen::ir::UserStackMap;
use cranelift_codegen::{Final, FinalizedMachExceptionHandler, MachBufferFinalized};
use lsubc_base::{EntityRef, Failure, HashMap, Span};
use lsubc_machine::{Program, Word};
use lsubc_runtime::Excerpt;
use lsubc_runtime::image::{
    Call, Cause, Entry, Extent, FATAL, Function, Globals, NONE, Place, Placeholder, Roots, Tables,
};
use lsubc_runtime::object::WORD;

use crate::compile::CompiledFunctions;
use crate::lower::{CallInfo, FailureMessage, FunctionMetadata};

type Buffer = MachBufferFinalized<Final>;

/// A [`Call`] that has no place in the program's tables yet.
pub struct CallSite {
    return_offset: u32,
    handler_offset: u32,
    frame_size: u32,
    roots: Vec<Roots>,
    info: CallInfo,
}

/// The calls of one function, in order. Tail calls leave no return address, and are left out.
pub fn call_sites(buffer: &Buffer, metadata: &FunctionMetadata) -> Vec<CallSite> {
    let frame = buffer.frame_layout().expect("a compiled function has a frame layout");
    let frame_size = frame.frame_to_fp_offset;
    let permanent = metadata.permanent_roots.map(|(slot, count)| Roots {
        depth: frame_size - frame.stackslots[slot].offset,
        count: count as u32,
    });
    let describe = |return_offset, handlers| {
        let info = metadata.call_infos[call_info_index(buffer, return_offset)?].clone();
        let mapped = stack_map(buffer, return_offset).map(|map| adjacent_roots(map, frame_size));
        let roots = mapped.unwrap_or_else(|| permanent.into_iter().collect());
        let handler_offset = if info.fatal { FATAL } else { handler_offset(handlers) };
        Some(CallSite { return_offset, handler_offset, frame_size, roots, info })
    };
    buffer
        .call_sites()
        .filter_map(|site| describe(site.ret_addr, site.exception_handlers))
        .collect()
}

fn call_info_index(buffer: &Buffer, return_offset: u32) -> Option<usize> {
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
    locate: &dyn Fn(Span) -> Excerpt,
) -> Tables {
    let (tables, texts, causes, places) = Default::default();
    let mut builder = Builder { locate, tables, texts, causes, places };
    for function in functions.values() {
        let calls: Vec<_> = function.calls.iter().map(|site| builder.call(site)).collect();
        let calls = Extent::append(&mut builder.tables.calls, calls);
        builder.tables.functions.push(Function { address: 0, calls });
    }
    for &entry in &program.entries {
        let place = builder.place(program.functions[entry].span);
        builder.tables.entries.push(Entry { function: entry.index() as u32, place });
    }
    Tables { globals, ..builder.tables }
}

/// Fills the tables, and stores each cause, place and text only once. So the places on one line of
/// the source share that line.
struct Builder<'a> {
    locate: &'a dyn Fn(Span) -> Excerpt,
    tables: Tables,
    texts: HashMap<String, Extent>,
    causes: HashMap<&'a FailureMessage, u32>,
    places: HashMap<Span, u32>,
}

impl<'a> Builder<'a> {
    fn call(&mut self, site: &'a CallSite) -> Call {
        Call {
            return_offset: site.return_offset,
            handler_offset: site.handler_offset,
            frame_size: site.frame_size,
            roots: Extent::append(&mut self.tables.roots, site.roots.iter().copied()),
            cause: site.info.raises.as_ref().map_or(NONE, |message| self.cause(message)),
            place: self.place(site.info.span),
            command: self.place(site.info.command),
        }
    }

    fn cause(&mut self, message: &'a FailureMessage) -> u32 {
        let next = self.tables.causes.len() as u32;
        let index = *self.causes.entry(message).or_insert(next);
        if index == next {
            let (failure, template) = template(message);
            let template = self.text(template);
            let suggests_keep_going = failure.suggests_keep_going().into();
            self.tables.causes.push(Cause { template, suggests_keep_going });
        }
        index
    }

    fn place(&mut self, span: Span) -> u32 {
        if span == Span::default() {
            return NONE;
        }
        let next = self.tables.places.len() as u32;
        let index = *self.places.entry(span).or_insert(next);
        if index == next {
            let Excerpt { file, line, column, text, underline } = (self.locate)(span);
            let (file, text) = (self.text(file), self.text(text));
            let underline = [underline.start, underline.end];
            self.tables.places.push(Place { file, line, column, text, underline });
        }
        index
    }

    fn text(&mut self, text: String) -> Extent {
        let append = |text: &String| Extent::append(&mut self.tables.text, text.bytes());
        *self.texts.entry(text).or_insert_with_key(append)
    }
}

/// The template of a message, with a placeholder for each value that the runtime fills in.
fn template(message: &FailureMessage) -> (Failure, String) {
    let placeholder = |kind: &Word| match kind {
        Word::Int => Placeholder::Int.mark(),
        Word::Float => Placeholder::Float.mark(),
        Word::Pointer => Placeholder::String.mark(),
    };
    let computed = Placeholder::Computed.mark();
    match *message {
        FailureMessage::Details(failure, ref kinds) => {
            let is_of_file = matches!(failure, Failure::ReadFile | Failure::WriteFile);
            let cause = is_of_file.then_some(Placeholder::FileError.mark());
            (
                failure,
                failure
                    .with_details(&kinds.iter().map(placeholder).chain(cause).collect::<Vec<_>>()),
            )
        }
        FailureMessage::Computed(failure) => (failure, failure.with_details(&[computed])),
        FailureMessage::Unfinished(failure) => (failure, failure.with_unfinished_detail(computed)),
    }
}
