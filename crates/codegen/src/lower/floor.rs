//! Rounds a float down, also on an x86-64 processor that lacks SSE4.1's instruction for it.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{self, InstBuilder, types};

use super::Lowering;

/// From this magnitude on, every float is a whole number.
const ALL_WHOLE: f64 = (1_u64 << 52) as f64;

impl Lowering<'_> {
    /// Without the instruction, Cranelift would call the C library, which compiled code cannot do.
    /// So the number is truncated to an integer, and lowered by one if truncating raised it.
    pub(super) fn floor(&mut self, number: ir::Value) -> ir::Value {
        let builder = &mut self.builder;
        if self.unit.host.isa.has_round() {
            return builder.ins().floor(number);
        }
        let integer = builder.ins().fcvt_to_sint_sat(types::I64, number);
        let truncated = builder.ins().fcvt_from_sint(types::F64, integer);
        let was_raised = builder.ins().fcmp(FloatCC::GreaterThan, truncated, number);
        let correction = builder.ins().uextend(types::I64, was_raised);
        let integer = builder.ins().isub(integer, correction);
        let rounded = builder.ins().fcvt_from_sint(types::F64, integer);
        // The floor of -0.0 keeps its sign.
        let rounded = builder.ins().fcopysign(rounded, number);

        // A huge number, an infinity and a NaN are each their own floor.
        let (magnitude, bound) = (builder.ins().fabs(number), builder.ins().f64const(ALL_WHOLE));
        let is_small = builder.ins().fcmp(FloatCC::LessThan, magnitude, bound);
        builder.ins().select(is_small, rounded, number)
    }
}
