//! From the STLC to the IR. Commands become entries, their definitions become globals, and each
//! lambda, coercion and support function becomes a function of its own. Types are erased, so a
//! type abstraction is its body, and a package is its contents.

// A new form of type or term must fail to compile here until lowering handles it.
#![warn(clippy::wildcard_enum_match_arm)]

mod channel;
mod coercion;
mod erasure;
mod free_variables;
mod lambda;
mod list;
mod space_leaks;
mod term;

use std::mem;

use lsubc_base::{HashMap, HashSet, Span, Symbol};
use lsubc_stlc::{
    self as stlc, CoercionId, CommandKind, TargetCommand, TermId, TermKind, VariableId,
};

use self::free_variables::FreeVariables;
use self::lambda::CapturedScope;
use crate::Options;
use crate::ir::{
    Atom, Atoms, Block, Function, FunctionId, Join, Label, Let, Operator, Program, Statement, Tail,
    Variable,
};
use crate::provenance::{Producer, Provenance};

/// An entry takes no more commands once it has this many variables, because the time to compile one
/// function grows faster than its size.
const ENTRY_SIZE: usize = 200;

/// `abstracted` has the types whose values generic code or a package can hold.
pub fn lower(source: &stlc::Program, abstracted: &[stlc::TypeId], options: Options) -> Program {
    let mut lowering = Lowering {
        source,
        program: Program::default(),
        free: FreeVariables::new(source),
        definitions: HashMap::default(),
        support: source.support.iter().copied().collect(),
        shared: HashMap::default(),
        pending: Vec::new(),
        erased: if options.optimize {
            erasure::erasable(source, abstracted)
        } else {
            HashSet::default()
        },
    };
    let mut commands = source.commands.iter().peekable();
    while let Some(first) = commands.peek() {
        let mut builder = Builder::new(Symbol::new("main"), first.span);
        for command in commands.by_ref() {
            let start = builder.statements.len();
            lowering.command(&mut builder, command);
            // The definition of a function emits no statement, and so needs no `BeginCommand`.
            if builder.statements.len() > start {
                builder.emit(Operator::BeginCommand, [], command.span);
                builder.statements[start..].rotate_right(1);
            }
            if options.separate_commands || builder.function.variables.len() >= ENTRY_SIZE {
                break;
            }
        }
        let entry = builder.finish(Tail::jump(Label::RETURN, Atom::UNIT));
        lowering.program.entries.push(lowering.program.functions.push(entry));
    }
    while let Some((id, lambda, producer)) = lowering.pending.pop() {
        lowering.closed_function(id, lambda, producer);
    }
    lowering.program
}

/// What a variable of the source stands for.
#[derive(Clone)]
enum Binding {
    Value(Atom),
    /// A known function, with the values of its free variables. A call of it is direct, and its
    /// closure is made where it is used as a value, so no closure ever holds itself.
    Function(FunctionId, Atoms),
}

struct Lowering<'a> {
    source: &'a stlc::Program,
    program: Program,
    free: FreeVariables<'a>,
    /// The commands' definitions so far.
    definitions: HashMap<VariableId, Binding>,
    support: HashMap<VariableId, TermId>,
    /// The function of each coercion and support function that has been used, by its lambda.
    shared: HashMap<TermId, FunctionId>,
    /// The shared functions that have no body yet. They are lowered last, when every definition is
    /// known.
    pending: Vec<(FunctionId, TermId, Producer)>,
    erased: HashSet<CoercionId>,
}

impl Lowering<'_> {
    fn command(&mut self, builder: &mut Builder, command: &TargetCommand) {
        match command.kind {
            CommandKind::Evaluate { term, printer } => {
                self.free.scan(term);
                let value = self.value(builder, term);
                if let Some(printer) = printer {
                    self.free.scan(printer);
                    let printer = self.binding(builder, printer);
                    builder.apply(printer, value, command.span);
                }
            }
            CommandKind::Define { variable, value } => self.define(builder, variable, value),
            CommandKind::Recursive(ref group) => {
                for &(variable, lambda) in group {
                    let id = self.shared_function(self.name(variable), lambda, Producer::Program);
                    self.definitions.insert(variable, Binding::Function(id, Atoms::new()));
                }
            }
            CommandKind::Unpack(unpacking) => {
                self.free.scan(unpacking.package);
                for (variable, part) in self.unpack(builder, unpacking) {
                    self.define_as(builder, variable, Binding::Value(part));
                }
            }
            CommandKind::Abbreviate(_) | CommandKind::Nothing => {}
        }
    }

    fn define(&mut self, builder: &mut Builder, variable: VariableId, value: TermId) {
        self.free.scan(value);
        let binding = self.named_binding(builder, variable, value);
        self.define_as(builder, variable, binding);
    }

    fn define_as(&mut self, builder: &mut Builder, variable: VariableId, binding: Binding) {
        let binding = match binding {
            Binding::Value(value @ Atom::Variable(_)) => {
                let global = self.program.globals.push(self.name(variable));
                builder.emit(Operator::Define(global), [value], Span::default());
                Binding::Value(Atom::Global(global))
            }
            constant @ (Binding::Value(_) | Binding::Function(..)) => constant,
        };
        self.definitions.insert(variable, binding);
    }

    fn lookup(&mut self, builder: &Builder, variable: VariableId) -> Binding {
        let local =
            builder.scope.get(&variable).cloned().or_else(|| builder.captured_scope.get(variable));
        match local.or_else(|| self.definitions.get(&variable).cloned()) {
            Some(binding) => binding,
            None => {
                let lambda = self.support[&variable];
                let id = self.shared_function(self.name(variable), lambda, Producer::Program);
                Binding::Function(id, Atoms::new())
            }
        }
    }

    /// The function of a lambda whose only free variables are those of the top level.
    fn shared_function(&mut self, name: Symbol, lambda: TermId, producer: Producer) -> FunctionId {
        if let Some(&id) = self.shared.get(&lambda) {
            return id;
        }
        let id = self.declare(name, lambda);
        self.shared.insert(lambda, id);
        self.pending.push((id, lambda, producer));
        id
    }

    fn coercion(&mut self, id: CoercionId) -> FunctionId {
        let coercion = &self.source.coercions[id];
        self.shared_function(Symbol::new(coercion.rule), coercion.function, Producer::SubtypingRule)
    }

    fn name(&self, variable: VariableId) -> Symbol {
        self.source.variables[variable].name
    }
}

fn lambda_parts(source: &stlc::Program, lambda: TermId) -> (VariableId, TermId) {
    let TermKind::Lambda { parameter, body } = source.terms[source.under_type_lambda(lambda)].kind
    else {
        unreachable!("recursive definitions and coercions are lambdas")
    };
    (parameter, body)
}

/// A function under construction.
struct Builder {
    function: Function,
    /// The statements of the innermost block so far.
    statements: Vec<Statement>,
    scope: HashMap<VariableId, Binding>,
    captured_scope: CapturedScope,
    /// The innermost definition, which lambdas are named after.
    owner: Symbol,
    /// The provenance of the statements that are emitted from now on.
    provenance: Provenance,
}

impl Builder {
    fn new(name: Symbol, span: Span) -> Builder {
        let function = Function::new(name, span);
        let (statements, scope, captured_scope, provenance) = Default::default();
        Builder { function, statements, scope, captured_scope, owner: name, provenance }
    }

    fn parameter(&mut self, name: Option<Symbol>) -> Variable {
        let variable = self.function.variables.push(name);
        self.function.parameters.push(variable);
        variable
    }

    fn emit(
        &mut self,
        operator: Operator,
        operands: impl IntoIterator<Item = Atom>,
        span: Span,
    ) -> Atom {
        let variable = self.function.variables.push(None);
        let (operands, provenance) = (operands.into_iter().collect(), self.provenance);
        self.statements.push(Statement::Let(Let {
            variable,
            operator,
            operands,
            span,
            provenance,
        }));
        variable.into()
    }

    fn materialize(&mut self, binding: Binding, span: Span) -> Atom {
        match binding {
            Binding::Value(value) => value,
            Binding::Function(id, captured) => self.emit(Operator::Closure(id), captured, span),
        }
    }

    fn apply(&mut self, function: Binding, argument: Atom, span: Span) -> Atom {
        // A wrapper's call of the function that it wraps would have happened anyway, so it is not
        // charged to the coercion.
        let provenance = if self.provenance.producer == Producer::SubtypingRule {
            Provenance::default()
        } else {
            self.provenance
        };
        self.with_provenance(provenance, |this| match function {
            Binding::Value(closure) => this.emit(Operator::Apply, [closure, argument], span),
            Binding::Function(id, captured) => {
                this.emit(Operator::Call(id), captured.into_iter().chain([argument]), span)
            }
        })
    }

    fn with_provenance<R>(
        &mut self,
        provenance: Provenance,
        fill: impl FnOnce(&mut Builder) -> R,
    ) -> R {
        let outer = mem::replace(&mut self.provenance, provenance);
        let result = fill(self);
        self.provenance = outer;
        result
    }

    fn block(&mut self, fill: impl FnOnce(&mut Builder) -> Tail) -> Block {
        let outer = mem::take(&mut self.statements);
        let tail = fill(self);
        Block { statements: mem::replace(&mut self.statements, outer), tail }
    }

    /// Emits a join point whose body `fill` builds, and returns the value that the body passes to
    /// the label.
    fn join(&mut self, fill: impl FnOnce(&mut Builder, Label) -> Tail) -> Atom {
        let label = self.function.labels.push(());
        let body = self.block(|builder| fill(builder, label));
        let result = self.function.variables.push(None);
        self.statements.push(Statement::Join(Join { label, parameters: vec![result], body }));
        result.into()
    }

    fn finish(mut self, tail: Tail) -> Function {
        self.function.body = Block { statements: self.statements, tail };
        self.function
    }
}
