//! Lambda lifting: a lambda becomes a function that takes its free variables as parameters. In
//! `λx. λy. x + y`, the inner lambda becomes a function of `x` and `y`.

use std::rc::Rc;

use lsubc_base::{HashMap, IndexSet, Span, Symbol};
use lsubc_stlc::{TermId, VariableId};

use super::free_variables::ClosureSite;
use super::{Binding, Builder, Lowering, lambda_parts};
use crate::ir::{Atom, Atoms, Function, FunctionId, Label, Operator, Tail, Variable};
use crate::provenance::Producer;

/// A lambda that uses a known function captures that function's free variables, if there are at
/// most this many, and otherwise captures its closure. With no limit, a chain of functions would
/// take quadratic space.
const MOST_INHERITED: usize = 32;

/// More captured variables than this are passed as one record, since a call has only so much room.
const MOST_PASSED: usize = 512;

/// What a lambda, or each member of a recursive group, takes from the function around it.
#[derive(Default)]
struct Environment {
    /// What each free variable of the source stands for, in terms of the outer function's
    /// variables.
    bindings: HashMap<VariableId, Binding>,
    /// The outer function's variables that are captured, with their names, in the order of the
    /// parameters that they become.
    captured: IndexSet<(Variable, Option<Symbol>)>,
    /// A record of the captured variables, if there are too many to pass one by one.
    packed: Option<Variable>,
}

impl Environment {
    fn operands(&self) -> Atoms {
        match self.packed {
            Some(record) => Atoms::from_slice(&[record.into()]),
            None => self.captured.iter().map(|&(variable, _)| variable.into()).collect(),
        }
    }

    /// Declares the parameters of a lifted function, and maps each captured variable to its value
    /// inside that function.
    fn receive(&self, builder: &mut Builder) -> HashMap<Variable, Atom> {
        let Some(outer) = self.packed else {
            let parameter = |&(outer, name)| (outer, builder.parameter(name).into());
            return self.captured.iter().map(parameter).collect();
        };
        let record = builder.parameter(None).into();
        let fields = self.captured.iter().enumerate().map(|(index, &(outer, _))| {
            let label = Symbol::position(index);
            (outer, builder.emit(Operator::Project(label), [record], Span::default()))
        });
        fields.chain([(outer, record)]).collect()
    }
}

/// The captured variables, as the function under construction sees them. The members of a recursive
/// group share one environment, and each translates only the bindings that it uses.
#[derive(Default)]
pub(super) struct CapturedScope {
    environment: Rc<Environment>,
    received: HashMap<Variable, Atom>,
}

impl CapturedScope {
    pub(super) fn get(&self, variable: VariableId) -> Option<Binding> {
        let inside = |atom: Atom| atom.variable().map_or(atom, |outer| self.received[&outer]);
        Some(self.environment.bindings.get(&variable)?.map(inside))
    }
}

impl Lowering<'_> {
    /// Reserves a function for a lambda, so that it can be used before it has a body.
    pub(super) fn declare(&mut self, name: Symbol, lambda: TermId) -> FunctionId {
        self.program.functions.push(Function::new(name, self.source.terms[lambda].span))
    }

    pub(super) fn closed_function(&mut self, id: FunctionId, lambda: TermId, producer: Producer) {
        self.free.scan(lambda);
        self.lift(id, lambda, Rc::default(), producer);
    }

    pub(super) fn lambda(&mut self, builder: &mut Builder, lambda: TermId) -> Binding {
        let environment = self.environment(builder, ClosureSite::Term(lambda));
        let id = self.declare(builder.owner, lambda);
        let binding = Binding::Function(id, environment.operands());
        self.lift(id, lambda, environment.into(), builder.provenance.producer);
        binding
    }

    /// Lifts a `letrec` group. The members share one environment, so each can call any other
    /// directly by passing on its own parameters.
    pub(super) fn recursive_group(
        &mut self,
        builder: &mut Builder,
        term: TermId,
        group: &[(VariableId, TermId)],
    ) {
        let mut environment = self.environment(builder, ClosureSite::Term(term));
        let mut members = Vec::new();
        for &(variable, lambda) in group {
            let id = self.declare(self.name(variable), lambda);
            let binding = Binding::Function(id, environment.operands());
            builder.scope.insert(variable, binding.clone());
            environment.bindings.insert(variable, binding);
            members.push((id, lambda));
        }
        let environment = Rc::new(environment);
        for (id, lambda) in members {
            self.lift(id, lambda, Rc::clone(&environment), builder.provenance.producer);
        }
    }

    /// Makes the function for a batch of list items. It has one argument, and `fill` emits its
    /// body.
    pub(super) fn batch(
        &mut self,
        outer: &mut Builder,
        first: TermId,
        fill: impl FnOnce(&mut Self, &mut Builder, Atom),
    ) -> Binding {
        let environment = self.environment(outer, ClosureSite::Batch(first));
        let id = self.declare(outer.owner, first);
        let binding = Binding::Function(id, environment.operands());
        let mut builder = self.open(id, environment.into(), outer.provenance.producer);
        let argument = builder.parameter(None);
        fill(self, &mut builder, argument.into());
        let function = builder.finish(Tail::jump(Label::RETURN, Atom::UNIT));
        self.program.functions[id] = Function { never_inline: true, ..function };
        binding
    }

    fn environment(&mut self, builder: &mut Builder, closure_site: ClosureSite) -> Environment {
        let (ClosureSite::Term(term) | ClosureSite::Batch(term)) = closure_site;
        let mut environment = Environment::default();
        for variable in self.free.take(closure_site) {
            let mut binding = self.lookup(builder, variable);
            if binding.atoms().len() > MOST_INHERITED {
                binding =
                    Binding::Value(builder.materialize(binding, self.source.terms[term].span));
            }
            let outer = binding.atoms().iter().filter_map(|atom| atom.variable());
            environment.captured.extend(outer.map(|each| (each, builder.function.variables[each])));
            environment.bindings.insert(variable, binding);
        }
        if environment.captured.len() > MOST_PASSED {
            let labels = (0..environment.captured.len()).map(|index| (Symbol::position(index), ()));
            let (record, span) = (Operator::Record(labels.collect()), self.source.terms[term].span);
            environment.packed = builder.emit(record, environment.operands(), span).variable();
        }
        environment
    }

    /// Starts the body of a function that has been declared.
    fn open(&self, id: FunctionId, environment: Rc<Environment>, producer: Producer) -> Builder {
        let declared = &self.program.functions[id];
        let mut builder = Builder::new(declared.name, declared.span);
        builder.provenance.producer = producer;
        let received = environment.receive(&mut builder);
        builder.captured_scope = CapturedScope { environment, received };
        builder
    }

    fn lift(
        &mut self,
        id: FunctionId,
        lambda: TermId,
        environment: Rc<Environment>,
        producer: Producer,
    ) {
        let mut builder = self.open(id, environment, producer);
        let (parameter, body) = lambda_parts(self.source, lambda);
        let argument = builder.parameter(Some(self.name(parameter)));
        builder.scope.insert(parameter, Binding::Value(argument.into()));
        let tail = self.tail(&mut builder, body, Label::RETURN);
        self.program.functions[id] = builder.finish(tail);
    }
}

impl Binding {
    fn atoms(&self) -> &[Atom] {
        match self {
            Binding::Value(value) => std::slice::from_ref(value),
            Binding::Function(_, captured) => captured,
        }
    }

    fn map(&self, f: impl Fn(Atom) -> Atom) -> Binding {
        match self {
            Binding::Value(value) => Binding::Value(f(*value)),
            Binding::Function(id, captured) => {
                Binding::Function(*id, captured.iter().copied().map(f).collect())
            }
        }
    }
}
