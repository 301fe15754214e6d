//! Checks that each step of a subtyping derivation is an instance of its rule.
//!
//! The purely declarative rules are drawn here, because the algorithm never applies them. The other
//! rules are drawn in `relation`.

use lsubc_base::Quantifier;

use super::Invalid;
use super::guardedness::find_unguarded_cycle;
use crate::{
    Combination, Fields, Relation, SubId, SubRule, Subtyping, Type, TypeId, Types, Variance, Walk,
};

pub(super) fn verify(relation: &Relation, root: SubId, walk: &mut Walk) -> Result<(), Invalid> {
    let judgement = |id: SubId| {
        let Subtyping { sub, sup, .. } = relation[id];
        format!("{} <: {}", relation.types.brief(sub), relation.types.brief(sup))
    };
    let mut steps = Vec::new();
    for id in walk.steps(relation, vec![root]) {
        let Subtyping { sub, sup, ref rule } = relation[id];
        // A premise is interned before its conclusion, so only S-Assume can close a cycle.
        let premises = rule.premises();
        if !(premises.iter().all(|&premise| premise < id)
            && Conclusion { relation, id, sub, sup }.follows_by(rule))
        {
            let (rule, judgement) = (relation.rule_name(id), judgement(id));
            return Err(Invalid::Subtyping { rule, judgement });
        }
        steps.push(id);
    }
    match find_unguarded_cycle(relation, &steps) {
        Some(id) => Err(Invalid::Unguarded { judgement: judgement(id) }),
        None => Ok(()),
    }
}

/// The conclusion `sub <: sup` of one step. Each method says whether a rule gives that conclusion.
struct Conclusion<'a> {
    relation: &'a Relation,
    id: SubId,
    sub: TypeId,
    sup: TypeId,
}

impl Conclusion<'_> {
    fn follows_by(&self, rule: &SubRule) -> bool {
        let Conclusion { relation, id, sub, sup } = *self;
        let (lower, upper) = self.heads();
        let (parts, sides) = (
            |ty| self.members(ty, Combination::Intersection),
            |ty| self.members(ty, Combination::Union),
        );
        let part = |index: usize| parts(sub)?.get(index).copied();
        let side = |index: usize| sides(sup)?.get(index).copied();
        match *rule {
            SubRule::Reflexive => self.same(sub, sup),
            SubRule::Transitive(first, second) => {
                self.proves(first, sub, relation[second].sub)
                    && self.same(relation[second].sup, sup)
            }
            SubRule::Top => *upper == Type::Top,
            SubRule::Bot => *lower == Type::Bot,
            SubRule::Axiom(id) => (relation.axioms().get(id))
                .is_some_and(|axiom| self.same(axiom.sub, sub) && self.same(axiom.sup, sup)),
            SubRule::Arrow { domain, result } => self.arrow(domain, result),
            SubRule::Record(ref premises) => self.record(premises),
            SubRule::RecordWidth => self.record_width(),
            SubRule::RecordDepth(ref premises) => self.record_depth(premises),
            SubRule::RecordPermutation => self.record_permutation(),
            SubRule::Variant(ref premises) => self.variant(premises),
            SubRule::VariantWidth => self.variant_width(),
            SubRule::VariantDepth(ref premises) => self.variant_depth(premises),
            SubRule::VariantPermutation => self.variant_permutation(),
            SubRule::Covariant(premise) => self.arguments().is_some_and(|(variance, s, t)| {
                variance == Variance::Covariant && self.proves(premise, s, t)
            }),
            SubRule::Contravariant(premise) => self.arguments().is_some_and(|(variance, s, t)| {
                variance == Variance::Contravariant && self.proves(premise, t, s)
            }),
            SubRule::Invariant(forward, backward) => self
                .arguments()
                .is_some_and(|(_, s, t)| self.proves(forward, s, t) && self.proves(backward, t, s)),
            SubRule::View => self.view(),
            SubRule::ViewDepth(premise) => self.view_depth(premise),
            SubRule::Part(index) => part(index).is_some_and(|part| self.same(part, sup)),
            SubRule::PartDepth(index, premise) => {
                part(index).is_some_and(|part| self.proves(premise, part, sup))
            }
            SubRule::AllParts(ref premises) => parts(sup).is_some_and(|parts| {
                self.prove_each(premises, parts.iter().map(|&part| Some((sub, part))))
            }),
            SubRule::Distribute => {
                parts(sub).is_some_and(|parts| distributes(&relation.types, parts, sup))
            }
            SubRule::Merge(ref premises) => self.merge(premises),
            SubRule::Side(index) => side(index).is_some_and(|side| self.same(sub, side)),
            SubRule::SideDepth(index, premise) => {
                side(index).is_some_and(|side| self.proves(premise, sub, side))
            }
            SubRule::AllSides(ref premises) => sides(sub).is_some_and(|sides| {
                self.prove_each(premises, sides.iter().map(|&side| Some((side, sup))))
            }),
            SubRule::Normalise(proof) => {
                let is_recursive = [sub, sup].iter().any(|&ty| relation.types.is_recursive(ty));
                proof.map_or(is_recursive, |proof| self.proves(proof, sub, sup))
                    && self.same(relation.types.normal(sub), relation.types.normal(sup))
            }
            SubRule::Variable => matches!(lower, Type::Variable(x) if self.same(x.bound, sup)),
            SubRule::Promotion(premise) => {
                matches!(lower, Type::Variable(x) if self.proves(premise, x.bound, sup))
            }
            SubRule::Quantified { variable, bounds, body } => {
                self.quantifiers(variable, bounds, body)
            }
            SubRule::Recursion(_, premise) => self.proves(premise, sub, sup),
            SubRule::Assumption(assumption) => relation.assumed_by(id).is_some_and(|step| {
                matches!(relation[step].rule, SubRule::Recursion(made, _) if made == assumption)
                    && self.proves(step, sub, sup)
            }),
        }
    }

    fn arrow(&self, domain: SubId, result: SubId) -> bool {
        let (&Type::Arrow(s1, s2), &Type::Arrow(t1, t2)) = self.heads() else { return false };
        self.proves(domain, t1, s1) && self.proves(result, s2, t2)
    }

    fn quantifiers(&self, variable: TypeId, bounds: Option<[SubId; 2]>, body: SubId) -> bool {
        let (&Type::Quantified(s), &Type::Quantified(t)) = self.heads() else { return false };
        let (own, other) = match s.quantifier {
            Quantifier::All => (t.bound, s.bound),
            Quantifier::Some => (s.bound, t.bound),
        };
        let (types, body) = (&self.relation.types, &self.relation[body]);
        s.quantifier == t.quantifier
            && bounds.map_or(self.same(own, other), |[onward, back]| {
                self.proves(onward, own, other) && self.proves(back, other, own)
            })
            && types.variable(variable).is_some_and(|variable| self.same(variable.bound, own))
            && !types.variables_in_reach(&[self.sub, self.sup]).contains(&variable)
            && types.is_instance(body.sub, s, variable)
            && types.is_instance(body.sup, t, variable)
    }

    fn record(&self, premises: &[SubId]) -> bool {
        self.records().is_some_and(|(s, t)| {
            self.prove_each(premises, t.iter().map(|(label, ty)| Some((s.get(label)?, ty))))
        })
    }

    /// ```text
    /// ────────────────────────────────────────────────────── S-RcdWidth
    ///  {l₁:T₁, …, lₙ:Tₙ, …, lₙ₊ₖ:Tₙ₊ₖ} <: {l₁:T₁, …, lₙ:Tₙ}
    /// ```
    fn record_width(&self) -> bool {
        self.records().is_some_and(|(s, t)| is_prefix(t, s) && self.is_included(t, s))
    }

    /// ```text
    ///    each Sᵢ <: Tᵢ
    /// ──────────────────── S-RcdDepth
    ///  {lᵢ:Sᵢ} <: {lᵢ:Tᵢ}
    /// ```
    fn record_depth(&self, premises: &[SubId]) -> bool {
        self.records().is_some_and(|(s, t)| s.labels().eq(t.labels()) && self.record(premises))
    }

    /// ```text
    ///  {kⱼ:Sⱼ} is a permutation of {lᵢ:Tᵢ}
    /// ───────────────────────────────────── S-RcdPerm
    ///          {kⱼ:Sⱼ} <: {lᵢ:Tᵢ}
    /// ```
    fn record_permutation(&self) -> bool {
        self.records().is_some_and(|(s, t)| s.len() == t.len() && self.is_included(s, t))
    }

    fn variant(&self, premises: &[SubId]) -> bool {
        self.variants().is_some_and(|(s, t)| {
            self.prove_each(premises, s.iter().map(|(label, ty)| Some((ty, t.get(label)?))))
        })
    }

    /// ```text
    /// ────────────────────────────────────────────────────── S-VariantWidth
    ///  <l₁:T₁, …, lₙ:Tₙ> <: <l₁:T₁, …, lₙ:Tₙ, …, lₙ₊ₖ:Tₙ₊ₖ>
    /// ```
    fn variant_width(&self) -> bool {
        self.variants().is_some_and(|(s, t)| is_prefix(s, t) && self.is_included(s, t))
    }

    /// ```text
    ///    each Sᵢ <: Tᵢ
    /// ──────────────────── S-VariantDepth
    ///  <lᵢ:Sᵢ> <: <lᵢ:Tᵢ>
    /// ```
    fn variant_depth(&self, premises: &[SubId]) -> bool {
        self.variants().is_some_and(|(s, t)| s.labels().eq(t.labels()) && self.variant(premises))
    }

    /// ```text
    ///  <kⱼ:Sⱼ> is a permutation of <lᵢ:Tᵢ>
    /// ───────────────────────────────────── S-VariantPerm
    ///          <kⱼ:Sⱼ> <: <lᵢ:Tᵢ>
    /// ```
    fn variant_permutation(&self) -> bool {
        self.variants().is_some_and(|(s, t)| s.len() == t.len() && self.is_included(s, t))
    }

    /// ```text
    /// ─────────────────── S-RefSource   ───────────────── S-RefSink
    ///  Ref T <: Source T                 Ref T <: Sink T
    ///
    /// ─────────────────── S-ChanInput   ──────────────────── S-ChanOutput
    ///  Chan T <: Input T                 Chan T <: Output T
    /// ```
    fn view(&self) -> bool {
        let (&Type::Apply(lower, s), &Type::Apply(upper, t)) = self.heads() else { return false };
        upper.viewed() == Some(lower) && self.same(s, t)
    }

    fn view_depth(&self, premise: SubId) -> bool {
        let (&Type::Apply(lower, s), &Type::Apply(upper, t)) = self.heads() else { return false };
        upper.viewed() == Some(lower)
            && match upper.variance() {
                Variance::Covariant => self.proves(premise, s, t),
                Variance::Contravariant => self.proves(premise, t, s),
                Variance::Invariant => false,
            }
    }

    fn merge(&self, premises: &[SubId]) -> bool {
        let Type::Record(fields) = self.heads().1 else { return false };
        let gives_field = |(&premise, (label, ty)): (&SubId, _)| {
            let Subtyping { sub, sup, .. } = self.relation[premise];
            let Type::Record(found) = self.relation.types.head(sup) else { return false };
            self.same(sub, self.sub) && found.get(label).is_some_and(|field| self.same(field, ty))
        };
        !premises.is_empty()
            && premises.len() == fields.len()
            && premises.iter().zip(fields.iter()).all(gives_field)
    }

    fn heads(&self) -> (&Type, &Type) {
        (self.relation.types.head(self.sub), self.relation.types.head(self.sup))
    }

    fn records(&self) -> Option<(&Fields, &Fields)> {
        let (Type::Record(s), Type::Record(t)) = self.heads() else { return None };
        Some((s, t))
    }

    fn variants(&self) -> Option<(&Fields, &Fields)> {
        let (Type::Variant(s), Type::Variant(t)) = self.heads() else { return None };
        Some((s, t))
    }

    /// For a conclusion `C S <: C T`, the variance of `C`, and `S` and `T`.
    fn arguments(&self) -> Option<(Variance, TypeId, TypeId)> {
        let (&Type::Apply(lower, s), &Type::Apply(upper, t)) = self.heads() else { return None };
        (lower == upper).then_some((upper.variance(), s, t))
    }

    /// The members of a type as it is written, if it is a combination of this kind.
    fn members(&self, ty: TypeId, kind: Combination) -> Option<&[TypeId]> {
        let Type::Combined(how, members) = self.relation.types.head(ty) else { return None };
        (*how == kind).then_some(members)
    }

    fn same(&self, s: TypeId, t: TypeId) -> bool {
        self.relation.types.same(s, t)
    }

    fn proves(&self, premise: SubId, s: TypeId, t: TypeId) -> bool {
        self.same(self.relation[premise].sub, s) && self.same(self.relation[premise].sup, t)
    }

    /// Whether there is exactly one premise for each goal, in order. No premise proves a goal that
    /// is `None`, which stands for a missing label.
    fn prove_each(
        &self,
        premises: &[SubId],
        mut goals: impl Iterator<Item = Option<(TypeId, TypeId)>>,
    ) -> bool {
        let proves_next = |&premise: &SubId| {
            goals.next().flatten().is_some_and(|(s, t)| self.proves(premise, s, t))
        };
        premises.iter().all(proves_next) && goals.next().is_none()
    }

    /// Whether each label of `fewer` is in `more`, with the same type.
    fn is_included(&self, fewer: &Fields, more: &Fields) -> bool {
        fewer.iter().all(|(label, ty)| more.get(label).is_some_and(|other| self.same(ty, other)))
    }
}

fn is_prefix(fewer: &Fields, more: &Fields) -> bool {
    fewer.labels().eq(more.labels().take(fewer.len()))
}

/// Whether `whole` is `S → A ∧ B` and the parts are `S → A` and `S → B`, or the same with `{l:…}`.
fn distributes(types: &Types, parts: &[TypeId], whole: TypeId) -> bool {
    // Splits an arrow into its domain and result, or a record into its only label and that field's
    // type.
    let split = |ty| match *types.head(ty) {
        Type::Arrow(domain, result) => Some((Ok(types.plain(domain)), result)),
        Type::Record(ref fields) if fields.len() == 1 => {
            fields.iter().next().map(|(label, field)| (Err(label), field))
        }
        Type::Top
        | Type::Bot
        | Type::Base(_)
        | Type::Record(_)
        | Type::Variant(_)
        | Type::Apply(..)
        | Type::Combined(..)
        | Type::Variable(_)
        | Type::Quantified(_)
        | Type::Alias(..)
        | Type::Unknown => None,
    };
    let Some((key, under)) = split(whole) else { return false };
    let is_part = |(&part, &member)| {
        split(part).is_some_and(|(found, under)| found == key && types.same(under, member))
    };
    matches!(types.head(under), Type::Combined(Combination::Intersection, members)
        if members.len() == parts.len() && parts.iter().zip(members.iter()).all(is_part))
}
