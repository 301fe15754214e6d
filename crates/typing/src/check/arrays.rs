//! The rules for arrays.

use lsubc_syntax::ast::TermId;

use super::elimination::unreachable_after;
use super::{CommandChecker, Conclusion, Expected};
use crate::problem::{Role, TypeForm};
use crate::{Constructor, DerivationId, Operation, Rule, Type, TypeId};

impl CommandChecker<'_> {
    /// ```text
    ///  Γ ⊢ n : Int    Γ ⊢ t : T
    /// ────────────────────────── T-Array
    ///  Γ ⊢ array n t : Array T
    ///
    ///  Γ ⊢ n : N    N <: Int    Γ ⊢ t : S    S <: T
    /// ────────────────────────────────────────────── TA-Array
    ///            Γ ⊢ array n t : Array T
    /// ```
    /// `T` is `S`, unless the context expects an array of a supertype.
    pub(super) fn new_array(
        &mut self,
        size: TermId,
        value: TermId,
        expected: Expected,
    ) -> Conclusion {
        let size = self.integer(size);
        let (value, ty) = self.initial_contents(Constructor::Array, value, expected);
        (Rule::Operation { operation: Operation::NewArray, operands: vec![size, value] }, ty)
    }

    /// `array[T] n t`
    pub(super) fn typed_array(
        &mut self,
        size: TermId,
        value: TermId,
        element: TypeId,
    ) -> Conclusion {
        let operands = vec![self.integer(size), self.check(value, element, Role::Element)];
        let ty = self.types().apply(Constructor::Array, element);
        (Rule::Operation { operation: Operation::NewArray, operands }, ty)
    }

    /// ```text
    ///  Γ ⊢ a : Array T    Γ ⊢ i : Int
    /// ──────────────────────────────── T-Index
    ///          Γ ⊢ a.(i) : T
    ///
    ///  Γ ⊢ a : Array T    Γ ⊢ i : N    N <: Int
    /// ────────────────────────────────────────── TA-Index
    ///               Γ ⊢ a.(i) : T
    /// ```
    pub(super) fn index(&mut self, array: TermId, index: TermId) -> Conclusion {
        let array = self.infer(array, None);
        let (array, element) = self.expect_constructor(array, Constructor::Array, TypeForm::Array);
        let operands = vec![array, self.integer(index)];
        (Rule::Operation { operation: Operation::Index, operands }, element)
    }

    /// ```text
    ///  Γ ⊢ a : Array T    Γ ⊢ i : Int    Γ ⊢ t : T
    /// ───────────────────────────────────────────── T-Update
    ///             Γ ⊢ a.(i) := t : Unit
    ///
    ///  Γ ⊢ a : Array T    Γ ⊢ i : N    N <: Int    Γ ⊢ t : S    S <: T
    /// ───────────────────────────────────────────────────────────────── TA-Update
    ///                       Γ ⊢ a.(i) := t : Unit
    /// ```
    pub(super) fn update(&mut self, array: TermId, index: TermId, value: TermId) -> Conclusion {
        let array = self.infer_subject(array);
        let index = self.integer(index);
        if self.normal_head(self.type_of(array)) == Type::Bot {
            self.infer(value, None);
            return unreachable_after(array);
        }
        let (array, element) = self.expect_constructor(array, Constructor::Array, TypeForm::Array);
        let operands = vec![array, index, self.check(value, element, Role::Assigned)];
        (Rule::Operation { operation: Operation::Update, operands }, TypeId::UNIT)
    }

    /// Checks a size or an index. A `Nat` is not coerced to `Int`, so that arrays also work without
    /// the numeric tower.
    fn integer(&mut self, term: TermId) -> DerivationId {
        let term = self.infer(term, None);
        let ty = if self.fits(term, TypeId::NAT) { TypeId::NAT } else { TypeId::INT };
        self.expect(term, ty, Role::Index)
    }
}
