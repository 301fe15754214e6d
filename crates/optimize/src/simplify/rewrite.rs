//! Copies a function from top to bottom, replacing each variable with what is known of it. On the
//! way it folds operations, picks the arms of known cases and inlines calls.

use std::mem;
use std::ops::ControlFlow::{self, Break, Continue};

use lsubc_base::{SecondaryMap, Span, descend};

use super::Round;
use super::effects::can_fail;
use super::facts::Facts;
use super::inline::FunctionBudget;
use super::summary::{Jumps, Summary};
use crate::ir::{
    Arm, Atom, Atoms, Block, Function, FunctionId, Join, Label, Let, Loop, Operator, Statement,
    Tail, Try, Variable,
};
use crate::provenance::Provenance;

pub fn rewrite(round: &mut Round, id: FunctionId) -> Function {
    let input = &round.input[id];
    let summary = &round.summaries[id];
    let mut rewriter = Rewriter {
        round,
        id,
        frames: Vec::new(),
        output: Function {
            never_inline: input.never_inline,
            ..Function::new(input.name, input.span)
        },
        statements: Vec::new(),
        jumps: SecondaryMap::new(),
        facts: Facts::default(),
        budget: FunctionBudget::new(summary),
        provenance: Provenance::default(),
        is_caught: false,
        is_in_message: false,
    };
    let body = rewriter.enter(input, summary, 0, Span::default());
    rewriter.frames[body.frame].targets[Label::RETURN] = Some(Target::Label(Label::RETURN));
    rewriter.output.parameters = rewriter.rebind(body.frame, &input.parameters);
    rewriter.output.body = rewriter.block(body);
    rewriter.output
}

pub struct Rewriter<'r, 'a> {
    pub round: &'r mut Round<'a>,
    pub id: FunctionId,
    /// The frame of the function itself, and then a frame for each inlined call.
    pub frames: Vec<InlineFrame<'r>>,
    pub output: Function,
    /// The statements of the innermost output block so far.
    statements: Vec<Statement>,
    /// The number of jumps so far to each label of the output.
    jumps: SecondaryMap<Label, usize>,
    pub facts: Facts,
    pub budget: FunctionBudget,
    /// The provenance of the statement being copied.
    pub provenance: Provenance,
    /// Whether a `try` of this function catches a failure of the code being copied.
    is_caught: bool,
    /// Whether the code being copied only computes a failure's message, and so runs at most once.
    pub is_in_message: bool,
}

/// One copy of an input function: what its variables and labels have become.
pub struct InlineFrame<'r> {
    pub function: &'r Function,
    pub summary: &'r Summary,
    values: SecondaryMap<Variable, Option<Atom>>,
    targets: SecondaryMap<Label, Option<Target<'r>>>,
    /// How many inlined calls enclose this copy.
    pub depth: usize,
    /// The span of the inlined call. Code without a span of its own takes this one.
    span: Span,
    /// The provenance of the inlined call.
    provenance: Provenance,
}

/// What a label of the input has become.
#[derive(Clone, Copy)]
enum Target<'r> {
    Label(Label),
    /// The code at the label is copied in place of its only jump.
    Inline(&'r [Variable], Cursor<'r>),
}

/// What is left to copy of an input block.
#[derive(Clone, Copy)]
pub struct Cursor<'r> {
    pub frame: usize,
    statements: &'r [Statement],
    tail: &'r Tail,
}

impl<'r> Cursor<'r> {
    fn new(frame: usize, block: &'r Block) -> Self {
        Cursor { frame, statements: &block.statements, tail: &block.tail }
    }
}

/// The result of copying one statement or tail: either the tail that ends the output block, or the
/// input to copy next.
pub type CopyOutcome<'r> = ControlFlow<Tail, Cursor<'r>>;

impl<'r> Rewriter<'r, '_> {
    /// Starts a copy of a function. Its parameters and its return label are not bound yet.
    pub fn enter(
        &mut self,
        function: &'r Function,
        summary: &'r Summary,
        depth: usize,
        span: Span,
    ) -> Cursor<'r> {
        let (values, targets) = Default::default();
        self.frames.push(InlineFrame {
            function,
            summary,
            values,
            targets,
            depth,
            span,
            provenance: self.provenance,
        });
        Cursor::new(self.frames.len() - 1, &function.body)
    }

    fn block(&mut self, mut cursor: Cursor<'r>) -> Block {
        let (outer, was_in_message) = (mem::take(&mut self.statements), self.is_in_message);
        let tail = descend(|| {
            loop {
                match self.step(cursor) {
                    Continue(next) => cursor = next,
                    Break(tail) => return tail,
                }
            }
        });
        self.is_in_message = was_in_message;
        Block { statements: mem::replace(&mut self.statements, outer), tail }
    }

    /// Copies the body of a `try` or of an `uncatchable`.
    fn guarded_block(&mut self, cursor: Cursor<'r>, is_caught: bool) -> Block {
        let outer = mem::replace(&mut self.is_caught, is_caught);
        let block = self.block(cursor);
        self.is_caught = outer;
        block
    }

    fn step(&mut self, cursor: Cursor<'r>) -> CopyOutcome<'r> {
        let Some((first, statements)) = cursor.statements.split_first() else {
            return self.tail(cursor.frame, cursor.tail);
        };
        let rest = Cursor { statements, ..cursor };
        match first {
            Statement::Let(binding) => self.binding(binding, rest),
            Statement::Join(Join { label, parameters, body }) => {
                self.join(*label, Cursor::new(cursor.frame, body), parameters, rest)
            }
        }
    }

    fn binding(&mut self, binding: &'r Let, rest: Cursor<'r>) -> CopyOutcome<'r> {
        let span = self.span(rest.frame, binding.span);
        let operands = self.atoms(rest.frame, &binding.operands);
        self.provenance = binding.provenance.inlined_at(self.frames[rest.frame].provenance);
        self.charge_call_to_coercion(&binding.operator, &operands);
        let (operator, operands) = self.resolve_application(&binding.operator, operands);
        match operator {
            Operator::Call(callee) => {
                if let Some(step) = self.inline(callee, &operands, &binding.variable, span, rest) {
                    return step;
                }
            }
            Operator::Define(global) => self.publish(global, operands[0]),
            Operator::Unwind(failure) if self.is_caught => {
                return Break(Tail::Fail(failure, None, span));
            }
            Operator::Unwind(_) => self.is_in_message = true,
            _ => {}
        }
        let value =
            self.fold(&operator, &operands).unwrap_or_else(|| self.emit(operator, operands, span));
        self.bind(rest.frame, &[binding.variable], &[value]);
        Continue(rest)
    }

    pub fn emit(&mut self, operator: Operator, operands: Atoms, span: Span) -> Atom {
        let variable = self.output.variables.push(None);
        let binding = Let { variable, operator, operands, span, provenance: self.provenance };
        self.facts.learn(&binding);
        self.statements.push(Statement::Let(binding));
        variable.into()
    }

    /// Copies `body`, in which a jump to `label` binds `parameters` and goes on with `rest`.
    pub fn join(
        &mut self,
        label: Label,
        body: Cursor<'r>,
        parameters: &'r [Variable],
        rest: Cursor<'r>,
    ) -> CopyOutcome<'r> {
        let frame = &mut self.frames[body.frame];
        if frame.summary.jumps[label] == Jumps::Once {
            frame.targets[label] = Some(Target::Inline(parameters, rest));
            return Continue(body);
        }
        let label = self.relabel(body.frame, label);
        let mut body = self.block(body);
        match (self.jumps[label], &body.tail) {
            (0, _) => {
                self.statements.append(&mut body.statements);
                return Break(mem::take(&mut body.tail));
            }
            (1, Tail::Jump(target, arguments)) if *target == label => {
                self.statements.append(&mut body.statements);
                self.bind(rest.frame, parameters, arguments);
            }
            _ => {
                let parameters = self.rebind(rest.frame, parameters);
                self.statements.push(Statement::Join(Join { label, parameters, body }));
            }
        }
        Continue(rest)
    }

    fn tail(&mut self, frame: usize, tail: &'r Tail) -> CopyOutcome<'r> {
        let operands = self.atoms(frame, tail.operands());
        match tail {
            &Tail::Jump(label, _) => self.jump(frame, label, operands),
            Tail::Switch(_, arms) => self.switch(frame, operands[0], arms),
            Tail::Loop(repeated) => self.repeat(frame, repeated, operands),
            Tail::Try(guarded) => Break(Tail::Try(Box::new(Try {
                body: self.guarded_block(Cursor::new(frame, &guarded.body), true),
                handler: self.block(Cursor::new(frame, &guarded.handler)),
            }))),
            Tail::Uncatchable(body) => Break(self.uncatchable(Cursor::new(frame, body))),
            &Tail::Fail(failure, _, span) => {
                Break(Tail::Fail(failure, operands.first().copied(), self.span(frame, span)))
            }
            Tail::Unreachable => Break(Tail::Unreachable),
        }
    }

    fn uncatchable(&mut self, body: Cursor<'r>) -> Tail {
        let mut body = self.guarded_block(body, false);
        if can_fail(&body, &self.round.infallible) {
            return Tail::Uncatchable(Box::new(body));
        }
        self.round.progress = true;
        self.statements.append(&mut body.statements);
        mem::take(&mut body.tail)
    }

    fn jump(&mut self, frame: usize, label: Label, arguments: Atoms) -> CopyOutcome<'r> {
        match self.frames[frame].targets[label].expect("the label is in scope") {
            Target::Label(label) => {
                self.jumps[label] += 1;
                Break(Tail::Jump(label, arguments))
            }
            Target::Inline(parameters, rest) => {
                self.bind(rest.frame, parameters, &arguments);
                Continue(rest)
            }
        }
    }

    fn switch(&mut self, frame: usize, subject: Atom, arms: &'r [Arm]) -> CopyOutcome<'r> {
        let taken = match self.pattern(subject) {
            Some(pattern) => pattern.select(arms),
            None if arms.len() <= 1 => arms.first().map(|_| 0),
            None => return Break(self.branch(frame, subject, arms)),
        };
        self.round.progress = true;
        taken.map_or(Break(Tail::Unreachable), |arm| Continue(Cursor::new(frame, &arms[arm].body)))
    }

    fn branch(&mut self, frame: usize, subject: Atom, arms: &'r [Arm]) -> Tail {
        let negated = self.facts.negated(subject);
        let subject = negated.unwrap_or(subject);
        let arm = |arm: &'r Arm| {
            let pattern = if negated.is_some() { arm.pattern.opposite() } else { arm.pattern };
            let before = self.facts.assume(subject, Some(pattern));
            let body = self.block(Cursor::new(frame, &arm.body));
            self.facts.assume(subject, before);
            Arm { pattern, body }
        };
        Tail::Switch(subject, arms.iter().map(arm).collect())
    }

    fn repeat(&mut self, frame: usize, repeated: &'r Loop, initial: Atoms) -> CopyOutcome<'r> {
        let body = Cursor::new(frame, &repeated.body);
        if self.frames[frame].summary.jumps[repeated.label] == Jumps::None {
            self.bind(frame, &repeated.parameters, &initial);
            return Continue(body);
        }
        let label = self.relabel(frame, repeated.label);
        let parameters = self.rebind(frame, &repeated.parameters);
        let outer = mem::replace(&mut self.budget.hot, true);
        let body = self.block(body);
        self.budget.hot = outer;
        Break(Tail::Loop(Box::new(Loop { label, parameters, initial, body })))
    }

    fn atoms(&self, frame: usize, atoms: &[Atom]) -> Atoms {
        let translate = |&atom| match atom {
            Atom::Variable(variable) => {
                self.frames[frame].values[variable].expect("it is in scope")
            }
            Atom::Global(global) => self.round.globals.value(global),
            Atom::Literal(_) => atom,
        };
        atoms.iter().map(translate).collect()
    }

    /// Binds input variables to output values. An unnamed value takes the name of the first named
    /// variable that is bound to it.
    pub fn bind(&mut self, frame: usize, variables: &[Variable], values: &[Atom]) {
        let frame = &mut self.frames[frame];
        for (&variable, &value) in variables.iter().zip(values) {
            frame.values[variable] = Some(value);
            if let Atom::Variable(output) = value {
                let name = &mut self.output.variables[output];
                *name = name.or(frame.function.variables[variable]);
            }
        }
    }

    /// Binds each input variable to a fresh output variable, about which nothing is known.
    fn rebind(&mut self, frame: usize, variables: &[Variable]) -> Vec<Variable> {
        let fresh: Vec<_> = variables.iter().map(|_| self.output.variables.push(None)).collect();
        self.bind(frame, variables, &fresh.iter().map(|&each| each.into()).collect::<Atoms>());
        fresh
    }

    fn relabel(&mut self, frame: usize, label: Label) -> Label {
        let fresh = self.output.labels.push(());
        self.frames[frame].targets[label] = Some(Target::Label(fresh));
        fresh
    }

    fn span(&self, frame: usize, own: Span) -> Span {
        if own == Span::default() { self.frames[frame].span } else { own }
    }
}
