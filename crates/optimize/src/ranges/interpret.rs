//! Abstract interpretation of one function over intervals. Each comparison and bounds check narrows
//! the intervals in the code that follows it.

use lsubc_base::{BitOperation, Comparison, Ground, Literal, Primitive, SecondaryMap, descend};

use super::interval::Interval;
use super::{Analysis, Rewrites};
use crate::ir::{
    Atom, Block, FunctionId, Label, Let, Operator, Pattern, Program, Statement, Tail, Variable,
};

pub(super) fn interpret(program: &Program, analysis: &mut Analysis, id: FunctionId) -> Rewrites {
    let (known, narrowed, loops, incoming, result, rewrites) = Default::default();
    let mut interpreter =
        Interpreter { program, analysis, id, known, narrowed, loops, incoming, result, rewrites };
    interpreter.receive(&program.functions[id].parameters);
    interpreter.block(&program.functions[id].body);
    interpreter.analysis.yield_result(id, interpreter.result);
    interpreter.rewrites
}

/// What is known of a variable at the current statement.
#[derive(Clone, Copy, Default)]
struct VariableFacts {
    interval: Interval,
    /// The variable is the result of this comparison of integers.
    test: Option<(Comparison, Atom, Atom)>,
    /// The variable is less than this atom.
    below: Option<Atom>,
}

struct Interpreter<'a> {
    program: &'a Program,
    analysis: &'a mut Analysis,
    id: FunctionId,
    known: SecondaryMap<Variable, VariableFacts>,
    /// An undo log: the facts to restore when the enclosing blocks are left.
    narrowed: Vec<(Variable, VariableFacts)>,
    loops: SecondaryMap<Label, Option<&'a [Variable]>>,
    /// What the jumps so far pass to each join.
    incoming: SecondaryMap<Label, Vec<Interval>>,
    result: Interval,
    rewrites: Rewrites,
}

impl<'a> Interpreter<'a> {
    fn interval(&self, atom: Atom) -> Interval {
        match atom {
            Atom::Variable(variable) => self.known[variable].interval,
            Atom::Literal(Literal::Nat(number) | Literal::Int(number)) => Interval::only(number),
            Atom::Global(global) => self.trusted(self.analysis.globals[global]),
            Atom::Literal(_) => Interval::ANY,
        }
    }

    fn known(&self, atom: Atom) -> Option<VariableFacts> {
        atom.variable().map(|variable| self.known[variable])
    }

    /// Filters an interval that was computed outside this visit. A function that has used up its
    /// visits will not see such an interval grow, so it must assume any value.
    fn trusted(&self, interval: Interval) -> Interval {
        if self.analysis.has_given_up(self.id) { Interval::ANY } else { interval }
    }

    fn receive(&mut self, parameters: &[Variable]) {
        for &each in parameters {
            self.known[each].interval = self.trusted(self.analysis.parameters[self.id][each]);
        }
    }

    fn pass(&mut self, owner: FunctionId, parameters: &[Variable], arguments: &[Atom]) {
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            self.analysis.pass(owner, parameter, self.interval(argument));
        }
    }

    fn narrow(&mut self, atom: Atom, change: impl FnOnce(&mut VariableFacts)) {
        if let Atom::Variable(variable) = atom {
            self.narrowed.push((variable, self.known[variable]));
            change(&mut self.known[variable]);
        }
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.narrowed.len();
        descend(|| walk(self));
        for (variable, before) in self.narrowed.drain(outer..).rev() {
            self.known[variable] = before;
        }
    }

    fn block(&mut self, block: &'a Block) {
        self.scoped(|this| {
            block.statements.iter().for_each(|statement| this.statement(statement));
            this.tail(&block.tail);
        });
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Let(binding) => self.known[binding.variable].interval = self.value(binding),
            Statement::Join(join) => {
                self.incoming[join.label] = vec![Interval::EMPTY; join.parameters.len()];
                self.block(&join.body);
                for (&each, &interval) in join.parameters.iter().zip(&self.incoming[join.label]) {
                    self.known[each].interval = interval;
                }
            }
        }
    }

    fn tail(&mut self, tail: &'a Tail) {
        match tail {
            Tail::Jump(label, arguments) => self.jump(*label, arguments),
            Tail::Switch(subject, arms) => {
                for arm in arms {
                    self.scoped(|this| {
                        this.assume(*subject, arm.pattern);
                        this.block(&arm.body);
                    });
                }
            }
            Tail::Loop(repeated) => {
                self.loops[repeated.label] = Some(&repeated.parameters);
                self.jump(repeated.label, &repeated.initial);
                self.receive(&repeated.parameters);
                self.block(&repeated.body);
            }
            _ => tail.blocks().into_iter().for_each(|block| self.block(block)),
        }
    }

    fn jump(&mut self, label: Label, arguments: &[Atom]) {
        if label == Label::RETURN {
            self.result = self.result.join(self.interval(arguments[0]));
        } else if let Some(parameters) = self.loops[label] {
            self.pass(self.id, parameters, arguments);
        } else {
            for (index, &argument) in arguments.iter().enumerate() {
                self.incoming[label][index] =
                    self.incoming[label][index].join(self.interval(argument));
            }
        }
    }

    fn assume(&mut self, subject: Atom, pattern: Pattern) {
        let Pattern::Truth(truth) = pattern else { return };
        let Some((how, left, right)) = self.known(subject).and_then(|known| known.test) else {
            return;
        };
        let how = if truth { how } else { negation(how) };
        for (atom, how, other) in [(left, how, right), (right, converse(how), left)] {
            let bound = self.interval(other);
            self.narrow(atom, |known| {
                known.interval = known.interval.such_that(how, bound);
                known.below = (how == Comparison::Less).then_some(other).or(known.below);
            });
        }
    }

    /// The interval of an operation's result, if it has one.
    fn value(&mut self, binding: &Let) -> Interval {
        let (variable, operands) = (binding.variable, &binding.operands[..]);
        match binding.operator {
            Operator::Call(callee) => {
                self.pass(callee, &self.program.functions[callee].parameters, operands);
                return self.trusted(self.analysis.results[callee]);
            }
            Operator::Spawn(thread_entry) => {
                self.pass(thread_entry, &self.program.functions[thread_entry].parameters, operands)
            }
            Operator::Primitive(primitive) => return self.primitive(variable, primitive, operands),
            Operator::Length => return Interval::NATURAL,
            Operator::Copy => return self.interval(operands[0]),
            Operator::Define(global) => self.analysis.define(global, self.interval(operands[0])),
            Operator::CheckIndex => self.check_index(variable, operands[0], operands[1]),
            _ => {}
        }
        Interval::ANY
    }

    fn check_index(&mut self, check: Variable, index: Atom, length: Atom) {
        let (Interval { low, high }, bound) = (self.interval(index), self.interval(length));
        let is_below = self.known(index).is_some_and(|known| known.below == Some(length));
        if low >= 0 && (is_below || high < bound.low) {
            self.rewrites.insert(check, None);
        }
        let valid = Interval::NATURAL.such_that(Comparison::Less, bound);
        self.narrow(index, |known| known.interval = known.interval.meet(valid));
    }

    fn primitive(
        &mut self,
        variable: Variable,
        primitive: Primitive,
        operands: &[Atom],
    ) -> Interval {
        use Primitive::*;
        match primitive {
            Compare(how, Ground::Nat | Ground::Int) => {
                self.known[variable].test = Some((how, operands[0], operands[1]));
            }
            IsZero => {
                let zero = Atom::Literal(Literal::Nat(0));
                self.known[variable].test = Some((Comparison::Equal, operands[0], zero));
            }
            Add(number) | Subtract(number) | Multiply(number) | Divide(number)
            | Remainder(number)
                if number != Ground::Float =>
            {
                let operands = [0, 1].map(|index| self.operand(operands[index], number));
                return self.arithmetic(variable, primitive, operands);
            }
            Successor => {
                let operands = [self.operand(operands[0], Ground::Nat), Interval::only(1)];
                return self.arithmetic(variable, primitive, operands);
            }
            Predecessor => {
                let Interval { low, high } = self.operand(operands[0], Ground::Nat);
                if low >= 1 {
                    self.rewrites.insert(variable, Some(Operator::Unchecked(primitive)));
                }
                return Interval::new((low - 1).max(0), (high - 1).max(0));
            }
            Bits(BitOperation::And, number) => {
                let masks = [0, 1].map(|index| self.operand(operands[index], number));
                let highs = masks.iter().filter(|mask| mask.low >= 0).map(|mask| mask.high);
                return highs.min().map_or(Interval::ANY, |high| Interval::new(0, high));
            }
            CharCode(_) => return Interval::new(0, u32::from(char::MAX).into()),
            StringLength | ByteLength => return Interval::NATURAL,
            _ => {}
        }
        Interval::ANY
    }

    fn operand(&self, atom: Atom, number: Ground) -> Interval {
        let interval = self.interval(atom);
        if number == Ground::Nat { interval.meet(Interval::NATURAL) } else { interval }
    }

    fn arithmetic(
        &mut self,
        variable: Variable,
        primitive: Primitive,
        [left, right]: [Interval; 2],
    ) -> Interval {
        if left.is_empty() || right.is_empty() {
            return Interval::EMPTY;
        }
        // Unsigned division needs no correction of its sign.
        let sign = if left.low >= 0 && right.low >= 0 { Ground::Nat } else { Ground::Int };
        let (exact, primitive) = match primitive {
            Primitive::Subtract(_) => (left.corners(right, |a, b| a - b), primitive),
            Primitive::Multiply(_) => (left.corners(right, |a, b| a * b), primitive),
            Primitive::Divide(_) => (left.quotient(right), Primitive::Divide(sign)),
            Primitive::Remainder(_) => (left.remainder(right), Primitive::Remainder(sign)),
            _ => (left.corners(right, |a, b| a + b), primitive),
        };
        let divides = matches!(primitive, Primitive::Divide(_) | Primitive::Remainder(_));
        let is_safe = if divides { right.low >= 1 } else { exact.fits() };
        let operator = if is_safe { Operator::Unchecked } else { Operator::Primitive };
        self.rewrites.insert(variable, Some(operator(primitive)));
        exact.meet(Interval::ANY)
    }
}

fn negation(how: Comparison) -> Comparison {
    match how {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
    }
}

/// The comparison with its operands exchanged.
fn converse(how: Comparison) -> Comparison {
    match how {
        Comparison::Equal | Comparison::NotEqual => how,
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
    }
}
