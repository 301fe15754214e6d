//! Functions that take their argument as a thunk, for the sake of `fix`.
//!
//! `fix f` passes `f` its own unevaluated result. If a coercion around `f` evaluated that argument
//! in order to convert it, the program would loop. So an arrow type that can reach such a `fix` is
//! *lazy*, and `⟦S → T⟧` is `(Unit → ⟦S⟧) → ⟦T⟧`. This module holds the versions of the book's
//! rules for lazy arrows.

use lsubc_stlc::{self as stlc, TermId, VariableId};
use lsubc_typing::{BindingId, DerivationId, SubId, TypeId};

use crate::Translator;

impl Translator<'_> {
    pub(crate) fn is_lazy(&self, arrow: TypeId) -> bool {
        self.plan.is_lazy(self.source.types(), arrow)
    }

    /// `Unit → ⟦ty⟧`
    pub(crate) fn thunk_type(&mut self, ty: TypeId) -> stlc::TypeId {
        let ty = self.ty(ty);
        self.target.types.intern(stlc::Type::Arrow(stlc::TypeId::UNIT, ty))
    }

    pub(crate) fn lazy_arrow_type(&mut self, domain: TypeId, result: TypeId) -> stlc::Type {
        stlc::Type::Arrow(self.thunk_type(domain), self.ty(result))
    }

    /// T-Abs at a lazy type. Each use of the parameter forces it.
    pub(crate) fn lazy_t_abs(&mut self, parameter: BindingId, body: DerivationId) -> TermId {
        let (parameter, body) = (self.bind_as(parameter, true), self.term(body));
        self.target.lambda(parameter, body)
    }

    /// T-App of a function of a lazy type.
    pub(crate) fn lazy_t_app(&mut self, function: DerivationId, argument: DerivationId) -> TermId {
        let arrow = self.source.type_of(function);
        let (function, argument) = (self.operand(function), self.term(argument));
        self.apply(arrow, function, argument)
    }

    /// S-Arrow with a lazy type at either end.
    ///
    /// Between two lazy types it is `λf. λx. result (f (λ_. domain (x unit)))`, which leaves the
    /// argument unevaluated. The plan makes every type below a lazy type lazy too, so a coercion
    /// never forces its argument before `f` does.
    pub(crate) fn lazy_s_arrow(
        &mut self,
        [sub, sup]: [TypeId; 2],
        domain: SubId,
        result: SubId,
        f: VariableId,
    ) -> TermId {
        let (is_thunk, given) = (self.is_lazy(sup), self.source.relation[domain].sub);
        let parameter = if is_thunk { self.thunk_type(given) } else { self.ty(given) };
        let x = self.target.declare("x", parameter);
        let argument =
            self.access(super::Access { variable: x, is_thunk, subsumption: Some(domain) });
        let call = if is_thunk && self.is_lazy(sub) {
            let thunk = self.target.delay(argument);
            self.target.call(f, [thunk])
        } else {
            let f = self.target.variable(f);
            self.apply(sub, f, argument)
        };
        let body = self.coerce(result, call);
        self.target.lambda(x, body)
    }

    /// Calls a function of the source type `arrow`, which may be lazy. The argument is evaluated
    /// first in either case. Only `fix` passes a thunk that has work left to do.
    pub(crate) fn apply(&mut self, arrow: TypeId, function: TermId, argument: TermId) -> TermId {
        if !self.is_lazy(arrow) {
            return self.target.apply(function, argument);
        }
        let thunk = self.let_bind("argument", argument, |this, argument| {
            let argument = this.target.variable(argument);
            this.target.delay(argument)
        });
        self.target.apply(function, thunk)
    }
}
