//! The algorithm of chapter 16, which finds a term's minimal type and the derivation of it.
//!
//! After an error, checking goes on with the type `Unknown`, so that one run reports all the
//! independent errors. The command is then rejected, and its derivation is never used.

mod arrays;
mod axioms;
mod brackets;
mod branches;
mod builtins;
mod casts;
mod cells;
mod channels;
mod checkpoint;
mod commands;
mod conditionals;
mod constraints;
mod elimination;
mod expect;
mod folds;
mod functions;
mod hints;
mod inference;
mod join_hints;
mod lists;
mod lookalikes;
mod nominal;
mod operations;
mod overloads;
mod purity;
mod quantifiers;
mod questions;
mod records;
mod resolve;
mod scope;
mod terms;
mod type_definitions;
mod warnings;

use lsubc_base::{HashMap, HashSet, IndexMap, PrimaryMap, Span, Symbol};
use lsubc_syntax::ast::{self, Ast, Name};

use crate::problem::{ProblemKind, Warning};
use crate::{
    Binding, BindingId, Budget, CheckedCommand, CommandId, CommandKind, Derivation, DerivationId,
    Problem, Program, Relation, Rule, Type, TypeId, Types,
};
pub use checkpoint::{Checkpoint, TakeBack};
pub(crate) use quantifiers::MOST_VARIABLES;
use scope::Scope;

/// Checks a program one command at a time.
#[derive(Clone, Debug)]
pub struct Checker {
    pub program: Program,
    scope: Scope,
}

impl Checker {
    /// With `tower`, the checker starts with the numeric tower `Nat <: Int <: Float`.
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
        self.add_command(ast, command, false)
    }

    /// Adds a command of the standard library. It sees none of the program's own names or axioms, so it
    /// means the same wherever it is imported.
    pub fn library_command(
        &mut self,
        ast: &Ast,
        command: &ast::Command,
    ) -> (CommandId, Vec<Problem>) {
        let entered = self.scope.enter_library();
        let outcome = self.add_command(ast, command, true);
        self.scope.leave_library(entered);
        outcome
    }

    fn add_command(
        &mut self,
        ast: &Ast,
        command: &ast::Command,
        is_library: bool,
    ) -> (CommandId, Vec<Problem>) {
        let mut checker = CommandChecker { is_library, ..self.for_command(ast) };
        let kind = checker.command(command);
        checker.refuse_generic_combinations();
        checker.find_hint_in_command(command);
        checker.explain_lookalikes(command);
        checker.warn_of_dead_arms();
        checker.note_used_assumptions();
        checker.report_spent_budget(command.span);
        checker.depend_on_axioms(&kind);
        let kind = if checker.is_error_free() { kind } else { CommandKind::Rejected };
        let CommandChecker { problems, uses, .. } = checker;
        let uses = uses.into_iter().collect();
        (
            self.program.commands.push(CheckedCommand {
                kind,
                span: command.span,
                uses,
                is_library,
            }),
            problems,
        )
    }

    /// The meaning of a type, with the abbreviations declared so far.
    pub fn resolve(&mut self, ast: &Ast, ty: ast::TypeId) -> (TypeId, Vec<Problem>) {
        let mut checker = self.for_command(ast);
        let resolved = checker.resolve(ty);
        checker.refuse_generic_combinations();
        checker.report_spent_budget(ast.types[ty].span);
        (resolved, checker.problems)
    }

    fn for_command<'a>(&'a mut self, ast: &'a Ast) -> CommandChecker<'a> {
        CommandChecker {
            ast,
            program: &mut self.program,
            scope: &mut self.scope,
            budget: Budget::for_one_command(),
            problems: Vec::new(),
            uses: IndexMap::default(),
            needs_failed_import: false,
            is_library: false,
            arms: IndexMap::default(),
            local_types: HashMap::default(),
            group: HashSet::default(),
            type_parameters: Vec::new(),
            variables_in_scope: 0,
            combinations: Vec::new(),
        }
    }
}

/// The state of checking one command.
struct CommandChecker<'a> {
    is_library: bool,
    ast: &'a Ast,
    program: &'a mut Program,
    scope: &'a mut Scope,
    budget: Budget,
    problems: Vec<Problem>,
    /// The earlier commands that this command depends on, each with a name that it uses from them.
    uses: IndexMap<CommandId, Symbol>,
    needs_failed_import: bool,
    /// The place of each label in a `case` that has a `_` arm, with a warning if its arm cannot
    /// run.
    arms: IndexMap<Span, Option<Warning>>,
    /// The meanings of the type names that this command binds, innermost last.
    local_types: HashMap<Symbol, Vec<TypeId>>,
    /// The knots of the `letrec` group of types that is being defined.
    group: HashSet<TypeId>,
    /// The parameters of the abbreviation that is being defined.
    type_parameters: Vec<TypeId>,
    /// How many of `local_types` are type variables.
    variables_in_scope: usize,
    /// The unions, intersections and applied abbreviations that the command has written.
    combinations: Vec<(TypeId, Span)>,
}

/// A rule with its premises, and the type that it concludes.
type Conclusion = (Rule, TypeId);

/// The conclusion for a term whose error has been reported.
const UNKNOWN: Conclusion = (Rule::Error, TypeId::UNKNOWN);

/// The type that the context will ask for, if that is known. Nothing is checked against this type.
/// It only chooses among the types of a term that has no minimal type, such as `ref 1`.
type Expected = Option<TypeId>;

impl CommandChecker<'_> {
    fn types(&mut self) -> &mut Types {
        &mut self.program.relation.types
    }

    /// The outermost constructor of the normal form.
    fn normal_head(&self, ty: TypeId) -> Type {
        self.program.types().normal_head(ty).clone()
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

    fn report(&mut self, span: Span, kind: ProblemKind) {
        self.problems.push(Problem::new(span, kind));
    }

    /// Whether the command so far has no error, and uses no command that has.
    fn is_error_free(&self) -> bool {
        let is_rejected =
            |&id: &CommandId| matches!(self.program.commands[id].kind, CommandKind::Rejected);
        !self.needs_failed_import
            && !self.problems.iter().any(Problem::is_error)
            && !self.uses.keys().any(is_rejected)
    }

    /// Whether an undefined name may come from a file that could not be imported. If so, the
    /// command is rejected silently, because the import's error has been reported.
    fn may_be_imported(&mut self) -> bool {
        self.needs_failed_import = self.scope.failed_import.is_some();
        self.needs_failed_import
    }

    /// Replaces all the problems by one error if the budget has run out. The answers after that
    /// point were made up, so the errors that followed from them mean nothing.
    fn report_spent_budget(&mut self, span: Span) {
        if let Err(exhausted) = self.budget.check() {
            self.problems = vec![Problem::exhausted(span, exhausted)];
        }
    }

    fn new_binding(&mut self, name: Name, ty: TypeId) -> BindingId {
        let Name { symbol: name, span } = name;
        self.program.bindings.push(Binding { name, ty, span, command: None })
    }

    /// Runs `check` with some more variables in scope.
    fn with_bindings<R>(
        &mut self,
        bindings: &[BindingId],
        check: impl FnOnce(&mut Self) -> R,
    ) -> R {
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

    /// Reports each name that a `letrec` group defines a second time.
    fn require_distinct_definitions(&mut self, names: impl Iterator<Item = Name>) {
        for (name, first) in repeats(names) {
            self.report(name.span, ProblemKind::DuplicateDefinition { name: name.symbol, first });
        }
    }

    /// Reports each label that is used a second time.
    fn require_distinct(&mut self, labels: impl Iterator<Item = Name>) {
        for (label, first) in repeats(labels) {
            self.report(label.span, ProblemKind::DuplicateLabel { label: label.symbol, first });
        }
    }
}

/// Each repeated name, with the place of its first occurrence.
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
