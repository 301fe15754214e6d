//! The rules for lists.

use lsubc_syntax::ast::{Name, TermId};

use super::{Conclusion, Context, Expected};
use crate::problem::Form;
use crate::{Constructor, Operation, Rule, Type, TypeId};

impl Context<'_> {
    /// ```text
    ///      each Γ ⊢ tᵢ : T
    /// ────────────────────────── T-List
    ///  Γ ⊢ [t₁, …, tₙ] : List T
    /// ```
    /// A literal has the type of a chain of `::`, so its items are joined from the right.
    pub(super) fn list(&mut self, items: &[TermId], expected: Expected) -> Conclusion {
        let expected = self.expected_argument(expected, Constructor::List);
        let mut items: Vec<_> = items.iter().map(|&item| self.infer(item, expected)).collect();
        let element = self.unite_from_right(&mut items, expected);
        (Rule::List(items), self.types().apply(Constructor::List, element))
    }

    /// ```text
    ///  Γ ⊢ t₁ : T    Γ ⊢ t₂ : List T
    /// ─────────────────────────────── T-Cons
    ///      Γ ⊢ t₁ :: t₂ : List T
    /// ```
    pub(super) fn cons(&mut self, [head, tail]: [TermId; 2], expected: Expected) -> Conclusion {
        let wanted = self.expected_argument(expected, Constructor::List);
        let (head, tail) = (self.infer(head, wanted), self.infer(tail, expected));
        let (tail, rest) = self.open(tail, Constructor::List, Form::List);
        let element = self.common_type(&[self.type_of(head), rest], wanted);
        let ty = self.types().apply(Constructor::List, element);
        let operands = vec![self.raise(head, element), self.raise(tail, ty)];
        (Rule::Operation { operation: Operation::Cons, operands }, ty)
    }

    /// ```text
    ///  Γ ⊢ t : List T    Γ ⊢ t₁ : U    Γ, h:T, r:List T ⊢ t₂ : U
    /// ─────────────────────────────────────────────────────────── T-ListCase
    ///            Γ ⊢ case t of [] ⇒ t₁ | h::r ⇒ t₂ : U
    /// ```
    pub(super) fn list_case(
        &mut self,
        subject: TermId,
        [head, tail]: [Name; 2],
        [empty, nonempty]: [TermId; 2],
        expected: Expected,
    ) -> Conclusion {
        let original = self.subject(subject);
        let (subject, element) = self.open(original, Constructor::List, Form::List);
        let list = if element == TypeId::UNKNOWN { element } else { self.type_of(subject) };
        let (head, tail) = (self.local(head, element), self.local(tail, list));
        let empty = self.infer(empty, expected);
        let nonempty = self.under(&[head, tail], |this| this.infer(nonempty, expected));
        if self.shape(self.type_of(original)) == Type::Bot {
            return (Rule::Unreachable(original), TypeId::BOT);
        }
        // The join depends on the order of the arms.
        let swapped = self.span_of(nonempty) < self.span_of(empty);
        let mut branches = if swapped { [nonempty, empty] } else { [empty, nonempty] };
        let ty = self.unite(&mut branches, expected);
        let (empty, nonempty) = (branches[usize::from(swapped)], branches[usize::from(!swapped)]);
        (Rule::ListCase { subject, empty, head, tail, nonempty }, ty)
    }
}
