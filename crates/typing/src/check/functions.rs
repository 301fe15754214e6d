//! The rules for functions.

use lsubc_syntax::ast::{self, Name, TermId, TermKind};

use super::{Conclusion, Context, Expected, UNKNOWN};
use crate::problem::{Form, Kind, Role};
use crate::{Combination, DerivationId, Rule, Type, TypeId};

impl Context<'_> {
    /// ```text
    ///     Γ, x:T₁ ⊢ t : T₂
    /// ──────────────────────── T-Abs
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
            self.expected_part(expected, |form| match *form {
                Type::Arrow(wanted, result)
                    if !of_this_domain || types.canonical(wanted) == types.canonical(domain) =>
                {
                    Some(result)
                }
                _ => None,
            })
        };
        let expected = result(false).or_else(|| result(true));
        let parameter = self.local(parameter, domain);
        let body = self.under(&[parameter], |this| this.infer(body, expected));
        let result = self.type_of(body);
        (Rule::Abstraction { parameter, body }, self.types().arrow(domain, result))
    }

    /// A function with all its arguments, since a built-in name is typed by what it is applied to.
    pub(super) fn application(&mut self, term: TermId, expected: Expected) -> Conclusion {
        let mut head = term;
        let mut calls = Vec::new();
        while let TermKind::Apply { function, argument } = self.ast.terms[head].kind {
            calls.push((argument, self.ast.terms[head].span));
            head = function;
        }
        calls.reverse();
        if let Some((span, kind)) = self.later_chapter(head, &calls) {
            self.report(span, kind);
            return UNKNOWN;
        }
        let builtin = self
            .primitive_call(head, &calls)
            .or_else(|| self.operation_call(head, &calls, expected))
            .or_else(|| self.nominal_call(head, calls[0].0).map(|conclusion| (conclusion, 1)));
        let (mut function, used) = match builtin {
            Some((conclusion, used)) if used == calls.len() => return conclusion,
            Some((conclusion, used)) => (self.conclude(conclusion, calls[used - 1].1), used),
            None => (self.infer(head, None), 0),
        };
        let (&(last, _), others) = calls[used..].split_last().expect("an argument is left");
        for &(argument, span) in others {
            let conclusion = self.apply(function, argument);
            function = self.conclude(conclusion, span);
        }
        self.apply(function, last)
    }

    /// ```text
    ///  Γ ⊢ t₁ : T₁ → T₂    Γ ⊢ t₂ : T₁
    /// ───────────────────────────────── T-App
    ///          Γ ⊢ t₁ t₂ : T₂
    /// ```
    /// With T-Sub on the argument this is TA-App, and with T-Sub from `Bot` on the function it is
    /// TA-AppBot.
    fn apply(&mut self, function: DerivationId, argument: TermId) -> Conclusion {
        let ty = self.type_of(function);
        if let Some((arrow, domain, result)) = self.only_arrow(ty) {
            let (function, argument) =
                (self.raise(function, arrow), self.check(argument, domain, Role::Argument));
            return (Rule::Application { function, argument }, result);
        }
        let argument = self.infer(argument, self.structured_domain(ty));
        let Some((domain, result)) = self.choose_branch(function, argument) else { return UNKNOWN };
        let arrow = self.types().arrow(domain, result);
        let (function, argument) = (self.raise(function, arrow), self.raise(argument, domain));
        (Rule::Application { function, argument }, result)
    }

    /// What an overloaded function expects, if just one of its domains has parts to expect.
    fn structured_domain(&self, function: TypeId) -> Expected {
        let mut domains = self.arrows(function).into_iter().map(|(_, domain, _)| domain);
        let is_structured = |&ty: &TypeId| !matches!(self.shape(ty), Type::Base(_) | Type::Top);
        domains.find(is_structured).filter(|_| domains.find(is_structured).is_none())
    }

    /// The type, or its one part that is an arrow, with the domain and the result.
    fn only_arrow(&self, ty: TypeId) -> Option<(TypeId, TypeId, TypeId)> {
        let mut arrows = self.arrows(ty);
        let has_union = |&part: &TypeId| matches!(self.shape(part), Type::Combined(..));
        let is_simple =
            !self.program.types().members(ty, Combination::Intersection).iter().any(has_union);
        arrows.pop().filter(|_| arrows.is_empty() && is_simple)
    }

    pub(super) fn arrows(&self, ty: TypeId) -> Vec<(TypeId, TypeId, TypeId)> {
        let parts = self.program.types().members(ty, Combination::Intersection).into_iter();
        let arrows = parts.filter_map(|part| match self.shape(part) {
            Type::Arrow(domain, result) => Some((part, domain, result)),
            _ => None,
        });
        arrows.collect()
    }

    /// ```text
    ///  Γ ⊢ t : T → T
    /// ─────────────── T-Fix
    ///  Γ ⊢ fix t : T
    /// ```
    /// The least such `T` is the function's own result type.
    pub(super) fn fix(&mut self, function: TermId) -> Conclusion {
        let function = self.infer(function, None);
        let mut arrows = self.arrows(self.type_of(function));
        if self.shape(self.type_of(function)) == Type::Bot {
            arrows.push((TypeId::BOT, TypeId::BOT, TypeId::BOT));
        }
        let relation = &mut self.program.relation;
        let closed =
            arrows.iter().find(|&&(_, domain, result)| relation.is_subtype(result, domain));
        let Some(&(_, domain, result)) = closed.or(arrows.first()) else {
            self.wrong_form(function, Form::Function);
            return UNKNOWN;
        };
        if let Err(mismatch) = self.program.relation.require(result, domain) {
            self.report(
                self.span_of(function),
                Kind::Mismatch { role: Role::FixedPoint, mismatch },
            );
            return UNKNOWN;
        }
        let endomorphism = self.types().arrow(result, result);
        (Rule::Fix(self.raise(function, endomorphism)), result)
    }
}
