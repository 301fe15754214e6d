//! The rules for functions.

use lsubc_syntax::ast::{self, Name, TermId, TermKind};

use super::{Conclusion, Context, Expected, UNKNOWN};
use crate::problem::{Form, Kind, Role};
use crate::{DerivationId, Rule, Type, TypeId};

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
        let expected = match expected.map(|ty| self.form(ty)) {
            Some(Type::Arrow(_, result)) => Some(result),
            _ => None,
        };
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
        if let Type::Arrow(domain, result) = self.form(self.type_of(function)) {
            let argument = self.check(argument, domain, Role::Argument);
            return (Rule::Application { function, argument }, result);
        }
        let argument = self.infer(argument, None);
        let Some((function, _, result)) = self.as_function(function, self.type_of(argument)) else {
            return UNKNOWN;
        };
        (Rule::Application { function, argument }, result)
    }

    /// The term at an arrow type, with its domain and result.
    fn as_function(
        &mut self,
        term: DerivationId,
        argument: TypeId,
    ) -> Option<(DerivationId, TypeId, TypeId)> {
        match self.form(self.type_of(term)) {
            Type::Arrow(domain, result) => Some((term, domain, result)),
            Type::Bot => {
                let arrow = self.types().arrow(argument, TypeId::BOT);
                Some((self.raise(term, arrow), argument, TypeId::BOT))
            }
            _ => {
                self.wrong_form(term, Form::Function);
                None
            }
        }
    }

    /// ```text
    ///  Γ ⊢ t : T → T
    /// ─────────────── T-Fix
    ///  Γ ⊢ fix t : T
    /// ```
    /// The least such `T` is the function's own result type.
    pub(super) fn fix(&mut self, function: TermId) -> Conclusion {
        let function = self.infer(function, None);
        let Some((function, domain, result)) = self.as_function(function, TypeId::BOT) else {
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
