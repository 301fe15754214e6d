//! Inverts branches so that a loop's body follows its test, and each iteration takes one jump.
//!
//! Cranelift lays out the second target of a branch next, whether or not it leaves the loop.

use cranelift_codegen::Context;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, InstructionData, Opcode};

pub fn keep_bodies_together(context: &mut Context) {
    context.flowgraph();
    context.compute_loop_analysis();
    let Context { func: function, loop_analysis: loops, .. } = context;
    let blocks: Vec<ir::Block> = function.layout.blocks().collect();
    for block in blocks {
        let Some(last) = function.layout.last_inst(block) else { continue };
        let InstructionData::Brif { arg, blocks: [then, otherwise], .. } = function.dfg.insts[last]
        else {
            continue;
        };
        let [first, second] = [then, otherwise].map(|edge| edge.block(&function.dfg.value_lists));
        if loops.loop_level(first).level() > loops.loop_level(second).level()
            && !function.layout.is_cold(second)
            && let Some((condition, [left, right])) = integer_comparison(&function.dfg, arg)
        {
            let mut cursor = FuncCursor::new(function).at_inst(last);
            let arg = cursor.ins().icmp(condition.complement(), left, right);
            function.dfg.insts[last] =
                InstructionData::Brif { opcode: Opcode::Brif, arg, blocks: [otherwise, then] };
        }
    }
    // The control-flow graph and the dominator tree both depend on the order of a branch's targets.
    context.cfg.clear();
    context.domtree.clear();
}

/// Recognises a comparison of integers, the only condition whose negation costs no more to test.
fn integer_comparison(
    graph: &ir::DataFlowGraph,
    truth: ir::Value,
) -> Option<(IntCC, [ir::Value; 2])> {
    match graph.insts[graph.value_def(truth).inst()?] {
        InstructionData::Unary { opcode: Opcode::Uextend, arg } => integer_comparison(graph, arg),
        InstructionData::IntCompare { cond, args, .. } => Some((cond, args)),
        _ => None,
    }
}
