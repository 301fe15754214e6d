//! The operations on strings that are too quick to be worth a call to the runtime.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use lsubc_base::Span;
use lsubc_runtime::Service;
use lsubc_runtime::object::{BYTE_LENGTH_SHIFT, CONTENTS_OFFSET, LENGTH_OFFSET, WORD};

use super::Lowering;

impl Lowering<'_> {
    pub(super) fn byte_length(&mut self, string: ir::Value) -> ir::Value {
        let header = self.builder.ins().load(types::I64, self.regions.immutable, string, 0);
        self.builder.ins().ushr_imm_u(header, i64::from(BYTE_LENGTH_SHIFT))
    }

    /// A string with as many bytes as characters is ASCII, and a position in it is an offset.
    pub(super) fn char_code(&mut self, string: ir::Value, index: ir::Value) -> ir::Value {
        let (ascii, other) = (self.builder.create_block(), self.cold_block());
        let done = self.builder.create_block();
        let (bytes, characters) = (self.byte_length(string), self.length(string));
        let wide = self.builder.ins().icmp(IntCC::NotEqual, bytes, characters);
        self.builder.ins().brif(wide, other, &[], ascii, &[]);

        self.builder.switch_to_block(other);
        let code = self.call_runtime(Service::CharCode, &[string, index], None, Span::default());
        self.builder.ins().jump(done, &[code.into()]);

        self.builder.switch_to_block(ascii);
        let (address, flags) = (self.builder.ins().iadd(string, index), self.regions.immutable);
        let code = self.builder.ins().uload8(types::I64, flags, address, CONTENTS_OFFSET as i32);
        self.builder.ins().jump(done, &[code.into()]);

        self.builder.switch_to_block(done);
        self.builder.append_block_param(done, types::I64)
    }

    /// Padding is zero, so strings of one size are compared a word at a time. The loop begins
    /// with the count of characters, which even the empty string has.
    pub(super) fn string_equal(&mut self, left: ir::Value, right: ir::Value) -> ir::Value {
        let [compare, advance, done] = [(); 3].map(|()| self.builder.create_block());
        let [no, yes, first] = [0, 1, LENGTH_OFFSET as i64].map(|number| self.integer(number));
        let (size, other_size) = (self.byte_length(left), self.byte_length(right));
        let end = self.builder.ins().iadd_imm_u(size, CONTENTS_OFFSET as i64);
        let differ = self.builder.ins().icmp(IntCC::NotEqual, size, other_size);
        self.builder.ins().brif(differ, done, &[no.into()], compare, &[first.into()]);

        self.builder.switch_to_block(compare);
        let offset = self.builder.append_block_param(compare, types::I64);
        let [left, right] = [left, right].map(|string| {
            let address = self.builder.ins().iadd(string, offset);
            self.builder.ins().load(types::I64, self.regions.immutable, address, 0)
        });
        let differ = self.builder.ins().icmp(IntCC::NotEqual, left, right);
        self.builder.ins().brif(differ, done, &[no.into()], advance, &[]);

        self.builder.switch_to_block(advance);
        let next = self.builder.ins().iadd_imm_u(offset, WORD as i64);
        let more = self.builder.ins().icmp(IntCC::UnsignedLessThan, next, end);
        self.builder.ins().brif(more, compare, &[next.into()], done, &[yes.into()]);

        self.builder.switch_to_block(done);
        self.builder.append_block_param(done, types::I64)
    }
}
