//! The target's type checker. It has no subtyping: wherever two types meet, they must be equal.
//!
//! Every term states its type, so checking a term is checking that its type follows from those of
//! its subterms.

use std::fmt;

use lsubc_base::{Ground, HashSet, Symbol, descend};

use crate::print::show_type;
use crate::{Arm, CommandKind, Program, Term, TermId, TermKind, Type, TypeId, VariableId};

/// A term that breaks its rule. It is a fault of the translation, never of the source program.
#[derive(Debug)]
pub struct IllTyped(String);

impl fmt::Display for IllTyped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ill-typed target term: {}", self.0)
    }
}

pub fn check(program: &Program) -> Result<(), IllTyped> {
    let mut checker = Checker { program, scope: HashSet::default(), seen: HashSet::default() };
    checker.scope.extend(program.support.iter().map(|&(variable, _)| variable));
    for command in &program.commands {
        checker.command(&command.kind)?;
    }
    checker.group(&program.support)?;
    program.coercions.values().try_for_each(|coercion| {
        let holds = checker.is_function(coercion.function, coercion.from, coercion.to);
        checker.require(holds, coercion.function)?;
        checker.term(coercion.function)
    })
}

struct Checker<'a> {
    program: &'a Program,
    scope: HashSet<VariableId>,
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
            self.require(self.defines_function(variable, value), value)?;
            self.term(value)
        })
    }

    fn term(&mut self, id: TermId) -> Result<(), IllTyped> {
        let is_used_once = self.seen.insert(id);
        self.require(is_used_once && self.follows(id), id)?;
        descend(|| match self.program.terms[id].kind {
            TermKind::Lambda { parameter, body } => self.under(&[parameter], &[body]),
            TermKind::Let { variable, value, body } => {
                self.term(value)?;
                self.under(&[variable], &[body])
            }
            ref kind @ TermKind::LetRec { ref group, .. } => {
                let variables: Vec<_> = group.iter().map(|&(variable, _)| variable).collect();
                self.under(&variables, &kind.subterms())
            }
            TermKind::Case { subject, ref arms, default } => {
                arms.iter().try_for_each(|arm| self.under(&[arm.variable], &[arm.body]))?;
                [subject].into_iter().chain(default).try_for_each(|term| self.term(term))
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.under(&[], &[subject, empty])?;
                self.under(&[head, tail], &[nonempty])
            }
            ref kind => self.under(&[], &kind.subterms()),
        })
    }

    fn under(&mut self, variables: &[VariableId], terms: &[TermId]) -> Result<(), IllTyped> {
        self.scope.extend(variables);
        terms.iter().try_for_each(|&term| self.term(term))?;
        variables.iter().for_each(|variable| _ = self.scope.remove(variable));
        Ok(())
    }

    fn follows(&self, id: TermId) -> bool {
        let program = self.program;
        let Term { ref kind, ty, .. } = program.terms[id];
        let is = |other| program.types.same(ty, other);
        let has = |term, ty| self.has(term, ty);
        let form_of = |term| program.types.form(program.type_of(term));
        let form = program.types.form(ty);
        let is_integer = |term| matches!(form_of(term), Type::Ground(Ground::Nat | Ground::Int));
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
                has(operand, program.coercions[coercion].from) && is(program.coercions[coercion].to)
            }
            TermKind::Let { variable, value, body } => {
                self.defines(variable, value) && has(body, ty)
            }
            TermKind::LetRec { ref group, body } => {
                group.iter().all(|&(f, value)| self.defines_function(f, value)) && has(body, ty)
            }
            TermKind::Sequence(ref terms) => terms.split_last().is_some_and(|(&last, effects)| {
                effects.iter().all(|&effect| has(effect, TypeId::UNIT)) && has(last, ty)
            }),
            TermKind::If { condition, then, otherwise } => {
                has(condition, TypeId::BOOL) && has(then, ty) && has(otherwise, ty)
            }
            TermKind::Record(ref fields) => matches!(form, Type::Record(types)
                if types.len() == fields.len()
                    && fields.iter().zip(types.iter()).all(|(&(k, t), (l, ty))| k == l && has(t, ty))),
            TermKind::Project { record, label } => {
                matches!(form_of(record), Type::Record(fields) if fields.get(label).is_some_and(is))
            }
            TermKind::Inject { label, payload } => {
                self.case(ty, label).is_some_and(|case| has(payload, case))
            }
            TermKind::Case { subject, ref arms, default } => {
                self.covers(program.type_of(subject), arms, default, ty)
            }
            TermKind::Absurd(operand) => has(operand, TypeId::EMPTY),
            TermKind::Ref(contents) => matches!(*form, Type::Ref(t) if has(contents, t)),
            TermKind::Deref(cell) => matches!(*form_of(cell), Type::Ref(t) if is(t)),
            TermKind::Assign { cell, value } => {
                matches!(*form_of(cell), Type::Ref(t) if has(value, t)) && is(TypeId::UNIT)
            }
            TermKind::Primitive { primitive, ref operands } => {
                let (parameters, result) = primitive.signature();
                parameters.len() == operands.len()
                    && operands.iter().zip(parameters).all(|(&t, p)| has(t, TypeId::ground(p)))
                    && is(TypeId::ground(result))
            }
            TermKind::List(ref items) => {
                matches!(*form, Type::List(t) if items.iter().all(|&item| has(item, t)))
            }
            TermKind::Cons { head, tail } => {
                matches!(*form, Type::List(t) if has(head, t) && has(tail, ty))
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                matches!(*form_of(subject), Type::List(t) if program.types.same(program.variables[head].ty, t))
                    && self.defines(tail, subject)
                    && has(empty, ty)
                    && has(nonempty, ty)
            }
            TermKind::Map { coercion, list } => {
                let coercion = &program.coercions[coercion];
                matches!((form_of(list), form), (&Type::List(s), &Type::List(t))
                    if program.types.same(s, coercion.from) && program.types.same(t, coercion.to))
            }
            TermKind::NewArray { size, value } => {
                is_integer(size) && matches!(*form, Type::Array(t) if has(value, t))
            }
            TermKind::Length(array) => {
                matches!(form_of(array), Type::Array(_)) && is(TypeId::ground(Ground::Nat))
            }
            TermKind::Index { array, index } => {
                is_integer(index) && matches!(*form_of(array), Type::Array(t) if is(t))
            }
            TermKind::Update { array, index, value } => {
                is_integer(index)
                    && matches!(*form_of(array), Type::Array(t) if has(value, t))
                    && is(TypeId::UNIT)
            }
            TermKind::NewChannel => matches!(form, Type::Channel(_)),
            TermKind::Send { channel, message } => {
                matches!(*form_of(channel), Type::Channel(t) if has(message, t)) && is(TypeId::UNIT)
            }
            TermKind::Receive(channel) => matches!(*form_of(channel), Type::Channel(t) if is(t)),
            TermKind::Spawn(thunk) => {
                self.is_function(thunk, TypeId::UNIT, TypeId::UNIT) && is(TypeId::UNIT)
            }
            TermKind::Fail(_) => true,
            TermKind::FailWith(_, detail) => has(detail, TypeId::ground(Ground::String)),
            TermKind::Uncatchable(term) => has(term, ty),
            TermKind::Try { body, handler } => has(body, ty) && has(handler, ty),
        }
    }

    fn covers(&self, subject: TypeId, arms: &[Arm], default: Option<TermId>, ty: TypeId) -> bool {
        let labels: HashSet<_> = arms.iter().map(|arm| arm.label).collect();
        let binds_its_case = |arm: &Arm| {
            let bound = self.program.variables[arm.variable].ty;
            self.case(subject, arm.label).is_some_and(|case| self.program.types.same(case, bound))
        };
        labels.len() == arms.len()
            && arms.iter().all(|arm| binds_its_case(arm) && self.has(arm.body, ty))
            && match default {
                Some(default) => self.has(default, ty),
                None => {
                    matches!(self.program.types.form(subject), Type::Variant(cases) if cases.len() == arms.len())
                }
            }
    }

    fn case(&self, variant: TypeId, label: Symbol) -> Option<TypeId> {
        match self.program.types.form(variant) {
            Type::Variant(cases) => cases.get(label),
            Type::Dynamic => self.program.dynamic.get(&label).copied(),
            _ => None,
        }
    }

    fn has(&self, term: TermId, ty: TypeId) -> bool {
        self.program.types.same(self.program.type_of(term), ty)
    }

    fn is_function(&self, term: TermId, from: TypeId, to: TypeId) -> bool {
        let types = &self.program.types;
        matches!(*types.form(self.program.type_of(term)), Type::Arrow(domain, result)
            if types.same(domain, from) && types.same(result, to))
    }

    fn defines(&self, variable: VariableId, value: TermId) -> bool {
        self.has(value, self.program.variables[variable].ty)
    }

    fn defines_function(&self, variable: VariableId, value: TermId) -> bool {
        matches!(self.program.terms[value].kind, TermKind::Lambda { .. })
            && self.defines(variable, value)
    }

    fn require(&self, holds: bool, id: TermId) -> Result<(), IllTyped> {
        let Term { ref kind, ty, span } = self.program.terms[id];
        let describe = || format!("{kind:?} : {} at {span:?}", show_type(&self.program.types, ty));
        if holds { Ok(()) } else { Err(IllTyped(describe())) }
    }
}
