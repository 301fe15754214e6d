//! Down-casts and type tests.
//!
//! `r as! {n:Int}` first decides whether `r` passes, and only then converts it. A cast that fails
//! has therefore run no declared coercion. The plan gives each cast from `S` to `T` a [`Test`],
//! which becomes up to three support functions:
//!
//! | Module | Type | Job |
//! |---|---|---|
//! | [`decide`] | `⟦S⟧ → Bool` | says whether the value passes |
//! | [`rebuild`] | `⟦S⟧ → ⟦S⟧` | puts `2` in the place of a `2.0` that passes only by its value |
//! | [`convert`] | `⟦S⟧ → ⟦T⟧` | converts a value that passes |

mod convert;
mod decide;
mod rebuild;

use lsubc_base::{Failure, Primitive, Span, Symbol};
use lsubc_stlc::{self as stlc, TermId, TermKind, VariableId};
use lsubc_typing::{BindingId, DerivationId, SubId, TypeId};

use crate::Translator;
use crate::plan::{Method, Test, TestId};
use crate::plumbing::SupportKey;

/// Which of a test's functions is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    Decide,
    Rebuild,
    Convert,
}

impl Translator<'_> {
    /// ```text
    ///     Γ ⊢ t : S
    /// ───────────────── T-Downcast, TA-Downcast
    ///  Γ ⊢ t as! T : T
    /// ```
    /// `let x = ⟦t⟧ in if passes x then convert x else fail`
    pub(crate) fn t_downcast(
        &mut self,
        subject: DerivationId,
        axioms: usize,
        ty: TypeId,
        span: Span,
    ) -> TermId {
        let value = self.term(subject);
        self.let_bind("subject", value, |this, value| {
            let description = this.description(this.source.type_of(subject), value);
            let failure = Failure::Cast(Symbol::new(&this.source.types().brief(ty)));
            let result = this.ty(ty);
            let failed = this.target.term(TermKind::FailWith(failure, description), result);
            let failed = this.target.at(failed, span);
            let test = this.plan.test_of(this.source, subject, ty, axioms);
            this.if_passes((test, ty), value, |_, result| result, failed)
        })
    }

    /// ```text
    ///  Γ ⊢ t₁ : S    Γ, y:T ⊢ t₂ : U    Γ ⊢ t₃ : U
    /// ───────────────────────────────────────────── T-Typetest, TA-Typetest
    ///     Γ ⊢ if t₁ in T then y → t₂ else t₃ : U
    /// ```
    /// `let x = ⟦t₁⟧ in if passes x then (let y = convert x in ⟦t₂⟧) else ⟦t₃⟧`
    pub(crate) fn t_typetest(
        &mut self,
        subject: DerivationId,
        axioms: usize,
        binding: BindingId,
        branches: [DerivationId; 2],
    ) -> TermId {
        let to = self.source.bindings[binding].ty;
        let test = self.plan.test_of(self.source, subject, to, axioms);
        let (subject, variable) = (self.term(subject), self.bind(binding));
        let [then, otherwise] = branches.map(|branch| self.term(branch));
        self.let_bind("subject", subject, |this, value| {
            let then = |this: &mut Self, result| this.target.let_in(variable, result, then);
            this.if_passes((test, to), value, then, otherwise)
        })
    }

    /// `if passes x then … else otherwise`. `then` is given `x` converted to the type `to`, and
    /// generates the first branch. A `test` of `None` means that no value passes.
    pub(crate) fn if_passes(
        &mut self,
        (test, to): (Option<TestId>, TypeId),
        x: VariableId,
        then: impl FnOnce(&mut Self, TermId) -> TermId,
        otherwise: TermId,
    ) -> TermId {
        let [tested, value] = [x; 2].map(|x| self.target.variable(x));
        if let Some(test) =
            test.filter(|&test| matches!(self.plan.test(test).method, Method::Promote(..)))
        {
            let (test, promoted) = self.after_promotion(test, value);
            let x = self.declare("promoted′", self.plan.test(test).from);
            let body = self.if_passes((Some(test), to), x, then, otherwise);
            return self.target.let_in(x, promoted, body);
        }
        let passes = self.passes(test, tested);
        let value = self.rebuild(test.filter(|&test| self.plan.test(test).rebuilds), value);
        let result = match test {
            Some(test) => self.convert(test, value),
            None => self.unreachable_arm(to),
        };
        let then = then(self, result);
        self.target.conditional(passes, then, otherwise)
    }

    /// Calls one of a test's support functions. On the first call, `body` generates the function's
    /// body from the test and the parameter.
    fn call_phase(
        &mut self,
        (phase, id): (Phase, TestId),
        argument: TermId,
        result: stlc::TypeId,
        body: fn(&mut Self, &Test, VariableId) -> TermId,
    ) -> TermId {
        let (test, types) = (self.plan.test(id), self.source.types());
        let verb = match phase {
            Phase::Decide => "passes",
            Phase::Rebuild => "rebuild",
            Phase::Convert => "convert",
        };
        let name = format!("{verb}[{} as! {}]", types.brief(test.from), types.brief(test.to));
        let signature = (test.from, [("x", self.ty(test.from))], result);
        self.call_support(
            (SupportKey::Test(phase, id), &name),
            signature,
            [argument],
            |this, [x]| body(this, test, x),
        )
    }

    /// If a test starts by promoting its subject, this does so, and returns the rest of the test.
    fn after_promotion(&mut self, test: TestId, value: TermId) -> (TestId, TermId) {
        let Method::Promote(subtyping, rest) = self.plan.test(test).method else {
            return (test, value);
        };
        (rest, self.coerce(subtyping, value))
    }

    /// The type that each test starts from.
    fn subject_types(&self, tests: &[TestId]) -> Vec<TypeId> {
        tests.iter().map(|&test| self.plan.test(test).from).collect()
    }

    /// Narrows the number `x`, which has the type `from` and has passed its test. The number is
    /// built again at the subtype of `subtyping`, and is then coerced by `subtyping`.
    fn narrow(&mut self, from: TypeId, subtyping: SubId, x: VariableId) -> TermId {
        let narrower = self.source.relation[subtyping].sub;
        let x = self.target.variable(x);
        let mut number = self.strip_original(from, x);
        if self.source.types().same(from, TypeId::FLOAT) {
            number = self.target.primitive(Primitive::Floor, vec![number]);
        }
        if narrower == TypeId::NAT {
            number = self.target.primitive(Primitive::IntToNat, vec![number]);
        }
        let number = self.attach_original(narrower, number);
        self.coerce(subtyping, number)
    }
}
