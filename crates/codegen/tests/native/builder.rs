//! A short way to write machine programs.

use lsubc_base::{EntityRef, Failure, PrimaryMap, Span, Symbol};
use lsubc_machine::*;

pub use Word::{Float, Int, Pointer};

/// The span that the tests locate as `test.lam:{line}:1`.
pub fn line(line: u32) -> Span {
    Span { start: line, end: line + 1 }
}

pub struct Builder<'a> {
    pub program: &'a mut Program,
    /// The function that is being built.
    pub this: FunctionId,
    /// Given to whatever is added next.
    pub span: Span,
    /// Given to the blocks that are created next.
    pub on_failure: OnFailure,
    block: Block,
}

/// Adds a function. Its last block is left unreachable if `body` does not end it.
pub fn function<const N: usize>(
    program: &mut Program,
    name: &str,
    parameters: [Word; N],
    results: &[Word],
    body: impl FnOnce(&mut Builder, [Value; N]),
) -> FunctionId {
    let this = program.functions.push(Function {
        name: Symbol::new(name),
        span: Span::default(),
        results: results.to_vec(),
        values: PrimaryMap::new(),
        slots: PrimaryMap::new(),
        blocks: PrimaryMap::new(),
    });
    let (span, on_failure) = (Span::default(), OnFailure::Propagate);
    let mut builder = Builder { program, this, span, on_failure, block: Block::new(0) };
    let (_, parameters) = builder.block_with(parameters);
    body(&mut builder, parameters);
    this
}

pub fn entry(program: &mut Program, body: impl FnOnce(&mut Builder)) {
    let entry = function(program, "entry", [], &[], |b, []| {
        body(b);
        b.ret(&[]);
    });
    program.entries.push(entry);
}

/// A program of one entry.
pub fn program(body: impl FnOnce(&mut Builder)) -> Program {
    let mut program = Program::default();
    entry(&mut program, body);
    program
}

impl Builder<'_> {
    pub fn function(&mut self) -> &mut Function {
        &mut self.program.functions[self.this]
    }

    pub fn value(&mut self, word: Word) -> Value {
        self.function().values.push(word)
    }

    pub fn block_with<const N: usize>(&mut self, words: [Word; N]) -> (Block, [Value; N]) {
        let parameters = words.map(|word| self.value(word));
        let data = BlockData {
            parameters: parameters.to_vec(),
            instructions: Vec::new(),
            terminator: Terminator::Unreachable,
            on_failure: self.on_failure,
        };
        (self.function().blocks.push(data), parameters)
    }

    pub fn block(&mut self) -> Block {
        self.block_with([]).0
    }

    pub fn switch_to(&mut self, block: Block) {
        self.block = block;
    }

    pub fn push(&mut self, instruction: Instruction) {
        let block = self.block;
        self.function().blocks[block].instructions.push(instruction);
    }

    pub fn end(&mut self, terminator: Terminator) {
        let block = self.block;
        self.function().blocks[block].terminator = terminator;
    }

    pub fn define(&mut self, word: Word, operation: Operation) -> Value {
        let value = self.value(word);
        self.push(Instruction::Define(value, operation));
        value
    }

    pub fn int(&mut self, number: i64) -> Value {
        self.define(Int, Operation::Int(number))
    }

    pub fn float(&mut self, number: f64) -> Value {
        self.define(Float, Operation::Float(number))
    }

    pub fn null(&mut self) -> Value {
        self.define(Pointer, Operation::Null)
    }

    pub fn string(&mut self, text: &str) -> Value {
        self.define(Pointer, Operation::String(Symbol::new(text)))
    }

    pub fn binary(&mut self, operator: Binary, left: Value, right: Value) -> Value {
        let word = self.function().values[left];
        self.define(word, Operation::Binary(operator, left, right))
    }

    pub fn add(&mut self, left: Value, right: Value) -> Value {
        self.checked(Checked::Add, left, right)
    }

    pub fn plus(&mut self, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.add(left, right)
    }

    pub fn checked(&mut self, operator: Checked, left: Value, right: Value) -> Value {
        self.define(Int, Operation::Checked(operator, left, right, self.span))
    }

    pub fn compare(&mut self, condition: Condition, left: Value, right: Value) -> Value {
        self.define(Int, Operation::Compare(condition, left, right))
    }

    pub fn is(&mut self, left: Value, condition: Condition, right: i64) -> Value {
        let right = self.int(right);
        self.compare(condition, left, right)
    }

    pub fn allocate(&mut self, fields: &[Value]) -> Value {
        let allocate = Operation::Allocate { tag: 0, fields: fields.to_vec(), span: self.span };
        self.define(Pointer, allocate)
    }

    /// An object whose one field is this number.
    pub fn boxed(&mut self, number: i64) -> Value {
        let number = self.int(number);
        self.allocate(&[number])
    }

    pub fn load(&mut self, word: Word, object: Value, index: u32) -> Value {
        self.define(word, Operation::Load { object, index })
    }

    pub fn store(&mut self, object: Value, index: u32, value: Value) {
        self.push(Instruction::Store { object, index, value });
    }

    /// An array with a word for each value of `fill`.
    pub fn array(&mut self, length: i64, fill: &[Value]) -> Value {
        self.array_of(Stride::Words(fill.len() as u32), length, fill)
    }

    pub fn array_of(&mut self, stride: Stride, length: i64, fill: &[Value]) -> Value {
        let (length, fill, span) = (self.int(length), fill.to_vec(), self.span);
        self.define(Pointer, Operation::NewArray { length, stride, fill, span })
    }

    pub fn check_index(&mut self, index: i64, length: i64) {
        let (index, length, span) = (self.int(index), self.int(length), self.span);
        self.push(Instruction::CheckIndex { index, length, span });
    }

    pub fn slot(&mut self, initial: Value) -> Slot {
        let word = self.function().values[initial];
        let slot = self.function().slots.push(word);
        self.set(slot, initial);
        slot
    }

    pub fn set(&mut self, slot: Slot, value: Value) {
        self.push(Instruction::SetSlot(slot, value));
    }

    pub fn get(&mut self, slot: Slot) -> Value {
        let word = self.function().slots[slot];
        self.define(word, Operation::Slot(slot))
    }

    pub fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Vec<Value> {
        let words = self.program.functions[function].results.clone();
        let results: Vec<Value> = words.into_iter().map(|word| self.value(word)).collect();
        let (arguments, span) = (arguments.to_vec(), self.span);
        self.push(Instruction::Call { results: results.clone(), function, arguments, span });
        results
    }

    pub fn service(&mut self, service: Service, arguments: &[Value]) -> Option<Value> {
        let result = service.result().map(|word| self.value(word));
        let (arguments, span) = (arguments.to_vec(), self.span);
        self.push(Instruction::Service { result, service, arguments, span });
        result
    }

    /// Calls a service that has a result, and prints that.
    pub fn print_service(&mut self, service: Service, arguments: &[Value]) {
        let result = self.service(service, arguments).unwrap();
        self.print(result);
    }

    /// Allocates enough garbage for several collections.
    pub fn churn(&mut self) {
        self.repeat(100_000, |b, index| _ = b.allocate(&[index]));
    }

    /// Prints a number or a string, and a space.
    pub fn print(&mut self, value: Value) {
        let text = match self.function().values[value] {
            Pointer => Some(value),
            Int => self.service(Service::IntToString, &[value]),
            Float => self.service(Service::ShowFloat, &[value]),
        };
        for text in [text.unwrap(), self.string(" ")] {
            self.service(Service::Print, &[text]);
        }
    }

    pub fn say(&mut self, text: &str) {
        let text = self.string(text);
        self.print(text);
    }

    pub fn print_field(&mut self, object: Value, index: u32) {
        let field = self.load(Int, object, index);
        self.print(field);
    }

    pub fn ret(&mut self, values: &[Value]) {
        self.end(Terminator::Return(values.to_vec()));
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        self.end(Terminator::Jump(target, arguments.to_vec()));
    }

    pub fn tail_call(&mut self, function: FunctionId, arguments: &[Value]) {
        self.end(Terminator::TailCall { function, arguments: arguments.to_vec() });
    }

    pub fn fail(&mut self) {
        self.end(Terminator::Fail(FailureSite { failure: Failure::Error, span: self.span }));
    }

    pub fn check(&mut self, condition: Value) {
        let site = FailureSite { failure: Failure::DivisionByZero, span: self.span };
        self.push(Instruction::Check { condition, site, details: Vec::new() });
    }

    /// Builds `then`, which ends its own block, and goes on where the condition does not hold.
    pub fn leave_if(&mut self, condition: Value, then: impl FnOnce(&mut Self)) {
        let (taken, otherwise) = (self.block(), self.block());
        self.end(Terminator::Branch { condition, then: taken, otherwise });
        self.switch_to(taken);
        then(self);
        self.switch_to(otherwise);
    }

    /// Runs `body` with each number from 0 below `count`.
    pub fn repeat(&mut self, count: i64, body: impl FnOnce(&mut Self, Value)) {
        let ((head, [index]), exit) = (self.block_with([Int]), self.block());
        let zero = self.int(0);
        self.jump(head, &[zero]);
        self.switch_to(head);
        let more = self.is(index, Condition::Less, count);
        let then = self.block();
        self.end(Terminator::Branch { condition: more, then, otherwise: exit });
        self.switch_to(then);
        body(self, index);
        let next = self.plus(index, 1);
        self.jump(head, &[next]);
        self.switch_to(exit);
    }

    /// Builds `body` in blocks whose failures are fatal.
    pub fn fatally(&mut self, body: impl FnOnce(&mut Self)) {
        let after = self.block();
        let outer = std::mem::replace(&mut self.on_failure, OnFailure::Fatal);
        let start = self.block();
        self.jump(start, &[]);
        self.switch_to(start);
        body(self);
        self.jump(after, &[]);
        self.on_failure = outer;
        self.switch_to(after);
    }

    /// `try body with handler`
    pub fn attempt(&mut self, body: impl FnOnce(&mut Self), handler: impl FnOnce(&mut Self)) {
        let (catch, after) = (self.block(), self.block());
        let outer = std::mem::replace(&mut self.on_failure, OnFailure::Catch(catch));
        let start = self.block();
        self.jump(start, &[]);
        self.switch_to(start);
        body(self);
        self.jump(after, &[]);
        self.on_failure = outer;
        self.switch_to(catch);
        handler(self);
        self.jump(after, &[]);
        self.switch_to(after);
    }
}
