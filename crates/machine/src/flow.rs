//! Queries on control flow and data flow: the operands, results and successors of each instruction
//! and block.

use std::slice;

use lsubc_base::{EntityRef, SecondaryMap};

use crate::{
    Block, BlockData, Function, Instruction, OnFailure, Operation, Service, Stride, Terminator,
    Value, Word,
};

impl Function {
    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    pub fn parameters(&self) -> impl Iterator<Item = Word> {
        self.blocks[self.entry()].parameters.iter().map(|&value| self.values[value])
    }

    /// The reachable blocks, each after all that dominate it.
    pub fn reverse_postorder(&self) -> Vec<Block> {
        let mut order = Vec::new();
        let mut seen = SecondaryMap::<Block, bool>::new();
        let mut path = vec![(self.entry(), self.blocks[self.entry()].successors())];
        seen[self.entry()] = true;
        while let Some((block, pending)) = path.last_mut() {
            match pending.pop() {
                Some(next) if seen[next] => {}
                Some(next) => {
                    seen[next] = true;
                    path.push((next, self.blocks[next].successors()));
                }
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }
}

impl BlockData {
    /// Where a failure goes, if something in this block can fail and it is caught here.
    pub fn handler(&self) -> Option<Block> {
        let OnFailure::Catch(handler) = self.on_failure else { return None };
        let fails = self.terminator.fails() || self.instructions.iter().any(Instruction::can_fail);
        fails.then_some(handler)
    }

    /// The targets of the terminator, then the handler.
    pub fn successors(&self) -> Vec<Block> {
        let mut successors = self.terminator.targets();
        successors.extend(self.handler());
        successors
    }
}

impl Instruction {
    /// Whether the instruction can fail in a way that `try` catches.
    pub fn can_fail(&self) -> bool {
        matches!(
            self,
            Instruction::Call { .. }
                | Instruction::Check { .. }
                | Instruction::CheckIndex { .. }
                | Instruction::Unwind(_)
                | Instruction::Define(_, Operation::Checked(..))
        )
    }

    pub fn results(&self) -> &[Value] {
        match self {
            Instruction::Define(value, _) => slice::from_ref(value),
            Instruction::Call { results, .. } => results,
            Instruction::Service { result, .. } => result.as_slice(),
            Instruction::Check { .. }
            | Instruction::CheckIndex { .. }
            | Instruction::Unwind(_)
            | Instruction::BeginCommand(_)
            | Instruction::Store { .. }
            | Instruction::StoreElement { .. }
            | Instruction::SetSlot(..)
            | Instruction::SetGlobal(..) => &[],
        }
    }

    pub fn each_operand(&self, mut visit: impl FnMut(Value)) {
        match self {
            Instruction::Define(_, operation) => operation.each_operand(visit),
            Instruction::Call { arguments, .. } | Instruction::Service { arguments, .. } => {
                each(arguments, visit);
            }
            Instruction::Store { object, value, .. } => each(&[*object, *value], visit),
            Instruction::CheckIndex { index, length, .. } => each(&[*index, *length], visit),
            Instruction::StoreElement { element, value } => {
                each(&[element.array, element.index, *value], visit)
            }
            Instruction::Check { condition, details, .. } => {
                visit(*condition);
                each(details, visit);
            }
            Instruction::Unwind(_) | Instruction::BeginCommand(_) => {}
            Instruction::SetSlot(_, value) | Instruction::SetGlobal(_, value) => {
                each(&[*value], visit)
            }
        }
    }
}

impl Operation {
    pub fn each_operand(&self, mut visit: impl FnMut(Value)) {
        match *self {
            Operation::Int(_)
            | Operation::Float(_)
            | Operation::Null
            | Operation::String(_)
            | Operation::Constant { .. }
            | Operation::ThreadEntry(_)
            | Operation::Slot(_)
            | Operation::Global(_) => {}
            Operation::Unary(_, value)
            | Operation::Tag(value)
            | Operation::Length(value)
            | Operation::Load { object: value, .. } => each(&[value], visit),
            Operation::Binary(_, left, right)
            | Operation::Checked(_, left, right, _)
            | Operation::Compare(_, left, right) => each(&[left, right], visit),
            Operation::Allocate { ref fields, .. } => each(fields, visit),
            Operation::NewArray { length, ref fill, .. } => {
                visit(length);
                each(fill, visit);
            }
            Operation::LoadElement(element) => each(&[element.array, element.index], visit),
        }
    }
}

fn each(values: &[Value], visit: impl FnMut(Value)) {
    values.iter().copied().for_each(visit);
}

impl Stride {
    /// How many values make up one element.
    pub fn values(self) -> usize {
        match self {
            Stride::Byte => 1,
            Stride::Words(words) => words as usize,
        }
    }
}

impl Terminator {
    pub fn fails(&self) -> bool {
        matches!(self, Terminator::Fail(_) | Terminator::FailWith(..))
    }

    pub fn operands(&self) -> &[Value] {
        match self {
            Terminator::Jump(_, values)
            | Terminator::Return(values)
            | Terminator::TailCall { arguments: values, .. } => values,
            Terminator::Branch { condition: value, .. }
            | Terminator::Switch { value, .. }
            | Terminator::FailWith(_, value) => slice::from_ref(value),
            Terminator::Fail(_) | Terminator::Unreachable => &[],
        }
    }

    /// The target of each edge, so a block may be listed twice.
    pub fn targets(&self) -> Vec<Block> {
        match self {
            Terminator::Jump(target, _) => vec![*target],
            Terminator::Branch { then, otherwise, .. } => vec![*then, *otherwise],
            Terminator::Switch { cases, default, .. } => {
                cases.iter().map(|&(_, target)| target).chain([*default]).collect()
            }
            Terminator::Return(_)
            | Terminator::TailCall { .. }
            | Terminator::Fail(_)
            | Terminator::FailWith(..)
            | Terminator::Unreachable => Vec::new(),
        }
    }
}

impl Service {
    fn signature(self) -> (&'static [Word], Option<Word>) {
        use Word::{Float, Int, Pointer};
        match self {
            Service::Print | Service::PrintError | Service::Gather => (&[Pointer], None),
            Service::Math(function) => (&[Float, Float][..function.arity()], Some(Float)),
            Service::FloatToFixed => (&[Int, Float], Some(Pointer)),
            Service::WriteFile => (&[Pointer, Pointer], None),
            Service::Clock => (&[], Some(Float)),
            Service::Exit => (&[Int], None),
            Service::Concatenate => (&[Pointer, Pointer], Some(Pointer)),
            Service::StringEqual | Service::StringCompare => (&[Pointer, Pointer], Some(Int)),
            Service::IntToString | Service::FromCharCode | Service::Argument => {
                (&[Int], Some(Pointer))
            }
            Service::FloatToString | Service::ShowFloat => (&[Float], Some(Pointer)),
            Service::ShowString | Service::Abridge | Service::ReadFile => {
                (&[Pointer], Some(Pointer))
            }
            Service::Slice | Service::ByteSlice => (&[Pointer, Int, Int], Some(Pointer)),
            Service::IsInt | Service::ParseInt | Service::IsFloat => (&[Pointer], Some(Int)),
            Service::ParseFloat => (&[Pointer], Some(Float)),
            Service::ReadAll | Service::NextLine | Service::Gathered => (&[], Some(Pointer)),
            Service::AtEnd | Service::ArgumentCount | Service::FileSucceeded => (&[], Some(Int)),
            Service::PieceEnd => (&[Pointer, Pointer, Int], Some(Int)),
            Service::Spawn => (&[Int, Pointer], None),
            Service::CurrentThread => (&[], Some(Int)),
            Service::Suspend | Service::SpendStep | Service::AbandonText => (&[], None),
            Service::Wake => (&[Int], Some(Int)),
        }
    }

    pub fn parameters(self) -> &'static [Word] {
        self.signature().0
    }

    pub fn result(self) -> Option<Word> {
        self.signature().1
    }

    /// Whether the collector may run, and move objects, during a call of the service.
    pub fn allocates(self) -> bool {
        self.result() == Some(Word::Pointer) || self == Service::Suspend
    }
}
