//! The rules for type abstractions and packages (chapters 23, 24 and 26).

use lsubc_base::{HashSet, Quantifier, Span};
use lsubc_syntax::ast::{self, Name, TermId, TypeParameter};

use super::elimination::unreachable_after;
use super::{CommandChecker, Conclusion, Expected, UNKNOWN};
use crate::problem::{GenericProblem, ProblemKind, Role, TypeForm};
use crate::{
    BindingId, CommandKind, DerivationId, Quantified, Rule, SubId, Type, TypeId, Unpacking,
};

/// The most type variables that may be in scope inside one command. Each type stores its free
/// variables, so the cost of a nest of quantifiers grows faster than its depth.
pub(crate) const MOST_VARIABLES: usize = 250;

impl CommandChecker<'_> {
    /// `All X<:B. T` or `{Some X<:B, T}`
    pub(super) fn quantified_type(
        &mut self,
        quantifier: Quantifier,
        parameter: TypeParameter,
        body: ast::TypeId,
    ) -> TypeId {
        let bound = self.bound_of(parameter);
        let variable = self.types().new_variable(parameter.name.symbol, bound, None);
        let body = self.with_variable(parameter.name, variable, |this| this.resolve(body));
        body.map_or(TypeId::UNKNOWN, |body| {
            self.types().intern(Type::Quantified(Quantified { quantifier, variable, bound, body }))
        })
    }

    /// ```text
    ///       Γ, X<:B ⊢ t : T
    /// ───────────────────────────── T-TAbs, TA-TAbs
    ///  Γ ⊢ λX<:B. t : ∀X<:B. T
    /// ```
    pub(super) fn type_abstraction(
        &mut self,
        syntax: TypeParameter,
        body: TermId,
        expected: Expected,
    ) -> Conclusion {
        let bound = self.bound_of(syntax);
        let (parameter, variable) = self.new_type_binding(syntax.name, bound);
        let expected = expected.filter(|&ty| self.universal(ty).is_some());
        let expected = expected.map(|ty| self.instance(ty, variable));
        let Some(body) =
            self.with_variable(syntax.name, variable, |this| this.infer(body, expected))
        else {
            return UNKNOWN;
        };
        let ty =
            Quantified { quantifier: Quantifier::All, variable, bound, body: self.type_of(body) };
        (Rule::TypeAbstraction { parameter, body }, self.types().intern(Type::Quantified(ty)))
    }

    /// `function [syntax]`, where the function is polymorphic.
    pub(super) fn explicit_type_application(
        &mut self,
        function: DerivationId,
        syntax: ast::TypeId,
    ) -> Conclusion {
        let argument = self.resolve(syntax);
        self.type_application(function, (argument, self.ast.types[syntax].span), false)
    }

    /// ```text
    ///  Γ ⊢ t : ∀X<:B. T    Γ ⊢ A <: B
    /// ──────────────────────────────── T-TApp, TA-TApp
    ///      Γ ⊢ t [A] : [X ↦ A]T
    /// ```
    pub(super) fn type_application(
        &mut self,
        function: DerivationId,
        (argument, span): (TypeId, Span),
        is_inferred: bool,
    ) -> Conclusion {
        let universal = self.type_of(function);
        let bound = self.require_bound(universal, argument, span);
        (Rule::TypeApplication { function, bound, is_inferred }, self.instance(universal, argument))
    }

    /// ```text
    ///  Γ ⊢ A <: B    Γ ⊢ t : [X ↦ A]T
    /// ─────────────────────────────────────── T-Pack
    ///  Γ ⊢ {*A, t} as {∃X<:B, T} : {∃X<:B, T}
    ///
    ///  Γ ⊢ A <: B    Γ ⊢ t : S    S <: [X ↦ A]T
    /// ────────────────────────────────────────── TA-Pack
    ///  Γ ⊢ {*A, t} as {∃X<:B, T} : {∃X<:B, T}
    /// ```
    pub(super) fn pack(
        &mut self,
        witness: ast::TypeId,
        value: TermId,
        syntax: ast::TypeId,
    ) -> Conclusion {
        let (hidden, ty) = (self.resolve(witness), self.resolve(syntax));
        if self.existential(ty).is_none() {
            if self.normal_head(ty) != Type::Unknown {
                self.report_generic(
                    self.ast.types[syntax].span,
                    GenericProblem::NotExistential(ty),
                );
            }
            self.infer(value, None);
            return UNKNOWN;
        }
        let bound = self.require_bound(ty, hidden, self.ast.types[witness].span);
        let contents = self.instance(ty, hidden);
        (Rule::Pack { bound, value: self.check(value, contents, Role::Packed) }, ty)
    }

    /// ```text
    ///  Γ ⊢ t₁ : {∃X<:B, T}    Γ, X<:B, x:T ⊢ t₂ : U
    /// ────────────────────────────────────────────── T-Unpack, TA-Unpack
    ///        Γ ⊢ let {X, x} = t₁ in t₂ : U
    /// ```
    /// `U` may not mention `X`. If the body's type does, T-Sub can bring it to the expected type.
    pub(super) fn unpack(
        &mut self,
        syntax: ast::Unpacking,
        body: TermId,
        expected: Expected,
    ) -> Conclusion {
        let unpacking = self.unpacking(syntax);
        let variable = self.program.bindings[unpacking.variable].ty;
        let check_body = |this: &mut Self| {
            this.with_bindings(&[unpacking.binding], |this| this.infer(body, expected))
        };
        let Some(mut body) = self.with_variable(syntax.variable, variable, check_body) else {
            return UNKNOWN;
        };
        if self.normal_head(self.type_of(unpacking.package)) == Type::Bot {
            return unreachable_after(unpacking.package);
        }
        let ty = self.type_of(body);
        if self.program.types().mentions(ty, variable) {
            let Some(expected) = expected.filter(|&expected| self.fits(body, expected)) else {
                let problem =
                    GenericProblem::Escapes { variable, ty, binder: syntax.variable.span };
                self.report_generic(self.span_of(body), problem);
                return UNKNOWN;
            };
            body = self.subsume(body, expected);
        }
        (Rule::Unpack { unpacking, body }, self.type_of(body))
    }

    /// The command `{X, x} = t`.
    pub(super) fn unpack_command(&mut self, syntax: ast::Unpacking) -> CommandKind {
        let mut unpacking = self.unpacking(syntax);
        if self.normal_head(self.type_of(unpacking.package)) == Type::Bot {
            let (bound, body) = (TypeId::BOT, TypeId::BOT);
            let variable = self.types().new_variable(syntax.variable.symbol, bound, None);
            let ty = Quantified { quantifier: Quantifier::Some, variable, bound, body };
            let ty = self.types().intern(Type::Quantified(ty));
            unpacking.package = self.subsume(unpacking.package, ty);
        }
        self.export_variable(syntax.variable, unpacking.variable);
        self.export(unpacking.binding);
        CommandKind::Unpack(unpacking)
    }

    /// The command `X <: B`.
    pub(super) fn bounded(&mut self, name: Name, bound: ast::TypeId) -> CommandKind {
        let bound = self.resolve(bound);
        self.warn_of_bounded_variable(name);
        let (binding, _) = self.new_type_binding(name, bound);
        self.export_variable(name, binding);
        CommandKind::Bounded(binding)
    }

    fn export_variable(&mut self, name: Name, binding: BindingId) {
        self.program.bindings[binding].command = Some(self.program.commands.next_key());
        self.export_type(name, self.program.bindings[binding].ty);
    }

    /// Checks the package, and makes the two entries of the context. If its type is `Bot` or has an
    /// error, then so have the bound and the contents.
    fn unpacking(&mut self, syntax: ast::Unpacking) -> Unpacking {
        let package = self.infer_subject(syntax.package);
        let ty = self.type_of(package);
        let existential = self.existential(ty);
        let otherwise =
            if self.normal_head(ty) == Type::Bot { TypeId::BOT } else { TypeId::UNKNOWN };
        if existential.is_none() && otherwise == TypeId::UNKNOWN {
            self.wrong_form(package, TypeForm::Package);
        }
        let bound = existential.map_or(otherwise, |existential| existential.bound);
        let (variable, hidden) = self.new_type_binding(syntax.variable, bound);
        let contents = existential.map_or(otherwise, |_| self.instance(ty, hidden));
        Unpacking { variable, binding: self.new_binding(syntax.name, contents), package }
    }

    /// Derives that `argument` is below the bound of a quantified type, or reports that it is not.
    fn require_bound(&mut self, ty: TypeId, argument: TypeId, span: Span) -> SubId {
        let Quantified { variable, bound, .. } =
            self.program.types().quantified(ty).expect("the type is quantified");
        if let Some(mismatch) = self.mismatch(argument, bound) {
            self.report_generic(span, GenericProblem::AboveBound { variable, mismatch });
        }
        let Some(subtyping) = self.subtype(argument, bound) else {
            return self.program.relation.reflexive(argument);
        };
        if let Some(obstacle) = self.program.relation.obstacle(subtyping) {
            self.report(span, ProblemKind::NoCoercion { sub: argument, sup: bound, obstacle });
        }
        subtyping
    }

    fn bound_of(&mut self, parameter: TypeParameter) -> TypeId {
        parameter.bound.map_or(TypeId::TOP, |bound| self.resolve(bound))
    }

    /// The entry `X<:B` of the context, and its variable.
    fn new_type_binding(&mut self, name: Name, bound: TypeId) -> (BindingId, TypeId) {
        let binding = self.program.bindings.next_key();
        let variable = self.types().new_variable(name.symbol, bound, Some(binding));
        (self.new_binding(name, variable), variable)
    }

    /// Runs `check` with a type variable in scope, unless that is one too many.
    fn with_variable<R>(
        &mut self,
        name: Name,
        variable: TypeId,
        check: impl FnOnce(&mut Self) -> R,
    ) -> Option<R> {
        if self.variables_in_scope == MOST_VARIABLES {
            self.report_generic(name.span, GenericProblem::TooManyVariables);
            return None;
        }
        self.variables_in_scope += 1;
        let result = self.with_local_types(&[(name.symbol, variable)], check);
        self.variables_in_scope -= 1;
        Some(result)
    }

    pub(super) fn universal(&self, ty: TypeId) -> Option<Quantified> {
        self.program.types().quantified(ty).filter(|ty| ty.quantifier == Quantifier::All)
    }

    fn existential(&self, ty: TypeId) -> Option<Quantified> {
        self.program.types().quantified(ty).filter(|ty| ty.quantifier == Quantifier::Some)
    }

    /// Reports the unions and intersections that hold a variable or a quantifier. This waits for the
    /// end of the command, because a part of a recursive type cannot be examined before the whole.
    pub(super) fn refuse_generic_combinations(&mut self) {
        let mut seen = HashSet::default();
        for (written, span) in std::mem::take(&mut self.combinations) {
            let (types, mut pending, mut found) = (self.program.types(), vec![written], None);
            while let Some(ty) = pending.pop().map(|ty| types.unfolded(ty)) {
                if types.is_generic(ty) && seen.insert(ty) {
                    found = found.or(matches!(types.head(ty), Type::Combined(..)).then_some(ty));
                    pending.extend(types.head(ty).parts());
                }
            }
            if let Some(combination) = found {
                self.report_generic(span, GenericProblem::InCombination(combination));
            }
        }
    }

    pub(super) fn report_generic(&mut self, span: Span, problem: GenericProblem) {
        self.report(span, ProblemKind::Generic(problem));
    }
}
