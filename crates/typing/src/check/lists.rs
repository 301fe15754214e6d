//! The rules for lists.

use lsubc_syntax::ast::{Name, TermId};

use super::elimination::unreachable_after;
use super::{CommandChecker, Conclusion, Expected};
use crate::problem::TypeForm;
use crate::{Constructor, Operation, Rule, Type, TypeId};

impl CommandChecker<'_> {
    /// ```text
    ///      each Γ ⊢ tᵢ : T
    /// ────────────────────────── T-List
    ///  Γ ⊢ [t₁, …, tₙ] : List T
    ///
    ///  each Γ ⊢ tᵢ : Sᵢ    each Sᵢ <: T
    /// ────────────────────────────────── TA-List
    ///      Γ ⊢ [t₁, …, tₙ] : List T
    ///
    /// ───────────────── T-Nil, TA-Nil
    ///  Γ ⊢ [] : List T
    /// ```
    /// The algorithm takes `T` to be the join of the `Sᵢ`, which is `Bot` for an empty list. A
    /// literal must have the same type as a chain of `::`, so the join is taken from the right.
    pub(super) fn list(&mut self, items: &[TermId], expected: Expected) -> Conclusion {
        let expected = self.expected_argument(expected, Constructor::List);
        let mut items: Vec<_> = items.iter().map(|&item| self.infer(item, expected)).collect();
        let element = self.join_branches_from_right(&mut items, expected);
        (Rule::List(items), self.types().apply(Constructor::List, element))
    }

    /// ```text
    ///  Γ ⊢ t₁ : T    Γ ⊢ t₂ : List T
    /// ─────────────────────────────── T-Cons
    ///      Γ ⊢ t₁ :: t₂ : List T
    ///
    ///  Γ ⊢ t₁ : S₁    S₁ <: T    Γ ⊢ t₂ : List S₂    List S₂ <: List T
    /// ───────────────────────────────────────────────────────────────── TA-Cons
    ///                       Γ ⊢ t₁ :: t₂ : List T
    /// ```
    /// In TA-Cons, `T` is the join of `S₁` and `S₂`.
    pub(super) fn cons(&mut self, [head, tail]: [TermId; 2], expected: Expected) -> Conclusion {
        let wanted = self.expected_argument(expected, Constructor::List);
        let (head, tail) = (self.infer(head, wanted), self.infer(tail, expected));
        let (tail, rest) = self.expect_constructor(tail, Constructor::List, TypeForm::List);
        let element = self.common_type(&[self.type_of(head), rest], wanted);
        let ty = self.types().apply(Constructor::List, element);
        let operands = vec![self.subsume(head, element), self.subsume(tail, ty)];
        (Rule::Operation { operation: Operation::Cons, operands }, ty)
    }

    /// ```text
    ///  Γ ⊢ t : List T    Γ ⊢ t₁ : U    Γ, h:T, r:List T ⊢ t₂ : U
    /// ─────────────────────────────────────────────────────────── T-ListCase
    ///            Γ ⊢ case t of [] ⇒ t₁ | h::r ⇒ t₂ : U
    ///
    ///  Γ ⊢ t : List T   Γ ⊢ t₁ : U₁   U₁ <: U   Γ, h:T, r:List T ⊢ t₂ : U₂   U₂ <: U
    /// ─────────────────────────────────────────────────────────────────────────────── TA-ListCase
    ///                      Γ ⊢ case t of [] ⇒ t₁ | h::r ⇒ t₂ : U
    /// ```
    /// In TA-ListCase, `U` is the join of `U₁` and `U₂`.
    pub(super) fn list_case(
        &mut self,
        subject: TermId,
        [head, tail]: [Name; 2],
        [empty, nonempty]: [TermId; 2],
        expected: Expected,
    ) -> Conclusion {
        let original = self.infer_subject(subject);
        let (subject, element) =
            self.expect_constructor(original, Constructor::List, TypeForm::List);
        let list = if element == TypeId::UNKNOWN { element } else { self.type_of(subject) };
        let (head, tail) = (self.new_binding(head, element), self.new_binding(tail, list));
        let empty = self.infer(empty, expected);
        let nonempty = self.with_bindings(&[head, tail], |this| this.infer(nonempty, expected));
        if self.normal_head(self.type_of(original)) == Type::Bot {
            return unreachable_after(original);
        }
        // The join depends on the order of the arms.
        let swapped = self.span_of(nonempty) < self.span_of(empty);
        let mut branches = if swapped { [nonempty, empty] } else { [empty, nonempty] };
        let ty = self.join_branches(&mut branches, expected);
        let (empty, nonempty) = (branches[usize::from(swapped)], branches[usize::from(!swapped)]);
        (Rule::ListCase { subject, empty, head, tail, nonempty }, ty)
    }
}
