//! Blocks, jumps, calls and `try` in the machine IR.

use std::mem;

use lsubc_base::descend;
use lsubc_machine::{
    self as machine, FailureSite, Instruction, OnFailure, Operation, Service, Terminator, Word,
};
use smallvec::smallvec;

use super::emitter::{Emitter, Scalars};
use super::machine_function;
use crate::flow::{FieldKey, Tag};
use crate::ir::{Arm, Atom, Block, Function, Label, Let, Operator, Pattern, Statement, Tail, Try};

impl Emitter<'_> {
    pub fn run(mut self, function: &Function) -> machine::Function {
        let entry = self.new_block(&function.parameters);
        self.fill(entry, &function.body);
        self.output
    }

    /// Translates a block, starting in `start`.
    fn fill(&mut self, start: machine::Block, block: &Block) {
        self.current = start;
        descend(|| match block.returned_call() {
            Some((callee, arguments)) if self.on_failure == OnFailure::Propagate => {
                self.statements(&block.statements[..block.statements.len() - 1]);
                let (function, arguments) = (machine_function(callee), self.values(arguments));
                self.terminate(Terminator::TailCall { function, arguments });
            }
            _ => {
                self.statements(&block.statements);
                self.tail(&block.tail);
            }
        });
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Let(binding) => {
                    self.variable_scalars[binding.variable] = self.operation(binding)
                }
                Statement::Join(join) => {
                    let after = self.new_block(&join.parameters);
                    self.labels[join.label] = Some(after);
                    self.fill(self.current, &join.body);
                    self.current = after;
                }
            }
        }
    }

    fn operation(&mut self, binding: &Let) -> Scalars {
        let Let { variable, ref operator, ref operands, span, .. } = *binding;
        match *operator {
            Operator::Record(ref labels) => {
                self.construct(binding, Tag::Record, labels.labels().map(FieldKey::Label))
            }
            Operator::Inject(label) => {
                self.construct(binding, Tag::Case(label), (0..).map(FieldKey::Position))
            }
            Operator::Project(label) => self.select(binding, Tag::Record, FieldKey::Label(label)),
            Operator::Payload(label, index) => {
                self.select(binding, Tag::Case(label), FieldKey::Position(index))
            }
            Operator::Call(callee) => {
                let (function, arguments) = (machine_function(callee), self.values(operands));
                let scalars = self.declare(variable);
                self.push(Instruction::Call {
                    results: scalars.to_vec(),
                    function,
                    arguments,
                    span,
                });
                scalars
            }
            Operator::Primitive(primitive) => {
                self.primitive(primitive, operands, span).into_iter().collect()
            }
            Operator::Unchecked(primitive) => smallvec![self.unchecked(primitive, operands)],
            Operator::Hole => self.zeros(variable),
            Operator::Fill(ref path) => self.fill_hole(operands[0], path, operands[1]),
            Operator::Copy | Operator::Open => self.scalars(operands[0]),
            Operator::LocalCell => self.local_cell(variable, operands[0]),
            Operator::NewCell => self.new_cell(operands[0], span),
            Operator::Read => self.read(operands[0], self.words(variable)),
            Operator::Write => self.write(operands[0], operands[1]),
            Operator::NewArray => self.new_array(operands[0], operands[1], span),
            Operator::Length => smallvec![self.length(operands[0])],
            Operator::CheckIndex => self.check_index(operands[0], operands[1], span),
            Operator::Element => self.element(operands[0], operands[1], variable),
            Operator::SetElement => self.set_element(operands[0], operands[1], operands[2]),
            Operator::Define(global) => {
                for (&word, value) in self.globals[global].iter().zip(self.scalars(operands[0])) {
                    self.push(Instruction::SetGlobal(word, value));
                }
                Scalars::new()
            }
            Operator::Spawn(id) => {
                let thread_entry =
                    self.define(Word::Int, Operation::ThreadEntry(machine_function(id)));
                let task = self.scalars(operands[0])[0];
                self.service(Service::Spawn, vec![thread_entry, task], span).into_iter().collect()
            }
            Operator::CurrentThread => self.call_service(Service::CurrentThread, binding),
            Operator::Suspend => self.call_service(Service::Suspend, binding),
            Operator::Wake => self.call_service(Service::Wake, binding),
            Operator::SpendStep => self.call_service(Service::SpendStep, binding),
            Operator::AbandonText => self.call_service(Service::AbandonText, binding),
            Operator::BeginCommand => {
                self.push(Instruction::BeginCommand(span));
                Scalars::new()
            }
            Operator::Unwind(failure) => {
                self.push(Instruction::Unwind(FailureSite { failure, span }));
                Scalars::new()
            }
            Operator::Closure(_) | Operator::Apply => unreachable!("the program is first-order"),
        }
    }

    /// An operation that is just a service of the runtime.
    fn call_service(&mut self, service: Service, binding: &Let) -> Scalars {
        let arguments = self.values(&binding.operands);
        self.service(service, arguments, binding.span).into_iter().collect()
    }

    fn tail(&mut self, tail: &Tail) {
        match *tail {
            Tail::Jump(label, ref arguments) => self.jump(label, arguments),
            Tail::Switch(subject, ref arms) => self.switch(subject, arms),
            Tail::Loop(ref repeated) => {
                let header = self.new_block(&repeated.parameters);
                self.labels[repeated.label] = Some(header);
                self.jump(repeated.label, &repeated.initial);
                self.fill(header, &repeated.body);
            }
            Tail::Try(ref guarded) => self.emit_try(guarded),
            Tail::Uncatchable(ref body) => self.fill_under(OnFailure::Fatal, body),
            Tail::Fail(failure, detail, span) => self.fail(FailureSite { failure, span }, detail),
            Tail::Unreachable => self.terminate(Terminator::Unreachable),
        }
    }

    fn jump(&mut self, label: Label, arguments: &[Atom]) {
        let values = self.values(arguments);
        self.terminate(match label {
            Label::RETURN => Terminator::Return(values),
            _ => Terminator::Jump(self.labels[label].expect("the label is in scope"), values),
        });
    }

    fn switch(&mut self, subject: Atom, arms: &[Arm]) {
        let targets: Vec<_> = arms.iter().map(|arm| (arm.pattern, self.new_block(&[]))).collect();
        let terminator = match targets[..] {
            [(Pattern::Truth(truth), first), (_, second)] => {
                let (then, otherwise) = if truth { (first, second) } else { (second, first) };
                Terminator::Branch { condition: self.scalars(subject)[0], then, otherwise }
            }
            _ => self.switch_on_tag(subject, &targets),
        };
        self.terminate(terminator);
        for (arm, (_, start)) in arms.iter().zip(targets) {
            self.fill(start, &arm.body);
        }
    }

    fn fail(&mut self, site: FailureSite, detail: Option<Atom>) {
        let terminator = match detail {
            Some(detail) => Terminator::FailWith(site, self.scalars(detail)[0]),
            None => Terminator::Fail(site),
        };
        self.terminate(terminator);
    }

    fn emit_try(&mut self, guarded: &Try) {
        let handler = self.new_block(&[]);
        self.fill_under(OnFailure::Catch(handler), &guarded.body);
        self.fill(handler, &guarded.handler);
    }

    /// Translates a block whose failures are treated as `on_failure` says.
    fn fill_under(&mut self, on_failure: OnFailure, block: &Block) {
        let outer = mem::replace(&mut self.on_failure, on_failure);
        let start = self.new_block(&[]);
        self.terminate(Terminator::Jump(start, Vec::new()));
        self.fill(start, block);
        self.on_failure = outer;
    }
}
