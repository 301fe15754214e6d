//! Lambda lifting: a lambda becomes a function that takes its free variables as parameters.

use std::rc::Rc;

use lsubc_base::{HashMap, IndexSet, Span, Symbol};
use lsubc_stlc::{TermId, VariableId};

use super::free::Enclosure;
use super::{Binding, Builder, Lowering, lambda_parts};
use crate::ir::{Atom, Atoms, Function, FunctionId, Label, Operator, Tail, Variable};
use crate::origin::Author;

/// A lambda that uses a known function captures that function's free variables, up to this many,
/// and otherwise its closure. With no limit a chain of functions would take quadratic space.
const MOST_INHERITED: usize = 32;

/// More captured variables than this are passed as one record, since a call has only so much room.
const MOST_PASSED: usize = 512;

/// What a lambda, or each member of a recursive group, takes from the function around it.
#[derive(Default)]
struct Environment {
    /// In terms of the outer function's variables.
    bindings: HashMap<VariableId, Binding>,
    /// Those variables with their names, in the order of the parameters that they become.
    captured: IndexSet<(Variable, Option<Symbol>)>,
    /// The record of them, if there are too many to pass.
    packed: Option<Variable>,
}

impl Environment {
    fn operands(&self) -> Atoms {
        match self.packed {
            Some(record) => Atoms::from_slice(&[record.into()]),
            None => self.captured.iter().map(|&(variable, _)| variable.into()).collect(),
        }
    }

    /// Declares the parameters of a lifted function, and gives what each outer variable is in it.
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

/// The environment of the function under construction. A group shares one, and each member
/// translates only the bindings that it uses.
#[derive(Default)]
pub(super) struct Inheritance {
    environment: Rc<Environment>,
    received: HashMap<Variable, Atom>,
}

impl Inheritance {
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

    pub(super) fn closed_function(&mut self, id: FunctionId, lambda: TermId, author: Author) {
        self.free.scan(lambda);
        self.lift(id, lambda, Rc::default(), author);
    }

    pub(super) fn lambda(&mut self, builder: &mut Builder, lambda: TermId) -> Binding {
        let environment = self.environment(builder, Enclosure::Term(lambda));
        let id = self.declare(builder.owner, lambda);
        let binding = Binding::Function(id, environment.operands());
        self.lift(id, lambda, environment.into(), builder.origin.author);
        binding
    }

    /// The members share one environment, so each can call any other with its own parameters.
    pub(super) fn recursive_group(
        &mut self,
        builder: &mut Builder,
        term: TermId,
        group: &[(VariableId, TermId)],
    ) {
        let mut environment = self.environment(builder, Enclosure::Term(term));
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
            self.lift(id, lambda, Rc::clone(&environment), builder.origin.author);
        }
    }

    /// A function of its own for a batch of items, which `fill` gives a body for its one argument.
    pub(super) fn batch(
        &mut self,
        outer: &mut Builder,
        first: TermId,
        fill: impl FnOnce(&mut Self, &mut Builder, Atom),
    ) -> Binding {
        let environment = self.environment(outer, Enclosure::Batch(first));
        let id = self.declare(outer.owner, first);
        let binding = Binding::Function(id, environment.operands());
        let mut builder = self.open(id, environment.into(), outer.origin.author);
        let argument = builder.parameter(None);
        fill(self, &mut builder, argument.into());
        let function = builder.finish(Tail::jump(Label::RETURN, Atom::UNIT));
        self.program.functions[id] = Function { stays_apart: true, ..function };
        binding
    }

    fn environment(&mut self, builder: &mut Builder, enclosure: Enclosure) -> Environment {
        let (Enclosure::Term(term) | Enclosure::Batch(term)) = enclosure;
        let mut environment = Environment::default();
        for variable in self.free.take(enclosure) {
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
    fn open(&self, id: FunctionId, environment: Rc<Environment>, author: Author) -> Builder {
        let declared = &self.program.functions[id];
        let mut builder = Builder::new(declared.name, declared.span);
        builder.origin.author = author;
        let received = environment.receive(&mut builder);
        builder.inheritance = Inheritance { environment, received };
        builder
    }

    fn lift(
        &mut self,
        id: FunctionId,
        lambda: TermId,
        environment: Rc<Environment>,
        author: Author,
    ) {
        let mut builder = self.open(id, environment, author);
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
