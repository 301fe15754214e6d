//! Lists, as a variant with the cases `[]` and `::`, and the loops that build them.

use lsubc_base::{Literal, Primitive, Span, Symbol};
use lsubc_stlc::{CoercionId, TermId, TypeId, VariableId};

use super::{Builder, Lowering};
use crate::ir::{Arm, Atom, Atoms, CONS, EMPTY, FunctionId, Label, Loop, Operator, Pattern, Tail};

/// A longer literal is gathered in an array. A store is far less code than an allocation, and no
/// item has to wait in a variable for those after it.
const LONGEST_CHAIN: usize = 32;

impl Lowering<'_> {
    pub(super) fn list(&mut self, builder: &mut Builder, items: &[TermId], span: Span) -> Atom {
        if items.len() > LONGEST_CHAIN {
            return self.long_list(builder, items, span);
        }
        let items: Vec<_> = items.iter().map(|&item| self.value(builder, item)).collect();
        let empty = builder.empty_list();
        items.into_iter().rfold(empty, |tail, head| builder.cons(head, tail, span))
    }

    fn long_list(&mut self, builder: &mut Builder, items: &[TermId], span: Span) -> Atom {
        let nat = |number: usize| Atom::Literal(Literal::Nat(number as i64));
        let (length, first) = (nat(items.len()), self.value(builder, items[0]));
        let array = builder.emit(Operator::NewArray, [length, first], span);
        for (index, &item) in items.iter().enumerate().skip(1) {
            let item = self.value(builder, item);
            builder.emit(Operator::SetElement, [array, nat(index), item], span);
        }
        builder.list_of_array(array, length, span)
    }

    pub(super) fn list_case(
        &mut self,
        builder: &mut Builder,
        subject: TermId,
        pattern: [VariableId; 2],
        [empty, nonempty]: [TermId; 2],
        target: Label,
    ) -> Tail {
        let subject = self.value(builder, subject);
        let empty = self.arm(builder, subject, Symbol::new(EMPTY), &[], empty, target);
        let nonempty = self.arm(builder, subject, Symbol::new(CONS), &pattern, nonempty, target);
        Tail::Switch(subject, vec![empty, nonempty])
    }

    /// Two loops, so that it takes constant stack: one coerces, and each reverses.
    pub(super) fn map(
        &mut self,
        builder: &mut Builder,
        coercion: CoercionId,
        list: TermId,
        span: Span,
    ) -> Atom {
        let list = self.value(builder, list);
        if self.source.types.same(self.source.coercions[coercion].from, TypeId::EMPTY) {
            // A new one, or every type that the old one is used at would share its class.
            return builder.empty_list();
        }
        let function = self.coercion(coercion);
        let reversed = builder.reverse(list, Some(function), span);
        builder.reverse(reversed, None, span)
    }
}

impl Builder {
    fn empty_list(&mut self) -> Atom {
        self.emit(Operator::Inject(Symbol::new(EMPTY)), [], Span::default())
    }

    fn cons(&mut self, head: Atom, tail: Atom, span: Span) -> Atom {
        self.emit(Operator::Inject(Symbol::new(CONS)), [head, tail], span)
    }

    /// Passes each element through `function` on the way, if there is one.
    fn reverse(&mut self, list: Atom, function: Option<FunctionId>, span: Span) -> Atom {
        let [empty, cons] = [EMPTY, CONS].map(Symbol::new);
        self.accumulate(
            list,
            [empty, cons].map(Pattern::Case),
            |_, rest| rest,
            span,
            |this, rest| {
                let [head, tail] =
                    [0, 1].map(|index| this.emit(Operator::Payload(cons, index), [rest], span));
                (function.map_or(head, |id| this.emit(Operator::Call(id), [head], span)), tail)
            },
        )
    }

    fn list_of_array(&mut self, array: Atom, length: Atom, span: Span) -> Atom {
        let is_zero = |this: &mut Self, count| {
            this.emit(Operator::Primitive(Primitive::IsZero), [count], span)
        };
        self.accumulate(length, [true, false].map(Pattern::Truth), is_zero, span, |this, count| {
            let index = this.emit(Operator::Primitive(Primitive::Predecessor), [count], span);
            (this.emit(Operator::Element, [array, index], span), index)
        })
    }

    /// Builds a list from its end.
    ///
    /// ```text
    /// loop again(rest = start, done = []):
    ///   case test rest
    ///   | finished: done
    ///   | unfinished: let (element, next) = step rest in again(next, element :: done)
    /// ```
    fn accumulate(
        &mut self,
        start: Atom,
        [finished, unfinished]: [Pattern; 2],
        test: impl FnOnce(&mut Self, Atom) -> Atom,
        span: Span,
        step: impl FnOnce(&mut Self, Atom) -> (Atom, Atom),
    ) -> Atom {
        let initial = Atoms::from([start, self.empty_list()]);
        self.join(|this, exit| {
            let again = this.function.labels.push(());
            let parameters =
                ["rest", "done"].map(|name| this.function.variables.push(Some(Symbol::new(name))));
            let [rest, done] = parameters.map(Atom::from);
            let body = this.block(|this| {
                let subject = test(this, rest);
                let stop = Arm { pattern: finished, body: this.block(|_| Tail::jump(exit, done)) };
                let body = this.block(|this| {
                    let (element, next) = step(this, rest);
                    Tail::Jump(again, Atoms::from([next, this.cons(element, done, span)]))
                });
                Tail::Switch(subject, vec![stop, Arm { pattern: unfinished, body }])
            });
            Tail::Loop(Box::new(Loop {
                label: again,
                parameters: parameters.into(),
                initial,
                body,
            }))
        })
    }
}
