//! Allocation, fields, globals and the write barrier.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, AliasRegionData, BlockArg, ExternalName, GlobalValueData, InstBuilder, MemFlagsData,
    UserExternalName, types,
};
use lsubc_base::Span;
use lsubc_machine::{Global, Value, Word};
use lsubc_runtime::context::Context;
use lsubc_runtime::object::{LARGEST_TAG, TAG_OFFSET, WORD, field_offset};

use super::roots::RootLocations;
use super::{DATA_NAMESPACE, Lowering, value_type};
use crate::Error;
use crate::layout::{Static, record_header};
use crate::liveness::{Root, Safepoint};

/// Cranelift's alias regions, one for each kind of memory. A store to one region changes no other.
/// The flags let no load move, so no load runs before the test that guards it.
pub struct Regions {
    frame: MemFlagsData,
    heap: MemFlagsData,
    pub elements: MemFlagsData,
    /// Strings, and the lengths of arrays. No compiled code stores to them, so a second load reuses
    /// the first. Even so these loads may not move, because a collection would make their address
    /// stale.
    pub immutable: MemFlagsData,
    context: MemFlagsData,
    remembered: MemFlagsData,
}

impl Regions {
    pub fn new(function: &mut ir::Function) -> Regions {
        let mut region = |name: &'static str| {
            let regions = &mut function.dfg.alias_regions;
            let data = AliasRegionData { user_id: regions.len() as u32, description: name.into() };
            MemFlagsData::trusted().with_alias_region(Some(regions.insert(data)))
        };
        Regions {
            frame: region("frame"),
            heap: region("heap"),
            elements: region("elements"),
            immutable: region("immutable"),
            context: region("context"),
            remembered: region("remembered set"),
        }
    }
}

pub fn create_frame(function: &mut ir::Function, words: usize) -> ir::StackSlot {
    let (size, alignment) = ((words * WORD) as u32, WORD.ilog2() as u8);
    let data = ir::StackSlotData::new(ir::StackSlotKind::ExplicitSlot, size, alignment);
    function.create_sized_stack_slot(data)
}

/// Bytes of the nursery that were reserved for several objects. The collector cannot run until all
/// of them are used.
#[derive(Clone, Copy)]
pub struct Batch {
    start: ir::Value,
    used: usize,
}

impl Lowering<'_> {
    /// Reserves `bytes` by moving the allocation cursor down, after a collection if the cursor
    /// would pass the limit.
    pub(super) fn reserve(&mut self, bytes: usize, safepoint: Option<&Safepoint>, span: Span) {
        self.spill(safepoint.filter(|safepoint| safepoint.spills));
        let live = safepoint.map_or(&[][..], |safepoint| &safepoint.live);
        let (held, in_frame): (Vec<Root>, Vec<Root>) =
            live.iter().partition(|&&root| self.root_locations.unsaved(root).is_some());
        let values: Vec<_> = held.iter().map(|&root| self.read_root(root)).collect();

        let (slow, done) = (self.cold_block(), self.builder.create_block());
        let context = self.context();
        let cursor = self.load_context(context, offset_of!(Context, cursor));
        let start = self.builder.ins().iadd_imm_s(cursor, -(bytes as i64));
        let limit = self.load_context(context, offset_of!(Context, limit));
        let full = self.builder.ins().icmp(IntCC::UnsignedLessThan, start, limit);
        self.builder.ins().brif(full, slow, &[], done, &block_arguments(start, &values));

        self.builder.switch_to_block(slow);
        let (start, moved) = self.refill(bytes, &values, &in_frame, span);
        self.builder.ins().jump(done, &block_arguments(start, &moved));

        let start = self.builder.append_block_param(done, types::I64);
        self.root_locations = RootLocations::default();
        for root in held {
            let value = self.builder.append_block_param(done, types::I64);
            self.define_root(root, value);
        }
        self.builder.switch_to_block(done);
        self.store_context(context, offset_of!(Context, cursor), start);
        self.batch = Some(Batch { start, used: 0 });
    }

    /// Emits the slow path of an allocation. Returns the start of the fresh bytes, and the new
    /// addresses of the pointers in `held`.
    fn refill(
        &mut self,
        bytes: usize,
        held: &[ir::Value],
        in_frame: &[Root],
        span: Span,
    ) -> (ir::Value, Vec<ir::Value>) {
        let saved = |index| offset_of!(Context, saved) + index * WORD;
        let context = self.context();
        for (index, &value) in held.iter().enumerate() {
            self.store_context(context, saved(index), value);
        }
        let [count, bytes] = [held.len(), bytes].map(|number| self.integer(number as i64));
        self.store_context(context, offset_of!(Context, saved_count), count);
        self.store_context(context, offset_of!(Context, request), bytes);
        let call = self.call_refill(context, span);
        self.map_stack(call, in_frame);
        let moved = (0..held.len()).map(|index| self.load_context(context, saved(index))).collect();
        (self.load_context(context, offset_of!(Context, cursor)), moved)
    }

    /// Writes an object into the current batch. It is young, so no store needs a barrier.
    pub(super) fn allocate(&mut self, tag: u32, fields: &[Value]) -> Result<ir::Value, Error> {
        let header = record_header(tag, self.count_pointers(fields), fields.len())?;
        let Batch { start, used } = self.batch.expect("the first of a batch reserves for all");
        self.batch = Some(Batch { start, used: used + field_offset(fields.len()) });

        let header = self.integer(header.bits() as i64);
        self.builder.ins().store(self.regions.heap, header, start, used as i32);
        for (index, &field) in fields.iter().enumerate() {
            let (field, offset) = (self.read(field), used + field_offset(index));
            self.builder.ins().store(self.regions.heap, field, start, offset as i32);
        }
        Ok(if used == 0 { start } else { self.builder.ins().iadd_imm_u(start, used as i64) })
    }

    pub(super) fn count_pointers(&self, values: &[Value]) -> usize {
        values.iter().filter(|&&value| self.function.values[value] == Word::Pointer).count()
    }

    pub(super) fn static_address(&mut self, object: Static) -> ir::Value {
        let name = UserExternalName::new(DATA_NAMESPACE, 0);
        let name = ExternalName::user(self.builder.func.declare_imported_user_function(name));
        let offset = (self.unit.layout.static_offset(object) as i64).into();
        let symbol = GlobalValueData::Symbol { name, offset, colocated: true, tls: false };
        let symbol = self.builder.create_global_value(symbol);
        self.builder.ins().symbol_value(types::I64, symbol)
    }

    pub(super) fn tag(&mut self, object: Value) -> ir::Value {
        let object = self.read(object);
        let region = self.regions.heap.alias_region();
        let unaligned = MemFlagsData::new().with_notrap().with_alias_region(region);
        let bits = self.builder.ins().uload32(unaligned, object, TAG_OFFSET as i32);
        self.builder.ins().band_imm_u(bits, i64::from(LARGEST_TAG))
    }

    pub(super) fn load_field(&mut self, object: Value, index: u32, word: Word) -> ir::Value {
        let (object, offset) = (self.read(object), field_offset(index as usize) as i32);
        self.builder.ins().load(value_type(word), self.regions.heap, object, offset)
    }

    pub(super) fn store_field(&mut self, object: Value, index: u32, value: Value) {
        let (object, offset) = (self.read(object), field_offset(index as usize) as i32);
        self.store_word(self.regions.heap, object, offset, value);
    }

    /// Stores a word at `base + offset`, with a write barrier if it needs one. `base` is any
    /// address within the object.
    pub(super) fn store_word(
        &mut self,
        flags: MemFlagsData,
        base: ir::Value,
        offset: i32,
        value: Value,
    ) {
        let may_be_young = self.roots.of_value(value).is_some();
        let value = self.read(value);
        // The barrier comes first, so that a stack overflow between the two loses nothing.
        if may_be_young {
            self.write_barrier(flags, base, offset, value);
        }
        self.builder.ins().store(flags, value, base, offset);
    }

    /// Records a field of an old object that is about to point to a young object. A field that
    /// already points to a young object is already recorded.
    fn write_barrier(
        &mut self,
        flags: MemFlagsData,
        object: ir::Value,
        offset: i32,
        value: ir::Value,
    ) {
        let done = self.builder.create_block();
        let context = self.context();
        let young_start = self.load_context(context, offset_of!(Context, young_start));
        let young_size = self.load_context(context, offset_of!(Context, young_size));
        let skip_if = |this: &mut Self, condition, pointer| {
            let distance = this.builder.ins().isub(pointer, young_start);
            let holds = this.builder.ins().icmp(condition, distance, young_size);
            this.skip_to_if(holds, done);
        };
        let (is_young, is_old) = (IntCC::UnsignedLessThan, IntCC::UnsignedGreaterThanOrEqual);
        skip_if(self, is_old, value);
        let previous = self.builder.ins().load(types::I64, flags, object, offset);
        skip_if(self, is_young, previous);
        skip_if(self, is_young, object);

        let next = self.load_context(context, offset_of!(Context, remembered));
        let end = self.load_context(context, offset_of!(Context, remembered_end));
        let full = self.builder.ins().icmp(IntCC::Equal, next, end);
        self.skip_to_if(full, done);
        let field = self.builder.ins().iadd_imm_s(object, i64::from(offset));
        self.builder.ins().store(self.regions.remembered, field, next, 0);
        let next = self.builder.ins().iadd_imm_u(next, WORD as i64);
        self.store_context(context, offset_of!(Context, remembered), next);
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    pub(super) fn global(&mut self, global: Global) -> ir::Value {
        let (context, offset) = (self.context(), self.unit.layout.global_offset(global) as i32);
        let kind = value_type(self.unit.program.globals[global]);
        self.builder.ins().load(kind, self.regions.context, context, offset)
    }

    pub(super) fn set_global(&mut self, global: Global, value: Value) {
        let context = self.context();
        if self.roots.of_value(value).is_some() {
            let changed = self.integer(1);
            self.store_context(context, offset_of!(Context, globals_changed), changed);
        }
        let value = self.read(value);
        self.store_context(context, self.unit.layout.global_offset(global), value);
    }

    pub(super) fn frame_address(&mut self, index: usize) -> ir::Value {
        self.builder.ins().stack_addr(types::I64, self.frame, (index * WORD) as i32)
    }

    pub(super) fn load_frame(&mut self, index: usize, kind: ir::Type) -> ir::Value {
        let address = self.frame_address(index);
        self.builder.ins().load(kind, self.regions.frame, address, 0)
    }

    pub(super) fn store_frame(&mut self, index: usize, value: ir::Value) {
        let address = self.frame_address(index);
        self.builder.ins().store(self.regions.frame, value, address, 0);
    }

    /// A fresh copy of the pinned register, so that no other register is tied up for long.
    pub(super) fn context(&mut self) -> ir::Value {
        self.builder.ins().get_pinned_reg(types::I64)
    }

    pub(super) fn load_context(&mut self, context: ir::Value, offset: usize) -> ir::Value {
        self.builder.ins().load(types::I64, self.regions.context, context, offset as i32)
    }

    pub(super) fn store_context(&mut self, context: ir::Value, offset: usize, value: ir::Value) {
        self.builder.ins().store(self.regions.context, value, context, offset as i32);
    }
}

fn block_arguments(first: ir::Value, others: &[ir::Value]) -> Vec<BlockArg> {
    std::iter::once(&first).chain(others).copied().map(BlockArg::Value).collect()
}
