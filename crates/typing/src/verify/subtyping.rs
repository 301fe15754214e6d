//! Whether each step of a subtyping derivation is an instance of its rule.

use lsubc_base::HashSet;

use super::Invalid;
use crate::{
    Combination, Constructor, Fields, Relation, SubId, SubRule, Subtyping, Type, TypeId, Types,
    Variance,
};

pub(super) fn verify(
    relation: &Relation,
    root: SubId,
    seen: &mut HashSet<SubId>,
) -> Result<(), Invalid> {
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        let Subtyping { sub, sup, ref rule } = relation[id];
        if !follows(relation, sub, sup, rule) {
            let judgement =
                format!("{} <: {}", relation.types.brief(sub), relation.types.brief(sup));
            return Err(Invalid::Subtyping { rule: relation.rule_name(id), judgement });
        }
        pending.extend(rule.premises());
    }
    Ok(())
}

fn follows(relation: &Relation, sub: TypeId, sup: TypeId, rule: &SubRule) -> bool {
    use Combination::{Intersection, Union};
    use SubRule as R;
    use Type::{Apply, Arrow, Combined, Record, Variant};
    let same = |s, t| relation.types.same(s, t);
    let proves =
        |premise: SubId, s, t| same(relation[premise].sub, s) && same(relation[premise].sup, t);
    // Each label of `fewer` is in `more`, and `relates` holds of its position and its two types.
    let within =
        |fewer: &Fields, more: &Fields, relates: &dyn Fn(usize, TypeId, TypeId) -> bool| {
            let mut fields = fewer.iter().enumerate();
            fields.all(|(index, (label, ty))| {
                more.get(label).is_some_and(|other| relates(index, ty, other))
            })
        };
    let included = |fewer, more| within(fewer, more, &|_, s, t| same(s, t));
    let prefix = |fewer: &Fields, more: &Fields| fewer.labels().eq(more.labels().take(fewer.len()));
    let records = |premises: &[SubId], s: &Fields, t: &Fields| {
        premises.len() == t.len() && within(t, s, &|index, t, s| proves(premises[index], s, t))
    };
    let variants = |premises: &[SubId], s: &Fields, t: &Fields| {
        premises.len() == s.len() && within(s, t, &|index, s, t| proves(premises[index], s, t))
    };
    let varies = |constructor: &Constructor, premise, s, t| match constructor.variance() {
        Variance::Covariant => proves(premise, s, t),
        Variance::Contravariant => proves(premise, t, s),
        Variance::Invariant => false,
    };
    match (rule, relation.types.form(sub), relation.types.form(sup)) {
        (R::Reflexive, ..) => same(sub, sup),
        (&R::Transitive(first, second), ..) => {
            proves(first, sub, relation[second].sub) && same(relation[second].sup, sup)
        }
        (R::Top, _, Type::Top) | (R::Bot, Type::Bot, _) => true,
        (&R::Axiom(id), ..) => relation
            .axioms()
            .get(id)
            .is_some_and(|axiom| same(axiom.sub, sub) && same(axiom.sup, sup)),
        (&R::Arrow { domain, result }, &Arrow(s1, s2), &Arrow(t1, t2)) => {
            proves(domain, t1, s1) && proves(result, s2, t2)
        }
        (R::Record(premises), Record(s), Record(t)) => records(premises, s, t),
        (R::RecordWidth, Record(s), Record(t)) => prefix(t, s) && included(t, s),
        (R::RecordDepth(premises), Record(s), Record(t)) => {
            s.labels().eq(t.labels()) && records(premises, s, t)
        }
        (R::Variant(premises), Variant(s), Variant(t)) => variants(premises, s, t),
        (R::VariantWidth, Variant(s), Variant(t)) => prefix(s, t) && included(s, t),
        (R::VariantDepth(premises), Variant(s), Variant(t)) => {
            s.labels().eq(t.labels()) && variants(premises, s, t)
        }
        (R::RecordPermutation, Record(s), Record(t))
        | (R::VariantPermutation, Variant(s), Variant(t)) => s.len() == t.len() && included(s, t),
        (&R::Covariant(premise), &Apply(lower, s), &Apply(upper, t)) => {
            lower == upper && upper.variance() == Variance::Covariant && proves(premise, s, t)
        }
        (&R::Contravariant(premise), &Apply(lower, s), &Apply(upper, t)) => {
            lower == upper && upper.variance() == Variance::Contravariant && proves(premise, t, s)
        }
        (&R::Invariant(forward, backward), &Apply(lower, s), &Apply(upper, t)) => {
            lower == upper && proves(forward, s, t) && proves(backward, t, s)
        }
        (R::View, &Apply(lower, s), &Apply(upper, t)) => {
            upper.viewed() == Some(lower) && same(s, t)
        }
        (&R::ViewDepth(premise), &Apply(lower, s), Apply(upper, t)) => {
            upper.viewed() == Some(lower) && varies(upper, premise, s, *t)
        }
        (&R::Part(index), Combined(Intersection, parts), _) => {
            parts.get(index).is_some_and(|&part| same(part, sup))
        }
        (&R::PartDepth(index, premise), Combined(Intersection, parts), _) => {
            parts.get(index).is_some_and(|&part| proves(premise, part, sup))
        }
        (R::AllParts(premises), _, Combined(Intersection, parts)) => {
            premises.len() == parts.len()
                && premises
                    .iter()
                    .zip(parts.iter())
                    .all(|(&premise, &part)| proves(premise, sub, part))
        }
        (R::Distribute, Combined(Intersection, parts), _) => {
            distributes(&relation.types, parts, sup)
        }
        (R::Merge(premises), _, Record(fields)) => {
            let is_field = |premise: SubId, (label, ty)| {
                same(relation[premise].sub, sub)
                    && matches!(relation.types.form(relation[premise].sup), Record(found) if found.get(label).is_some_and(|field| same(field, ty)))
            };
            !premises.is_empty()
                && premises.len() == fields.len()
                && premises
                    .iter()
                    .zip(fields.iter())
                    .all(|(&premise, field)| is_field(premise, field))
        }
        (&R::Side(index), _, Combined(Union, sides)) => {
            sides.get(index).is_some_and(|&side| same(sub, side))
        }
        (&R::SideDepth(index, premise), _, Combined(Union, sides)) => {
            sides.get(index).is_some_and(|&side| proves(premise, sub, side))
        }
        (R::AllSides(premises), Combined(Union, sides), _) => {
            premises.len() == sides.len()
                && premises
                    .iter()
                    .zip(sides.iter())
                    .all(|(&premise, &side)| proves(premise, side, sup))
        }
        (&R::Normalise(proof), ..) => {
            proves(proof, sub, sup) && same(relation.types.normal(sub), relation.types.normal(sup))
        }
        _ => false,
    }
}

/// Whether `whole` is `S → A ∧ B` and the parts are `S → A` and `S → B`, or the same with `{l:…}`.
fn distributes(types: &Types, parts: &[TypeId], whole: TypeId) -> bool {
    // The domain or the label, and what comes under it.
    let split = |ty| match *types.form(ty) {
        Type::Arrow(domain, result) => Some((Ok(types.plain(domain)), result)),
        Type::Record(ref fields) if fields.len() == 1 => {
            fields.iter().next().map(|(label, field)| (Err(label), field))
        }
        _ => None,
    };
    let Some((key, under)) = split(whole) else { return false };
    let is_part = |(&part, &member)| {
        split(part).is_some_and(|(found, under)| found == key && types.same(under, member))
    };
    matches!(types.form(under), Type::Combined(Combination::Intersection, members)
        if members.len() == parts.len() && parts.iter().zip(members.iter()).all(is_part))
}
