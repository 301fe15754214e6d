//! Arrays: making one, checking an index, and reaching an element.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use lsubc_base::{Failure, Span};
use lsubc_machine::{Element, FailureSite, Function, Instruction, Operation, Stride, Value, Word};
use lsubc_runtime::Service;
use lsubc_runtime::object::{CONTENTS_OFFSET, Header, LENGTH_OFFSET, WORD};

use super::{Lowering, value_type};
use crate::Error;
use crate::liveness::Safepoint;

/// How many words the frame needs for passing the initial element of any new array to the runtime.
pub fn largest_fill(function: &Function) -> usize {
    let instructions = function.blocks.values().flat_map(|data| &data.instructions);
    let fills = instructions.filter_map(|instruction| match instruction {
        Instruction::Define(_, Operation::NewArray { fill, .. }) => Some(fill.len()),
        _ => None,
    });
    fills.max().unwrap_or(0)
}

fn bytes(stride: Stride) -> usize {
    match stride {
        Stride::Byte => 1,
        Stride::Words(words) => words as usize * WORD,
    }
}

impl Lowering<'_> {
    pub(super) fn new_array(
        &mut self,
        length: Value,
        stride: Stride,
        fill: &[Value],
        safepoint: Option<&Safepoint>,
        span: Span,
    ) -> Result<ir::Value, Error> {
        let header = Header::array(self.count_pointers(fill), bytes(stride))
            .ok_or(Error::ObjectTooLarge { tag: 0, fields: fill.len() })?;
        let first = self.root_slots.count + self.early_spills.count;
        for (index, &value) in fill.iter().enumerate() {
            let value = self.read(value);
            self.store_frame(first + index, value);
        }
        let arguments =
            [self.integer(header.bits() as i64), self.read(length), self.frame_address(first)];
        Ok(self.call_runtime(Service::NewArray, &arguments, safepoint, span))
    }

    /// The number of elements in an array, or of characters in a string.
    pub(super) fn length(&mut self, sequence: ir::Value) -> ir::Value {
        self.builder.ins().load(types::I64, self.regions.immutable, sequence, LENGTH_OFFSET as i32)
    }

    /// As an unsigned number, a negative index is past any length.
    pub(super) fn check_index(&mut self, index: Value, length: Value, span: Span) {
        let site = FailureSite { failure: Failure::Index, span };
        let details = [index, length];
        let (index, length) = (self.read(index), self.read(length));
        let outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.fail_if(outside, site, &details);
    }

    pub(super) fn load_element(&mut self, element: Element, word: Word) -> ir::Value {
        let ((base, offset), flags) = (self.element_address(element), self.regions.elements);
        match element.stride {
            Stride::Byte => self.builder.ins().uload8(types::I64, flags, base, offset),
            Stride::Words(_) => self.builder.ins().load(value_type(word), flags, base, offset),
        }
    }

    pub(super) fn store_element(&mut self, element: Element, value: Value) {
        let ((base, offset), flags) = (self.element_address(element), self.regions.elements);
        match element.stride {
            Stride::Byte => {
                let value = self.read(value);
                self.builder.ins().istore8(flags, value, base, offset);
            }
            Stride::Words(_) => self.store_word(flags, base, offset, value),
        }
    }

    /// An address within the array, and the offset of the word from it.
    fn element_address(&mut self, element: Element) -> (ir::Value, i32) {
        let (array, index) = (self.read(element.array), self.read(element.index));
        let distance = match bytes(element.stride) {
            1 => index,
            stride if stride.is_power_of_two() => {
                self.builder.ins().ishl_imm_u(index, i64::from(stride.ilog2()))
            }
            stride => self.builder.ins().imul_imm_u(index, stride as i64),
        };
        let offset = CONTENTS_OFFSET + element.word as usize * WORD;
        (self.builder.ins().iadd(array, distance), offset as i32)
    }
}
