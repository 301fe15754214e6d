//! The evaluator's abstract machine, in the CEK style, with a stack of frames for each thread.

use std::collections::VecDeque;

use lsubc_base::{Failure, Primitive, SecondaryMap, Span};

use super::value::{Entry, Environment, Value};
use super::{Ending, Surroundings};
use crate::{CoercionId, Program, TermId, TermKind, VariableId};

pub(super) struct Machine<'a> {
    pub program: &'a Program,
    /// The input that is still unread, and the steps that are still allowed.
    pub surroundings: Surroundings<'a>,
    pub output: String,
    pub files: lsubc_base::HashMap<String, Value>,
    /// The buffer of [`Primitive::Gather`](lsubc_base::Primitive::Gather).
    pub gathered: String,
    pub globals: SecondaryMap<VariableId, Value>,
    pub stack: Vec<Frame>,
    /// The threads that are ready to run, each with its stack and its next state.
    pub ready: VecDeque<(Vec<Frame>, State)>,
    /// Where the main thread last received, which is where a deadlock is reported.
    pub main_waits_at: Span,
    /// The span of the latest reduced term that had a span. Shared code, such as the reader that
    /// stands for an `Input`, has no span.
    pub last_span: Span,
    pub edge_cases: Vec<(Span, Primitive)>,
    /// The uncaught failure whose detail is being evaluated.
    pub pending_failure: Option<Failure>,
}

pub(super) enum State {
    Evaluate(TermId, Environment),
    Return(Value),
    Raise { cause: String, span: Span },
}

/// A frame of the continuation: what is left to do with the value that is being computed.
pub(super) enum Frame {
    /// The value is the next operand of `term`. `pending` has the later operands, last first.
    Operand {
        term: TermId,
        environment: Environment,
        values: Vec<Value>,
        pending: Vec<TermId>,
    },
    /// The value is the next element of a list that is being coerced.
    Map {
        function: Value,
        done: Vec<Value>,
        rest: Value,
    },
    Try {
        handler: TermId,
        environment: Environment,
    },
    Uncatchable,
    /// The bottom of the main thread's stack. The stacks of other threads have no bottom frame.
    Main,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, surroundings: Surroundings<'a>) -> Self {
        let (output, globals, stack, ready, main_waits_at, last_span, edge_cases) =
            Default::default();
        Machine {
            program,
            surroundings,
            output,
            files: Default::default(),
            gathered: String::new(),
            globals,
            stack,
            ready,
            main_waits_at,
            last_span,
            edge_cases,
            pending_failure: None,
        }
    }

    pub fn evaluate(&mut self, term: TermId) -> Result<Value, Ending> {
        self.run(State::Evaluate(term, Environment::default()))
    }

    /// Runs until the main thread has a value.
    pub fn run(&mut self, mut state: State) -> Result<Value, Ending> {
        self.stack.push(Frame::Main);
        loop {
            self.spend(1)?;
            state = match state {
                State::Evaluate(term, environment) => self.enter(term, environment)?,
                State::Raise { cause, span } => self.unwind(cause, span)?,
                State::Return(value) => match self.stack.pop() {
                    Some(Frame::Main) => return Ok(value),
                    Some(Frame::Operand { term, environment, mut values, pending }) => {
                        values.push(value);
                        self.next_operand(term, environment, values, pending)?
                    }
                    Some(Frame::Map { function, mut done, rest }) => {
                        done.push(value);
                        self.map(function, done, rest)
                    }
                    Some(Frame::Try { .. } | Frame::Uncatchable) => State::Return(value),
                    None => self.next_thread()?,
                },
            };
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Ending> {
        self.surroundings.steps =
            self.surroundings.steps.checked_sub(steps).ok_or(Ending::OutOfSteps)?;
        Ok(())
    }

    /// Starts on a term. Most forms first evaluate their operands, and are then
    /// [reduced](Self::reduce).
    fn enter(&mut self, term: TermId, environment: Environment) -> Result<State, Ending> {
        let kind = &self.program.terms[term].kind;
        let mut operands = kind.subterms();
        match *kind {
            TermKind::Variable(variable) => {
                let value =
                    environment.lookup(variable).unwrap_or_else(|| self.globals[variable].clone());
                return Ok(State::Return(value));
            }
            TermKind::Lambda { .. } | TermKind::TypeLambda { .. } => {
                return Ok(State::Return(Value::Closure(term, environment)));
            }
            TermKind::Coercion(coercion) => return Ok(State::Return(self.coercion(coercion, &[]))),
            TermKind::TypeApply { function: inner, .. }
            | TermKind::Pack { contents: inner, .. } => {
                return Ok(State::Evaluate(inner, environment));
            }
            TermKind::LetRec { ref group, body } => {
                return Ok(State::Evaluate(body, environment.extend(Entry::Group(group.clone()))));
            }
            TermKind::Try { body, handler } => {
                self.stack.push(Frame::Try { handler, environment: environment.clone() });
                return Ok(State::Evaluate(body, environment));
            }
            TermKind::Uncatchable(body) => {
                self.stack.push(Frame::Uncatchable);
                return Ok(State::Evaluate(body, environment));
            }
            TermKind::FailWith(failure, detail) => {
                let cause = self.message(failure, detail, environment);
                return Ok(State::Raise { cause, span: self.program.terms[term].span });
            }
            // Only the first subterm is an operand. The others are in tail position.
            TermKind::Let { .. }
            | TermKind::Unpack { .. }
            | TermKind::If { .. }
            | TermKind::Case { .. }
            | TermKind::ListCase { .. } => operands.truncate(1),
            TermKind::Sequence(_) => _ = operands.pop(),
            TermKind::Literal(_)
            | TermKind::Apply { .. }
            | TermKind::Coerce { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Absurd(_)
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::Map { .. }
            | TermKind::NewArray { .. }
            | TermKind::Length(_)
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_)
            | TermKind::Fail(_) => {}
        }
        operands.reverse();
        self.next_operand(term, environment, Vec::new(), operands)
    }

    fn next_operand(
        &mut self,
        term: TermId,
        environment: Environment,
        values: Vec<Value>,
        mut pending: Vec<TermId>,
    ) -> Result<State, Ending> {
        let Some(operand) = pending.pop() else { return self.reduce(term, environment, values) };
        self.stack.push(Frame::Operand { term, environment: environment.clone(), values, pending });
        Ok(State::Evaluate(operand, environment))
    }

    pub fn call(&self, function: Value, argument: Value) -> State {
        if let Value::Closure(lambda, environment) = function
            && let TermKind::Lambda { parameter, body } =
                self.program.terms[self.program.under_type_lambda(lambda)].kind
        {
            return State::Evaluate(body, environment.bind(parameter, argument));
        }
        unreachable!("a well-typed program calls only functions")
    }

    /// The function of a coercion, applied to some of its parameters.
    pub fn coercion(&self, coercion: CoercionId, arguments: &[Value]) -> Value {
        let (mut function, mut environment) =
            (self.program.coercions[coercion].function, Environment::default());
        for argument in arguments {
            let TermKind::Lambda { parameter, body } = self.program.terms[function].kind else {
                unreachable!("a coercion has a lambda for each parameter")
            };
            (function, environment) = (body, environment.bind(parameter, argument.clone()));
        }
        Value::Closure(function, environment)
    }

    pub fn map(&mut self, function: Value, done: Vec<Value>, rest: Value) -> State {
        let Value::List(Some(cell)) = rest else { return State::Return(Value::list(done)) };
        self.stack.push(Frame::Map { function: function.clone(), done, rest: cell.0[1].clone() });
        self.call(function, cell.0[0].clone())
    }

    fn unwind(&mut self, cause: String, span: Span) -> Result<State, Ending> {
        loop {
            match self.stack.pop() {
                Some(Frame::Try { handler, environment }) => {
                    return Ok(State::Evaluate(handler, environment));
                }
                Some(Frame::Operand { .. } | Frame::Map { .. }) => {}
                Some(Frame::Uncatchable) => return Err(Ending::CoercionFailed { cause, span }),
                Some(Frame::Main) | None => return Err(Ending::Failed { cause, span }),
            }
        }
    }

    pub fn next_thread(&mut self) -> Result<State, Ending> {
        let deadlock =
            || Ending::Failed { cause: Failure::Deadlock.to_string(), span: self.main_waits_at };
        let (stack, state) = self.ready.pop_front().ok_or_else(deadlock)?;
        self.stack = stack;
        Ok(state)
    }
}
