//! The target's type checker. It has no subtyping: wherever two types meet, they must be equal.
//!
//! Every term states its type, so checking a term is checking that its type follows from the types
//! of its subterms.

mod rules;
mod scope;

use std::fmt;

use lsubc_base::{HashSet, descend};

use crate::print::show_type;
use crate::{CommandKind, Program, Term, TermId, TermKind, TypeId, VariableId};
use scope::Scope;

/// A term that breaks its typing rule. This is a fault of the translation, never of the source
/// program.
#[derive(Debug)]
pub struct IllTyped(String);

impl fmt::Display for IllTyped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ill-typed target term: {}", self.0)
    }
}

pub fn check(program: &Program) -> Result<(), IllTyped> {
    let mut checker = Checker {
        program,
        scope: Scope::default(),
        bound: HashSet::default(),
        seen: HashSet::default(),
    };
    checker.scope.bind_schemes(program.support.iter().map(|&(variable, _)| variable));
    for command in &program.commands {
        checker.command(&command.kind)?;
    }
    for &member in &program.support {
        checker.for_all_types(member.1, |checker| checker.group(&[member]))?;
    }
    program.coercions.iter().try_for_each(|(id, coercion)| {
        let (parameters, function) = program.parameters_of(id);
        let holds = parameters.len() == coercion.parameters
            && checker.is_lambda(function)
            && checker.is_function(function, coercion.from, coercion.to);
        checker.require(holds, coercion.function)?;
        checker.for_all_types(coercion.function, |checker| checker.term(coercion.function))
    })
}

struct Checker<'a> {
    program: &'a Program,
    scope: Scope,
    /// Every variable whose binder has been met, in scope or not.
    bound: HashSet<VariableId>,
    /// Every term that has been checked. Terms form a tree, so none may be met twice.
    seen: HashSet<TermId>,
}

impl Checker<'_> {
    fn command(&mut self, command: &CommandKind) -> Result<(), IllTyped> {
        match *command {
            CommandKind::Evaluate { term, printer } => {
                self.term(term)?;
                let Some(printer) = printer else { return Ok(()) };
                let ty = self.program.type_of(term);
                self.require(self.is_function(printer, ty, TypeId::UNIT), printer)?;
                self.term(printer)
            }
            CommandKind::Define { variable, value } => {
                self.term(value)?;
                self.scope.bind([variable]);
                self.bind_once(&[variable], value)?;
                self.require(self.defines(variable, value), value)
            }
            CommandKind::Recursive(ref group) => {
                self.scope.bind(group.iter().map(|&(variable, _)| variable));
                self.group(group)
            }
            CommandKind::Unpack(unpacking) => {
                self.term(unpacking.package)?;
                self.require(self.unpacks(unpacking), unpacking.package)?;
                self.scope.bind_global_type(unpacking.variable);
                self.scope.bind(unpacking.parts);
                self.bind_once(&unpacking.parts, unpacking.package)
            }
            CommandKind::Abbreviate(_) | CommandKind::Nothing => Ok(()),
        }
    }

    fn group(&mut self, group: &[(VariableId, TermId)]) -> Result<(), IllTyped> {
        group.iter().try_for_each(|&(variable, value)| {
            self.bind_once(&[variable], value)?;
            self.require(self.defines_function(variable, value), value)?;
            self.term(value)
        })
    }

    fn term(&mut self, id: TermId) -> Result<(), IllTyped> {
        let is_used_once = self.seen.insert(id);
        let is_in_scope = self.scope.has_type(self.program.type_of(id), self.program);
        self.require(is_used_once && is_in_scope && self.obeys_rule(id), id)?;
        let kind = &self.program.terms[id].kind;
        descend(|| match *kind {
            TermKind::Lambda { parameter, body } => self.in_scope_of(id, &[parameter], &[body]),
            TermKind::Let { variable, value, body } => {
                self.term(value)?;
                self.in_scope_of(id, &[variable], &[body])
            }
            TermKind::LetRec { ref group, .. } => {
                let variables: Vec<_> = group.iter().map(|&(variable, _)| variable).collect();
                self.in_scope_of(id, &variables, &kind.subterms())
            }
            TermKind::Case { subject, ref arms, default } => {
                for &arm in arms {
                    let hidden = self.hidden_by(self.program.type_of(subject), arm);
                    self.with_types(&hidden, |this| {
                        this.in_scope_of(id, &[arm.variable], &[arm.body])
                    })?;
                }
                [subject].into_iter().chain(default).try_for_each(|term| self.term(term))
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.in_scope_of(id, &[], &[subject, empty])?;
                self.in_scope_of(id, &[head, tail], &[nonempty])
            }
            TermKind::TypeLambda { variable, body } => {
                self.with_types(&[variable], |this| this.term(body))
            }
            TermKind::Unpack { unpacking, body } => {
                self.term(unpacking.package)?;
                self.with_types(&[unpacking.variable], |this| {
                    this.in_scope_of(id, &unpacking.parts, &[body])
                })
            }
            TermKind::Variable(_)
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Coercion(_)
            | TermKind::Literal(_)
            | TermKind::Apply { .. }
            | TermKind::Coerce { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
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
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => self.in_scope_of(id, &[], &kind.subterms()),
        })
    }

    fn with_types(
        &mut self,
        variables: &[TypeId],
        check: impl FnOnce(&mut Self) -> Result<(), IllTyped>,
    ) -> Result<(), IllTyped> {
        self.scope.bind_types(variables);
        check(self)?;
        self.scope.unbind_types(variables);
        Ok(())
    }

    /// Checks a coercion or a support function, whose type binds its own free variables.
    fn for_all_types(
        &mut self,
        function: TermId,
        check: impl FnOnce(&mut Self) -> Result<(), IllTyped>,
    ) -> Result<(), IllTyped> {
        let mut variables =
            self.program.types.free_variables(self.program.type_of(function)).to_vec();
        variables.retain(|&variable| !self.scope.is_global(variable));
        self.with_types(&variables, check)
    }

    /// Blames `binder` if one of the variables has been bound before.
    fn bind_once(&mut self, variables: &[VariableId], binder: TermId) -> Result<(), IllTyped> {
        let are_new = variables.iter().all(|&variable| self.bound.insert(variable));
        self.require(are_new, binder)
    }

    /// Checks the subterms in which `binder` binds the variables.
    fn in_scope_of(
        &mut self,
        binder: TermId,
        variables: &[VariableId],
        terms: &[TermId],
    ) -> Result<(), IllTyped> {
        self.bind_once(variables, binder)?;
        self.scope.bind(variables.iter().copied());
        terms.iter().try_for_each(|&term| self.term(term))?;
        self.scope.unbind(variables);
        Ok(())
    }

    fn require(&self, holds: bool, id: TermId) -> Result<(), IllTyped> {
        let Term { ref kind, ty, span } = self.program.terms[id];
        let describe = || format!("{kind:?} : {} at {span:?}", show_type(&self.program.types, ty));
        if holds { Ok(()) } else { Err(IllTyped(describe())) }
    }
}
