//! The rules whose type is the join of several branches.

use lsubc_base::HashSet;
use lsubc_syntax::ast::{self, TermId};

use super::elimination::unreachable_after;
use super::{CommandChecker, Conclusion, Expected};
use crate::problem::{ProblemKind, TypeForm};
use crate::relation::Start;
use crate::{Arm, DerivationId, Fields, Rule, Type, TypeId};

impl CommandChecker<'_> {
    /// Applies T-Sub to bring each branch to the common type of all the branches, and returns that
    /// type.
    pub(super) fn join_branches(
        &mut self,
        branches: &mut [DerivationId],
        expected: Expected,
    ) -> TypeId {
        let types: Vec<_> = branches.iter().map(|&branch| self.type_of(branch)).collect();
        let ty = self.common_type(&types, expected);
        branches.iter_mut().for_each(|branch| *branch = self.subsume(*branch, ty));
        ty
    }

    /// The join of some types, taken from the left. If each type fits the expected type but their
    /// join does not, the result is the expected type. For example, `Nat` and `Bool` both fit `Nat
    /// \/ Bool`, but their join is `Top`.
    pub(super) fn common_type(&mut self, types: &[TypeId], expected: Expected) -> TypeId {
        let join = self.join_all(types, Start::Left);
        let only_expected = expected.filter(|&expected| {
            !self.is_subtype(join, expected)
                && types.iter().all(|&ty| self.is_subtype(ty, expected))
        });
        only_expected.unwrap_or(join)
    }

    /// Like [`Self::join_branches`], but the join is taken from the right, as it would be in nested
    /// terms.
    pub(super) fn join_branches_from_right(
        &mut self,
        branches: &mut [DerivationId],
        expected: Expected,
    ) -> TypeId {
        let types: Vec<_> = branches.iter().map(|&branch| self.type_of(branch)).collect();
        let mut ty = self.join_all(&types, Start::Right);
        if expected.is_some_and(|expected| !self.is_subtype(ty, expected)) {
            ty = types
                .iter()
                .rfold(TypeId::BOT, |rest, &ty| self.common_type(&[ty, rest], expected));
        }
        branches.iter_mut().for_each(|branch| *branch = self.subsume(*branch, ty));
        ty
    }

    /// ```text
    ///  Γ ⊢ t₁ : T    Γ ⊢ t₂ : T
    /// ────────────────────────── T-Try
    ///   Γ ⊢ try t₁ with t₂ : T
    ///
    ///  Γ ⊢ t₁ : T₁    T₁ <: T    Γ ⊢ t₂ : T₂    T₂ <: T
    /// ────────────────────────────────────────────────── TA-Try
    ///               Γ ⊢ try t₁ with t₂ : T
    /// ```
    /// In TA-Try, `T` is the join of `T₁` and `T₂`.
    pub(super) fn try_with(&mut self, branches: [TermId; 2], expected: Expected) -> Conclusion {
        let mut branches = branches.map(|branch| self.infer(branch, expected));
        let ty = self.join_branches(&mut branches, expected);
        let [body, handler] = branches;
        (Rule::Try { body, handler }, ty)
    }

    /// ```text
    ///  Γ ⊢ t : <lᵢ:Tᵢ>    each Γ, xᵢ:Tᵢ ⊢ tᵢ : U
    /// ─────────────────────────────────────────── T-Case
    ///       Γ ⊢ case t of <lᵢ=xᵢ> ⇒ tᵢ : U
    ///
    ///  Γ ⊢ t : S    S <: <lᵢ:Tᵢ>    each Γ, xᵢ:Tᵢ ⊢ tᵢ : Uᵢ    each Uᵢ <: U
    /// ────────────────────────────────────────────────────────────────────── TA-Case
    ///                     Γ ⊢ case t of <lᵢ=xᵢ> ⇒ tᵢ : U
    /// ```
    /// In TA-Case, `U` is the join of the `Uᵢ`. If an arm has a label that `S` lacks, its `Tᵢ` is
    /// `Bot`.
    pub(super) fn case(
        &mut self,
        subject: TermId,
        arms: &[ast::Arm],
        default: Option<TermId>,
        expected: Expected,
    ) -> Conclusion {
        self.require_distinct(arms.iter().map(|arm| arm.label));
        let subject = self.infer_subject(subject);
        let named: HashSet<_> = arms.iter().map(|arm| arm.label.symbol).collect();
        let is_covered = |cases: &Fields| {
            default.is_some() || cases.labels().all(|label| named.contains(&label))
        };
        let view = self.variant_view(self.type_of(subject), &is_covered);
        let head = view.map_or(Type::Unknown, |view| self.normal_head(view));
        let (cases, absent) = if let Type::Variant(cases) = &head {
            (cases.clone(), TypeId::BOT)
        } else if head == Type::Bot {
            (Fields::from_iter([]), TypeId::BOT)
        } else {
            self.wrong_form(subject, TypeForm::Variant);
            (Fields::from_iter([]), TypeId::UNKNOWN)
        };
        if default.is_none() {
            self.require_coverage(subject, &cases, arms);
        } else if matches!(head, Type::Variant(_)) {
            self.note_reachable_arms(self.type_of(subject), &cases, arms);
        }
        let mut bindings = Vec::new();
        let mut bodies = Vec::new();
        for arm in arms {
            let binding = self.new_binding(arm.name, cases.get(arm.label.symbol).unwrap_or(absent));
            bindings.push(binding);
            bodies.push(self.with_bindings(&[binding], |this| this.infer(arm.body, expected)));
        }
        bodies.extend(default.map(|default| self.infer(default, expected)));
        if head == Type::Bot {
            return unreachable_after(subject);
        }
        let ty = self.join_branches(&mut bodies, expected);
        let default = default.and_then(|_| bodies.pop());
        let arms: Vec<_> = (arms.iter().zip(bindings).zip(bodies))
            .map(|((arm, binding), body)| Arm { label: arm.label.symbol, binding, body })
            .collect();
        let extra = arms.iter().filter(|arm| cases.get(arm.label).is_none());
        let widened = cases.iter().chain(extra.map(|arm| (arm.label, absent))).collect();
        let widened = self.types().intern(Type::Variant(widened));
        (Rule::Case { subject: self.subsume(subject, widened), arms, default }, ty)
    }

    fn require_coverage(&mut self, subject: DerivationId, cases: &Fields, arms: &[ast::Arm]) {
        let named = arms.iter().map(|arm| arm.label.symbol);
        let covered: HashSet<_> = named.clone().collect();
        let labels: Vec<_> = cases.labels().filter(|label| !covered.contains(label)).collect();
        if !labels.is_empty() {
            let unused = named.filter(|&label| cases.get(label).is_none()).collect();
            let kind =
                ProblemKind::UncoveredCases { labels, unused, subject: self.type_of(subject) };
            self.report(self.span_of(subject), kind);
        }
    }
}
