//! The rules for functions.

use lsubc_base::Span;
use lsubc_syntax::ast::{self, Name, TermId, TermKind};

use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{ProblemKind, Role, TypeForm};
use crate::{Combination, DerivationId, Rule, Type, TypeId};

/// An argument, and the span of the application that it ends.
pub(super) type Call = (TermId, Span);

impl CommandChecker<'_> {
    /// ```text
    ///     Γ, x:T₁ ⊢ t : T₂
    /// ──────────────────────── T-Abs, TA-Abs
    ///  Γ ⊢ λx:T₁. t : T₁ → T₂
    /// ```
    pub(super) fn abstraction(
        &mut self,
        parameter: Name,
        domain: ast::TypeId,
        body: TermId,
        expected: Expected,
    ) -> Conclusion {
        let domain = self.resolve(domain);
        let types = self.program.types();
        let result = |of_this_domain: bool| {
            self.expected_part(expected, |head| {
                let Type::Arrow(wanted, result) = *head else { return None };
                (!of_this_domain || types.canonical(wanted) == types.canonical(domain))
                    .then_some(result)
            })
        };
        let expected = result(false).or_else(|| result(true));
        let parameter = self.new_binding(parameter, domain);
        let body = self.with_bindings(&[parameter], |this| this.infer(body, expected));
        let result = self.type_of(body);
        (Rule::Abstraction { parameter, body }, self.types().arrow(domain, result))
    }

    /// Checks a function together with all its arguments, because the type of a built-in name
    /// depends on its arguments.
    pub(super) fn application(&mut self, term: TermId, expected: Expected) -> Conclusion {
        let mut head = term;
        let mut calls = Vec::new();
        while let TermKind::Apply { function, argument } = self.ast.terms[head].kind {
            calls.push((argument, self.ast.terms[head].span));
            head = function;
        }
        calls.reverse();
        let builtin = self
            .primitive_call(head, &calls)
            .or_else(|| self.operation_call(head, &calls, expected))
            .or_else(|| self.nominal_call(head, calls[0].0).map(|conclusion| (conclusion, 1)));
        let (mut conclusion, mut used) = builtin.unwrap_or_else(|| {
            let function = self.infer(head, None);
            self.apply_to_next(function, &calls, expected)
        });
        while used < calls.len() {
            let function = self.conclude(conclusion, calls[used - 1].1);
            let (next, taken) = self.apply_to_next(function, &calls[used..], expected);
            (conclusion, used) = (next, used + taken);
        }
        conclusion
    }

    /// Applies a function to the first of `calls`, or to several if its type arguments have to be
    /// inferred from them. Returns the conclusion, and the number of arguments that it used.
    fn apply_to_next(
        &mut self,
        function: DerivationId,
        calls: &[Call],
        expected: Expected,
    ) -> (Conclusion, usize) {
        let (function, (argument, _)) = (self.expose(function), calls[0]);
        let is_polymorphic = self.universal(self.type_of(function)).is_some();
        let conclusion = match self.type_reading(argument) {
            Some(ty) if is_polymorphic => self.explicit_type_application(function, ty),
            Some(_) if self.list_reading(argument).is_none() => {
                self.stray_type_argument(argument, Some(function))
            }
            None if is_polymorphic => return self.infer_type_arguments(function, calls, expected),
            _ => self.apply(function, argument),
        };
        (conclusion, 1)
    }

    /// ```text
    ///  Γ ⊢ t₁ : T₁ → T₂    Γ ⊢ t₂ : T₁
    /// ───────────────────────────────── T-App
    ///          Γ ⊢ t₁ t₂ : T₂
    ///
    ///  Γ ⊢ t₁ : T₁ → T₂    Γ ⊢ t₂ : S    S <: T₁
    /// ─────────────────────────────────────────── TA-App
    ///               Γ ⊢ t₁ t₂ : T₂
    ///
    ///  Γ ⊢ t₁ : Bot    Γ ⊢ t₂ : S
    /// ──────────────────────────── TA-AppBot
    ///       Γ ⊢ t₁ t₂ : Bot
    /// ```
    /// The derivation records TA-AppBot as T-App, with a T-Sub from `Bot` to `S → Bot` on the
    /// function.
    fn apply(&mut self, function: DerivationId, argument: TermId) -> Conclusion {
        let ty = self.type_of(function);
        if let Some((arrow, domain, result)) = self.only_arrow(ty) {
            let (function, argument) =
                (self.subsume(function, arrow), self.check(argument, domain, Role::Argument));
            return (Rule::Application { function, argument }, result);
        }
        let argument = self.infer(argument, self.structured_domain(ty));
        let Some((domain, result)) = self.choose_branch(function, argument) else { return UNKNOWN };
        let arrow = self.types().arrow(domain, result);
        let (function, argument) = (self.subsume(function, arrow), self.subsume(argument, domain));
        (Rule::Application { function, argument }, result)
    }

    /// The expected type for the argument of an overloaded function. There is such a type only if
    /// exactly one domain is neither a base type nor `Top`.
    fn structured_domain(&self, function: TypeId) -> Expected {
        let mut domains = self.arrows(function).into_iter().map(|(_, domain, _)| domain);
        let is_structured =
            |&ty: &TypeId| !matches!(self.normal_head(ty), Type::Base(_) | Type::Top);
        domains.find(is_structured).filter(|_| domains.find(is_structured).is_none())
    }

    /// The arrow at which to call a value of type `ty`, if there is no choice of branch to make.
    /// The result is as for [`Self::arrows`].
    fn only_arrow(&self, ty: TypeId) -> Option<(TypeId, TypeId, TypeId)> {
        let mut arrows = self.arrows(ty);
        let has_union = |&part: &TypeId| matches!(self.normal_head(part), Type::Combined(..));
        let is_simple =
            !self.program.types().members(ty, Combination::Intersection).iter().any(has_union);
        arrows.pop().filter(|_| arrows.is_empty() && is_simple)
    }

    /// The arrows among the parts of an intersection, or the type itself if it is an arrow. Each
    /// comes with its domain and its result.
    pub(super) fn arrows(&self, ty: TypeId) -> Vec<(TypeId, TypeId, TypeId)> {
        let parts = self.program.types().members(ty, Combination::Intersection).into_iter();
        let arrows = parts.filter_map(|part| {
            let Type::Arrow(domain, result) = self.normal_head(part) else { return None };
            Some((part, domain, result))
        });
        arrows.collect()
    }

    /// ```text
    ///  Γ ⊢ t : T → T             Γ ⊢ t : Bot
    /// ─────────────── T-Fix   ───────────────── TA-FixBot
    ///  Γ ⊢ fix t : T           Γ ⊢ fix t : Bot
    ///
    ///  Γ ⊢ t : S → T    S → T <: T → T
    /// ───────────────────────────────── TA-Fix
    ///           Γ ⊢ fix t : T
    /// ```
    /// The least `T` that T-Fix allows is the function's own result type, so TA-Fix takes that
    /// type.
    pub(super) fn fix(&mut self, function: TermId) -> Conclusion {
        let function = self.infer(function, None);
        let function = self.expose(function);
        let mut arrows = self.arrows(self.type_of(function));
        if self.normal_head(self.type_of(function)) == Type::Bot {
            arrows.push((TypeId::BOT, TypeId::BOT, TypeId::BOT));
        }
        let closed = arrows.iter().find(|&&(_, domain, result)| self.is_subtype(result, domain));
        let Some(&(_, domain, result)) = closed.or(arrows.first()) else {
            self.wrong_form(function, TypeForm::Function);
            return UNKNOWN;
        };
        if let Some(mismatch) = self.mismatch(result, domain) {
            self.report(
                self.span_of(function),
                ProblemKind::Mismatch { role: Role::FixedPoint, mismatch },
            );
            return UNKNOWN;
        }
        let endomorphism = self.types().arrow(result, result);
        (Rule::Fix(self.subsume(function, endomorphism)), result)
    }
}
