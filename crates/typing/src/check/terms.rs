//! The choice of a rule for each form of term, and the rules for variables and bindings.

use lsubc_base::{Literal, Span, Symbol, descend};
use lsubc_syntax::ast::{self, TermId, TermKind};

use super::{CommandChecker, Conclusion, Expected, Scope, UNKNOWN};
use crate::problem::{ProblemKind, Role};
use crate::{Definition, DerivationId, Rule, TypeId};

impl CommandChecker<'_> {
    /// The derivation of a term at its minimal type. If it has none, `expected` chooses a type.
    pub(super) fn infer(&mut self, term: TermId, expected: Expected) -> DerivationId {
        let problems_before = self.problems.len();
        let conclusion = descend(|| self.rule(term, expected));
        self.find_hint(term, problems_before);
        self.conclude(conclusion, self.ast.terms[term].span)
    }

    fn rule(&mut self, term: TermId, expected: Expected) -> Conclusion {
        let ast::Term { ref kind, span } = self.ast.terms[term];
        match *kind {
            TermKind::Variable(name) => self.variable(name, span, expected),
            TermKind::Unit => literal(Literal::Unit),
            TermKind::Bool(truth) => literal(Literal::Bool(truth)),
            TermKind::Nat(number) => literal(Literal::Nat(number)),
            TermKind::Float(number) => literal(Literal::Float(number)),
            TermKind::String(text) => literal(Literal::String(text)),
            TermKind::Inert(ty) => self.inert(ty),
            TermKind::Lambda { parameter, ref domains, body } => match domains[..] {
                [domain] => self.abstraction(parameter, domain, body, expected),
                _ => self.overload(parameter, domains, body, span, expected),
            },
            TermKind::Apply { .. } => self.application(term, expected),
            TermKind::Fix(function) => self.fix(function),
            TermKind::Let { definition, body } => self.let_in(definition, body, expected),
            TermKind::LetRec { ref group, body } => self.letrec_in(group, body, expected),
            TermKind::Ascribe { term, ty } => self.ascription(term, ty),
            TermKind::Sequence(ref terms) => self.sequence(terms, expected),
            TermKind::If { .. } => self.conditional(term, expected),
            TermKind::Try { body, handler } => self.try_with([body, handler], expected),
            TermKind::Record(ref fields) => self.record(fields, expected),
            TermKind::With { record, ref fields } => self.copy_with(record, fields, span),
            TermKind::Project { record, label } => self.projection(record, label),
            TermKind::Variant { label, payload } => self.variant(label, payload, expected),
            TermKind::Case { subject, ref arms, default } => {
                self.case(subject, arms, default, expected)
            }
            TermKind::Ref(contents) => self.reference(contents, expected),
            TermKind::Deref(cell) => self.dereference(cell),
            TermKind::Assign { cell, value } => self.assignment(cell, value),
            TermKind::Negate(operand) => self.negation(operand, span),
            TermKind::Binary { operator, left, right } => {
                self.binary(operator, [left, right], span, expected)
            }
            TermKind::TypeLambda { parameter, body } => {
                self.type_abstraction(parameter, body, expected)
            }
            TermKind::TypeArgument { .. } => match self.list_reading(term) {
                Some(list) => self.rule(list, expected),
                None => self.stray_type_argument(term, None),
            },
            TermKind::Pack { witness, value, ty } => self.pack(witness, value, ty),
            TermKind::Unpack { unpacking, body } => self.unpack(unpacking, body, expected),
            TermKind::List(ref items) => self.list(items, expected),
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.list_case(subject, [head, tail], [empty, nonempty], expected)
            }
            TermKind::Index { array, index } => self.index(array, index),
            TermKind::Update { array, index, value } => self.update(array, index, value),
            TermKind::Constructor(name) => self.constructor(name, span),
            TermKind::Cast { term, ty } => self.cast(term, ty),
            TermKind::Test { subject, ty, name, then, otherwise } => {
                self.type_test(subject, ty, name, [then, otherwise], expected)
            }
        }
    }

    /// ```text
    ///   x:T ∈ Γ
    /// ─────────── T-Var, TA-Var
    ///  Γ ⊢ x : T
    /// ```
    fn variable(&mut self, name: Symbol, span: Span, expected: Expected) -> Conclusion {
        if let Some(id) = self.scope.lookup(name) {
            let binding = self.program.bindings[id];
            self.depend(binding.command, name);
            return (Rule::Variable(id), binding.ty);
        }
        let builtin = self.builtin_value(name, span, expected);
        builtin.or_else(|| self.operation_value(name, span)).unwrap_or_else(|| {
            if !self.may_be_imported() {
                let near = self.scope.suggest(name, Scope::term_names);
                self.report(span, ProblemKind::UnboundName { name, near });
            }
            UNKNOWN
        })
    }

    /// ```text
    ///  Γ ⊢ t₁ : T₁    Γ, x:T₁ ⊢ t₂ : T₂
    /// ────────────────────────────────── T-Let, TA-Let
    ///     Γ ⊢ let x = t₁ in t₂ : T₂
    /// ```
    fn let_in(&mut self, syntax: ast::Definition, body: TermId, expected: Expected) -> Conclusion {
        let definition = self.definition(syntax);
        let body = self.with_bindings(&[definition.binding], |this| this.infer(body, expected));
        (Rule::Let { definition, body }, self.type_of(body))
    }

    pub(super) fn definition(&mut self, syntax: ast::Definition) -> Definition {
        let ast::Definition { name, annotation, value } = syntax;
        let annotation = annotation.map(|ty| self.resolve(ty));
        let value = match annotation {
            Some(ty) => self.check(value, ty, Role::Annotation(name.symbol)),
            None => self.infer(value, None),
        };
        let binding = self.new_binding(name, annotation.unwrap_or(self.type_of(value)));
        if annotation.is_none() {
            self.scope.inferred.insert(binding, value);
        }
        Definition { binding, value }
    }

    /// ```text
    ///  each Γ, xᵢ:Tᵢ… ⊢ tᵢ : Tᵢ    Γ, xᵢ:Tᵢ… ⊢ u : U
    /// ─────────────────────────────────────────────── T-LetRec
    ///         Γ ⊢ letrec xᵢ:Tᵢ = tᵢ… in u : U
    ///
    ///  each Γ, xᵢ:Tᵢ… ⊢ tᵢ : Sᵢ    each Sᵢ <: Tᵢ    Γ, xᵢ:Tᵢ… ⊢ u : U
    /// ──────────────────────────────────────────────────────────────── TA-LetRec
    ///                 Γ ⊢ letrec xᵢ:Tᵢ = tᵢ… in u : U
    /// ```
    fn letrec_in(
        &mut self,
        group: &[ast::Recursive],
        body: TermId,
        expected: Expected,
    ) -> Conclusion {
        let group = self.recursive_group(group);
        let bindings: Vec<_> = group.iter().map(|member| member.binding).collect();
        let body = self.with_bindings(&bindings, |this| this.infer(body, expected));
        (Rule::LetRec { group, body }, self.type_of(body))
    }

    /// Checks the definitions of a `letrec`, each with all the names of the group in scope.
    pub(super) fn recursive_group(&mut self, group: &[ast::Recursive]) -> Vec<Definition> {
        let names = group.iter().map(|member| member.name);
        self.require_distinct_definitions(names.filter(|name| name.symbol.as_str() != "_"));
        let mut bindings = Vec::new();
        for member in group {
            let ty = self.resolve(member.ty);
            bindings.push(self.new_binding(member.name, ty));
            let value = &self.ast.terms[member.value];
            if group.len() > 1
                && !matches!(value.kind, TermKind::Lambda { .. } | TermKind::TypeLambda { .. })
            {
                self.report(value.span, ProblemKind::GroupNeedsLambda);
            }
        }
        self.with_bindings(&bindings, |this| {
            let members = group.iter().zip(&bindings).map(|(member, &binding)| {
                let ty = this.program.bindings[binding].ty;
                let value = this.check(member.value, ty, Role::Annotation(member.name.symbol));
                Definition { binding, value }
            });
            members.collect()
        })
    }

    /// ```text
    ///    Γ ⊢ t : T
    /// ──────────────── T-Ascribe
    ///  Γ ⊢ t as T : T
    ///
    ///  Γ ⊢ t : S    S <: T
    /// ───────────────────── TA-Ascribe
    ///    Γ ⊢ t as T : T
    /// ```
    fn ascription(&mut self, term: TermId, ty: ast::TypeId) -> Conclusion {
        let ty = self.resolve(ty);
        (Rule::Ascription(self.check(term, ty, Role::Ascription)), ty)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Unit    Γ ⊢ t₂ : T
    /// ───────────────────────────── T-Seq
    ///       Γ ⊢ (t₁; t₂) : T
    ///
    ///  Γ ⊢ t₁ : S    S <: Unit    Γ ⊢ t₂ : T
    /// ─────────────────────────────────────── TA-Seq
    ///            Γ ⊢ (t₁; t₂) : T
    /// ```
    fn sequence(&mut self, terms: &[TermId], expected: Expected) -> Conclusion {
        let (&last, effects) = terms.split_last().expect("a sequence has terms");
        let mut premises: Vec<_> =
            effects.iter().map(|&term| self.check(term, TypeId::UNIT, Role::Sequenced)).collect();
        let last = self.infer(last, expected);
        premises.push(last);
        (Rule::Sequence(premises), self.type_of(last))
    }

    /// ```text
    /// ────────────────── T-Inert, TA-Inert
    ///  Γ ⊢ inert[T] : T
    /// ```
    fn inert(&mut self, ty: ast::TypeId) -> Conclusion {
        (Rule::Inert, self.resolve(ty))
    }
}

/// ```text
///  c is a literal of the base type B
/// ─────────────────────────────────── T-Lit, TA-Lit
///              Γ ⊢ c : B
/// ```
fn literal(literal: Literal) -> Conclusion {
    (Rule::Literal(literal), TypeId::ground(literal.ground()))
}
