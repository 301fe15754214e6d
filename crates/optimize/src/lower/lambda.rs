//! Lambda lifting: a lambda becomes a function that takes its free variables as parameters.

use lsubc_base::{HashMap, IndexSet, Symbol};
use lsubc_stlc::{TermId, VariableId};

use super::{Binding, Builder, Lowering, lambda_parts};
use crate::ir::{Atom, Atoms, Function, FunctionId, Label, Variable};
use crate::origin::Author;

/// A lambda that uses a known function captures that function's free variables, up to this many,
/// and otherwise its closure. With no limit a chain of functions would take quadratic space.
const MOST_INHERITED: usize = 32;

/// What a lambda, or each member of a recursive group, takes from the function around it.
#[derive(Default)]
struct Environment {
    /// In terms of the outer function's variables.
    bindings: Vec<(VariableId, Binding)>,
    /// Those variables with their names, in the order of the parameters that they become.
    captured: IndexSet<(Variable, Option<Symbol>)>,
}

impl Environment {
    fn operands(&self) -> Atoms {
        self.captured.iter().map(|&(variable, _)| variable.into()).collect()
    }
}

impl Lowering<'_> {
    /// Reserves a function for a lambda, so that it can be used before it has a body.
    pub(super) fn declare(&mut self, name: Symbol, lambda: TermId) -> FunctionId {
        self.program.functions.push(Function::new(name, self.source.terms[lambda].span))
    }

    pub(super) fn closed_function(&mut self, id: FunctionId, lambda: TermId, author: Author) {
        self.free.scan(lambda);
        self.lift(id, lambda, &Environment::default(), author);
    }

    pub(super) fn lambda(&mut self, builder: &mut Builder, lambda: TermId) -> Binding {
        let environment = self.environment(builder, lambda);
        let id = self.declare(builder.owner, lambda);
        self.lift(id, lambda, &environment, builder.origin.author);
        Binding::Function(id, environment.operands())
    }

    /// The members share one environment, so each can call any other with its own parameters.
    pub(super) fn recursive_group(
        &mut self,
        builder: &mut Builder,
        term: TermId,
        group: &[(VariableId, TermId)],
    ) {
        let mut environment = self.environment(builder, term);
        let mut members = Vec::new();
        for &(variable, lambda) in group {
            let id = self.declare(self.name(variable), lambda);
            let binding = Binding::Function(id, environment.operands());
            builder.scope.insert(variable, binding.clone());
            environment.bindings.push((variable, binding));
            members.push((id, lambda));
        }
        for (id, lambda) in members {
            self.lift(id, lambda, &environment, builder.origin.author);
        }
    }

    fn environment(&mut self, builder: &mut Builder, term: TermId) -> Environment {
        let mut environment = Environment::default();
        for variable in self.free.take(term) {
            let mut binding = self.lookup(builder, variable);
            if binding.atoms().len() > MOST_INHERITED {
                binding =
                    Binding::Value(builder.materialize(binding, self.source.terms[term].span));
            }
            let outer = binding.atoms().iter().filter_map(|atom| atom.variable());
            environment.captured.extend(outer.map(|each| (each, builder.function.variables[each])));
            environment.bindings.push((variable, binding));
        }
        environment
    }

    fn lift(&mut self, id: FunctionId, lambda: TermId, environment: &Environment, author: Author) {
        let declared = &self.program.functions[id];
        let mut builder = Builder::new(declared.name, declared.span);
        builder.origin.author = author;
        let parameters: HashMap<Variable, Variable> = (environment.captured.iter())
            .map(|&(outer, name)| (outer, builder.parameter(name)))
            .collect();
        let inside = |atom: Atom| atom.variable().map_or(atom, |outer| parameters[&outer].into());
        for (variable, binding) in &environment.bindings {
            builder.scope.insert(*variable, binding.map(inside));
        }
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
