//! The state of one function's translation to the machine IR, with helpers that emit single
//! instructions.

use lsubc_base::{Literal, PrimaryMap, SecondaryMap};
use lsubc_machine::{
    self as machine, Block, BlockData, Instruction, OnFailure, Operation, Terminator, Value, Word,
};
use smallvec::{SmallVec, smallvec};

use super::representation::Representations;
use super::words::WordCounts;
use crate::flow::Class;
use crate::ir::{Atom, Function, FunctionId, Global, Label, Variable};

/// The machine values that hold one value of the IR, one for each word. An unboxed pair has two,
/// and `unit` has none.
pub type Scalars = SmallVec<[Value; 4]>;

pub struct Emitter<'a> {
    pub representations: &'a Representations<'a>,
    pub globals: &'a PrimaryMap<Global, Vec<machine::Global>>,
    pub variable_scalars: SecondaryMap<Variable, Scalars>,
    /// The slots that hold the contents of each local cell. Such a cell has no scalars of its own.
    pub slots: SecondaryMap<Variable, Option<Vec<machine::Slot>>>,
    pub labels: SecondaryMap<Label, Option<Block>>,
    /// The block being filled.
    pub current: Block,
    /// What a failure does in the blocks that are created from now on.
    pub on_failure: OnFailure,
    pub output: machine::Function,
    id: FunctionId,
}

impl<'a> Emitter<'a> {
    pub fn new(
        representations: &'a Representations<'a>,
        globals: &'a PrimaryMap<Global, Vec<machine::Global>>,
        id: FunctionId,
        function: &Function,
    ) -> Self {
        let output = machine::Function {
            name: function.name,
            span: function.span,
            results: representations.words(representations.flow.result(id)).kinds().collect(),
            values: PrimaryMap::new(),
            slots: PrimaryMap::new(),
            blocks: PrimaryMap::new(),
        };
        let (variable_scalars, slots, labels) = Default::default();
        let (current, on_failure) = (output.blocks.next_key(), OnFailure::Propagate);
        Emitter {
            representations,
            globals,
            variable_scalars,
            slots,
            labels,
            current,
            on_failure,
            output,
            id,
        }
    }

    pub fn class(&self, atom: impl Into<Atom>) -> Class {
        self.representations.flow.atom(self.id, atom.into())
    }

    pub fn words(&self, atom: impl Into<Atom>) -> WordCounts {
        self.representations.words(self.class(atom))
    }

    /// A new block, whose parameters are the words of these variables.
    pub fn new_block(&mut self, variables: &[Variable]) -> Block {
        let parameters = variables.iter().flat_map(|&variable| self.declare(variable)).collect();
        self.output.blocks.push(BlockData {
            parameters,
            instructions: Vec::new(),
            terminator: Terminator::Unreachable,
            on_failure: self.on_failure,
        })
    }

    /// Gives a variable fresh machine values, which the caller must define.
    pub fn declare(&mut self, variable: Variable) -> Scalars {
        let scalars: Scalars =
            self.words(variable).kinds().map(|kind| self.output.values.push(kind)).collect();
        self.variable_scalars[variable] = scalars.clone();
        scalars
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.output.blocks[self.current].instructions.push(instruction);
    }

    pub fn terminate(&mut self, terminator: Terminator) {
        self.output.blocks[self.current].terminator = terminator;
    }

    pub fn define(&mut self, kind: Word, operation: Operation) -> Value {
        let value = self.output.values.push(kind);
        self.push(Instruction::Define(value, operation));
        value
    }

    pub fn int(&mut self, number: i64) -> Value {
        self.define(Word::Int, Operation::Int(number))
    }

    pub fn float(&mut self, number: f64) -> Value {
        self.define(Word::Float, Operation::Float(number))
    }

    pub fn zero(&mut self, kind: Word) -> Value {
        match kind {
            Word::Pointer => self.define(kind, Operation::Null),
            Word::Int => self.int(0),
            Word::Float => self.float(0.0),
        }
    }

    pub fn scalars(&mut self, atom: Atom) -> Scalars {
        match atom {
            Atom::Variable(variable) => self.variable_scalars[variable].clone(),
            Atom::Global(global) => (self.globals[global].iter().zip(self.words(atom).kinds()))
                .map(|(&word, kind)| self.define(kind, Operation::Global(word)))
                .collect(),
            Atom::Literal(Literal::Unit) => Scalars::new(),
            Atom::Literal(Literal::Bool(truth)) => smallvec![self.int(truth.into())],
            Atom::Literal(Literal::Nat(number) | Literal::Int(number)) => {
                smallvec![self.int(number)]
            }
            Atom::Literal(Literal::Float(number)) => smallvec![self.float(number)],
            Atom::Literal(Literal::String(text)) => {
                smallvec![self.define(Word::Pointer, Operation::String(text))]
            }
        }
    }

    /// The scalars of all these atoms, in one list.
    pub fn values(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().flat_map(|&atom| self.scalars(atom)).collect()
    }
}
