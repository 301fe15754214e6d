//! Bounded quantification, as Breazu-Tannen, Coquand, Gunter and Scedrov translate it.
//!
//! The target has quantifiers but no bounds. A bound becomes a value, which is the coercion from the
//! variable to the bound:
//!
//! ```text
//! ⟦λX<:{a:Nat}. λx:X. x.a⟧ = ΛX. λc:X → {a:Nat}. λx:X. (c x).a
//! ```
//!
//! Below, `c` is always the coercion of the variable `X`. [`bounds`](crate::plumbing) keeps track of
//! those that are in scope.

use lsubc_base::{Failure, Quantifier, Symbol};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{
    BindingId, CommandKind, DerivationId, Quantified, Rule, SubId, SubRule, Subtyping, TypeId,
    Unpacking,
};

use crate::Translator;

impl Translator<'_> {
    /// `⟦X⟧ = X`. A variable that a command `X <: B` declares has no values, and is an opaque type.
    pub(crate) fn variable_type(&mut self, ty: TypeId) -> stlc::TypeId {
        let variable = self.source.types().variable(ty).expect("the type is a variable");
        let command = variable
            .binding()
            .and_then(|entry| self.source.commands.get(self.source.bindings[entry].command?));
        let ty = self.source.types().unfolded(ty);
        let is_opaque = self.source.is_global(ty)
            && !command.is_some_and(|command| matches!(command.kind, CommandKind::Unpack(_)));
        let types = &mut self.target.types;
        *self.types.entry(ty).or_insert_with(|| match is_opaque {
            true => types.intern(stlc::Type::Opaque(variable.name)),
            false => types.new_variable(variable.name),
        })
    }

    /// `⟦∀X<:B. T⟧ = ∀X. (X → ⟦B⟧) → ⟦T⟧` and `⟦{∃X<:B, T}⟧ = ∃X. {X → ⟦B⟧, ⟦T⟧}`
    pub(crate) fn quantified_type(&mut self, quantified: Quantified) -> stlc::Type {
        let Quantified { quantifier, variable, bound, body } = quantified;
        let (coercion, body) = (self.coercion_type(variable, bound), self.ty(body));
        let body = match quantifier {
            Quantifier::All => self.target.types.intern(stlc::Type::Arrow(coercion, body)),
            Quantifier::Some => self.pair_type([coercion, body]),
        };
        stlc::Type::Quantified { quantifier, variable: self.ty(variable), body }
    }

    /// ```text
    ///   X<:T ∈ Γ
    /// ──────────── S-TVar, SA-TVar
    ///  Γ ⊢ X <: T
    /// ```
    /// `c`
    ///
    /// ```text
    ///  X<:U ∈ Γ    Γ ⊢ U <: T
    /// ──────────────────────── SA-Trans-TVar
    ///        Γ ⊢ X <: T
    /// ```
    /// `λx. ⟦U <: T⟧ (c x)`
    ///
    /// ```text
    /// ──────────── SA-Refl-TVar
    ///  Γ ⊢ X <: X
    /// ```
    /// `λx. x`, as for S-Refl.
    pub(crate) fn s_tvar(
        &mut self,
        variable: TypeId,
        premise: Option<SubId>,
        x: VariableId,
    ) -> TermId {
        let promoted = self.promote(variable, x);
        self.coerce(premise, promoted)
    }

    /// ```text
    ///  U₁ <: U₂    U₂ <: U₁    Γ, X<:U₂ ⊢ S <: T
    /// ─────────────────────────────────────────── S-All, SA-All
    ///        Γ ⊢ ∀X<:U₁. S <: ∀X<:U₂. T
    /// ```
    /// `λf. ΛX. λc. ⟦S <: T⟧ (f [X] ⟦X <: U₁⟧)`
    pub(crate) fn s_all(
        &mut self,
        id: SubId,
        variable: TypeId,
        body: SubId,
        f: VariableId,
    ) -> TermId {
        let function = self.over_bounds(&[variable], |this| {
            let (f, bound) = (this.target.variable(f), this.other_bound(id, variable));
            let instance = this.instantiate(f, variable, bound, this.source.relation[body].sub);
            this.coerce(body, instance)
        });
        let variable = self.ty(variable);
        self.target.type_lambda(variable, function)
    }

    /// ```text
    ///  U₁ <: U₂    U₂ <: U₁    Γ, X<:U₁ ⊢ S <: T
    /// ─────────────────────────────────────────── S-Some, SA-Some
    ///      Γ ⊢ {∃X<:U₁, S} <: {∃X<:U₂, T}
    /// ```
    /// `λp. let {X, {c, x}} = p in {*X, {⟦X <: U₂⟧, ⟦S <: T⟧ x}}`
    pub(crate) fn s_some(
        &mut self,
        id: SubId,
        variable: TypeId,
        body: SubId,
        p: VariableId,
    ) -> TermId {
        let (package, x) =
            (self.target.variable(p), self.declare("x", self.source.relation[body].sub));
        self.open(package, variable, x, |this| {
            let (x, bound) = (this.target.variable(x), this.other_bound(id, variable));
            let value = this.coerce(body, x);
            this.pack(variable, [bound, value], this.source.relation[id].sup)
        })
    }

    /// In S-All or S-Some, the coercion from the variable to the bound that it was not opened at.
    fn other_bound(&mut self, id: SubId, variable: TypeId) -> TermId {
        match self.plan.other_bound(id) {
            Some(subtyping) => self.coercion_value(subtyping),
            None => self.bounds_of(&[variable])[0],
        }
    }

    /// ```text
    ///      Γ, X<:B ⊢ t : T
    /// ────────────────────────── T-TAbs, TA-TAbs
    ///  Γ ⊢ λX<:B. t : ∀X<:B. T
    /// ```
    /// `ΛX. λc:X → ⟦B⟧. ⟦t⟧`
    pub(crate) fn t_tabs(
        &mut self,
        entry: BindingId,
        body: impl FnOnce(&mut Self) -> TermId,
    ) -> TermId {
        let variable = self.source.bindings[entry].ty;
        let (c, body) = self.with_bounds(&[variable], true, body);
        let (variable, function) = (self.ty(variable), self.target.lambdas(&c, body));
        self.target.type_lambda(variable, function)
    }

    /// ```text
    ///  Γ ⊢ t : ∀X<:B. T    Γ ⊢ A <: B
    /// ──────────────────────────────── T-TApp, TA-TApp
    ///      Γ ⊢ t [A] : [X ↦ A]T
    /// ```
    /// `⟦t⟧ [⟦A⟧] ⟦A <: B⟧`
    pub(crate) fn t_tapp(
        &mut self,
        id: DerivationId,
        function: DerivationId,
        bound: SubId,
    ) -> TermId {
        let (function, sorted) = (self.term(function), self.plan.sorted_argument(id));
        let bound = sorted.map_or(bound, |sorted| sorted.bound);
        let ty = sorted
            .map_or(self.source.type_of(id), |sorted| self.source.relation[sorted.reorder].sub);
        let coercion = self.coercion_value(bound);
        let instance = self.instantiate(function, self.source.relation[bound].sub, coercion, ty);
        let instance = self.target.at(instance, self.source.derivations[id].span);
        self.coerce(sorted.map(|sorted| sorted.reorder), instance)
    }

    /// ```text
    ///      Γ ⊢ A <: B    Γ ⊢ t : [X ↦ A]T
    /// ──────────────────────────────────────── T-Pack, TA-Pack
    ///  Γ ⊢ {*A, t} as {∃X<:B, T} : {∃X<:B, T}
    /// ```
    /// `{*⟦A⟧, {⟦A <: B⟧, ⟦t⟧}}`
    pub(crate) fn t_pack(&mut self, id: DerivationId, bound: SubId, value: DerivationId) -> TermId {
        let (value, sorted) = (self.term(value), self.plan.sorted_argument(id));
        let bound = sorted.map_or(bound, |sorted| sorted.bound);
        let contents =
            [self.coercion_value(bound), self.coerce(sorted.map(|sorted| sorted.reorder), value)];
        self.pack(self.source.relation[bound].sub, contents, self.source.type_of(id))
    }

    /// ```text
    ///  Γ ⊢ t₁ : {∃X<:B, T}    Γ, X<:B, x:T ⊢ t₂ : U
    /// ────────────────────────────────────────────── T-Unpack, TA-Unpack
    ///        Γ ⊢ let {X, x} = t₁ in t₂ : U
    /// ```
    /// `let {X, {c, x}} = ⟦t₁⟧ in ⟦t₂⟧`
    pub(crate) fn t_unpack(&mut self, unpacking: Unpacking, body: DerivationId) -> TermId {
        let (package, x) = (self.term(unpacking.package), self.bind(unpacking.binding));
        self.open(package, self.source.bindings[unpacking.variable].ty, x, |this| this.term(body))
    }

    pub(crate) fn unpack_command(&mut self, unpacking: Unpacking) -> stlc::Unpacking {
        let (package, variable) =
            (self.term(unpacking.package), self.source.bindings[unpacking.variable].ty);
        let parts = [self.bound_of(variable), self.bind(unpacking.binding)];
        self.unpacking(package, variable, parts)
    }

    /// The command `X <: B` defines the coercion of `X`, which no value ever reaches.
    pub(crate) fn assume_bound(&mut self, variable: TypeId) -> stlc::CommandKind {
        let bound = self.source.types().components(variable)[0];
        let value = self.lambda("x", variable, |this, _| this.fail(Failure::Inert, bound));
        stlc::CommandKind::Define { variable: self.bound_of(variable), value }
    }

    /// Declares the top level's type variables that a derivation by itself can use.
    pub(crate) fn assume_global_variables(&mut self, id: SubId) {
        let Subtyping { sub, sup, .. } = self.source.relation[id];
        let variables = self.source.types().variables_in_reach(&[sub, sup]);
        for &variable in &variables {
            let opaque = stlc::Type::Opaque(Symbol::new(&self.source.types().brief(variable)));
            self.types.insert(variable, self.target.types.intern(opaque));
        }
        for variable in variables {
            let kind = self.assume_bound(variable);
            self.target.commands.push(stlc::TargetCommand { kind, span: Default::default() });
        }
    }

    /// Translates the value of a definition. If T-Sub raises a type abstraction to its declared
    /// type, the coercion is applied under the abstraction. The result is then a type abstraction
    /// still, which can be recursive, and which the optimiser can specialise where it stands.
    pub(crate) fn defined_value(&mut self, value: DerivationId) -> TermId {
        match self.source.as_subsumption(self.without_ascriptions(value)) {
            Some((term, subtyping)) if self.is_type_abstraction(value) => {
                let abstraction = self.coerce_inside(term, subtyping);
                self.target.at(abstraction, self.source.derivations[value].span)
            }
            _ => self.term(value),
        }
    }

    /// Whether [`Self::defined_value`] gives a type abstraction.
    pub(crate) fn is_type_abstraction(&self, value: DerivationId) -> bool {
        let value = self.without_ascriptions(value);
        match self.source.as_subsumption(value) {
            Some((term, subtyping)) => self.under_abstraction(term, subtyping).is_some(),
            None => matches!(self.source.derivations[value].rule, Rule::TypeAbstraction { .. }),
        }
    }

    fn coerce_inside(&mut self, term: DerivationId, subtyping: SubId) -> TermId {
        if let Some((entry, body, premise)) = self.under_abstraction(term, subtyping) {
            return self.t_tabs(entry, |this| this.coerce_inside(body, premise));
        }
        let value = self.term(term);
        let value = self.coerce(subtyping, value);
        self.target.at(value, self.source.derivations[term].span)
    }

    /// For a type abstraction that S-All opens with its own variable: its parameter, its body, and
    /// the subtyping of that body.
    fn under_abstraction(
        &self,
        term: DerivationId,
        subtyping: SubId,
    ) -> Option<(BindingId, DerivationId, SubId)> {
        let Rule::TypeAbstraction { parameter, body } = self.source.derivations[term].rule else {
            return None;
        };
        let SubRule::Quantified { variable, bounds: None, body: premise } =
            self.source.relation[subtyping].rule
        else {
            return None;
        };
        (variable == self.source.bindings[parameter].ty).then_some((parameter, body, premise))
    }

    fn without_ascriptions(&self, mut value: DerivationId) -> DerivationId {
        while let Rule::Ascription(term) = self.source.derivations[value].rule {
            value = term;
        }
        value
    }

    /// `function [⟦argument⟧] coercion`, which has the source type `ty`.
    fn instantiate(
        &mut self,
        function: TermId,
        argument: TypeId,
        coercion: TermId,
        ty: TypeId,
    ) -> TermId {
        let ty = stlc::Type::Arrow(self.target.type_of(coercion), self.ty(ty));
        let (ty, argument) = (self.target.types.intern(ty), self.ty(argument));
        let function = self.target.term(TermKind::TypeApply { function, argument }, ty);
        self.target.apply(function, coercion)
    }

    fn pack(&mut self, witness: TypeId, contents: [TermId; 2], ty: TypeId) -> TermId {
        let contents = self.target.record((0..).map(Symbol::position).zip(contents).collect());
        let (witness, ty) = (self.ty(witness), self.ty(ty));
        self.target.term(TermKind::Pack { witness, contents }, ty)
    }

    /// `let {variable, {c, x}} = package in body`
    fn open(
        &mut self,
        package: TermId,
        variable: TypeId,
        x: VariableId,
        body: impl FnOnce(&mut Self) -> TermId,
    ) -> TermId {
        let (c, body) = self.with_bounds(&[variable], true, body);
        let unpacking = self.unpacking(package, variable, [c[0], x]);
        self.target.term(TermKind::Unpack { unpacking, body }, self.target.type_of(body))
    }

    fn unpacking(
        &mut self,
        package: TermId,
        variable: TypeId,
        parts: [VariableId; 2],
    ) -> stlc::Unpacking {
        // The target's checker looks the type of the contents up, as it may not add a type.
        self.pair_type(parts.map(|part| self.target.variables[part].ty));
        stlc::Unpacking { variable: self.ty(variable), parts, package }
    }

    fn pair_type(&mut self, parts: [stlc::TypeId; 2]) -> stlc::TypeId {
        self.target
            .types
            .intern(stlc::Type::Record((0..).map(Symbol::position).zip(parts).collect()))
    }
}
