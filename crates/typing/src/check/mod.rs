//! The algorithm of chapter 16, which finds a term's minimal type and the derivation of it.
//!
//! After an error, checking goes on with the type `Unknown`, so that one run reports all the
//! independent errors. The command is then rejected, and its derivation is never used.

mod arrays;
mod axioms;
mod branches;
mod builtins;
mod casts;
mod cells;
mod channels;
mod commands;
mod conditionals;
mod expect;
mod functions;
mod lists;
mod nominal;
mod operations;
mod overloads;
mod purity;
mod records;
mod resolve;
mod scope;
mod slips;
mod terms;
mod views;

use lsubc_base::{IndexMap, PrimaryMap, Span, Symbol};
use lsubc_syntax::ast::{self, Ast, Name};

use crate::problem::Kind;
use crate::{
    Binding, BindingId, Command, CommandId, CommandKind, Derivation, DerivationId, Problem,
    Program, Relation, Rule, Type, TypeId, Types,
};
use scope::{Exports, Scope};

/// Checks a program one command at a time.
#[derive(Clone, Debug)]
pub struct Checker {
    pub program: Program,
    scope: Scope,
}

impl Checker {
    /// With `tower`, `Nat <: Int <: Float`.
    pub fn new(tower: bool) -> Checker {
        let program = Program {
            relation: Relation::new(tower),
            derivations: PrimaryMap::new(),
            bindings: PrimaryMap::new(),
            commands: PrimaryMap::new(),
        };
        Checker { program, scope: Scope::default() }
    }

    /// Adds a command to the program, as [`CommandKind::Rejected`] if it has an error or uses a
    /// command that has.
    pub fn command(&mut self, ast: &Ast, command: &ast::Command) -> (CommandId, Vec<Problem>) {
        self.scope.latest =
            Exports { axioms: self.program.relation.axioms().len(), ..Exports::default() };
        let mut context = self.context(ast);
        let kind = context.command(command);
        context.find_slip_in_command(command);
        context.settle_budget(command.span);
        context.depend_on_axioms(&kind);
        let kind = if context.is_sound() { kind } else { CommandKind::Rejected };
        let Context { problems, uses, .. } = context;
        let uses = uses.into_iter().collect();
        (self.program.commands.push(Command { kind, span: command.span, uses }), problems)
    }

    /// The meaning of a type, with the abbreviations declared so far.
    pub fn resolve(&mut self, ast: &Ast, ty: ast::TypeId) -> (TypeId, Vec<Problem>) {
        let mut context = self.context(ast);
        let resolved = context.resolve(ty);
        context.settle_budget(ast.types[ty].span);
        (resolved, context.problems)
    }

    /// The error for a question that was put to the relation directly, if it used up its budget.
    pub fn overrun(&mut self, span: Span) -> Option<Problem> {
        (!self.program.relation.renew_budget()).then_some(Problem::new(span, Kind::TooComplex))
    }

    fn context<'a>(&'a mut self, ast: &'a Ast) -> Context<'a> {
        Context {
            ast,
            program: &mut self.program,
            scope: &mut self.scope,
            problems: Vec::new(),
            uses: IndexMap::default(),
            needs_failed_import: false,
        }
    }
}

/// The state of checking one command.
struct Context<'a> {
    ast: &'a Ast,
    program: &'a mut Program,
    scope: &'a mut Scope,
    problems: Vec<Problem>,
    uses: IndexMap<CommandId, Symbol>,
    needs_failed_import: bool,
}

/// A rule with its premises, and the type that it concludes.
type Conclusion = (Rule, TypeId);

/// The conclusion for a term whose error has been reported.
const UNKNOWN: Conclusion = (Rule::Error, TypeId::UNKNOWN);

/// The type that the context will ask for, if that is known. Nothing is checked against it: it
/// only chooses among the types of a term that has no minimal one.
type Expected = Option<TypeId>;

impl Context<'_> {
    fn types(&mut self) -> &mut Types {
        &mut self.program.relation.types
    }

    /// The outermost constructor of the normal form.
    fn shape(&self, ty: TypeId) -> Type {
        self.program.types().shape(ty).clone()
    }

    fn type_of(&self, derivation: DerivationId) -> TypeId {
        self.program.type_of(derivation)
    }

    fn span_of(&self, derivation: DerivationId) -> Span {
        self.program.derivations[derivation].span
    }

    fn conclude(&mut self, (rule, ty): Conclusion, span: Span) -> DerivationId {
        self.program.derivations.push(Derivation { rule, ty, span })
    }

    fn report(&mut self, span: Span, kind: Kind) {
        self.problems.push(Problem::new(span, kind));
    }

    /// Whether the command so far has no error, and uses no command that has.
    fn is_sound(&self) -> bool {
        let is_rejected =
            |&id: &CommandId| matches!(self.program.commands[id].kind, CommandKind::Rejected);
        !self.needs_failed_import
            && !self.problems.iter().any(Problem::is_error)
            && !self.uses.keys().any(is_rejected)
    }

    /// Whether a name that nothing defines may be in a file that could not be imported. If so, the
    /// command is rejected, but the import's error is the only one.
    fn may_be_imported(&mut self) -> bool {
        self.needs_failed_import = self.scope.failed_import.is_some();
        self.needs_failed_import
    }

    /// Once the budget has run out, the answers that followed mean nothing, nor do their errors.
    fn settle_budget(&mut self, span: Span) {
        if !self.program.relation.renew_budget() {
            self.problems = vec![Problem::new(span, Kind::TooComplex)];
        }
    }

    fn local(&mut self, name: Name, ty: TypeId) -> BindingId {
        let Name { symbol: name, span } = name;
        self.program.bindings.push(Binding { name, ty, span, command: None })
    }

    /// Runs `check` with some more variables in scope.
    fn under<R>(&mut self, bindings: &[BindingId], check: impl FnOnce(&mut Self) -> R) -> R {
        for &binding in bindings {
            self.scope.push(self.program.bindings[binding].name, binding);
        }
        let result = check(self);
        for &binding in bindings {
            self.scope.pop(self.program.bindings[binding].name);
        }
        result
    }

    /// Notes that this command depends on the one that defined `name`.
    fn depend(&mut self, command: Option<CommandId>, name: Symbol) {
        if let Some(command) = command.filter(|&id| self.program.commands.is_valid(id)) {
            self.uses.entry(command).or_insert(name);
        }
    }

    /// Reports each label that is used a second time.
    fn distinct(&mut self, labels: impl Iterator<Item = Name>) {
        for (label, first) in repeats(labels) {
            self.report(label.span, Kind::DuplicateLabel { label: label.symbol, first });
        }
    }
}

/// Each name that came before, with the place where it first did.
fn repeats(names: impl Iterator<Item = Name>) -> Vec<(Name, Span)> {
    let mut seen = IndexMap::default();
    let mut repeats = Vec::new();
    for name in names {
        match seen.get(&name.symbol) {
            Some(&first) => repeats.push((name, first)),
            None => _ = seen.insert(name.symbol, name.span),
        }
    }
    repeats
}
