//! The target's type checker. It has no subtyping: wherever two types meet, they must be equal.
//!
//! Every term states its type, so checking a term is checking that its type follows from the types
//! of its subterms.

use std::fmt;

use lsubc_base::{Ground, HashSet, Symbol, descend};

use crate::print::show_type;
use crate::{
    Arm, Coercion, CommandKind, Program, Term, TermId, TermKind, Type, TypeId, VariableId,
};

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
        scope: HashSet::default(),
        bound: HashSet::default(),
        seen: HashSet::default(),
    };
    checker.scope.extend(program.support.iter().map(|&(variable, _)| variable));
    for command in &program.commands {
        checker.command(&command.kind)?;
    }
    checker.group(&program.support)?;
    program.coercions.values().try_for_each(|coercion| {
        let holds = checker.is_lambda(coercion.function)
            && checker.is_function(coercion.function, coercion.from, coercion.to);
        checker.require(holds, coercion.function)?;
        checker.term(coercion.function)
    })
}

struct Checker<'a> {
    program: &'a Program,
    scope: HashSet<VariableId>,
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
                self.scope.insert(variable);
                self.bind_once(&[variable], value)?;
                self.require(self.defines(variable, value), value)
            }
            CommandKind::Recursive(ref group) => {
                self.scope.extend(group.iter().map(|&(variable, _)| variable));
                self.group(group)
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
        self.require(is_used_once && self.obeys_rule(id), id)?;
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
                arms.iter()
                    .try_for_each(|arm| self.in_scope_of(id, &[arm.variable], &[arm.body]))?;
                [subject].into_iter().chain(default).try_for_each(|term| self.term(term))
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.in_scope_of(id, &[], &[subject, empty])?;
                self.in_scope_of(id, &[head, tail], &[nonempty])
            }
            TermKind::Variable(_)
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
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_)
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. } => self.in_scope_of(id, &[], &kind.subterms()),
        })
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
        self.scope.extend(variables);
        terms.iter().try_for_each(|&term| self.term(term))?;
        variables.iter().for_each(|variable| _ = self.scope.remove(variable));
        Ok(())
    }

    /// Whether the term's stated type follows from the stated types of its subterms.
    fn obeys_rule(&self, id: TermId) -> bool {
        let program = self.program;
        let Term { ref kind, ty, .. } = program.terms[id];
        let is = |other| program.types.same(ty, other);
        let has_type = |term, ty| self.has_type(term, ty);
        let head_of = |term| program.types.head(program.type_of(term));
        let own_head = program.types.head(ty);
        let is_integer = |term| matches!(head_of(term), Type::Ground(Ground::Nat | Ground::Int));
        match *kind {
            TermKind::Variable(x) => self.scope.contains(&x) && is(program.variables[x].ty),
            TermKind::Literal(literal) => is(TypeId::ground(literal.ground())),
            TermKind::Lambda { parameter, body } => {
                self.is_function(id, program.variables[parameter].ty, program.type_of(body))
            }
            TermKind::Apply { function, argument } => {
                self.is_function(function, program.type_of(argument), ty)
            }
            TermKind::Coerce { coercion, operand } => {
                has_type(operand, program.coercions[coercion].from)
                    && is(program.coercions[coercion].to)
            }
            TermKind::Let { variable, value, body } => {
                self.defines(variable, value) && has_type(body, ty)
            }
            TermKind::LetRec { ref group, body } => {
                group.iter().all(|&(f, value)| self.defines_function(f, value))
                    && has_type(body, ty)
            }
            TermKind::Sequence(ref terms) => terms.split_last().is_some_and(|(&last, effects)| {
                effects.iter().all(|&effect| has_type(effect, TypeId::UNIT)) && has_type(last, ty)
            }),
            TermKind::If { condition, then, otherwise } => {
                has_type(condition, TypeId::BOOL) && has_type(then, ty) && has_type(otherwise, ty)
            }
            TermKind::Record(ref fields) => {
                let Type::Record(types) = own_head else { return false };
                let mut pairs = fields.iter().zip(types.iter());
                types.len() == fields.len()
                    && pairs.all(|(&(k, t), (l, ty))| k == l && has_type(t, ty))
            }
            TermKind::Project { record, label } => {
                matches!(head_of(record), Type::Record(fields) if fields.get(label).is_some_and(is))
            }
            TermKind::Inject { label, payload } => {
                self.payload_type(ty, label).is_some_and(|case| has_type(payload, case))
            }
            TermKind::Case { subject, ref arms, default } => {
                self.covers(program.type_of(subject), arms, default, ty)
            }
            TermKind::Absurd(operand) => has_type(operand, TypeId::EMPTY),
            TermKind::Ref(contents) => matches!(*own_head, Type::Ref(t) if has_type(contents, t)),
            TermKind::Deref(cell) => matches!(*head_of(cell), Type::Ref(t) if is(t)),
            TermKind::Assign { cell, value } => {
                matches!(*head_of(cell), Type::Ref(t) if has_type(value, t)) && is(TypeId::UNIT)
            }
            TermKind::Primitive { primitive, ref operands } => {
                let (parameters, result) = primitive.signature();
                parameters.len() == operands.len()
                    && operands.iter().zip(parameters).all(|(&t, p)| has_type(t, TypeId::ground(p)))
                    && is(TypeId::ground(result))
            }
            TermKind::List(ref items) => {
                matches!(*own_head, Type::List(t) if items.iter().all(|&item| has_type(item, t)))
            }
            TermKind::Cons { head, tail } => {
                matches!(*own_head, Type::List(t) if has_type(head, t) && has_type(tail, ty))
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                matches!(*head_of(subject), Type::List(t) if program.types.same(program.variables[head].ty, t))
                    && self.defines(tail, subject)
                    && has_type(empty, ty)
                    && has_type(nonempty, ty)
            }
            TermKind::Map { coercion, list } => {
                let Coercion { from, to, .. } = program.coercions[coercion];
                matches!((head_of(list), own_head), (&Type::List(s), &Type::List(t))
                        if program.types.same(s, from) && program.types.same(t, to))
            }
            TermKind::NewArray { size, value } => {
                is_integer(size) && matches!(*own_head, Type::Array(t) if has_type(value, t))
            }
            TermKind::Length(array) => {
                matches!(head_of(array), Type::Array(_)) && is(TypeId::ground(Ground::Nat))
            }
            TermKind::Index { array, index } => {
                is_integer(index) && matches!(*head_of(array), Type::Array(t) if is(t))
            }
            TermKind::Update { array, index, value } => {
                is_integer(index)
                    && matches!(*head_of(array), Type::Array(t) if has_type(value, t))
                    && is(TypeId::UNIT)
            }
            TermKind::NewChannel => matches!(own_head, Type::Channel(_)),
            TermKind::Send { channel, message } => {
                matches!(*head_of(channel), Type::Channel(t) if has_type(message, t))
                    && is(TypeId::UNIT)
            }
            TermKind::Receive(channel) => matches!(*head_of(channel), Type::Channel(t) if is(t)),
            TermKind::Spawn(thunk) => {
                self.is_function(thunk, TypeId::UNIT, TypeId::UNIT) && is(TypeId::UNIT)
            }
            TermKind::Fail(_) => true,
            TermKind::FailWith(_, detail) => has_type(detail, TypeId::ground(Ground::String)),
            TermKind::Uncatchable(term) => has_type(term, ty),
            TermKind::Try { body, handler } => has_type(body, ty) && has_type(handler, ty),
        }
    }

    /// Whether the arms of a `case` cover the subject's type, and each has the type `ty`.
    fn covers(&self, subject: TypeId, arms: &[Arm], default: Option<TermId>, ty: TypeId) -> bool {
        let labels: HashSet<_> = arms.iter().map(|arm| arm.label).collect();
        let head = self.program.types.head(subject);
        let binds_its_case = |arm: &Arm| {
            let bound = self.program.variables[arm.variable].ty;
            self.payload_type(subject, arm.label)
                .is_some_and(|case| self.program.types.same(case, bound))
        };
        labels.len() == arms.len()
            && arms.iter().all(|arm| binds_its_case(arm) && self.has_type(arm.body, ty))
            && match default {
                Some(default) => {
                    matches!(head, Type::Variant(_) | Type::Dynamic) && self.has_type(default, ty)
                }
                None => matches!(head, Type::Variant(cases) if cases.len() == arms.len()),
            }
    }

    /// The type of a variant's payload under a label.
    fn payload_type(&self, variant: TypeId, label: Symbol) -> Option<TypeId> {
        match self.program.types.head(variant) {
            Type::Variant(cases) => cases.get(label),
            Type::Dynamic => self.program.dynamic.get(&label).copied(),
            Type::Ground(_)
            | Type::Empty
            | Type::Opaque(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Ref(_)
            | Type::List(_)
            | Type::Array(_)
            | Type::Channel(_)
            | Type::Named(..)
            | Type::Recursive(..) => None,
        }
    }

    fn has_type(&self, term: TermId, ty: TypeId) -> bool {
        self.program.types.same(self.program.type_of(term), ty)
    }

    fn is_function(&self, term: TermId, from: TypeId, to: TypeId) -> bool {
        let types = &self.program.types;
        matches!(*types.head(self.program.type_of(term)), Type::Arrow(domain, result)
            if types.same(domain, from) && types.same(result, to))
    }

    fn defines(&self, variable: VariableId, value: TermId) -> bool {
        self.has_type(value, self.program.variables[variable].ty)
    }

    fn defines_function(&self, variable: VariableId, value: TermId) -> bool {
        self.is_lambda(value) && self.defines(variable, value)
    }

    fn is_lambda(&self, term: TermId) -> bool {
        matches!(self.program.terms[term].kind, TermKind::Lambda { .. })
    }

    fn require(&self, holds: bool, id: TermId) -> Result<(), IllTyped> {
        let Term { ref kind, ty, span } = self.program.terms[id];
        let describe = || format!("{kind:?} : {} at {span:?}", show_type(&self.program.types, ty));
        if holds { Ok(()) } else { Err(IllTyped(describe())) }
    }
}
