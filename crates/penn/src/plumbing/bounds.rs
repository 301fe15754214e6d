//! The coercions from type variables to their bounds, and how shared code gets them.
//!
//! A coercion is defined once, at the top level. But that of `List X <: List Float` needs the
//! coercion of `X`, which only a generic function has. So it takes that as a parameter:
//!
//! ```text
//! ⟦List X <: List Float⟧ = λcX′:X → Float. λl:List X. map (⟦X <: Float⟧ cX′) l
//! ```
//!
//! The support functions for generic types do the same. The coercion of a variable that a command
//! has bound is a global, and is not passed.

use lsubc_base::{Component, bottom_up};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{SubId, SubRule, Subtyping, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// `⟦S⟧ → ⟦T⟧`
    pub(crate) fn coercion_type(&mut self, sub: TypeId, sup: TypeId) -> stlc::TypeId {
        let arrow = stlc::Type::Arrow(self.ty(sub), self.ty(sup));
        self.target.types.intern(arrow)
    }

    /// The type of the coercion from a variable to its bound.
    pub(crate) fn bound_type(&mut self, variable: TypeId) -> stlc::TypeId {
        self.coercion_type(variable, self.source.types().components(variable)[0])
    }

    /// The target variable that holds the coercion of a type variable. Shared code may use that of a
    /// global variable before its command has been translated.
    pub(crate) fn bound_of(&mut self, variable: TypeId) -> VariableId {
        let variable = self.source.types().unfolded(variable);
        if !self.bounds.contains_key(&variable) {
            let c = self.declare_bound(variable, false);
            self.bounds.insert(variable, c);
        }
        self.bounds[&variable]
    }

    pub(crate) fn bounds_of(&mut self, variables: &[TypeId]) -> Vec<TermId> {
        let term = |&variable: &TypeId| {
            let c = self.bound_of(variable);
            self.target.variable(c)
        };
        variables.iter().map(term).collect()
    }

    /// `c x`, where the type of `x` is this variable.
    pub(crate) fn promote(&mut self, variable: TypeId, x: VariableId) -> TermId {
        let (c, x) = (self.bound_of(variable), self.target.variable(x));
        self.target.call(c, [x])
    }

    /// Declares a coercion for each variable, and builds `body` with them in scope. With
    /// `is_in_source`, the outermost is named `c`, as it is in the paper.
    pub(crate) fn with_bounds(
        &mut self,
        variables: &[TypeId],
        is_in_source: bool,
        body: impl FnOnce(&mut Self) -> TermId,
    ) -> (Vec<VariableId>, TermId) {
        let was_c_free = self.is_c_free;
        let inner: Vec<_> = variables
            .iter()
            .map(|&variable| self.declare_bound(variable, is_in_source && was_c_free))
            .collect();
        let outer: Vec<_> = variables
            .iter()
            .zip(&inner)
            .map(|(&variable, &c)| self.bounds.insert(variable, c))
            .collect();
        self.is_c_free = false;
        let body = body(self);
        self.is_c_free = was_c_free;
        for (&variable, c) in variables.iter().zip(outer) {
            self.bounds.remove(&variable);
            self.bounds.extend(c.map(|c| (variable, c)));
        }
        (inner, body)
    }

    /// `λc₁. … λcₙ. body`, with a parameter for each variable.
    pub(crate) fn over_bounds(
        &mut self,
        variables: &[TypeId],
        body: impl FnOnce(&mut Self) -> TermId,
    ) -> TermId {
        let (parameters, body) = self.with_bounds(variables, false, body);
        self.target.lambdas(&parameters, body)
    }

    /// `function c₁ … cₙ`, with the coercions that the variables have here.
    pub(crate) fn apply_to_bounds(&mut self, function: TermId, variables: &[TypeId]) -> TermId {
        self.bounds_of(variables)
            .into_iter()
            .fold(function, |function, c| self.target.apply(function, c))
    }

    /// The type of a function that takes the coercions of some variables, and then gives `result`.
    pub(crate) fn type_over_bounds(
        &mut self,
        variables: &[TypeId],
        result: stlc::TypeId,
    ) -> stlc::TypeId {
        variables.iter().rfold(result, |result, &variable| {
            let coercion = self.bound_type(variable);
            self.target.types.intern(stlc::Type::Arrow(coercion, result))
        })
    }

    fn declare_bound(&mut self, variable: TypeId, is_named_c: bool) -> VariableId {
        let name = if is_named_c {
            "c".to_owned()
        } else {
            format!("c{}′", self.source.types().brief(variable))
        };
        let ty = self.bound_type(variable);
        self.target.declare(&name, ty)
    }

    /// The variables whose coercions code about these types can need, and has to be given.
    pub(crate) fn local_variables(&self, types: &[TypeId]) -> Vec<TypeId> {
        let mut variables = self.source.types().variables_in_reach(types);
        variables.retain(|&variable| !self.source.is_global(variable));
        variables
    }

    /// `⟦S <: T⟧` as a value of type `⟦S⟧ → ⟦T⟧`.
    pub(crate) fn coercion_value(&mut self, id: SubId) -> TermId {
        let (Subtyping { sub, sup, .. }, types) = (&self.source.relation[id], self.source.types());
        if types.variable(*sub).is_some_and(|variable| types.same(variable.bound, *sup)) {
            return self.bounds_of(&[*sub])[0];
        }
        let (coercion, parameters, ty) =
            (self.coercion(id), self.parameters(id), self.coercion_type(*sub, *sup));
        let ty = self.type_over_bounds(&parameters, ty);
        let function = self.target.term(TermKind::Coercion(coercion), ty);
        self.apply_to_bounds(function, &parameters)
    }

    /// The variables whose coercions the coercion of a derivation takes as parameters.
    pub(crate) fn parameters(&mut self, id: SubId) -> Vec<TypeId> {
        let relation = &self.source.relation;
        let premises = |step: SubId| {
            relation[step]
                .rule
                .coerced_premises()
                .into_iter()
                .chain(relation.assumed_by(step))
                .collect::<Vec<_>>()
        };
        let (mut pending, mut steps) = (vec![id], Vec::new());
        while let Some(step) = pending.pop() {
            let is_closed = [relation[step].sub, relation[step].sup]
                .iter()
                .all(|&ty| relation.types.free_variables(ty).is_empty());
            if !is_closed && !self.parameters.contains_key(&step) {
                self.parameters.insert(step, Vec::new());
                steps.push(step);
                pending.extend(premises(step));
            }
        }
        for component in bottom_up(steps, premises) {
            let steps = match component {
                Component::Single(step) => vec![step],
                Component::Cycle(steps) => steps,
            };
            while steps.iter().rev().fold(false, |changed, &step| {
                self.update_parameters(step, &premises(step)) | changed
            }) {}
        }
        self.parameters.get(&id).cloned().unwrap_or_default()
    }

    /// Gives a step the parameters that its own rule and its premises need, and says whether it
    /// lacked any. A value that becomes an original takes the coercions of all its variables along.
    fn update_parameters(&mut self, step: SubId, premises: &[SubId]) -> bool {
        let Subtyping { sub, sup, ref rule } = self.source.relation[step];
        let promoted = matches!(rule, SubRule::Variable | SubRule::Promotion(_))
            .then(|| self.source.types().unfolded(sub));
        let makes_original =
            promoted.is_none() && self.keeps_original(sup) && !self.keeps_original(sub);
        let mut needed = self.local_variables(&[sub, sup]);
        needed.retain(|variable| {
            let is_passed_on =
                |premise| self.parameters.get(premise).is_some_and(|own| own.contains(variable));
            makes_original || promoted == Some(*variable) || premises.iter().any(is_passed_on)
        });
        self.parameters.insert(step, needed.clone()) != Some(needed)
    }
}
