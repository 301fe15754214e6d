//! The algorithm decides the relation that the rules define, and proves what it accepts.

use lsubc_typing::{Relation, TypeId, verify_subtyping};
use proptest::array::uniform;
use proptest::prelude::*;

use crate::compile::{accepts, resolve};
use crate::generator::{Type, any_type, arrow, both, chain, either, equivalents, family};

/// Whether `sub <: sup`. If so, its derivation has passed the independent checker.
fn proves(relation: &mut Relation, sub: TypeId, sup: TypeId) -> bool {
    let Some(derivation) = relation.subtype(sub, sup) else { return false };
    assert_eq!(verify_subtyping(relation, derivation), Ok(()));
    assert_eq!((relation[derivation].sub, relation[derivation].sup), (sub, sup));
    true
}

/// Whether `sub <: sup` has no obstacle. The checker and a cast must agree on that.
fn has_coercion(relation: &mut Relation, sub: TypeId, sup: TypeId) -> bool {
    let is_runnable = relation
        .subtype(sub, sup)
        .is_some_and(|derivation| relation.obstacle(derivation).is_none());
    let for_a_cast = relation.subtype_knowing(relation.axioms().len(), sub, sup);
    assert_eq!(for_a_cast.is_some(), is_runnable);
    is_runnable
}

fn holds(sub: &Type, sup: &Type) -> bool {
    let (mut relation, [sub, sup]) = resolve(&[sub.clone(), sup.clone()]);
    proves(&mut relation, sub, sup)
}

/// Three of the types that show `is_below` not to be transitive.
fn broken_chain<const N: usize>(
    types: &[Type; N],
    is_below: fn(&mut Relation, TypeId, TypeId) -> bool,
) -> Option<[&Type; 3]> {
    let (mut relation, resolved) = resolve(types);
    let below = resolved.map(|sub| resolved.map(|sup| is_below(&mut relation, sub, sup)));
    let mut triples = (0..N * N * N).map(|index| [index / (N * N), index / N % N, index % N]);
    let broken = triples.find(|&[s, u, t]| below[s][u] && below[u][t] && !below[s][t])?;
    Some(broken.map(|index| &types[index]))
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
        prop_assert!(holds(&left, &left) && holds(&left, &right) && holds(&right, &left));
    }

    #[test]
    fn what_the_rules_derive_is_accepted([low, middle, high] in chain()) {
        prop_assert!(holds(&low, &middle) && holds(&middle, &high) && holds(&low, &high));
    }

    #[test]
    fn subtyping_is_transitive(types in family::<6>()) {
        let broken = broken_chain(&types, proves);
        prop_assert!(broken.is_none(), "{broken:?}");
    }

    /// A cast relies on this: it finds directly the coercion that a value has come by in steps.
    #[test]
    fn having_a_coercion_is_transitive(types in family::<6>()) {
        let broken = broken_chain(&types, has_coercion);
        prop_assert!(broken.is_none(), "{broken:?}");
    }

    /// S-Inter1, S-Inter2 and S-Inter3.
    #[test]
    fn an_intersection_is_the_greatest_lower_bound([left, right, other] in family()) {
        let intersection = both(left.clone(), right.clone());
        prop_assert!(holds(&intersection, &left) && holds(&intersection, &right));
        let is_below_both = holds(&other, &left) && holds(&other, &right);
        prop_assert_eq!(holds(&other, &intersection), is_below_both);
    }

    /// S-Union1, S-Union2 and S-Union3.
    #[test]
    fn a_union_is_the_least_upper_bound([left, right, other] in family()) {
        let union = either(left.clone(), right.clone());
        prop_assert!(holds(&left, &union) && holds(&right, &union));
        prop_assert_eq!(holds(&union, &other), holds(&left, &other) && holds(&right, &other));
    }

    /// S-Inter4, after S-Arrow has brought the two domains together.
    #[test]
    fn arrows_distribute([low, middle, high] in chain(), [a, b] in uniform(any_type())) {
        let whole = arrow(low, both(a.clone(), b.clone()));
        for other in [middle.clone(), high] {
            let parts = both(arrow(middle.clone(), a.clone()), arrow(other, b.clone()));
            prop_assert!(holds(&parts, &whole));
        }
    }

    #[test]
    fn records_merge([s, t, u] in uniform(any_type())) {
        let whole = record([("a", &both(s.clone(), u.clone())), ("b", &t)]);
        let (first, second) = (record([("a", &s)]), record([("b", &t), ("a", &u)]));
        let in_both_sides =
            either(record([("a", &s), ("b", &u)]), record([("a", &s), ("c", &u)]));
        prop_assert!(holds(&both(first, second.clone()), &whole));
        prop_assert!(holds(&both(in_both_sides, second), &whole));
    }

    #[test]
    fn joins_and_meets_are_bounds(types in prop_oneof![family(), uniform(any_type())]) {
        let (mut relation, [left, right]) = resolve(&types);
        let (join, meet) = (relation.join(left, right), relation.meet(left, right));
        for ty in [left, right] {
            prop_assert!(proves(&mut relation, ty, join) && proves(&mut relation, meet, ty));
        }
    }

    #[test]
    fn equivalents_share_a_canonical_form(types in equivalents()) {
        let (relation, [left, right]) = resolve(&types);
        prop_assert_eq!(relation.types.canonical(left), relation.types.canonical(right));
    }

    #[test]
    fn a_type_converts_to_its_canonical_form_and_back(types in family()) {
        let (mut relation, [ty]) = resolve(&types);
        let canonical = relation.types.canonical(ty);
        for (sub, sup) in [(ty, canonical), (canonical, ty)] {
            prop_assert!(proves(&mut relation, sub, sup) && has_coercion(&mut relation, sub, sup));
        }
    }
}
