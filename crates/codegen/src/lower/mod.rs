//! From one function of the machine IR to Cranelift's IR.

mod arithmetic;
mod arrays;
mod calls;
mod control;
mod failures;
mod floor;
mod memory;
mod roots;
mod strings;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature, StackSlot, Type, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use lsubc_base::{EntityRef, HashMap, IndexMap, SecondaryMap, Span};
use lsubc_machine::{
    Block, Function, FunctionId, Instruction, OnFailure, Operation, Program, Slot, Value, Word,
};

use crate::Error;
use crate::early_spills::EarlySpills;
use crate::layout::{Layout, Static};
use crate::liveness::{self, Liveness, Roots, Safepoint};
use crate::root_slots::RootSlots;
use crate::target::Host;
use control::Target;
use failures::ColdRaise;
pub use failures::FailureMessage;
use memory::{Batch, Regions};
use roots::RootLocations;

/// Cranelift's modules name a function or a piece of data by one of these namespaces and a number.
pub const FUNCTION_NAMESPACE: u32 = 0;
pub const DATA_NAMESPACE: u32 = 1;

/// What all the functions of a program share.
#[derive(Clone, Copy)]
pub struct CompilationUnit<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub host: &'a Host,
}

/// What the runtime's tables say about one call.
#[derive(Clone)]
pub struct CallInfo {
    pub span: Span,
    pub raises: Option<FailureMessage>,
    /// Whether a failure of the call ends the run, past any `try`.
    pub fatal: bool,
    /// In an entry, the command that the call belongs to.
    pub command: Span,
}

/// What the tables of the runtime need to know, and Cranelift's IR does not say.
pub struct FunctionMetadata {
    /// One item for each call. A call's source location in Cranelift is its index here.
    pub call_infos: Vec<CallInfo>,
    /// The part of the frame that holds roots at every call, with its number of words; see
    /// [`RootSlots::permanent`].
    pub permanent_roots: Option<(StackSlot, usize)>,
}

pub fn signature(function: &Function) -> Signature {
    let parameter = |word| AbiParam::new(value_type(word));
    Signature {
        params: function.parameters().map(parameter).collect(),
        returns: function.results.iter().copied().map(parameter).collect(),
        call_conv: CallConv::Tail,
    }
}

fn value_type(word: Word) -> Type {
    match word {
        Word::Pointer | Word::Int => types::I64,
        Word::Float => types::F64,
    }
}

/// Translates `function` into `output`, which must be empty.
pub fn lower(
    unit: CompilationUnit,
    function: &Function,
    output: &mut ir::Function,
    scratch: &mut FunctionBuilderContext,
) -> Result<FunctionMetadata, Error> {
    let order = function.reverse_postorder();
    let roots = Roots::new(function);
    let (root_slots, liveness) = match Liveness::new(function, &roots, &order) {
        Some(liveness) => (RootSlots::shared(function, &roots, &order, &liveness), liveness),
        None => (RootSlots::permanent(&roots), Liveness::default()),
    };
    let early_spills = EarlySpills::new(function, &order);
    output.signature = signature(function);
    let mut lowering = Lowering {
        unit,
        function,
        roots: &roots,
        liveness: &liveness,
        root_slots: &root_slots,
        early_spills: &early_spills,
        frame: memory::create_frame(
            output,
            root_slots.count + early_spills.count + arrays::largest_fill(function),
        ),
        regions: Regions::new(output),
        builder: FunctionBuilder::new(output, scratch),
        values: SecondaryMap::new(),
        variables: SecondaryMap::new(),
        targets: HashMap::default(),
        callees: HashMap::default(),
        signatures: HashMap::default(),
        cold_raises: IndexMap::default(),
        commands: SecondaryMap::new(),
        call_infos: Vec::new(),
        root_locations: RootLocations::default(),
        batch: None,
        handler: None,
        fatal: false,
        command: Span::default(),
    };
    lowering.body(&order)?;
    Ok(lowering.finish())
}

struct Lowering<'a> {
    unit: CompilationUnit<'a>,
    function: &'a Function,
    roots: &'a Roots,
    liveness: &'a Liveness,
    root_slots: &'a RootSlots,
    early_spills: &'a EarlySpills,
    /// The frame holds the root slots, then the early spills, then the initial element of a new
    /// array.
    frame: StackSlot,
    regions: Regions,
    builder: FunctionBuilder<'a>,

    /// The values and slots that are neither roots nor spilled in advance.
    values: SecondaryMap<Value, Option<ir::Value>>,
    variables: SecondaryMap<Slot, Option<Variable>>,
    targets: HashMap<Block, Target>,
    callees: HashMap<FunctionId, ir::FuncRef>,
    signatures: HashMap<Signature, ir::SigRef>,
    /// The blocks that raise failures, which are filled in last.
    cold_raises: IndexMap<ColdRaise, ir::Block>,
    /// The command that is running at the start of each block of an entry.
    commands: SecondaryMap<Block, Span>,
    call_infos: Vec<CallInfo>,

    /// This field and the four after it describe the current point in the function.
    root_locations: RootLocations,
    batch: Option<Batch>,
    handler: Option<Block>,
    fatal: bool,
    command: Span,
}

impl Lowering<'_> {
    fn body(&mut self, order: &[Block]) -> Result<(), Error> {
        for (slot, &word) in &self.function.slots {
            if word != Word::Pointer {
                self.variables[slot] = Some(self.builder.declare_var(value_type(word)));
            }
        }
        self.create_targets(order);
        order.iter().try_for_each(|&block| self.block(block))
    }

    fn finish(mut self) -> FunctionMetadata {
        self.emit_cold_raises();
        self.builder.seal_all_blocks();
        self.builder.finalize(self.unit.host.isa.frontend_config());
        let permanent_roots =
            self.root_slots.permanent.then_some((self.frame, self.root_slots.count));
        FunctionMetadata { call_infos: self.call_infos, permanent_roots }
    }

    fn block(&mut self, block: Block) -> Result<(), Error> {
        let data = &self.function.blocks[block];
        self.handler = data.handler();
        self.fatal = data.on_failure == OnFailure::Fatal;
        self.command = self.commands[block];
        self.begin_block(block);
        let reservations = liveness::reservations(&data.instructions);
        for (index, instruction) in data.instructions.iter().enumerate() {
            self.instruction(instruction, (block, index), reservations[index])?;
        }
        self.terminator(&data.terminator);
        if self.command != Span::default() {
            data.successors().into_iter().for_each(|next| self.commands[next] = self.command);
        }
        Ok(())
    }

    fn instruction(
        &mut self,
        instruction: &Instruction,
        at: (Block, usize),
        reserved_bytes: usize,
    ) -> Result<(), Error> {
        let safepoint = self.liveness.safepoints.get(&at);
        match *instruction {
            Instruction::Define(value, ref operation) => {
                if let (Operation::Allocate { span, .. }, 1..) = (operation, reserved_bytes) {
                    self.reserve(reserved_bytes, safepoint, *span);
                }
                let result = self.operation(operation, self.function.values[value], safepoint)?;
                self.define(value, result);
            }
            Instruction::Call { ref results, function, ref arguments, span } => {
                self.call(results, function, arguments, safepoint, span);
            }
            Instruction::Service { result, service, ref arguments, span } => {
                self.service(result, service, arguments, safepoint, span);
            }
            Instruction::Check { condition, site, ref details } => {
                let condition = self.read(condition);
                self.fail_unless(condition, site, details);
            }
            Instruction::Unwind(site) => self.unwind(site),
            Instruction::BeginCommand(span) => self.command = span,
            Instruction::Store { object, index, value } => self.store_field(object, index, value),
            Instruction::CheckIndex { index, length, span } => {
                self.check_index(index, length, span)
            }
            Instruction::StoreElement { element, value } => self.store_element(element, value),
            Instruction::SetSlot(slot, value) => self.set_slot(slot, value),
            Instruction::SetGlobal(global, value) => self.set_global(global, value),
        }
        Ok(())
    }

    fn operation(
        &mut self,
        operation: &Operation,
        word: Word,
        safepoint: Option<&Safepoint>,
    ) -> Result<ir::Value, Error> {
        Ok(match *operation {
            Operation::Int(number) => self.integer(number),
            Operation::Float(number) => self.builder.ins().f64const(number),
            Operation::Null => self.integer(0),
            Operation::String(text) => self.static_address(Static::String(text)),
            Operation::Constant { tag } => self.static_address(Static::Constant { tag }),
            Operation::ThreadEntry(function) => self.integer(function.index() as i64),
            Operation::Unary(operator, operand) => self.unary(operator, operand),
            Operation::Binary(operator, left, right) => self.binary(operator, left, right),
            Operation::Checked(operator, left, right, span) => {
                self.checked(operator, left, right, span)
            }
            Operation::Compare(condition, left, right) => self.compare(condition, left, right),
            Operation::Allocate { tag, ref fields, .. } => self.allocate(tag, fields)?,
            Operation::Tag(object) => self.tag(object),
            Operation::Load { object, index } => self.load_field(object, index, word),
            Operation::NewArray { length, stride, ref fill, span } => {
                self.new_array(length, stride, fill, safepoint, span)?
            }
            Operation::Length(array) => {
                let array = self.read(array);
                self.length(array)
            }
            Operation::LoadElement(element) => self.load_element(element, word),
            Operation::Slot(slot) => self.slot(slot),
            Operation::Global(global) => self.global(global),
        })
    }

    fn integer(&mut self, number: i64) -> ir::Value {
        self.builder.ins().iconst(types::I64, number)
    }

    fn define(&mut self, value: Value, result: ir::Value) {
        match (self.roots.of_value(value), self.early_spills.of(value)) {
            (Some(root), _) => self.define_root(root, result),
            (_, Some(index)) => self.store_frame(self.root_slots.count + index, result),
            _ => self.values[value] = Some(result),
        }
    }

    fn read(&mut self, value: Value) -> ir::Value {
        match (self.roots.of_value(value), self.early_spills.of(value)) {
            (Some(root), _) => self.read_root(root),
            (_, Some(index)) => self
                .load_frame(self.root_slots.count + index, value_type(self.function.values[value])),
            _ => self.values[value].expect("a definition dominates its uses"),
        }
    }

    fn read_all(&mut self, values: &[Value]) -> Vec<ir::Value> {
        values.iter().map(|&value| self.read(value)).collect()
    }

    fn set_slot(&mut self, slot: Slot, value: Value) {
        let value = self.read(value);
        match self.roots.of_slot(slot) {
            Some(root) => self.define_root(root, value),
            None => self.builder.def_var(self.variable(slot), value),
        }
    }

    fn slot(&mut self, slot: Slot) -> ir::Value {
        match self.roots.of_slot(slot) {
            Some(root) => self.read_root(root),
            None => self.builder.use_var(self.variable(slot)),
        }
    }

    fn variable(&self, slot: Slot) -> Variable {
        self.variables[slot].expect("a slot that is not a root has a variable")
    }
}
