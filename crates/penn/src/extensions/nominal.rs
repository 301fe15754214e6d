//! Base types that the program declares. A nominal type is represented by the type that it wraps.

use lsubc_base::{Failure, Span};
use lsubc_stlc::{self as stlc, TermId, TermKind};
use lsubc_typing::{Declared, DerivationId, TypeId};

use crate::Translator;

impl Translator<'_> {
    /// `⟦X⟧ = ⟦T⟧` if `X` wraps `T`. An opaque type stays opaque.
    pub(crate) fn declared_type(&mut self, declared: Declared) -> stlc::Type {
        match declared.representation {
            Some(wrapped) => stlc::Type::Named(declared.name, self.ty(wrapped)),
            None => stlc::Type::Opaque(declared.name),
        }
    }

    /// ```text
    ///  X wraps T    Γ ⊢ t : X
    /// ──────────────────────── T-Unwrap, TA-Unwrap
    ///     Γ ⊢ unwrap t : T
    /// ```
    /// `⟦t⟧`
    pub(crate) fn t_unwrap(&mut self, value: DerivationId) -> TermId {
        self.operand(value)
    }

    /// ```text
    ///  X wraps T    Γ ⊢ t : T
    /// ──────────────────────── T-Wrap, TA-Wrap
    ///       Γ ⊢ X t : X
    /// ```
    /// `⟦t⟧`
    ///
    /// If `X` has a predicate `p`, the term is `let x = ⟦t⟧ in if p x then x else fail`. The
    /// failure's message shows the value.
    pub(crate) fn t_wrap(&mut self, ty: TypeId, value: DerivationId, span: Span) -> TermId {
        let (representation, value) = (self.source.type_of(value), self.term(value));
        let Some(Declared { name, predicate: Some(predicate), .. }) =
            self.source.types().declaration(ty)
        else {
            return value;
        };
        self.let_bind("value", value, |this, value| {
            let [tested, passed] = [value; 2].map(|value| this.target.variable(value));
            let holds = this.call_binding(predicate, tested);
            let holds = this.target.at(holds, span);
            let holds = this.strip_original(TypeId::BOOL, holds);
            let base =
                this.source.bindings[predicate].command.expect("a command declares the type");
            let (shown, axioms) = (this.target.variable(value), this.source.axioms_above(base));
            let detail =
                vec![this.print_value(representation, axioms, shown), this.target.string("")];
            let detail = this.target.sequence(detail);
            let refused = TermKind::FailWith(Failure::Refinement(name), detail);
            let refused = this.target.term(refused, this.target.type_of(passed));
            let refused = this.target.at(refused, span);
            this.target.conditional(holds, passed, refused)
        })
    }
}
