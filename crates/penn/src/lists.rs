//! The operations on lists, which are all forms of `case`.

use lsubc_base::{Failure, Literal, Span};
use lsubc_stlc::{TermId, TermKind, VariableId};

use crate::{Support, Translator};

impl Translator<'_> {
    /// `head` or `tail`, as `part` is 0 or 1.
    pub(crate) fn list_part(&mut self, list: TermId, part: usize, span: Span) -> TermId {
        let pattern = self.list_pattern(list);
        let part = self.target.variable(pattern[part]);
        let empty = self.target.term(TermKind::Fail(Failure::EmptyList), self.target.type_of(part));
        let empty = self.target.at(empty, span);
        self.target.list_case(list, empty, pattern, part)
    }

    pub(crate) fn is_nil(&mut self, list: TermId) -> TermId {
        let pattern = self.list_pattern(list);
        let [yes, no] = [true, false].map(|truth| self.target.literal(Literal::Bool(truth)));
        self.target.list_case(list, yes, pattern, no)
    }

    pub(crate) fn reverse(&mut self, list: TermId) -> TermId {
        let (ty, element) = (self.target.type_of(list), self.target.element_of(list));
        let purpose = Support::Reverse(self.target.types.plain(ty));
        let signature = ([("rest", ty), ("done", ty)], ty);
        let function = self.support(purpose, "reverse′", signature, |this, [rest, done]| {
            let rest = this.target.variable(rest);
            let pattern @ [head, tail] = this.list_pattern(rest);
            let [head, tail, so_far, all] =
                [head, tail, done, done].map(|x| this.target.variable(x));
            let so_far = this.target.cons(head, so_far);
            let next = this.target.call(this.support[&purpose], [tail, so_far]);
            this.target.list_case(rest, all, pattern, next)
        });
        let empty = self.target.list(Vec::new(), element);
        self.target.call(function, [list, empty])
    }

    /// Variables for the head and the tail of a list.
    pub(crate) fn list_pattern(&mut self, list: TermId) -> [VariableId; 2] {
        let (element, list) = (self.target.element_of(list), self.target.type_of(list));
        [self.target.declare("head", element), self.target.declare("tail", list)]
    }
}
