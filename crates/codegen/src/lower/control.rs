//! Blocks and the edges between them, including the edges that failures take.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, TrapCode, types};
use cranelift_frontend::Switch;
use lsubc_base::{IndexMap, SecondaryMap};
use lsubc_machine::{Block, Instruction, Terminator, Value};

use super::roots::RootLocations;
use super::{Lowering, value_type};
use crate::liveness::Root;

pub const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);

/// Up to this many cases are tested one by one, which predicts better than a jump table.
const MOST_CHAINED_CASES: usize = 5;

/// The Cranelift block for a block of the machine IR.
pub struct Target {
    block: ir::Block,
    incoming: IncomingRoots,
}

/// Where the roots are at the start of a block.
enum IncomingRoots {
    /// The block has one predecessor, and the roots are where that predecessor left them.
    Inherited(RootLocations),
    /// The block has several predecessors. These roots arrive as extra parameters, after the
    /// block's own, and the other roots are in their slots.
    Merged(Vec<Root>),
}

pub struct Edge {
    pub block: ir::Block,
    pub arguments: Vec<BlockArg>,
}

impl Edge {
    pub fn to(block: ir::Block) -> Edge {
        Edge { block, arguments: Vec::new() }
    }
}

impl Lowering<'_> {
    pub(super) fn create_targets(&mut self, order: &[Block]) {
        let mut edges = SecondaryMap::<Block, usize>::new();
        for &block in order {
            let data = &self.function.blocks[block];
            data.terminator.targets().into_iter().for_each(|target| edges[target] += 1);
            // A block may fail at several points, so its handler always counts as a merge.
            data.handler().into_iter().for_each(|handler| edges[handler] += 2);
        }
        for &block in order {
            let target = self.create_target(block, edges[block] > 1);
            self.targets.insert(block, target);
        }
    }

    fn create_target(&mut self, source: Block, merges: bool) -> Target {
        let data = &self.function.blocks[source];
        let block = self.builder.create_block();
        let always_fails = data.terminator.fails()
            || matches!(data.terminator, Terminator::Unreachable)
            || data.instructions.iter().any(|each| matches!(each, Instruction::Unwind(_)));
        if always_fails && source != self.function.entry() {
            self.builder.set_cold_block(block);
        }
        for &parameter in &data.parameters {
            self.builder.append_block_param(block, value_type(self.function.values[parameter]));
        }
        if !merges {
            return Target { block, incoming: IncomingRoots::Inherited(RootLocations::default()) };
        }
        let live = self.liveness.live_in[source].iter().copied();
        let without_slot: Vec<Root> =
            live.filter(|&root| self.root_slots.of(root).is_none()).collect();
        for _ in &without_slot {
            self.builder.append_block_param(block, types::I64);
        }
        Target { block, incoming: IncomingRoots::Merged(without_slot) }
    }

    pub(super) fn begin_block(&mut self, source: Block) {
        let target = self.targets.get_mut(&source).expect("the block is reachable");
        let (root_locations, merged) = match &mut target.incoming {
            IncomingRoots::Inherited(root_locations) => {
                (std::mem::take(root_locations), Vec::new())
            }
            IncomingRoots::Merged(roots) => (RootLocations::default(), roots.clone()),
        };
        self.root_locations = root_locations;
        self.builder.switch_to_block(target.block);
        let received = self.builder.block_params(target.block).to_vec();
        if source == self.function.entry() {
            self.clear_roots(source);
        }
        let parameters = &self.function.blocks[source].parameters;
        for (&parameter, &value) in parameters.iter().zip(&received) {
            self.define(parameter, value);
        }
        for (root, &value) in merged.into_iter().zip(&received[parameters.len()..]) {
            self.define_root(root, value);
        }
    }

    /// Puts the roots where `target` expects them.
    pub(super) fn edge(&mut self, target: Block, arguments: &[Value]) -> Edge {
        let mut arguments = self.read_all(arguments);
        let live = &self.liveness.live_in[target];
        let target = self.targets.get_mut(&target).expect("the block is reachable");
        let block = target.block;
        match &mut target.incoming {
            IncomingRoots::Inherited(root_locations) => {
                *root_locations = self.root_locations.only(live)
            }
            IncomingRoots::Merged(_) => {
                live.iter().for_each(|&root| match self.root_slots.of(root) {
                    Some(_) => self.save(root),
                    None => arguments.push(self.read_root(root)),
                })
            }
        }
        Edge { block, arguments: arguments.into_iter().map(BlockArg::Value).collect() }
    }

    pub(super) fn terminator(&mut self, terminator: &Terminator) {
        match *terminator {
            Terminator::Jump(target, ref arguments) => {
                let edge = self.edge(target, arguments);
                self.jump(edge);
            }
            Terminator::Branch { condition, then, otherwise } => {
                let condition = self.read(condition);
                let (then, otherwise) = (self.edge(then, &[]), self.edge(otherwise, &[]));
                self.branch(condition, then, otherwise);
            }
            Terminator::Switch { value, ref cases, default } => self.switch(value, cases, default),
            Terminator::Return(ref values) => {
                let values = self.read_all(values);
                self.builder.ins().return_(&values);
            }
            Terminator::TailCall { function, ref arguments } => self.tail_call(function, arguments),
            Terminator::FailWith(site, text) if self.handler.is_none() => {
                self.raise_with(site, text)
            }
            Terminator::Fail(site) | Terminator::FailWith(site, _) => {
                let edge = self.failure_edge(site, &[]);
                self.jump(edge);
            }
            Terminator::Unreachable => _ = self.builder.ins().trap(UNREACHABLE),
        }
    }

    fn switch(&mut self, value: Value, cases: &[(u32, Block)], default: Block) {
        let value = self.read(value);
        let data = &self.function.blocks[default];
        let exhaustive =
            data.instructions.is_empty() && matches!(data.terminator, Terminator::Unreachable);
        let (cases, default) = match cases.split_last() {
            Some((&(_, last), others)) if exhaustive => (others, last),
            _ => (cases, default),
        };
        if cases.len() > MOST_CHAINED_CASES {
            return self.switch_by_table(value, cases, default);
        }
        for &(case, target) in cases {
            let matches = self.builder.ins().icmp_imm_u(IntCC::Equal, value, i64::from(case));
            let edge = self.edge(target, &[]);
            self.leave_if(matches, edge);
        }
        let edge = self.edge(default, &[]);
        self.jump(edge);
    }

    fn switch_by_table(&mut self, value: ir::Value, cases: &[(u32, Block)], default: Block) {
        // `Switch` passes no arguments, so each edge goes through a block of its own.
        let mut landings = IndexMap::default();
        let mut land = |target| {
            let landing = || (self.builder.create_block(), self.edge(target, &[]));
            landings.entry(target).or_insert_with(landing).0
        };
        let mut switch = Switch::new();
        cases.iter().for_each(|&(case, target)| switch.set_entry(case.into(), land(target)));
        let default = land(default);
        match dense_table(&switch, default) {
            Some(table) => self.jump_by_table(value, &table, default),
            None => switch.emit(&mut self.builder, value, default),
        }
        for (landing, edge) in landings.into_values() {
            self.builder.switch_to_block(landing);
            self.jump(edge);
        }
    }

    /// Emits a jump table with one range test. [`Switch`] would make several tests, and subtract
    /// the first case.
    fn jump_by_table(&mut self, value: ir::Value, table: &[ir::Block], default: ir::Block) {
        // `br_table` looks at only the low 32 bits, so the whole word is tested first.
        let length = table.len() as i64;
        let outside =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, value, length);
        self.skip_to_if(outside, default);
        let index = self.builder.ins().ireduce(types::I32, value);
        let graph = &mut self.builder.func.dfg;
        let table: Vec<_> = table.iter().map(|&block| graph.block_call(block, &[])).collect();
        let table = ir::JumpTableData::new(graph.block_call(default, &[]), &table);
        let table = self.builder.create_jump_table(table);
        self.builder.ins().br_table(index, table);
    }

    pub(super) fn cold_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Jumps to `block` if the condition holds, and otherwise continues in a new block.
    pub(super) fn skip_to_if(&mut self, condition: ir::Value, block: ir::Block) {
        self.leave_if(condition, Edge::to(block));
    }

    pub(super) fn leave_if(&mut self, condition: ir::Value, edge: Edge) {
        let next = self.builder.create_block();
        self.branch(condition, edge, Edge::to(next));
        self.builder.switch_to_block(next);
    }

    pub(super) fn branch(&mut self, condition: ir::Value, then: Edge, otherwise: Edge) {
        let instruction = self.builder.ins();
        instruction.brif(
            condition,
            then.block,
            &then.arguments,
            otherwise.block,
            &otherwise.arguments,
        );
    }

    fn jump(&mut self, edge: Edge) {
        self.builder.ins().jump(edge.block, &edge.arguments);
    }
}

/// The block for each number from zero to the last case, if at least half of them are cases.
fn dense_table(switch: &Switch, default: ir::Block) -> Option<Vec<ir::Block>> {
    let cases = switch.entries();
    let last = *cases.keys().max()?;
    let block = |case| cases.get(&case).copied().unwrap_or(default);
    (last < 2 * cases.len() as u128).then(|| (0..=last).map(block).collect())
}
