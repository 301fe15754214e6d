//! The machine IR as text, for people who work on the compiler.

use std::fmt::{self, Display, Formatter};

use crate::{
    Block, Element, Function, Instruction, OnFailure, Operation, Program, Stride, Terminator,
    Value, Word,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (global, word) in &self.globals {
            writeln!(f, "{global}: {word}")?;
        }
        writeln!(f, "entries {}", list(&self.entries))?;
        self.functions.iter().try_for_each(|(id, function)| write!(f, "\n{id} {function}"))
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} -> ({})", self.name, list(&self.results))?;
        for (slot, word) in &self.slots {
            writeln!(f, "  {slot}: {word}")?;
        }
        self.blocks.keys().try_for_each(|block| self.write_block(f, block))
    }
}

impl Function {
    fn write_block(&self, f: &mut Formatter<'_>, block: Block) -> fmt::Result {
        let data = &self.blocks[block];
        write!(f, "  {block}({})", self.definitions(&data.parameters))?;
        match data.on_failure {
            OnFailure::Propagate => {}
            OnFailure::Catch(handler) => write!(f, " catch {handler}")?,
            OnFailure::Fatal => write!(f, " fatal")?,
        }
        writeln!(f, ":")?;
        for instruction in &data.instructions {
            match instruction.results() {
                [] => writeln!(f, "    {instruction}")?,
                results => writeln!(f, "    {} = {instruction}", self.definitions(results))?,
            }
        }
        writeln!(f, "    {}", data.terminator)
    }

    fn definitions(&self, values: &[Value]) -> impl Display {
        list(values.iter().map(|&value| format!("{value}: {}", self.values[value])))
    }
}

/// Prints the instruction without its results.
impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Instruction::Define(_, operation) => operation.fmt(f),
            Instruction::Call { function, arguments, .. } => {
                write!(f, "call {function}({})", list(arguments))
            }
            Instruction::Service { service, arguments, .. } => {
                write!(f, "service {service:?}({})", list(arguments))
            }
            Instruction::Check { condition, site, details } => {
                write!(f, "check {condition} else {:?}", site.failure)?;
                details.iter().try_for_each(|detail| write!(f, ", {detail}"))
            }
            Instruction::Unwind(site) => write!(f, "unwind if caught {:?}", site.failure),
            Instruction::BeginCommand(span) => write!(f, "begin the command at {}", span.start),
            Instruction::Store { object, index, value } => {
                write!(f, "{object}[{index}] := {value}")
            }
            Instruction::CheckIndex { index, length, .. } => {
                write!(f, "check index {index} below {length}")
            }
            Instruction::StoreElement { element, value } => write!(f, "{element} := {value}"),
            Instruction::SetSlot(slot, value) => write!(f, "{slot} := {value}"),
            Instruction::SetGlobal(global, value) => write!(f, "{global} := {value}"),
        }
    }
}

impl Display for Operation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Operation::Int(number) => write!(f, "{number}"),
            Operation::Float(number) => write!(f, "{number:?}"),
            Operation::Null => write!(f, "null"),
            Operation::String(text) => write!(f, "{:?}", text.as_str()),
            Operation::Constant { tag } => write!(f, "constant #{tag}"),
            Operation::ThreadEntry(function) => write!(f, "starter {function}"),
            Operation::Unary(operator, value) => write!(f, "{operator:?} {value}"),
            Operation::Binary(operator, left, right) => write!(f, "{operator:?} {left}, {right}"),
            Operation::Checked(operator, left, right, _) => {
                write!(f, "checked {operator:?} {left}, {right}")
            }
            Operation::Compare(condition, left, right) => {
                write!(f, "{condition:?} {left}, {right}")
            }
            Operation::Allocate { tag, fields, .. } => {
                write!(f, "allocate #{tag}({})", list(fields))
            }
            Operation::Tag(object) => write!(f, "tag {object}"),
            Operation::Load { object, index } => write!(f, "{object}[{index}]"),

            Operation::NewArray { length, stride, fill, .. } => {
                write!(f, "array {length} of {stride}({})", list(fill))
            }
            Operation::Length(array) => write!(f, "length {array}"),
            Operation::LoadElement(element) => element.fmt(f),
            Operation::Slot(slot) => write!(f, "{slot}"),
            Operation::Global(global) => write!(f, "{global}"),
        }
    }
}

impl Display for Terminator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Terminator::Jump(target, arguments) => write!(f, "jump {target}({})", list(arguments)),
            Terminator::Branch { condition, then, otherwise } => {
                write!(f, "branch {condition}, {then}, {otherwise}")
            }
            Terminator::Switch { value, cases, default } => {
                let cases = cases.iter().map(|(case, target)| format!("{case}: {target}"));
                write!(f, "switch {value} [{}] else {default}", list(cases))
            }
            Terminator::Return(values) => write!(f, "return ({})", list(values)),
            Terminator::TailCall { function, arguments } => {
                write!(f, "tail call {function}({})", list(arguments))
            }
            Terminator::Fail(site) => write!(f, "fail {:?}", site.failure),
            Terminator::FailWith(site, text) => write!(f, "fail {:?} with {text}", site.failure),
            Terminator::Unreachable => write!(f, "unreachable"),
        }
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Element { array, index, stride, word } = self;
        write!(f, "{array}.({index} of {stride})[{word}]")
    }
}

impl Display for Stride {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Stride::Byte => write!(f, "byte"),
            Stride::Words(1) => write!(f, "word"),
            Stride::Words(words) => write!(f, "{words} words"),
        }
    }
}

impl Display for Word {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Word::Pointer => "pointer",
            Word::Int => "int",
            Word::Float => "float",
        })
    }
}

pub(crate) fn list(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
