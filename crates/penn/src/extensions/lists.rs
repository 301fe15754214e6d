//! Lists, which stay lists: `⟦List T⟧ = List ⟦T⟧`. The target takes a list apart only by `case`.

use lsubc_base::{Failure, Literal, Span};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{BindingId, DerivationId, SubId, TypeId};

use crate::Translator;
use crate::plumbing::SupportKey;

impl Translator<'_> {
    /// ```text
    ///       S <: T
    /// ────────────────── S-List, SA-List
    ///  List S <: List T
    /// ```
    /// `λl. map ⟦S <: T⟧ l`
    pub(crate) fn s_list(&mut self, premise: SubId, l: VariableId) -> TermId {
        let (coercion, list) = (self.coercion(premise), self.target.variable(l));
        let parameters = self.parameters(premise);
        let arguments = self.bounds_of(&parameters);
        let ty = self.target.types.intern(stlc::Type::List(self.target.coercions[coercion].to));
        self.target.term(TermKind::Map { coercion, arguments, list }, ty)
    }

    /// ```text
    ///   Γ ⊢ tᵢ : T for each i
    /// ────────────────────────── T-List, TA-List
    ///  Γ ⊢ [t₁, …, tₙ] : List T
    /// ```
    /// `[⟦t₁⟧, …, ⟦tₙ⟧]`
    ///
    /// ```text
    /// ───────────────────── T-Nil, TA-Nil
    ///  Γ ⊢ nil[T] : List T
    /// ```
    /// `[]`
    pub(crate) fn t_list(&mut self, items: &[DerivationId], ty: TypeId) -> TermId {
        let items = items.iter().map(|&item| self.term(item)).collect();
        let element = self.ty(self.applied(ty).1);
        self.target.list(items, element)
    }

    /// ```text
    ///  Γ ⊢ t₁ : T    Γ ⊢ t₂ : List T
    /// ─────────────────────────────── T-Cons, TA-Cons
    ///     Γ ⊢ cons t₁ t₂ : List T
    /// ```
    /// `⟦t₁⟧ :: ⟦t₂⟧`
    pub(crate) fn t_cons(&mut self, head: DerivationId, tail: DerivationId) -> TermId {
        let (head, tail) = (self.term(head), self.term(tail));
        self.target.cons(head, tail)
    }

    /// ```text
    ///  Γ ⊢ t : List S    Γ ⊢ t₁ : T    Γ, x:S, y:List S ⊢ t₂ : T
    /// ─────────────────────────────────────────────────────────── T-ListCase, TA-ListCase
    ///           Γ ⊢ case t of [] ⇒ t₁ | x :: y ⇒ t₂ : T
    /// ```
    /// `case ⟦t⟧ of [] ⇒ ⟦t₁⟧ | x :: y ⇒ ⟦t₂⟧`
    pub(crate) fn t_list_case(
        &mut self,
        subject: DerivationId,
        empty: DerivationId,
        pattern: [BindingId; 2],
        nonempty: DerivationId,
    ) -> TermId {
        let (subject, empty) = (self.term(subject), self.term(empty));
        let (pattern, nonempty) = (pattern.map(|part| self.bind(part)), self.term(nonempty));
        self.target.list_case(subject, empty, pattern, nonempty)
    }

    /// ```text
    ///  Γ ⊢ t : List T
    /// ──────────────── T-Head, TA-Head
    ///  Γ ⊢ head t : T
    /// ```
    /// `case ⟦t⟧ of [] ⇒ fail | x :: y ⇒ x`
    pub(crate) fn t_head(&mut self, list: DerivationId, span: Span) -> TermId {
        self.part_of_list(list, |[head, _]| head, span)
    }

    /// ```text
    ///     Γ ⊢ t : List T
    /// ───────────────────── T-Tail, TA-Tail
    ///  Γ ⊢ tail t : List T
    /// ```
    /// `case ⟦t⟧ of [] ⇒ fail | x :: y ⇒ y`
    pub(crate) fn t_tail(&mut self, list: DerivationId, span: Span) -> TermId {
        self.part_of_list(list, |[_, tail]| tail, span)
    }

    /// ```text
    ///    Γ ⊢ t : List T
    /// ──────────────────── T-IsNil, TA-IsNil
    ///  Γ ⊢ isnil t : Bool
    /// ```
    /// `case ⟦t⟧ of [] ⇒ true | x :: y ⇒ false`
    pub(crate) fn t_isnil(&mut self, list: DerivationId, ty: TypeId) -> TermId {
        let list = self.operand(list);
        let pattern = self.list_pattern(list);
        let [yes, no] = [true, false].map(|truth| self.target.literal(Literal::Bool(truth)));
        let is_nil = self.target.list_case(list, yes, pattern, no);
        self.attach_original(ty, is_nil)
    }

    /// The head or the tail of a list, whichever `choose` picks. An empty list fails at `span`.
    fn part_of_list(
        &mut self,
        list: DerivationId,
        choose: fn([VariableId; 2]) -> VariableId,
        span: Span,
    ) -> TermId {
        let list = self.operand(list);
        let pattern = self.list_pattern(list);
        let part = self.target.variable(choose(pattern));
        let empty = self.target.term(TermKind::Fail(Failure::EmptyList), self.target.type_of(part));
        let empty = self.target.at(empty, span);
        self.target.list_case(list, empty, pattern, part)
    }

    pub(crate) fn reverse(&mut self, list: TermId) -> TermId {
        let (ty, element) = (self.target.type_of(list), self.target.element_of(list));
        let key = SupportKey::Reverse(self.target.types.plain(ty));
        let signature = ([("rest", ty), ("done", ty)], ty);
        let function = self.support_function(key, "reverse′", signature, |this, [rest, done]| {
            let rest = this.target.variable(rest);
            let pattern @ [head, tail] = this.list_pattern(rest);
            let [head, tail, so_far, all] =
                [head, tail, done, done].map(|x| this.target.variable(x));
            let so_far = this.target.cons(head, so_far);
            let next = this.target.call(this.support[&key], [tail, so_far]);
            this.target.list_case(rest, all, pattern, next)
        });
        let empty = self.target.list(Vec::new(), element);
        self.target.call(function, [list, empty])
    }

    /// A loop that applies `change` to each element of `list`, in constant stack. The new list has
    /// the type `result`.
    pub(crate) fn map_list(
        &mut self,
        list: VariableId,
        result: stlc::TypeId,
        change: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let empty = self.target.term(TermKind::List(Vec::new()), result);
        let start = [("rest", self.target.variable(list)), ("done", empty)];
        self.tail_loop(start, result, |this, repeat, [rest, done]| {
            let rest = this.target.variable(rest);
            let pattern @ [head, tail] = this.list_pattern(rest);
            let [head, tail, so_far, all] =
                [head, tail, done, done].map(|x| this.target.variable(x));
            let changed = change(this, head);
            let so_far = this.target.cons(changed, so_far);
            let (all, next) = (this.reverse(all), this.target.call(repeat, [tail, so_far]));
            this.target.list_case(rest, all, pattern, next)
        })
    }

    /// Declares variables for the head and the tail of a list.
    pub(crate) fn list_pattern(&mut self, list: TermId) -> [VariableId; 2] {
        let (element, list) = (self.target.element_of(list), self.target.type_of(list));
        [self.target.declare("head", element), self.target.declare("tail", list)]
    }
}
