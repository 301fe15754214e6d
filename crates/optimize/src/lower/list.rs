//! Lists, as a variant with the cases `[]` and `::`, and the loops that build them.

use std::slice::Chunks;

use lsubc_base::{Literal, Primitive, Span, Symbol};
use lsubc_stlc::{CoercionId, TermId, TypeId, VariableId};

use super::{Binding, Builder, Lowering};
use crate::ir::{Arm, Atom, Atoms, CONS, EMPTY, Label, Loop, Operator, Pattern, Step, Tail};

/// A list literal with more items than this is first stored in an array. A store is far less code
/// than an allocation, and no item has to stay live while the later ones are evaluated.
const LONGEST_CHAIN: usize = 32;

/// A long list literal is split into functions of this many items each. Cranelift is slow on one
/// huge function, and can compile several small ones in parallel.
const BATCH: usize = 256;

/// The items of a literal that are evaluated in place, and the batches that follow them.
pub(super) fn split_into_batches(items: &[TermId]) -> (&[TermId], Chunks<'_, TermId>) {
    let (own, rest) = items.split_at(items.len().min(BATCH));
    (own, rest.chunks(BATCH))
}

fn nat(number: usize) -> Atom {
    Atom::Literal(Literal::Nat(number as i64))
}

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
        let (length, first) = (nat(items.len()), self.value(builder, items[0]));
        let array = builder.emit(Operator::NewArray, [length, first], span);
        let (own, batches) = split_into_batches(items);
        self.store_items(builder, array, &own[1..], 1, span);
        for (batch, start) in batches.zip((BATCH..).step_by(BATCH)) {
            let function = self.batch(builder, batch[0], |this, builder, array| {
                this.store_items(builder, array, batch, start, span);
            });
            builder.apply(function, array, span);
        }
        builder.list_of_array(array, length, span)
    }

    fn store_items(
        &mut self,
        builder: &mut Builder,
        array: Atom,
        items: &[TermId],
        start: usize,
        span: Span,
    ) {
        for (&item, index) in items.iter().zip(start..) {
            let item = self.value(builder, item);
            builder.emit(Operator::SetElement, [array, nat(index), item], span);
        }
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

    pub(super) fn map(
        &mut self,
        builder: &mut Builder,
        (coercion, arguments): (CoercionId, &[TermId]),
        term: TermId,
        list: TermId,
    ) -> Atom {
        let span = self.source.terms[term].span;
        let provenance = self.site(builder, coercion, [term, list]);
        let arguments: Vec<_> = arguments.iter().map(|&each| self.value(builder, each)).collect();
        let list = self.value(builder, list);
        if self.source.types.same(self.source.coercions[coercion].from, TypeId::EMPTY) {
            // A `List Bot` is empty. Reusing it would put every list type that it is coerced to in
            // one class, so a new empty list is made.
            return builder.empty_list();
        }
        let function = Binding::Function(self.coercion(coercion), Atoms::new());
        let function = arguments.into_iter().fold(function, |function, argument| {
            Binding::Value(builder.apply(function, argument, span))
        });
        builder.with_provenance(provenance, |builder| builder.map_list(list, &function, span))
    }
}

impl Builder {
    fn empty_list(&mut self) -> Atom {
        self.emit(Operator::Inject(Symbol::new(EMPTY)), [], Span::default())
    }

    fn cons(&mut self, head: Atom, tail: Atom, span: Span) -> Atom {
        self.emit(Operator::Inject(Symbol::new(CONS)), [head, tail], span)
    }

    fn set_tail(&mut self, cell: Atom, tail: Atom, span: Span) {
        let path = [Step::Payload(Symbol::new(CONS), 1)];
        self.emit(Operator::Fill(path.into()), [cell, tail], span);
    }

    /// Maps a coercion over a list. The first cons is made before the loop, so that the loop always
    /// has a cons whose tail it can store into.
    fn map_list(&mut self, list: Atom, function: &Binding, span: Span) -> Atom {
        self.join(|this, exit| {
            let finish = |this: &mut Self| Tail::jump(exit, this.empty_list());
            this.map_head(list, function, span, finish, |this, first, others| {
                this.repeat(["rest", "last"], [others, first], |this, again, [rest, last]| {
                    let finish = |this: &mut Self| {
                        let empty = this.empty_list();
                        this.set_tail(last, empty, span);
                        Tail::jump(exit, first)
                    };
                    this.map_head(rest, function, span, finish, |this, cell, others| {
                        this.set_tail(last, cell, span);
                        Tail::Jump(again, Atoms::from([others, cell]))
                    })
                })
            })
        })
    }

    /// Emits a case on a list. `finish` handles the empty list. `proceed` gets a cons that holds
    /// the coerced head and has no tail yet, and the rest of the old list.
    fn map_head(
        &mut self,
        list: Atom,
        function: &Binding,
        span: Span,
        finish: impl FnOnce(&mut Self) -> Tail,
        proceed: impl FnOnce(&mut Self, Atom, Atom) -> Tail,
    ) -> Tail {
        let [empty, cons] = [EMPTY, CONS].map(Symbol::new);
        let stop = Arm { pattern: Pattern::Case(empty), body: self.block(finish) };
        let body = self.block(|this| {
            let [head, tail] =
                [0, 1].map(|index| this.emit(Operator::Payload(cons, index), [list], span));
            let head = match *function {
                Binding::Function(id, _) => this.emit(Operator::Call(id), [head], span),
                Binding::Value(closure) => this.emit(Operator::Apply, [closure, head], span),
            };
            let hole = this.emit(Operator::Hole, [], span);
            let cell = this.cons(head, hole, span);
            let cell = this.emit(Operator::Open, [cell], span);
            proceed(this, cell, tail)
        });
        Tail::Switch(list, vec![stop, Arm { pattern: Pattern::Case(cons), body }])
    }

    /// Builds the list from its end.
    fn list_of_array(&mut self, array: Atom, length: Atom, span: Span) -> Atom {
        let initial = [length, self.empty_list()];
        self.join(|this, exit| {
            this.repeat(["rest", "done"], initial, |this, again, [rest, done]| {
                let is_zero = this.emit(Operator::Primitive(Primitive::IsZero), [rest], span);
                let body = this.block(|_| Tail::jump(exit, done));
                let stop = Arm { pattern: Pattern::Truth(true), body };
                let body = this.block(|this| {
                    let index =
                        this.emit(Operator::Primitive(Primitive::Predecessor), [rest], span);
                    let element = this.emit(Operator::Element, [array, index], span);
                    Tail::Jump(again, Atoms::from([index, this.cons(element, done, span)]))
                });
                Tail::Switch(is_zero, vec![stop, Arm { pattern: Pattern::Truth(false), body }])
            })
        })
    }

    /// A loop over two variables, whose body is given its label.
    fn repeat(
        &mut self,
        names: [&str; 2],
        initial: [Atom; 2],
        fill: impl FnOnce(&mut Self, Label, [Atom; 2]) -> Tail,
    ) -> Tail {
        let label = self.function.labels.push(());
        let variables = names.map(|name| self.function.variables.push(Some(Symbol::new(name))));
        let body = self.block(|this| fill(this, label, variables.map(Atom::from)));
        let (parameters, initial) = (variables.into(), initial.into());
        Tail::Loop(Box::new(Loop { label, parameters, initial, body }))
    }
}
