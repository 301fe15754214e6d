//! The rules whose type is the join of several branches.

use lsubc_base::HashSet;
use lsubc_syntax::ast::{self, TermId};

use super::{Conclusion, Context, Expected};
use crate::problem::{Form, Kind};
use crate::relation::Start;
use crate::{Arm, DerivationId, Fields, Rule, Type, TypeId};

impl Context<'_> {
    /// Raises the branches to their common type, and returns it.
    pub(super) fn unite(&mut self, branches: &mut [DerivationId], expected: Expected) -> TypeId {
        let types: Vec<_> = branches.iter().map(|&branch| self.type_of(branch)).collect();
        let ty = self.common_type(&types, expected);
        branches.iter_mut().for_each(|branch| *branch = self.raise(*branch, ty));
        ty
    }

    /// The join of some types, from the left, unless only the expected type would let the whole
    /// fit its context.
    pub(super) fn common_type(&mut self, types: &[TypeId], expected: Expected) -> TypeId {
        let relation = &mut self.program.relation;
        let join = relation.join_all(types, Start::Left);
        let only_expected = expected.filter(|&expected| {
            !relation.is_subtype(join, expected)
                && types.iter().all(|&ty| relation.is_subtype(ty, expected))
        });
        only_expected.unwrap_or(join)
    }

    /// The same as uniting each branch with all that follow it, from the last to the first.
    pub(super) fn unite_from_right(
        &mut self,
        branches: &mut [DerivationId],
        expected: Expected,
    ) -> TypeId {
        let types: Vec<_> = branches.iter().map(|&branch| self.type_of(branch)).collect();
        let mut ty = self.program.relation.join_all(&types, Start::Right);
        if expected.is_some_and(|expected| !self.program.relation.is_subtype(ty, expected)) {
            ty = types
                .iter()
                .rfold(TypeId::BOT, |rest, &ty| self.common_type(&[ty, rest], expected));
        }
        branches.iter_mut().for_each(|branch| *branch = self.raise(*branch, ty));
        ty
    }

    /// ```text
    ///  Γ ⊢ t₁ : T    Γ ⊢ t₂ : T
    /// ────────────────────────── T-Try
    ///   Γ ⊢ try t₁ with t₂ : T
    /// ```
    pub(super) fn try_with(&mut self, branches: [TermId; 2], expected: Expected) -> Conclusion {
        let mut branches = branches.map(|branch| self.infer(branch, expected));
        let ty = self.unite(&mut branches, expected);
        let [body, handler] = branches;
        (Rule::Try { body, handler }, ty)
    }

    /// ```text
    ///  Γ ⊢ t : <lᵢ:Tᵢ>    each Γ, xᵢ:Tᵢ ⊢ tᵢ : T
    /// ─────────────────────────────────────────── T-Case
    ///      Γ ⊢ case t of <lᵢ=xᵢ> ⇒ tᵢ : T
    /// ```
    /// For arms that the subject's type lacks, T-Sub first widens it with cases of `Bot`.
    pub(super) fn case(
        &mut self,
        subject: TermId,
        arms: &[ast::Arm],
        default: Option<TermId>,
        expected: Expected,
    ) -> Conclusion {
        self.distinct(arms.iter().map(|arm| arm.label));
        let subject = self.subject(subject);
        let named: HashSet<_> = arms.iter().map(|arm| arm.label.symbol).collect();
        let is_covered = |cases: &Fields| {
            default.is_some() || cases.labels().all(|label| named.contains(&label))
        };
        let view = self.variant_view(self.type_of(subject), &is_covered);
        let form = view.map_or(Type::Unknown, |view| self.shape(view));
        let (cases, absent) = match form {
            Type::Variant(ref cases) => (cases.clone(), TypeId::BOT),
            Type::Bot => (Fields::from_iter([]), TypeId::BOT),
            _ => {
                self.wrong_form(subject, Form::Variant);
                (Fields::from_iter([]), TypeId::UNKNOWN)
            }
        };
        if default.is_none() {
            self.require_coverage(subject, &cases, arms);
        }
        let mut bindings = Vec::new();
        let mut bodies = Vec::new();
        for arm in arms {
            let binding = self.local(arm.name, cases.get(arm.label.symbol).unwrap_or(absent));
            bindings.push(binding);
            bodies.push(self.under(&[binding], |this| this.infer(arm.body, expected)));
        }
        bodies.extend(default.map(|default| self.infer(default, expected)));
        if form == Type::Bot {
            return (Rule::Unreachable(subject), TypeId::BOT);
        }
        let ty = self.unite(&mut bodies, expected);
        let default = default.and_then(|_| bodies.pop());
        let arms: Vec<_> = (arms.iter().zip(bindings).zip(bodies))
            .map(|((arm, binding), body)| Arm { label: arm.label.symbol, binding, body })
            .collect();
        let extra = arms.iter().filter(|arm| cases.get(arm.label).is_none());
        let widened = cases.iter().chain(extra.map(|arm| (arm.label, absent))).collect();
        let widened = self.types().intern(Type::Variant(widened));
        (Rule::Case { subject: self.raise(subject, widened), arms, default }, ty)
    }

    fn require_coverage(&mut self, subject: DerivationId, cases: &Fields, arms: &[ast::Arm]) {
        let named = arms.iter().map(|arm| arm.label.symbol);
        let covered: HashSet<_> = named.clone().collect();
        let labels: Vec<_> = cases.labels().filter(|label| !covered.contains(label)).collect();
        if !labels.is_empty() {
            let unused = named.filter(|&label| cases.get(label).is_none()).collect();
            let kind = Kind::UncoveredCases { labels, unused, subject: self.type_of(subject) };
            self.report(self.span_of(subject), kind);
        }
    }
}
