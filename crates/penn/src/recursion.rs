//! `fix` and `letrec`. The target has only groups of recursive functions.
//!
//! In the book, `fix (λx. t)` puts itself, unevaluated, in the place of `x`. So in general a fixed
//! point is a recursive thunk, `letrec x = λ_. t in x unit`, which each use of `x` forces. Where
//! `t` is a lambda, forcing would do nothing, and it is an ordinary recursive function.

use lsubc_base::{Span, Symbol, descend};
use lsubc_stlc::{TermId, TermKind, VariableId};
use lsubc_typing::{Definition, DerivationId, FixedLambda, Rule, TypeId};

use crate::{Access, Translator};

type Group = Vec<(VariableId, TermId)>;

/// What a source `letrec` becomes.
pub(crate) enum Recursive {
    Functions(Group),
    /// A definition that is not a function is evaluated once for the terms that follow it.
    Value(VariableId, TermId),
}

impl Translator<'_> {
    /// ```text
    ///  Γ ⊢ t : T → T
    /// ─────────────── T-Fix
    ///  Γ ⊢ fix t : T
    /// ```
    pub(crate) fn fix(&mut self, function: DerivationId, ty: TypeId, span: Span) -> TermId {
        let Some(FixedLambda { parameter, body, feedback }) = self.source.fixed_lambda(function)
        else {
            return self.fix_unknown(function, ty, span);
        };
        let is_thunk = !self.is_lambda(body);
        let held = if is_thunk { self.thunk(ty) } else { self.ty(ty) };
        let variable = self.target.declare(self.source.bindings[parameter].name.as_str(), held);
        let access = Access { variable, is_thunk, subsumption: None };
        self.variables.insert(parameter, Access { subsumption: feedback, ..access });
        let mut group = Group::new();
        self.member(access, body, &mut group);
        let result = self.access(access);
        let result = self.target.at(result, span);
        self.target.letrec_in(group, result)
    }

    /// `let f = t in letrec self = λ_. f self in self unit`. The plan has made `f`'s type lazy.
    fn fix_unknown(&mut self, function: DerivationId, ty: TypeId, span: Span) -> TermId {
        let function = self.operand(function);
        self.share("function", function, |this, function| {
            let thunk = this.thunk(ty);
            let itself = this.target.declare("self′", thunk);
            let argument = this.target.variable(itself);
            let unfolded = this.target.call(function, [argument]);
            let unfolded = this.target.at(unfolded, span);
            let group = vec![(itself, this.target.delay(unfolded))];
            let result =
                this.access(Access { variable: itself, is_thunk: true, subsumption: None });
            let result = this.target.at(result, span);
            this.target.letrec_in(group, result)
        })
    }

    pub(crate) fn letrec_in(&mut self, group: &[Definition], body: DerivationId) -> TermId {
        let (group, body) = (self.recursive(group), self.term(body));
        match group {
            Recursive::Functions(group) => self.target.letrec_in(group, body),
            Recursive::Value(variable, value) => self.target.let_in(variable, value, body),
        }
    }

    pub(crate) fn recursive(&mut self, definitions: &[Definition]) -> Recursive {
        for definition in definitions {
            self.bind_as(definition.binding, !self.is_lambda(definition.value));
        }
        let mut group = Group::new();
        for definition in definitions {
            self.member(self.variables[&definition.binding], definition.value, &mut group);
        }
        match *definitions {
            [only] if !self.is_lambda(only.value) => {
                let result = self.access(self.variables[&only.binding]);
                let result = self.target.at(result, self.source.derivations[only.value].span);
                Recursive::Value(self.bind(only.binding), self.target.letrec_in(group, result))
            }
            _ => Recursive::Functions(group),
        }
    }

    fn is_lambda(&self, mut derivation: DerivationId) -> bool {
        while let Rule::Ascription(term) = self.source.derivations[derivation].rule {
            derivation = term;
        }
        matches!(self.source.derivations[derivation].rule, Rule::Abstraction { .. })
            && !self.carries(self.source.type_of(derivation))
    }

    fn member(&mut self, access: Access, value: DerivationId, group: &mut Group) {
        let value = self.term(value);
        if !access.is_thunk {
            return group.push((access.variable, value));
        }
        group.push((access.variable, self.target.delay(value)));
        self.hoist(value, self.target.variables[access.variable].name, group);
    }

    /// Moves the lambdas that a thunk would make at each unfolding, such as an object's methods,
    /// into the group, where each is made once. No variable is bound on the way down to them.
    fn hoist(&mut self, term: TermId, name: Symbol, group: &mut Group) {
        descend(|| match self.target.terms[term].kind.clone() {
            TermKind::Coerce { operand, .. } | TermKind::Let { value: operand, .. } => {
                self.hoist(operand, name, group)
            }
            TermKind::Record(fields) => {
                fields.into_iter().for_each(|(label, field)| self.hoist(field, label, group));
            }
            TermKind::Lambda { .. } => {
                let variable = self.target.declare(&format!("{name}′"), self.target.type_of(term));
                let lambda = self.target.terms[term].clone();
                group.push((variable, self.target.terms.push(lambda)));
                self.target.terms[term].kind = TermKind::Variable(variable);
            }
            _ => {}
        });
    }
}
