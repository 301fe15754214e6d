//! Base types: their literals, their primitives, conditionals, and the axioms between them.

use lsubc_base::{Literal, Primitive};
use lsubc_stlc::{TermId, TermKind, VariableId};
use lsubc_typing::{Axiom, AxiomId, BindingId, Conversion, DerivationId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// ```text
    ///  A <: B is an axiom, with the function f
    /// ───────────────────────────────────────── S-Base, SA-Base
    ///                   A <: B
    /// ```
    /// `λx. f x`
    ///
    /// A declared function can fail, and where it runs depends on the derivation. So no `try` may
    /// catch its failure, or two derivations of one program could behave differently.
    pub(crate) fn s_base(&mut self, axiom: AxiomId, x: VariableId) -> TermId {
        let Axiom { sub, sup, conversion } = self.source.relation.axioms()[axiom];
        let x = self.target.variable(x);
        match conversion {
            Conversion::Primitive(primitive) => self.target.primitive(primitive, vec![x]),
            Conversion::Function(function) => {
                let argument = self.attach_original(sub, x);
                let result = self.call_binding(function, argument);
                let result = self.strip_original(sup, result);
                self.target.term(TermKind::Uncatchable(result), self.target.type_of(result))
            }
        }
    }

    /// Calls the function of a `coerce` declaration, or the predicate of a nominal type.
    pub(super) fn call_binding(&mut self, binding: BindingId, argument: TermId) -> TermId {
        let (arrow, function) = (self.source.bindings[binding].ty, self.variable(binding));
        let function = self.strip_original(arrow, function);
        self.apply(arrow, function, argument)
    }

    /// ```text
    ///  c is a literal of the base type B
    /// ─────────────────────────────────── T-Lit, TA-Lit
    ///              Γ ⊢ c : B
    /// ```
    /// `c`
    pub(crate) fn t_lit(&mut self, literal: Literal) -> TermId {
        self.target.literal(literal)
    }

    /// ```text
    ///  p : B₁ → … → Bₙ → B    Γ ⊢ tᵢ : Bᵢ for each i
    /// ─────────────────────────────────────────────── T-Prim, TA-Prim
    ///                Γ ⊢ p t₁ … tₙ : B
    /// ```
    /// `p ⟦t₁⟧ … ⟦tₙ⟧`
    ///
    /// The book names three instances of this rule.
    ///
    /// ```text
    ///    Γ ⊢ t : Nat
    /// ────────────────── T-Succ, TA-Succ
    ///  Γ ⊢ succ t : Nat
    /// ```
    /// `succ ⟦t⟧`
    ///
    /// ```text
    ///    Γ ⊢ t : Nat
    /// ────────────────── T-Pred, TA-Pred
    ///  Γ ⊢ pred t : Nat
    /// ```
    /// `pred ⟦t⟧`
    ///
    /// ```text
    ///      Γ ⊢ t : Nat
    /// ───────────────────── T-IsZero, TA-IsZero
    ///  Γ ⊢ iszero t : Bool
    /// ```
    /// `iszero ⟦t⟧`
    pub(crate) fn t_prim(&mut self, primitive: Primitive, operands: &[DerivationId]) -> TermId {
        let operands = operands.iter().map(|&operand| self.operand(operand)).collect();
        self.target.primitive(primitive, operands)
    }

    /// ```text
    ///  Γ ⊢ λx₁. … λxₙ. p x₁ … xₙ : T
    /// ─────────────────────────────── T-Const, TA-Const
    ///            Γ ⊢ p : T
    /// ```
    /// `⟦λx₁. … λxₙ. p x₁ … xₙ⟧`
    pub(crate) fn t_const(&mut self, expansion: DerivationId) -> TermId {
        self.term(expansion)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Bool    Γ ⊢ t₂ : T    Γ ⊢ t₃ : T
    /// ─────────────────────────────────────────── T-If, TA-If
    ///        Γ ⊢ if t₁ then t₂ else t₃ : T
    /// ```
    /// `if ⟦t₁⟧ then ⟦t₂⟧ else ⟦t₃⟧`
    pub(crate) fn t_if(
        &mut self,
        condition: DerivationId,
        then: DerivationId,
        otherwise: DerivationId,
    ) -> TermId {
        let (condition, then, otherwise) =
            (self.operand(condition), self.term(then), self.term(otherwise));
        self.target.conditional(condition, then, otherwise)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Bool    Γ ⊢ t₂ : Bool
    /// ──────────────────────────────── T-And, TA-And
    ///       Γ ⊢ t₁ && t₂ : Bool
    /// ```
    /// `if ⟦t₁⟧ then ⟦t₂⟧ else false`
    pub(crate) fn t_and(&mut self, left: DerivationId, right: DerivationId) -> TermId {
        let (left, right, no) = (self.operand(left), self.term(right), self.source_boolean(false));
        self.target.conditional(left, right, no)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Bool    Γ ⊢ t₂ : Bool
    /// ──────────────────────────────── T-Or, TA-Or
    ///       Γ ⊢ t₁ || t₂ : Bool
    /// ```
    /// `if ⟦t₁⟧ then true else ⟦t₂⟧`
    pub(crate) fn t_or(&mut self, left: DerivationId, right: DerivationId) -> TermId {
        let (left, right, yes) = (self.operand(left), self.term(right), self.source_boolean(true));
        self.target.conditional(left, yes, right)
    }

    /// `true` or `false`, at the type `⟦Bool⟧`.
    fn source_boolean(&mut self, value: bool) -> TermId {
        let literal = self.target.literal(Literal::Bool(value));
        self.attach_original(TypeId::BOOL, literal)
    }
}
