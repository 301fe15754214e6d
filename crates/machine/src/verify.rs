//! Checks the rules that the code generator relies on. Unreachable blocks may break them.

use lsubc_base::{HashSet, SecondaryMap};

use crate::dominance::{BlockHalf, Dominance};
use crate::print::list;
use crate::{
    Binary, Block, Condition, Element, Function, FunctionId, Global, Instruction, MOST_DETAILS,
    MOST_RESULTS, OnFailure, Operation, Program, Slot, Stride, Terminator, Unary, Value, Word,
};

type Verdict<T = ()> = Result<T, String>;

/// Describes the first broken rule, with the function, block and instruction that break it.
pub fn verify(program: &Program) -> Result<(), String> {
    let within = |id, function: &Function, error| format!("{id} `{}`: {error}", function.name);
    // Checking a call reads its callee's entry block, so the structure of every function is checked
    // first.
    for (id, function) in &program.functions {
        structure(function).map_err(|error| within(id, function, error))?;
    }
    for (id, function) in &program.functions {
        body(program, function).map_err(|error| within(id, function, error))?;
    }
    program.entries.iter().try_for_each(|&id| {
        let entry = find_function(program, id)?;
        let plain = entry.results.is_empty() && entry.parameters().next().is_none();
        require(plain, || format!("the entry {id} has parameters or results"))
    })
}

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(complaint()) }
}

fn find_function(program: &Program, id: FunctionId) -> Verdict<&Function> {
    program.functions.get(id).ok_or_else(|| format!("{id} does not exist"))
}

/// What must hold before the graph can be walked.
fn structure(function: &Function) -> Verdict {
    require(!function.blocks.is_empty(), || "it has no blocks".into())?;
    require(function.results.len() <= MOST_RESULTS, || "it has too many results".into())?;
    for (block, data) in &function.blocks {
        for target in data.successors() {
            let valid = function.blocks.is_valid(target) && target != function.entry();
            require(valid, || format!("{block} leads to {target}, which is missing or the entry"))?;
        }
        let results = data.instructions.iter().flat_map(Instruction::results);
        for &value in data.parameters.iter().chain(results) {
            require(function.values.is_valid(value), || format!("{value} has no kind"))?;
        }
    }
    Ok(())
}

fn body(program: &Program, function: &Function) -> Verdict {
    let order = function.reverse_postorder();
    let mut verifier = Verifier {
        program,
        function,
        dominance: Dominance::new(function, &order),
        definitions: SecondaryMap::new(),
        here: BlockHalf { block: function.entry(), is_second: false },
    };
    order.iter().try_for_each(|&block| {
        verifier.here = BlockHalf { block, is_second: false };
        verifier.verify_block().map_err(|error| format!("{block}: {error}"))
    })
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    dominance: Dominance,
    /// Where each value that has been seen so far is defined.
    definitions: SecondaryMap<Value, Option<BlockHalf>>,
    here: BlockHalf,
}

impl Verifier<'_> {
    fn verify_block(&mut self) -> Verdict {
        let data = &self.function.blocks[self.here.block];
        self.define(&data.parameters)?;
        if let Some(handler) = data.handler() {
            self.edge(handler, &[])?;
        }
        for instruction in &data.instructions {
            self.instruction(instruction).map_err(|error| format!("`{instruction}`: {error}"))?;
            self.here.is_second |= instruction.can_fail();
            self.define(instruction.results())?;
        }
        self.terminator(&data.terminator).map_err(|error| format!("`{}`: {error}", data.terminator))
    }

    fn define(&mut self, values: &[Value]) -> Verdict {
        values.iter().try_for_each(|&value| {
            let fresh = self.definitions[value].replace(self.here).is_none();
            require(fresh, || format!("{value} is defined twice"))
        })
    }

    /// The kind of a value that is used here.
    fn word(&self, value: Value) -> Verdict<Word> {
        let visible =
            self.definitions[value].is_some_and(|half| self.dominance.dominates(half, self.here));
        require(visible, || format!("{value} is not defined on every path to this use"))?;
        Ok(self.function.values[value])
    }

    fn operands(&self, values: &[Value], expected: &[Word]) -> Verdict {
        let found = values.iter().map(|&value| self.word(value)).collect::<Verdict<Vec<_>>>()?;
        same_words(&found, expected)
    }

    fn declared(&self, values: &[Value]) -> Vec<Word> {
        values.iter().map(|&value| self.function.values[value]).collect()
    }

    fn slot(&self, slot: Slot) -> Verdict<Word> {
        self.function.slots.get(slot).copied().ok_or_else(|| format!("{slot} does not exist"))
    }

    fn global(&self, global: Global) -> Verdict<Word> {
        self.program.globals.get(global).copied().ok_or_else(|| format!("{global} does not exist"))
    }

    /// Checks the arguments of a call, and returns the kinds of the callee's results.
    fn call(&self, callee: FunctionId, arguments: &[Value]) -> Verdict<&[Word]> {
        let callee = find_function(self.program, callee)?;
        self.operands(arguments, &callee.parameters().collect::<Vec<_>>())?;
        Ok(&callee.results)
    }

    fn edge(&self, target: Block, arguments: &[Value]) -> Verdict {
        self.operands(arguments, &self.declared(&self.function.blocks[target].parameters))
    }

    fn instruction(&self, instruction: &Instruction) -> Verdict {
        let results = self.declared(instruction.results());
        match *instruction {
            Instruction::Define(_, ref operation) => {
                same_words(&results, &[self.operation(operation, results[0])?])
            }
            Instruction::Call { function, ref arguments, .. } => {
                same_words(&results, self.call(function, arguments)?)
            }
            Instruction::Service { service, ref arguments, .. } => {
                self.operands(arguments, service.parameters())?;
                same_words(&results, service.result().as_slice())
            }
            Instruction::Check { condition, ref details, .. } => {
                require(details.len() <= MOST_DETAILS, || "a check has too many details".into())?;
                for &detail in details {
                    self.operands(&[detail], &[self.word(detail)?])?;
                }
                self.operands(&[condition], &[Word::Int])
            }
            Instruction::Unwind(_) | Instruction::BeginCommand(_) => Ok(()),
            Instruction::Store { object, value, .. } => {
                self.operands(&[object, value], &[Word::Pointer, self.word(value)?])
            }
            Instruction::CheckIndex { index, length, .. } => {
                self.operands(&[index, length], &[Word::Int, Word::Int])
            }
            Instruction::StoreElement { element, value } => {
                self.element(element, self.word(value)?)
            }
            Instruction::SetSlot(slot, value) => self.operands(&[value], &[self.slot(slot)?]),
            Instruction::SetGlobal(global, value) => {
                self.operands(&[value], &[self.global(global)?])
            }
        }
    }

    /// The kind of the result. Only a load takes it from the value that it defines.
    fn operation(&self, operation: &Operation, declared: Word) -> Verdict<Word> {
        use Word::{Float, Int, Pointer};
        let signature = |values: &[Value], words: &[Word], result| {
            self.operands(values, words).map(|()| result)
        };
        match *operation {
            Operation::Int(_) => Ok(Int),
            Operation::Float(_) => Ok(Float),
            Operation::Null | Operation::String(_) | Operation::Constant { .. } => Ok(Pointer),
            Operation::ThreadEntry(function) => self.thread_entry(function).map(|()| Int),
            Operation::Unary(Unary::IntToFloat, value) => signature(&[value], &[Int], Float),
            Operation::Unary(Unary::FloatToInt, value) => signature(&[value], &[Float], Int),
            Operation::Unary(Unary::StringLength | Unary::ByteLength, string) => {
                signature(&[string], &[Pointer], Int)
            }
            Operation::Unary(_, value) => signature(&[value], &[Float], Float),
            Operation::Binary(Binary::CharCode, string, index) => {
                signature(&[string, index], &[Pointer, Int], Int)
            }
            Operation::Binary(operator, left, right) => {
                let word = binary_word(operator);
                signature(&[left, right], &[word, word], word)
            }
            Operation::Checked(_, left, right, _) => signature(&[left, right], &[Int, Int], Int),
            Operation::Compare(condition, left, right) => {
                let word = self.word(left)?;
                require(compares(condition, word), || format!("a {word} has no such order"))?;
                signature(&[right], &[word], Int)
            }
            Operation::Allocate { ref fields, .. } => self.fields(fields).map(|()| Pointer),
            Operation::Tag(object) | Operation::Length(object) => {
                signature(&[object], &[Pointer], Int)
            }
            Operation::Load { object, .. } => signature(&[object], &[Pointer], declared),
            Operation::NewArray { length, stride, ref fill, .. } => {
                self.fill(stride, fill)?;
                signature(&[length], &[Int], Pointer)
            }
            Operation::LoadElement(element) => self.element(element, declared).map(|()| declared),
            Operation::Slot(slot) => self.slot(slot),
            Operation::Global(global) => self.global(global),
        }
    }

    fn thread_entry(&self, id: FunctionId) -> Verdict {
        let function = find_function(self.program, id)?;
        same_words(&function.parameters().collect::<Vec<_>>(), &[Word::Pointer])?;
        same_words(&function.results, &[])
    }

    fn fields(&self, fields: &[Value]) -> Verdict {
        let words = fields.iter().map(|&field| self.word(field)).collect::<Verdict<Vec<_>>>()?;
        let ordered = words.is_sorted_by_key(|&word| word != Word::Pointer);
        require(ordered, || "the pointers do not come first".into())
    }

    fn fill(&self, stride: Stride, fill: &[Value]) -> Verdict {
        require(fill.len() == stride.values(), || "the fill is not one element".into())?;
        match stride {
            Stride::Byte => self.operands(fill, &[Word::Int]),
            Stride::Words(_) => self.fields(fill),
        }
    }

    /// `word` is the kind of what is loaded or stored.
    fn element(&self, element: Element, word: Word) -> Verdict {
        let inside = (element.word as usize) < element.stride.values();
        require(inside, || "the word is outside the element".into())?;
        let fits = element.stride != Stride::Byte || word == Word::Int;
        require(fits, || format!("a byte cannot hold a {word}"))?;
        self.operands(&[element.array, element.index], &[Word::Pointer, Word::Int])
    }

    fn terminator(&self, terminator: &Terminator) -> Verdict {
        match terminator {
            Terminator::Jump(target, arguments) => self.edge(*target, arguments),
            Terminator::Branch { .. } => self.choice(terminator),
            Terminator::Switch { cases, .. } => {
                let distinct: HashSet<u32> = cases.iter().map(|&(case, _)| case).collect();
                require(distinct.len() == cases.len(), || "a case is there twice".into())?;
                self.choice(terminator)
            }
            Terminator::Return(values) => self.operands(values, &self.function.results),
            Terminator::TailCall { function, arguments } => {
                let on_failure = self.function.blocks[self.here.block].on_failure;
                require(on_failure == OnFailure::Propagate, || {
                    "it is inside a `try` or a fatal block".into()
                })?;
                same_words(self.call(*function, arguments)?, &self.function.results)
            }
            Terminator::FailWith(_, text) => self.operands(&[*text], &[Word::Pointer]),
            Terminator::Fail(_) | Terminator::Unreachable => Ok(()),
        }
    }

    fn choice(&self, terminator: &Terminator) -> Verdict {
        self.operands(terminator.operands(), &[Word::Int])?;
        terminator.targets().into_iter().try_for_each(|target| self.edge(target, &[]))
    }
}

fn same_words(found: &[Word], expected: &[Word]) -> Verdict {
    require(found == expected, || format!("expected ({}), found ({})", list(expected), list(found)))
}

fn binary_word(operator: Binary) -> Word {
    match operator {
        Binary::FloatAdd | Binary::FloatSubtract | Binary::FloatMultiply | Binary::FloatDivide => {
            Word::Float
        }
        _ => Word::Int,
    }
}

fn compares(condition: Condition, word: Word) -> bool {
    match word {
        Word::Int => true,
        Word::Float => condition != Condition::Below,
        Word::Pointer => matches!(condition, Condition::Equal | Condition::NotEqual),
    }
}
