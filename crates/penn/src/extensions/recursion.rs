//! `fix` and `letrec`. The target's only recursion is a group of recursive functions.
//!
//! In the book, `fix (λx. t)` puts itself, unevaluated, in the place of `x`. So in general a fixed
//! point becomes a recursive thunk, `letrec x = λ_. t in x unit`, which each use of `x` forces. If
//! `t` is a lambda, forcing would do nothing, and `x` becomes an ordinary recursive function.

use lsubc_base::{Span, Symbol, descend};
use lsubc_stlc::{TermId, TermKind, VariableId};
use lsubc_typing::{Definition, DerivationId, Rule, TypeId};

use crate::Translator;
use crate::plan::{FixedLambda, fixed_lambda};
use crate::plumbing::Access;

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
    /// ─────────────── T-Fix, TA-Fix
    ///  Γ ⊢ fix t : T
    /// ```
    /// `letrec x = λ_. ⟦u⟧ in x unit`
    ///
    /// That term is for a `t` that is written as `λx. u`. Any other goes to [`Self::fix_by_thunk`].
    pub(crate) fn t_fix(&mut self, function: DerivationId, ty: TypeId, span: Span) -> TermId {
        let Some(FixedLambda { parameter, body, body_to_parameter }) =
            fixed_lambda(self.source, function)
        else {
            return self.fix_by_thunk(function, ty, span);
        };
        let is_thunk = !self.is_bare_lambda(body);
        let held = if is_thunk { self.thunk_type(ty) } else { self.ty(ty) };
        let variable = self.target.declare(self.source.bindings[parameter].name.as_str(), held);
        let access = Access { variable, is_thunk, subsumption: None };
        self.variables.insert(parameter, Access { subsumption: body_to_parameter, ..access });
        let mut group = Group::new();
        self.add_to_group(access, body, &mut group);
        let result = self.access(access);
        let result = self.target.at(result, span);
        self.target.letrec_in(group, result)
    }

    /// `let f = ⟦t⟧ in letrec self = λ_. f self in self unit`. The plan has made the type of `f`
    /// lazy, so `f` accepts the thunk.
    fn fix_by_thunk(&mut self, function: DerivationId, ty: TypeId, span: Span) -> TermId {
        let function = self.operand(function);
        self.let_bind("function", function, |this, function| {
            let thunk = this.thunk_type(ty);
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

    /// ```text
    ///  Γ, xᵢ:Tᵢ ⊢ tᵢ : Tᵢ for each i    Γ, xᵢ:Tᵢ ⊢ t : T
    /// ─────────────────────────────────────────────────── T-LetRec, TA-LetRec
    ///            Γ ⊢ letrec xᵢ:Tᵢ = tᵢ in t : T
    /// ```
    /// `letrec xᵢ = ⟦tᵢ⟧ in ⟦t⟧`
    pub(crate) fn t_letrec(&mut self, group: &[Definition], body: DerivationId) -> TermId {
        let (group, body) = (self.recursive(group), self.term(body));
        match group {
            Recursive::Functions(group) => self.target.letrec_in(group, body),
            Recursive::Value(variable, value) => self.target.let_in(variable, value, body),
        }
    }

    /// Translates the definitions of a `letrec`. A definition that is not a lambda becomes a thunk.
    pub(crate) fn recursive(&mut self, definitions: &[Definition]) -> Recursive {
        for definition in definitions {
            self.bind_as(definition.binding, !self.is_bare_lambda(definition.value));
        }
        let mut group = Group::new();
        for definition in definitions {
            self.add_to_group(self.variables[&definition.binding], definition.value, &mut group);
        }
        match *definitions {
            [only] if !self.is_bare_lambda(only.value) => {
                let result = self.access(self.variables[&only.binding]);
                let result = self.target.at(result, self.source.derivations[only.value].span);
                Recursive::Value(self.bind(only.binding), self.target.letrec_in(group, result))
            }
            _ => Recursive::Functions(group),
        }
    }

    /// Whether the term translates to a lambda, with no original value attached.
    fn is_bare_lambda(&self, mut derivation: DerivationId) -> bool {
        while let Rule::Ascription(term) = self.source.derivations[derivation].rule {
            derivation = term;
        }
        self.is_type_abstraction(derivation)
            || matches!(self.source.derivations[derivation].rule, Rule::Abstraction { .. })
                && !self.keeps_original(self.source.type_of(derivation))
    }

    fn add_to_group(&mut self, access: Access, value: DerivationId, group: &mut Group) {
        let value = self.defined_value(value);
        if !access.is_thunk {
            return group.push((access.variable, value));
        }
        group.push((access.variable, self.target.delay(value)));
        self.hoist_lambdas(value, self.target.variables[access.variable].name, group);
    }

    /// In `letrec o = λ_. {get = λx. …}`, each use of `o` would allocate the method again. This
    /// moves such lambdas into the group, where each is made once. No variable is bound between the
    /// thunk and a lambda that moves, so the lambda loses nothing from its scope.
    fn hoist_lambdas(&mut self, term: TermId, name: Symbol, group: &mut Group) {
        descend(|| match self.target.terms[term].kind.clone() {
            TermKind::Coerce { operand, .. } | TermKind::Let { value: operand, .. } => {
                self.hoist_lambdas(operand, name, group)
            }
            TermKind::Record(fields) => {
                fields
                    .into_iter()
                    .for_each(|(label, field)| self.hoist_lambdas(field, label, group));
            }
            TermKind::Lambda { .. } => {
                let variable = self.target.declare(&format!("{name}′"), self.target.type_of(term));
                let lambda = self.target.terms[term].clone();
                group.push((variable, self.target.terms.push(lambda)));
                self.target.terms[term].kind = TermKind::Variable(variable);
            }
            TermKind::Variable(_)
            | TermKind::Literal(_)
            | TermKind::Apply { .. }
            | TermKind::LetRec { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Coercion(_)
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::ListCase { .. }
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
            | TermKind::Try { .. } => {}
        });
    }
}
