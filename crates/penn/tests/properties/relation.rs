//! The algorithm decides the relation that the rules define, and proves what it accepts.

use lsubc_typing::{Relation, TypeId, verify_subtyping};
use proptest::array::uniform;
use proptest::prelude::*;

use crate::binders::Truncations;
use crate::compile::{Tried, accepts, ask, resolve, resolve_after};
use crate::generator::{
    Type, any_type, arrow, both, chain, either, equivalents, family, family_of, recursive_type,
};

/// Whether `sub <: sup`. If so, its derivation has passed the independent checker.
fn proves(relation: &mut Relation, sub: TypeId, sup: TypeId) -> Tried<bool> {
    let Some(derivation) = ask(relation, |solver| solver.subtype(sub, sup))? else {
        return Ok(false);
    };
    assert_eq!(verify_subtyping(relation, derivation), Ok(()));
    assert_eq!((relation[derivation].sub, relation[derivation].sup), (sub, sup));
    Ok(true)
}

/// Whether `sub <: sup` has no obstacle. The checker and a cast must agree on that.
fn has_coercion(relation: &mut Relation, sub: TypeId, sup: TypeId) -> Tried<bool> {
    let is_runnable = ask(relation, |solver| solver.subtype(sub, sup))?
        .is_some_and(|derivation| relation.obstacle(derivation).is_none());
    let for_a_cast = relation.coercible(relation.axioms().len(), sub, sup);
    assert_eq!(for_a_cast.is_some(), is_runnable);
    Ok(is_runnable)
}

fn holds(sub: &Type, sup: &Type) -> Tried<bool> {
    let (mut relation, [sub, sup]) = resolve(&[sub.clone(), sup.clone()])?;
    proves(&mut relation, sub, sup)
}

/// Three of the types that show `is_below` not to be transitive.
fn broken_chain<const N: usize>(
    types: &[Type; N],
    is_below: fn(&mut Relation, TypeId, TypeId) -> Tried<bool>,
) -> Tried<Option<[&Type; 3]>> {
    let (mut relation, resolved) = resolve(types)?;
    let mut below = [[false; N]; N];
    for (sub, sup) in (0..N * N).map(|pair| (pair / N, pair % N)) {
        below[sub][sup] = is_below(&mut relation, resolved[sub], resolved[sup])?;
    }
    let mut triples = (0..N * N * N).map(|index| [index / (N * N), index / N % N, index % N]);
    let broken = triples.find(|&[s, u, t]| below[s][u] && below[u][t] && !below[s][t]);
    Ok(broken.map(|triple| triple.map(|index| &types[index])))
}

fn record<const N: usize>(fields: [(&'static str, &Type); N]) -> Type {
    Type::Record(fields.map(|(label, ty)| (label, ty.clone())).to_vec())
}

/// The first side needs both branches, but the other two together are above one part.
#[test]
fn an_obstacle_on_one_side_does_not_hide_another_way() {
    let branches = r"(Nat -> Ref Nat) /\ (Int -> Ref Int)";
    let both_at_once = r"Nat -> Ref Nat /\ Ref Int";
    accepts(&format!(
        r"lambda x:{branches} /\ (Bool \/ String). x as ({both_at_once}) \/ Bool \/ String"
    ));
}

proptest! {
    #![proptest_config(crate::seeded())]

    /// A type is trivially below itself, so the two here are only written differently.
    #[test]
    fn subtyping_is_reflexive([left, right] in equivalents()) {
        prop_assert!(holds(&left, &left)? && holds(&left, &right)? && holds(&right, &left)?);
    }

    #[test]
    fn what_the_rules_derive_is_accepted([low, middle, high] in chain()) {
        prop_assert!(holds(&low, &middle)? && holds(&middle, &high)? && holds(&low, &high)?);
    }

    #[test]
    fn subtyping_is_transitive(types in family::<6>()) {
        let broken = broken_chain(&types, proves)?;
        prop_assert!(broken.is_none(), "{broken:?}");
    }

    /// A recursive type is the limit of its finite unfoldings. The random types are small enough
    /// that two which are unrelated already are so at this depth.
    #[test]
    fn subtyping_agrees_with_deep_unfoldings(types in family_of::<3>(recursive_type())) {
        let mut truncations = Truncations::default();
        let finite = types.each_ref().map(|ty| truncations.of(ty, 12));
        let (mut of_finite, finite) = resolve_after(&truncations.definitions, &finite)?;
        let (mut relation, types) = resolve(&types)?;
        for (sub, sup) in (0..9).map(|pair| (pair / 3, pair % 3)) {
            let expected = proves(&mut of_finite, finite[sub], finite[sup])?;
            prop_assert_eq!(proves(&mut relation, types[sub], types[sup])?, expected);
        }
    }

    /// An answer that rested on an assumption must not outlive the assumption's failure.
    #[test]
    fn an_answer_does_not_depend_on_earlier_questions(types in family_of::<3>(recursive_type())) {
        let (mut relation, resolved) = resolve(&types)?;
        for (sub, sup) in (0..9).map(|pair| (pair / 3, pair % 3)) {
            let alone = holds(&types[sub], &types[sup])?;
            prop_assert_eq!(proves(&mut relation, resolved[sub], resolved[sup])?, alone);
        }
    }

    /// A cast relies on this: it finds directly the coercion that a value has come by in steps.
    #[test]
    fn having_a_coercion_is_transitive(types in family::<6>()) {
        let broken = broken_chain(&types, has_coercion)?;
        prop_assert!(broken.is_none(), "{broken:?}");
    }

    /// S-Inter1, S-Inter2 and S-Inter3.
    #[test]
    fn an_intersection_is_the_greatest_lower_bound([left, right, other] in family()) {
        let intersection = both(left.clone(), right.clone());
        prop_assert!(holds(&intersection, &left)? && holds(&intersection, &right)?);
        let is_below_both = holds(&other, &left)? && holds(&other, &right)?;
        prop_assert_eq!(holds(&other, &intersection)?, is_below_both);
    }

    /// S-Union1, S-Union2 and S-Union3.
    #[test]
    fn a_union_is_the_least_upper_bound([left, right, other] in family()) {
        let union = either(left.clone(), right.clone());
        prop_assert!(holds(&left, &union)? && holds(&right, &union)?);
        prop_assert_eq!(holds(&union, &other)?, holds(&left, &other)? && holds(&right, &other)?);
    }

    /// S-Inter4, after S-Arrow has brought the two domains together.
    #[test]
    fn arrows_distribute([low, middle, high] in chain(), [a, b] in uniform(any_type())) {
        let whole = arrow(low, both(a.clone(), b.clone()));
        for other in [middle.clone(), high] {
            let parts = both(arrow(middle.clone(), a.clone()), arrow(other, b.clone()));
            prop_assert!(holds(&parts, &whole)?);
        }
    }

    #[test]
    fn records_merge([s, t, u] in uniform(any_type())) {
        let whole = record([("a", &both(s.clone(), u.clone())), ("b", &t)]);
        let (first, second) = (record([("a", &s)]), record([("b", &t), ("a", &u)]));
        let in_both_sides =
            either(record([("a", &s), ("b", &u)]), record([("a", &s), ("c", &u)]));
        prop_assert!(holds(&both(first, second.clone()), &whole)?);
        prop_assert!(holds(&both(in_both_sides, second), &whole)?);
    }

    #[test]
    fn joins_and_meets_are_bounds(types in prop_oneof![family(), uniform(any_type())]) {
        let (mut relation, [left, right]) = resolve(&types)?;
        let join = ask(&mut relation, |solver| solver.join(left, right))?;
        let meet = ask(&mut relation, |solver| solver.meet(left, right))?;
        for ty in [left, right] {
            prop_assert!(proves(&mut relation, ty, join)? && proves(&mut relation, meet, ty)?);
        }
    }

    #[test]
    fn equivalents_share_a_canonical_form(types in equivalents()) {
        let (relation, [left, right]) = resolve(&types)?;
        prop_assert_eq!(relation.types.canonical(left), relation.types.canonical(right));
    }

    #[test]
    fn a_type_converts_to_its_canonical_form_and_back(types in family()) {
        let (mut relation, [ty]) = resolve(&types)?;
        let canonical = relation.types.canonical(ty);
        for (sub, sup) in [(ty, canonical), (canonical, ty)] {
            prop_assert!(proves(&mut relation, sub, sup)? && has_coercion(&mut relation, sub, sup)?);
        }
    }
}
