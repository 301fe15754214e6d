//! From one function of the machine IR to Cranelift's IR.

mod arithmetic;
mod arrays;
mod calls;
mod control;
mod memory;
mod pointers;
mod strings;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature, StackSlot, Type, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use lsubc_base::{EntityRef, Failure, HashMap, IndexMap, SecondaryMap, Span};
use lsubc_machine::{
    Block, Function, FunctionId, Instruction, OnFailure, Operation, Program, Site, Slot, Value,
    Word,
};
use lsubc_runtime::Service;

use crate::Error;
use crate::crowding::Parked;
use crate::homes::Homes;
use crate::layout::{Layout, Static};
use crate::liveness::{self, Liveness, Roots, Safepoint};
use crate::target::Host;
use control::Target;
use memory::{Batch, Regions};
use pointers::Whereabouts;

/// Cranelift's modules name a function or data by one of these, and its number.
pub const FUNCTION_NAMESPACE: u32 = 0;
pub const DATA_NAMESPACE: u32 = 1;

/// What all the functions of a program share.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub host: &'a Host,
}

/// Why a call is made.
#[derive(Clone, Copy)]
pub struct Origin {
    pub span: Span,
    pub raises: Option<Failure>,
    /// Whether a failure of the call ends the run, past any `try`.
    pub fatal: bool,
}

/// What the tables of the runtime need to know, and Cranelift's IR does not say.
pub struct Notes {
    /// Each call has its index here as its source location.
    pub origins: Vec<Origin>,
    /// Words that are roots at every call, and their number; see [`Homes::permanent`].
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

/// Fills `output`, which is empty.
pub fn lower(
    unit: Unit,
    function: &Function,
    output: &mut ir::Function,
    scratch: &mut FunctionBuilderContext,
) -> Result<Notes, Error> {
    let order = function.reverse_postorder();
    let roots = Roots::new(function);
    let (homes, liveness) = match Liveness::new(function, &roots, &order) {
        Some(liveness) => (Homes::shared(function, &roots, &order, &liveness), liveness),
        None => (Homes::permanent(&roots), Liveness::default()),
    };
    let parked = Parked::new(function, &order);
    output.signature = signature(function);
    let mut lowering = Lowering {
        unit,
        function,
        roots: &roots,
        liveness: &liveness,
        homes: &homes,
        parked: &parked,
        frame: memory::create_frame(
            output,
            homes.count + parked.count + arrays::largest_fill(function),
        ),
        regions: Regions::new(output),
        builder: FunctionBuilder::new(output, scratch),
        values: SecondaryMap::new(),
        variables: SecondaryMap::new(),
        targets: HashMap::default(),
        callees: HashMap::default(),
        signatures: HashMap::default(),
        failures: IndexMap::default(),
        origins: Vec::new(),
        whereabouts: Whereabouts::default(),
        batch: None,
        handler: None,
        fatal: false,
    };
    lowering.body(&order)?;
    Ok(lowering.finish())
}

struct Lowering<'a> {
    unit: Unit<'a>,
    function: &'a Function,
    roots: &'a Roots,
    liveness: &'a Liveness,
    homes: &'a Homes,
    parked: &'a Parked,
    /// The homes, then the parked numbers, then the fill of a new array.
    frame: StackSlot,
    regions: Regions,
    builder: FunctionBuilder<'a>,

    /// The values and slots that are neither roots nor parked.
    values: SecondaryMap<Value, Option<ir::Value>>,
    variables: SecondaryMap<Slot, Option<Variable>>,
    targets: HashMap<Block, Target>,
    callees: HashMap<FunctionId, ir::FuncRef>,
    signatures: HashMap<Signature, ir::SigRef>,
    /// The blocks that raise failures, fatal or not, which are filled in last.
    failures: IndexMap<(Site, bool), ir::Block>,
    origins: Vec<Origin>,

    /// These four describe the current point.
    whereabouts: Whereabouts,
    batch: Option<Batch>,
    handler: Option<Block>,
    fatal: bool,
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

    fn finish(mut self) -> Notes {
        for ((site, fatal), block) in std::mem::take(&mut self.failures) {
            self.builder.switch_to_block(block);
            self.fatal = fatal;
            self.raise(Service::Raise, &[], site);
        }
        self.builder.seal_all_blocks();
        self.builder.finalize(self.unit.host.isa.frontend_config());
        let permanent_roots = self.homes.permanent.then_some((self.frame, self.homes.count));
        Notes { origins: self.origins, permanent_roots }
    }

    fn block(&mut self, block: Block) -> Result<(), Error> {
        let data = &self.function.blocks[block];
        self.handler = data.handler();
        self.fatal = data.on_failure == OnFailure::Fatal;
        self.begin_block(block);
        let claims = liveness::claims(&data.instructions);
        for (index, instruction) in data.instructions.iter().enumerate() {
            self.instruction(instruction, (block, index), claims[index])?;
        }
        self.terminator(&data.terminator);
        Ok(())
    }

    fn instruction(
        &mut self,
        instruction: &Instruction,
        at: (Block, usize),
        claim: usize,
    ) -> Result<(), Error> {
        let safepoint = self.liveness.safepoints.get(&at);
        match *instruction {
            Instruction::Define(value, ref operation) => {
                if let (Operation::Allocate { span, .. }, 1..) = (operation, claim) {
                    self.claim(claim, safepoint, *span);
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
            Instruction::Check { condition, site } => {
                let condition = self.read(condition);
                self.fail_unless(condition, site);
            }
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
            Operation::Starter(function) => self.integer(function.index() as i64),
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
        match (self.roots.of_value(value), self.parked.of(value)) {
            (Some(root), _) => self.define_root(root, result),
            (_, Some(index)) => self.store_frame(self.homes.count + index, result),
            _ => self.values[value] = Some(result),
        }
    }

    fn read(&mut self, value: Value) -> ir::Value {
        match (self.roots.of_value(value), self.parked.of(value)) {
            (Some(root), _) => self.read_root(root),
            (_, Some(index)) => {
                self.load_frame(self.homes.count + index, value_type(self.function.values[value]))
            }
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
