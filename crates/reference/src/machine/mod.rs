//! An abstract machine in the style of CEK. It either starts on a term, or hands a value to the
//! term that waits for it.

mod calls;
mod channels;
mod checks;
mod details;
mod failures;
mod overloads;
mod trace;
mod types;

use std::cell::RefCell;

use lsubc_base::{Failure, Span};
use lsubc_typing::{
    Arm, AxiomId, BindingId, Definition, Derivation, DerivationId, Operation, Program, Rule,
    TypeId, Unpacking,
};

use crate::stack::{Frame, Stack};
use crate::threads::Ticket;
use crate::value::{Contents, Value};
use crate::{Clue, Evaluator, Halt, Host, fuel, memory, operation, primitive};
pub(crate) use types::type_bindings;

pub struct Machine<'a> {
    pub program: &'a Program,
    pub(crate) host: &'a mut dyn Host,
    pub evaluator: &'a mut Evaluator,
    /// The axiom whose `coerce` function this machine is running, if any.
    pub(crate) running_axiom: Option<AxiomId>,
    /// The stack of the running thread.
    stack: Stack,
    /// While another thread runs, this is the main thread and the place of the `recv` that it waits
    /// in.
    suspended_main: Option<(Ticket, Span)>,
}

enum Control {
    Evaluate(DerivationId),
    Return(Value),
}

type Transition = Result<Control, Halt>;

impl<'a> Machine<'a> {
    pub(crate) fn new(
        program: &'a Program,
        evaluator: &'a mut Evaluator,
        host: &'a mut dyn Host,
    ) -> Machine<'a> {
        Machine {
            program,
            host,
            evaluator,
            running_axiom: None,
            stack: Stack::default(),
            suspended_main: None,
        }
    }

    pub(crate) fn evaluate(&mut self, term: DerivationId) -> Result<Value, Halt> {
        self.run(Control::Evaluate(term))
    }

    pub(crate) fn evaluate_fixed_point(&mut self, definition: Definition) -> Result<Value, Halt> {
        self.bind_group(&[definition]);
        self.evaluate(definition.value)
    }

    /// Calls a function of the top level. No term may be waiting.
    pub fn apply(
        &mut self,
        function: BindingId,
        argument: Value,
        span: Span,
    ) -> Result<Value, Halt> {
        let control = self.call_global(function, argument, span)?;
        self.run(control).inspect_err(|_| self.host.note_failure(Clue::Call(span)))
    }

    pub(crate) fn spend(&mut self, steps: usize, span: Span) -> Result<(), Halt> {
        let cause = match (self.evaluator.fuel.spend(steps), self.host.is_interrupted()) {
            (true, false) => return Ok(()),
            (false, _) => "the step limit was reached",
            (true, true) => "interrupted",
        };
        Err(Halt::Failed { cause: cause.to_owned(), span })
    }

    fn run(&mut self, control: Control) -> Result<Value, Halt> {
        self.run_threads(control).inspect_err(|_| _ = self.abandon_main())
    }

    /// Runs until the main thread ends.
    fn run_threads(&mut self, mut control: Control) -> Result<Value, Halt> {
        loop {
            let (term, step) = match control {
                Control::Evaluate(term) => (term, self.start(term)),
                Control::Return(value) => match self.stack.pop() {
                    Some(frame) => (frame.term, self.resume(frame, value)),
                    None if self.suspended_main.is_some() => {
                        control = self.switch()?;
                        continue;
                    }
                    None => return Ok(value),
                },
            };
            control = step.inspect_err(|_| self.trace(self.program.derivations[term].span))?;
        }
    }

    fn start(&mut self, term: DerivationId) -> Transition {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        self.spend(1, span)?;
        match *rule {
            Rule::Subsumption { term: inner, .. }
            | Rule::Constant(inner)
            | Rule::Ascription(inner)
            | Rule::Unreachable(inner) => Ok(Control::Evaluate(inner)),
            Rule::Variable(variable) => self.variable(variable, span),
            Rule::Literal(literal) => Ok(Control::Return(literal.into())),
            Rule::Abstraction { .. } | Rule::TypeAbstraction { .. } => {
                Ok(Control::Return(self.closure(term)))
            }
            Rule::Overload { ref branches, ref parts } => self.overload(ty, branches, parts),
            Rule::LetRec { ref group, body } => self.letrec(term, group, body),
            Rule::Error => self.raise_error(term, span),
            Rule::Inert => self.raise(Failure::Inert, span),
            Rule::Primitive { .. }
            | Rule::Operation { .. }
            | Rule::Record(_)
            | Rule::List(_)
            | Rule::Sequence(_) => self.advance(term, 0),
            Rule::Application { function: first, .. }
            | Rule::Let { definition: Definition { value: first, .. }, .. }
            | Rule::Fix(first)
            | Rule::TypeApplication { function: first, .. }
            | Rule::Pack { value: first, .. }
            | Rule::Unpack { unpacking: Unpacking { package: first, .. }, .. }
            | Rule::If { condition: first, .. }
            | Rule::And(first, _)
            | Rule::Or(first, _)
            | Rule::Projection { record: first, .. }
            | Rule::Variant { payload: first, .. }
            | Rule::Case { subject: first, .. }
            | Rule::ListCase { subject: first, .. }
            | Rule::Wrap(first)
            | Rule::Unwrap(first)
            | Rule::Cast { subject: first, .. }
            | Rule::Test { subject: first, .. }
            | Rule::Ref(first)
            | Rule::Deref(first)
            | Rule::Assign { cell: first, .. }
            | Rule::Try { body: first, .. } => self.evaluate_premise(term, 0, first),
        }
    }

    fn resume(&mut self, Frame { term, premise, .. }: Frame, value: Value) -> Transition {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        if self.evaluator.is_confined && details::is_observable(rule, premise) {
            return Err(Halt::Failed { cause: "a message cannot have an effect".to_owned(), span });
        }
        let value = match self.inspected_base_type(rule, premise as usize) {
            Some(base) => self.convert(value, base, span)?,
            None => value,
        };
        let truth = matches!(value, Value::Bool(true));
        match *rule {
            Rule::Operation { operation: Operation::Spawn, ref operands } => match premise {
                0 => self.spawn(term, value),
                // The term waits on, so that a failure of the thread can say where it was spawned.
                1 => {
                    self.stack.push(term, 2);
                    self.call_term((operands[0], value), Value::Unit, span)
                }
                _ => Ok(Control::Return(value)),
            },
            Rule::Operation { operation: Operation::Send, .. } if premise == 1 => {
                let channel = self.first_operand();
                self.send(&channel, value)
            }
            Rule::Operation { operation: Operation::Receive, .. } => self.receive(&value, span),
            Rule::Primitive { .. } | Rule::Operation { .. } | Rule::Record(_) | Rule::List(_) => {
                self.stack.operands.push(value);
                self.advance(term, premise + 1)
            }
            Rule::Sequence(_) => self.advance(term, premise + 1),
            Rule::Application { argument: second, .. } | Rule::Assign { value: second, .. }
                if premise == 0 =>
            {
                self.stack.operands.push(value);
                self.evaluate_premise(term, 1, second)
            }
            Rule::Application { function, .. } => {
                let function = (function, self.first_operand());
                self.call_term(function, value, span)
            }
            Rule::Assign { .. } => {
                self.first_operand().cell().replace(value);
                Ok(Control::Return(Value::Unit))
            }
            Rule::Let { definition, body } => self.bind(definition.binding, value, body),
            Rule::LetRec { ref group, body } => self.bind(group[0].binding, value, body),
            Rule::Fix(function) => {
                let closure = self.branch(value, self.program.type_of(function));
                self.call(&closure.clone(), Value::object(ty, Contents::FixedPoint(closure)), span)
            }
            Rule::If { then, otherwise, .. } => {
                Ok(Control::Evaluate(if truth { then } else { otherwise }))
            }
            Rule::And(_, right) if truth => Ok(Control::Evaluate(right)),
            Rule::Or(_, right) if !truth => Ok(Control::Evaluate(right)),
            Rule::And(..) | Rule::Or(..) | Rule::Try { .. } => Ok(Control::Return(value)),
            Rule::Projection { label, .. } => {
                Ok(Control::Return(value.field(self.program.types(), label)))
            }
            Rule::Variant { label, .. } => built(ty, Contents::Variant(label, value)),
            Rule::Case { ref arms, default, .. } => self.case(&value, arms, default),
            Rule::ListCase { empty, head, tail, nonempty, .. } => match value.uncons() {
                Some((first, rest)) => {
                    self.stack.bind(head, first.clone());
                    self.bind(tail, rest.clone(), nonempty)
                }
                None => Ok(Control::Evaluate(empty)),
            },
            Rule::Wrap(_) if premise == 0 => self.wrap(term, value),
            Rule::Wrap(_) => self.wrap_if(term, truth),
            Rule::Unwrap(_) => Ok(Control::Return(value.unwrapped())),
            Rule::Cast { subject, axioms } => self.cast(term, subject, axioms, &value),
            Rule::Test { subject, axioms, binding, then, otherwise } => {
                match self.test(subject, axioms, &value, self.program.bindings[binding].ty) {
                    Some(passed) => self.bind(binding, passed, then),
                    None => Ok(Control::Evaluate(otherwise)),
                }
            }
            Rule::TypeApplication { bound, .. } => {
                self.call(&value, self.type_argument(bound), span)
            }
            Rule::Pack { bound, .. } => {
                built(ty, Contents::Package([self.type_argument(bound), value]))
            }
            Rule::Unpack { unpacking, body } => {
                let [hidden, contents] = value.unpacked();
                self.stack.bind(unpacking.variable, hidden);
                self.bind(unpacking.binding, contents, body)
            }
            Rule::Ref(_) => built(ty, Contents::Cell(RefCell::new(value))),
            Rule::Deref(_) => Ok(Control::Return(value.cell().borrow().clone())),
            Rule::Subsumption { .. }
            | Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Abstraction { .. }
            | Rule::Overload { .. }
            | Rule::TypeAbstraction { .. }
            | Rule::Ascription(_)
            | Rule::Error
            | Rule::Inert
            | Rule::Unreachable(_) => unreachable!("this rule waits for no premise"),
        }
    }

    /// Evaluates `premise`, which is number `index` of `term`, and then comes back to `term`.
    fn evaluate_premise(
        &mut self,
        term: DerivationId,
        index: u32,
        premise: DerivationId,
    ) -> Transition {
        self.stack.push(term, index);
        Ok(Control::Evaluate(premise))
    }

    /// Goes on with a rule that has any number of premises, `done` of which have been evaluated.
    fn advance(&mut self, term: DerivationId, done: u32) -> Transition {
        let next = done as usize;
        let rule = &self.program.derivations[term].rule;
        if let Rule::Sequence(terms) = rule
            && next + 1 == terms.len()
        {
            return Ok(Control::Evaluate(terms[next]));
        }
        let premise = if let Rule::Record(fields) = rule {
            fields.get(next).map(|&(_, field)| field)
        } else {
            let (Rule::Primitive { operands: terms, .. }
            | Rule::Operation { operands: terms, .. }
            | Rule::List(terms)
            | Rule::Sequence(terms)) = rule
            else {
                unreachable!("`start` sends no other rule here")
            };
            terms.get(next).copied()
        };
        match premise {
            Some(premise) => self.evaluate_premise(term, done, premise),
            None => self.apply_to_operands(term, next),
        }
    }

    /// Makes the value of a primitive, an operation, a list or a record from the last `count`
    /// operands.
    fn apply_to_operands(&mut self, term: DerivationId, count: usize) -> Transition {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        let first = self.stack.operands.len() - count;
        if let Rule::Operation { operation: lsubc_typing::Operation::Concat, .. } = rule {
            let pieces = self.first_operand();
            return self.concat(&pieces, span).map(Control::Return);
        }
        self.spend(fuel::of_operation(rule, &self.stack.operands[first..]), span)?;
        self.require_heap(memory::of_operation(rule, &self.stack.operands[first..]), span)?;
        let operands = &mut self.stack.operands;
        let result = if let Rule::Primitive { primitive, .. } = *rule {
            let result = primitive::apply(primitive, &operands[first..], self.host);
            if let Some(edge_cases) = &mut self.evaluator.edge_cases
                && overloads::is_edge_case(&operands[first..], &result)
            {
                edge_cases.push((span, primitive));
            }
            result
        } else if let Rule::Operation { operation, .. } = *rule {
            operation::apply(operation, &operands[first..], ty, self.host)
        } else if let Rule::List(_) = rule {
            Ok(Value::list(ty, operands.drain(first..)))
        } else {
            let Rule::Record(_) = rule else { unreachable!("`start` sends no other rule here") };
            Ok(Value::object(ty, Contents::Record(operands.drain(first..).collect())))
        };
        match result {
            Ok(value) => {
                operands.truncate(first);
                Ok(Control::Return(value))
            }
            Err(fault) => self.fault(fault, first, span),
        }
    }

    /// A piece may have been built at a type below `String`, so each is converted here.
    fn concat(&mut self, pieces: &Value, span: Span) -> Result<Value, Halt> {
        let mut text = String::new();
        for piece in pieces.items() {
            let piece = self.convert(piece.clone(), TypeId::STRING, span)?;
            self.spend(1 + fuel::of_reading(&piece), span)?;
            let Value::String(piece) = piece else { unreachable!("it has been converted") };
            if text.capacity() - text.len() < piece.len() {
                self.require_heap(text.len() + piece.len(), span)?;
            }
            text += &piece;
        }
        Ok(Value::string(text))
    }

    fn first_operand(&mut self) -> Value {
        self.stack.operands.pop().expect("the first premise has been evaluated")
    }

    fn bind(&mut self, variable: BindingId, value: Value, body: DerivationId) -> Transition {
        self.stack.bind(variable, value);
        Ok(Control::Evaluate(body))
    }

    fn case(&mut self, subject: &Value, arms: &[Arm], default: Option<DerivationId>) -> Transition {
        let (label, payload) = subject.variant();
        match arms.iter().find(|arm| arm.label == label) {
            Some(arm) => self.bind(arm.binding, payload, arm.body),
            None => Ok(Control::Evaluate(default.expect("a case covers its subject"))),
        }
    }

    /// If the rule inspects the value of this premise at a base type, that type. The value is
    /// converted there.
    fn inspected_base_type(&self, rule: &Rule, premise: usize) -> Option<TypeId> {
        let types = self.program.types();
        let plain_type = |term| types.plain(self.program.type_of(term));
        match *rule {
            Rule::Primitive { ref operands, .. } => Some(plain_type(operands[premise])),
            Rule::Operation { operation, ref operands } => {
                operation::inspects(operation, premise).then(|| plain_type(operands[premise]))
            }
            Rule::Unwrap(subject) => Some(plain_type(subject)),
            Rule::If { .. } | Rule::And(..) | Rule::Or(..) => Some(TypeId::BOOL),
            // The second premise is the verdict of `where`.
            Rule::Wrap(_) if premise == 1 => Some(TypeId::BOOL),
            Rule::Sequence(_) => Some(TypeId::UNIT),
            Rule::Subsumption { .. }
            | Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Abstraction { .. }
            | Rule::Overload { .. }
            | Rule::Application { .. }
            | Rule::Let { .. }
            | Rule::LetRec { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::Record(_)
            | Rule::Projection { .. }
            | Rule::Variant { .. }
            | Rule::Case { .. }
            | Rule::Ref(_)
            | Rule::Deref(_)
            | Rule::Assign { .. }
            | Rule::List(_)
            | Rule::ListCase { .. }
            | Rule::Wrap(_)
            | Rule::Cast { .. }
            | Rule::Test { .. }
            | Rule::TypeAbstraction { .. }
            | Rule::TypeApplication { .. }
            | Rule::Pack { .. }
            | Rule::Unpack { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::Try { .. }
            | Rule::Unreachable(_) => None,
        }
    }
}

fn built(ty: TypeId, contents: Contents) -> Transition {
    Ok(Control::Return(Value::object(ty, contents)))
}
