//! References and their views, and what arrays and channels share with them.
//!
//! `Ref {a:Nat, b:Nat}` and `Ref {b:Nat, a:Nat}` are subtypes of each other. A coercion between
//! them cannot copy the cell, because a write through one alias must be seen through the other. So
//! a cell always holds the canonical form of its contents, and the coercion is the identity. In the
//! target terms below, `store` coerces a value to the canonical form, and `load` coerces it back.
//!
//! A *view* (`Source`, `Sink`, `Input` or `Output`) is a function that reads or writes the cell or
//! channel each time that it is called. A view can therefore be coerced as a function is.

use lsubc_base::Span;
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{Constructor, DerivationId, SubId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// The type of what a cell of `contents` holds: the translation of their canonical form.
    pub(crate) fn stored_type(&mut self, contents: TypeId) -> stlc::TypeId {
        let form = self.plan.cell_form(contents);
        self.ty(form.map_or(contents, |form| self.source.relation[form.store].sup))
    }

    /// `⟦Source T⟧ = ⟦Input T⟧ = Unit → ⟦T⟧`
    pub(crate) fn reader_type(&mut self, read: TypeId) -> stlc::Type {
        stlc::Type::Arrow(stlc::TypeId::UNIT, self.ty(read))
    }

    /// `⟦Sink T⟧ = ⟦Output T⟧ = ⟦T⟧ → Unit`
    pub(crate) fn writer_type(&mut self, written: TypeId) -> stlc::Type {
        stlc::Type::Arrow(self.ty(written), stlc::TypeId::UNIT)
    }

    /// ```text
    ///  S <: T    T <: S
    /// ────────────────── S-Ref, SA-Ref
    ///   Ref S <: Ref T
    ///
    ///   S <: T    T <: S
    /// ──────────────────── S-Array, SA-Array
    ///  Array S <: Array T
    ///
    ///  S <: T    T <: S
    /// ────────────────── S-Chan, SA-Chan
    ///  Chan S <: Chan T
    /// ```
    /// `λc. c`
    ///
    /// The premises are not translated. The identity is right only if `S` and `T` have the same
    /// canonical form, so the checker refuses any other instance of these rules.
    pub(crate) fn s_ref(&mut self, c: VariableId) -> TermId {
        self.target.variable(c)
    }

    /// ```text
    ///         S <: T
    /// ────────────────────── S-Source, SA-Source
    ///  Source S <: Source T
    ///
    ///        S <: T
    /// ──────────────────── S-Input, SA-Input
    ///  Input S <: Input T
    ///
    ///        S <: T
    /// ─────────────────── SA-RefSource
    ///  Ref S <: Source T
    ///
    ///        S <: T
    /// ─────────────────── SA-ChanInput
    ///  Chan S <: Input T
    /// ```
    /// `λc. λ_. ⟦S <: T⟧ (read c)`
    ///
    /// ```text
    /// ─────────────────── S-RefSource
    ///  Ref T <: Source T
    ///
    /// ─────────────────── S-ChanInput
    ///  Chan T <: Input T
    /// ```
    /// `λc. λ_. read c`
    pub(crate) fn s_source(
        &mut self,
        sub: TypeId,
        premise: Option<SubId>,
        c: VariableId,
    ) -> TermId {
        let cell = self.target.variable(c);
        let value = self.read(sub, cell, Span::default());
        let value = self.coerce(premise, value);
        self.target.delay(value)
    }

    /// ```text
    ///       T <: S
    /// ────────────────── S-Sink, SA-Sink
    ///  Sink S <: Sink T
    ///
    ///         T <: S
    /// ────────────────────── S-Output, SA-Output
    ///  Output S <: Output T
    ///
    ///       T <: S
    /// ───────────────── SA-RefSink
    ///  Ref S <: Sink T
    ///
    ///        T <: S
    /// ──────────────────── SA-ChanOutput
    ///  Chan S <: Output T
    /// ```
    /// `λc. λx. write c (⟦T <: S⟧ x)`
    ///
    /// ```text
    /// ───────────────── S-RefSink
    ///  Ref T <: Sink T
    ///
    /// ──────────────────── S-ChanOutput
    ///  Chan T <: Output T
    /// ```
    /// `λc. λx. write c x`
    pub(crate) fn s_sink(
        &mut self,
        sub: TypeId,
        written: TypeId,
        premise: Option<SubId>,
        c: VariableId,
    ) -> TermId {
        let cell = self.target.variable(c);
        self.lambda("x", written, |this, x| {
            let value = this.target.variable(x);
            let value = this.coerce(premise, value);
            this.write(sub, cell, value)
        })
    }

    /// ```text
    ///      Γ ⊢ t : T
    /// ─────────────────── T-Ref, TA-Ref
    ///  Γ ⊢ ref t : Ref T
    /// ```
    /// `ref (store ⟦t⟧)`
    pub(crate) fn t_ref(&mut self, contents: DerivationId, ty: TypeId) -> TermId {
        let contents = self.term(contents);
        let contents = self.store(self.applied(ty).1, contents);
        self.target.reference(contents)
    }

    /// ```text
    ///  Γ ⊢ t : Ref T or Source T
    /// ─────────────────────────── T-Deref, TA-Deref
    ///          Γ ⊢ !t : T
    /// ```
    /// `read ⟦t⟧`
    pub(crate) fn t_deref(&mut self, cell: DerivationId, span: Span) -> TermId {
        let (ty, cell) = (self.source.type_of(cell), self.operand(cell));
        self.read(ty, cell, span)
    }

    /// ```text
    ///  Γ ⊢ t₁ : Ref T or Sink T    Γ ⊢ t₂ : T
    /// ──────────────────────────────────────── T-Assign, TA-Assign
    ///           Γ ⊢ t₁ := t₂ : Unit
    /// ```
    /// `write ⟦t₁⟧ ⟦t₂⟧`
    pub(crate) fn t_assign(&mut self, cell: DerivationId, value: DerivationId) -> TermId {
        let (ty, cell, value) = (self.source.type_of(cell), self.operand(cell), self.term(value));
        self.write(ty, cell, value)
    }

    pub(super) fn store(&mut self, contents: TypeId, value: TermId) -> TermId {
        self.coerce(self.plan.cell_form(contents).map(|form| form.store), value)
    }

    pub(super) fn load(&mut self, contents: TypeId, value: TermId) -> TermId {
        self.coerce(self.plan.cell_form(contents).map(|form| form.load), value)
    }

    /// Reads from `cell` of type `ty`: `load (!cell)`, `load (recv cell)`, or `cell unit` for a
    /// view.
    fn read(&mut self, ty: TypeId, cell: TermId, span: Span) -> TermId {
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
            // A deadlock is reported at this call, so the call must keep its stack frame.
            // `uncatchable` stops it from being a tail call, and changes nothing else, because a
            // view only receives and coerces. The operand can fail like any term, so it is
            // evaluated outside.
            (Constructor::Input, _) if span != Span::default() => {
                self.let_bind("input", cell, |this, input| {
                    let input = this.target.variable(input);
                    let value = this.target.force(input);
                    let value = this.target.at(value, span);
                    this.target.term(TermKind::Uncatchable(value), this.target.type_of(value))
                })
            }
            (Constructor::Source | Constructor::Input, _) => self.target.force(cell),
            (
                Constructor::Sink | Constructor::Output | Constructor::List | Constructor::Array,
                _,
            ) => unreachable!("a valid derivation reads a cell, a channel or a view"),
        }
    }

    /// Writes to `cell` of type `ty`: `cell := store value`, `send cell (store value)`, or
    /// `cell value` for a view.
    fn write(&mut self, ty: TypeId, cell: TermId, value: TermId) -> TermId {
        match self.applied(ty) {
            (Constructor::Ref, contents) => {
                let value = self.store(contents, value);
                self.target.assign(cell, value)
            }
            (Constructor::Chan, contents) => {
                let message = self.store(contents, value);
                self.target.term(TermKind::Send { channel: cell, message }, stlc::TypeId::UNIT)
            }
            (Constructor::Sink | Constructor::Output, _) => self.target.apply(cell, value),
            (
                Constructor::Source | Constructor::Input | Constructor::List | Constructor::Array,
                _,
            ) => unreachable!("a valid derivation writes a cell, a channel or a view"),
        }
    }
}
