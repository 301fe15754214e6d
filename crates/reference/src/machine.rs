//! An abstract machine in the style of CEK. It either starts on a term, or hands a value to the
//! term that waits for it.

use std::cell::RefCell;

use lsubc_base::{Failure, Primitive, Span};
use lsubc_typing::{
    Arm, BindingId, Conversion, Definition, Derivation, DerivationId, Program, Rule, TypeId,
};

use crate::primitive::{self, Fault};
use crate::stack::{Frame, Stack};
use crate::value::{Contents, Value};
use crate::{Evaluator, Halt, Host};

pub(crate) struct Machine<'a> {
    pub(crate) program: &'a Program,
    pub(crate) host: &'a mut dyn Host,
    evaluator: &'a mut Evaluator,
    stack: Stack,
}

enum Control {
    Evaluate(DerivationId),
    Return(Value),
}

type Step = Result<Control, Halt>;

impl<'a> Machine<'a> {
    pub(crate) fn new(
        program: &'a Program,
        evaluator: &'a mut Evaluator,
        host: &'a mut dyn Host,
    ) -> Machine<'a> {
        Machine { program, host, evaluator, stack: Stack::default() }
    }

    pub(crate) fn evaluate(&mut self, term: DerivationId) -> Result<Value, Halt> {
        self.run(Control::Evaluate(term))
    }

    pub(crate) fn evaluate_fixed_point(&mut self, definition: Definition) -> Result<Value, Halt> {
        self.bind_group(&[definition]);
        self.evaluate(definition.value)
    }

    /// The value at exactly the plain base type `ty`. No term may be waiting.
    pub(crate) fn convert(
        &mut self,
        mut value: Value,
        ty: TypeId,
        span: Span,
    ) -> Result<Value, Halt> {
        while value.ty() != ty {
            let control = self.convert_once(value, ty, span)?;
            value = self.run(control)?;
        }
        Ok(value)
    }

    fn run(&mut self, mut control: Control) -> Result<Value, Halt> {
        loop {
            control = match control {
                Control::Evaluate(term) => self.start(term)?,
                Control::Return(value) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(value),
                },
            };
        }
    }

    fn start(&mut self, term: DerivationId) -> Step {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        match *rule {
            Rule::Subsumption { term: inner, .. }
            | Rule::Constant(inner)
            | Rule::Ascription(inner)
            | Rule::Unreachable(inner) => Ok(Control::Evaluate(inner)),
            Rule::Variable(variable) => self.variable(variable, span),
            Rule::Literal(literal) => Ok(Control::Return(literal.into())),
            Rule::Abstraction { parameter, body } => {
                let captured = self.stack.capture(self.evaluator.captures.of(parameter));
                built(ty, Contents::Closure { parameter, body, captured })
            }
            Rule::LetRec { ref group, body } => self.letrec(term, group, body),
            Rule::Error => self.raise(Failure::Error, span),
            Rule::Inert => self.raise(Failure::Inert, span),
            Rule::Primitive { .. } | Rule::Record(_) | Rule::Sequence(_) => self.advance(term, 0),
            Rule::Application { function: first, .. }
            | Rule::Let { definition: Definition { value: first, .. }, .. }
            | Rule::Fix(first)
            | Rule::If { condition: first, .. }
            | Rule::And(first, _)
            | Rule::Or(first, _)
            | Rule::Projection { record: first, .. }
            | Rule::Variant { payload: first, .. }
            | Rule::Case { subject: first, .. }
            | Rule::Ref(first)
            | Rule::Deref(first)
            | Rule::Assign { cell: first, .. }
            | Rule::Try { body: first, .. } => self.wait(term, 0, first),
        }
    }

    fn resume(&mut self, Frame { term, premise, .. }: Frame, value: Value) -> Step {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        if let Some(base) = self.base_needed(rule, premise).filter(|&base| base != value.ty()) {
            self.stack.push(term, premise);
            return self.convert_once(value, base, span);
        }
        let truth = matches!(value, Value::Bool(true));
        match *rule {
            Rule::Primitive { .. } | Rule::Record(_) => {
                self.stack.operands.push(value);
                self.advance(term, premise + 1)
            }
            Rule::Sequence(_) => self.advance(term, premise + 1),
            Rule::Application { argument: second, .. } | Rule::Assign { value: second, .. }
                if premise == 0 =>
            {
                self.stack.operands.push(value);
                self.wait(term, 1, second)
            }
            Rule::Application { .. } => {
                let function = self.first_operand();
                self.call(&function, value, span)
            }
            Rule::Assign { .. } => {
                self.first_operand().cell().replace(value);
                Ok(Control::Return(Value::Unit))
            }
            Rule::Let { definition, body } => self.bind(definition.binding, value, body),
            Rule::LetRec { ref group, body } => self.bind(group[0].binding, value, body),
            Rule::Fix(_) => {
                self.call(&value.clone(), Value::object(ty, Contents::FixedPoint(value)), span)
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
            Rule::Ref(_) => built(ty, Contents::Cell(RefCell::new(value))),
            Rule::Deref(_) => Ok(Control::Return(value.cell().borrow().clone())),
            _ => unreachable!("this rule waits for no premise"),
        }
    }

    /// Evaluates `premise`, which is number `index` of `term`, and then comes back to `term`.
    fn wait(&mut self, term: DerivationId, index: u32, premise: DerivationId) -> Step {
        self.stack.push(term, index);
        Ok(Control::Evaluate(premise))
    }

    /// Goes on with a rule that has any number of premises, `done` of which have been evaluated.
    fn advance(&mut self, term: DerivationId, done: u32) -> Step {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        let next = done as usize;
        match *rule {
            Rule::Primitive { primitive, ref operands } => match operands.get(next) {
                Some(&operand) => self.wait(term, done, operand),
                None => self.primitive(primitive, next, span),
            },
            Rule::Record(ref fields) => match fields.get(next) {
                Some(&(_, field)) => self.wait(term, done, field),
                None => {
                    let operands = &mut self.stack.operands;
                    built(ty, Contents::Record(operands.drain(operands.len() - next..).collect()))
                }
            },
            Rule::Sequence(ref terms) if next + 1 < terms.len() => {
                self.wait(term, done, terms[next])
            }
            Rule::Sequence(ref terms) => Ok(Control::Evaluate(terms[next])),
            _ => unreachable!("this rule has a fixed number of premises"),
        }
    }

    fn first_operand(&mut self) -> Value {
        self.stack.operands.pop().expect("the first premise has been evaluated")
    }

    fn bind(&mut self, variable: BindingId, value: Value, body: DerivationId) -> Step {
        self.stack.bind(variable, value);
        Ok(Control::Evaluate(body))
    }

    fn case(&mut self, subject: &Value, arms: &[Arm], default: Option<DerivationId>) -> Step {
        let (label, payload) = subject.variant();
        match arms.iter().find(|arm| arm.label == label) {
            Some(arm) => self.bind(arm.binding, payload, arm.body),
            None => Ok(Control::Evaluate(default.expect("a case covers its subject"))),
        }
    }

    /// E-AppAbs. It is E-FixBeta too, when the argument is the function's own fixed point.
    fn call(&mut self, function: &Value, argument: Value, span: Span) -> Step {
        let Some(Contents::Closure { parameter, body, captured }) = function.contents() else {
            unreachable!("a value of an arrow type is a closure")
        };
        self.require_room(span)?;
        self.stack.enter(captured);
        self.bind(*parameter, argument, *body)
    }

    fn require_room(&self, span: Span) -> Result<(), Halt> {
        if self.stack.is_full() {
            return Err(Halt::Failed { cause: "stack overflow".to_owned(), span });
        }
        Ok(())
    }

    fn variable(&mut self, variable: BindingId, span: Span) -> Step {
        let found = self.stack.lookup(variable).or(self.evaluator.globals[variable].as_ref());
        let Some(value) = found.cloned() else { return self.undefined(variable, span) };
        match value.contents() {
            Some(Contents::FixedPoint(function)) => self.call(function, value.clone(), span),
            Some(Contents::Group { members, captured }) => {
                self.require_room(span)?;
                self.stack.enter(captured);
                members.iter().for_each(|member| self.stack.bind(member.binding, value.clone()));
                let member = members.iter().find(|member| member.binding == variable);
                Ok(Control::Evaluate(member.expect("only its members hold a group").value))
            }
            _ => Ok(Control::Return(value)),
        }
    }

    fn undefined(&mut self, variable: BindingId, span: Span) -> Step {
        let name = self.program.bindings[variable].name;
        if self.program.is_assumed(variable) {
            return self.raise(Failure::Assumption(name), span);
        }
        let cause = format!("`{name}` has no value, because its definition failed");
        Err(Halt::Failed { cause, span })
    }

    /// A lone definition is evaluated first, and the body sees its value. Several are all lambdas,
    /// so nothing can tell that they are evaluated at each use instead.
    fn letrec(&mut self, term: DerivationId, group: &[Definition], body: DerivationId) -> Step {
        let next = match group {
            [only] => self.wait(term, 0, only.value),
            _ => Ok(Control::Evaluate(body)),
        };
        self.bind_group(group);
        next
    }

    fn bind_group(&mut self, members: &[Definition]) {
        let captured = self.stack.capture(self.evaluator.captures.of(members[0].binding));
        let contents = Contents::Group { members: members.to_vec(), captured };
        // A group is never the value of a term, so its type says nothing.
        let group = Value::object(TypeId::TOP, contents);
        members.iter().for_each(|member| self.stack.bind(member.binding, group.clone()));
    }

    /// The plain base type of a premise whose value the rule looks into.
    fn base_needed(&self, rule: &Rule, premise: u32) -> Option<TypeId> {
        match rule {
            Rule::Primitive { operands, .. } => {
                Some(self.program.types().plain(self.program.type_of(operands[premise as usize])))
            }
            Rule::If { .. } | Rule::And(..) | Rule::Or(..) => Some(TypeId::BOOL),
            _ => None,
        }
    }

    /// Applies the first axiom on the way from the value's own type up to `target`. That is a step
    /// of the machine like any other, and whoever waits for the result checks its type again.
    fn convert_once(&mut self, value: Value, target: TypeId, span: Span) -> Step {
        let relation = &self.program.relation;
        let axiom = *self.evaluator.routes.entry((value.ty(), target)).or_insert_with(|| {
            relation.path(value.ty(), target).expect("a value's type is below its term's")[0]
        });
        match relation.axioms()[axiom].conversion {
            Conversion::Primitive(primitive) => {
                self.stack.operands.push(value);
                self.primitive(primitive, 1, span)
            }
        }
    }

    /// Applies a primitive to the last `count` operands.
    fn primitive(&mut self, primitive: Primitive, count: usize, span: Span) -> Step {
        let first = self.stack.operands.len() - count;
        let result = primitive::apply(primitive, &self.stack.operands[first..], self.host);
        self.stack.operands.truncate(first);
        match result {
            Ok(value) => Ok(Control::Return(value)),
            Err(Fault::Failure(failure)) => self.raise(failure, span),
            Err(Fault::Output(error)) => Err(Halt::Output(error)),
        }
    }

    /// Drops the waiting terms up to the nearest `try`, and goes on with its handler.
    fn raise(&mut self, failure: Failure, span: Span) -> Step {
        while let Some(frame) = self.stack.pop() {
            if let Rule::Try { handler, .. } = self.program.derivations[frame.term].rule {
                return Ok(Control::Evaluate(handler));
            }
        }
        Err(Halt::Failed { cause: failure.to_string(), span })
    }
}

fn built(ty: TypeId, contents: Contents) -> Step {
    Ok(Control::Return(Value::object(ty, contents)))
}
