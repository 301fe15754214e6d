//! References, channels and their views.
//!
//! A cell cannot be coerced by copying it, or its aliases would part. So it holds the canonical
//! form of its contents, whatever the order in which they were written, and a `Source` or `Sink`
//! is a function that goes back to the cell each time. A channel, with its `Input` and `Output`,
//! is treated alike.

use lsubc_base::Span;
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{Constructor, SubId, TypeId, Variance};

use crate::Translator;

impl Translator<'_> {
    /// What a cell of `contents` holds.
    pub(crate) fn stored(&mut self, contents: TypeId) -> stlc::TypeId {
        let form = self.plan.cell_form(contents);
        self.ty(form.map_or(contents, |form| self.source.relation[form.store].sup))
    }

    pub(crate) fn store(&mut self, contents: TypeId, value: TermId) -> TermId {
        self.coerce(self.plan.cell_form(contents).map(|form| form.store), value)
    }

    pub(crate) fn load(&mut self, contents: TypeId, value: TermId) -> TermId {
        self.coerce(self.plan.cell_form(contents).map(|form| form.load), value)
    }

    /// Reads from a cell or a view of type `ty`.
    pub(crate) fn read(&mut self, ty: TypeId, cell: TermId, span: Span) -> TermId {
        match self.applied(ty) {
            (Constructor::Ref, contents) => {
                let value = self.target.dereference(cell);
                self.load(contents, value)
            }
            (Constructor::Chan, contents) => {
                let value = self.target.term(TermKind::Receive(cell), self.target.element_of(cell));
                let value = self.target.at(value, span);
                self.load(contents, value)
            }
            // A deadlock is reported here, so the call must keep its frame. It is no tail call
            // under `uncatchable`, which changes nothing else: a view only receives and coerces.
            // The operand can fail like any term, so it is evaluated outside.
            (Constructor::Input, _) if span != Span::default() => {
                self.share("input", cell, |this, input| {
                    let input = this.target.variable(input);
                    let value = this.target.force(input);
                    let value = this.target.at(value, span);
                    this.target.term(TermKind::Uncatchable(value), this.target.type_of(value))
                })
            }
            _ => self.target.force(cell),
        }
    }

    /// Writes to a cell or a view of type `ty`.
    pub(crate) fn write(&mut self, ty: TypeId, cell: TermId, value: TermId) -> TermId {
        match self.applied(ty) {
            (Constructor::Ref, contents) => {
                let value = self.store(contents, value);
                self.target.assign(cell, value)
            }
            (Constructor::Chan, contents) => {
                let message = self.store(contents, value);
                self.target.term(TermKind::Send { channel: cell, message }, stlc::TypeId::UNIT)
            }
            _ => self.target.apply(cell, value),
        }
    }

    /// S-Source, S-RefSource and SA-RefSource are `λc. λ_. premise (read c)`.
    /// S-Sink, S-RefSink and SA-RefSink are `λc. λx. write c (premise x)`.
    /// S-Input and S-ChanInput, and S-Output and S-ChanOutput, are the same two.
    pub(crate) fn view(
        &mut self,
        [sub, sup]: [TypeId; 2],
        premise: Option<SubId>,
        c: VariableId,
    ) -> TermId {
        let (view, contents) = self.applied(sup);
        let cell = self.target.variable(c);
        if view.variance() == Variance::Covariant {
            let value = self.read(sub, cell, Span::default());
            let value = self.coerce(premise, value);
            return self.target.delay(value);
        }
        self.function("x", contents, |this, x| {
            let value = this.target.variable(x);
            let value = this.coerce(premise, value);
            this.write(sub, cell, value)
        })
    }
}
