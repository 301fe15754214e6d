//! What the checker accepts has a valid derivation, and a translation of the right type.

use lsubc_base::Diagnostic;
use proptest::prelude::*;

use crate::compile::{accepts_within_limits, ask, compile, resolve, within_limits};
use crate::generator::{chain, equivalents, family};

/// Ways to take apart `x`, which may involve `y`.
const ELIMINATIONS: [&str; 16] = [
    "x y",
    "x.a",
    "!x",
    "x := y",
    "recv x",
    "send x y",
    "spawn x",
    "fix x",
    "head x",
    "y :: x",
    "x.(0)",
    "x.(0) := y",
    "x + y",
    "if true then x else y",
    "case x of <a=a> ==> a | <b=b> ==> b | <c=_> ==> y",
    "case x of [] ==> y | h::_ ==> h",
];

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_subtyping_translates_unless_it_has_an_obstacle(types in family()) {
        let (mut relation, [sub, sup]) = resolve(&types)?;
        let derivation = ask(&mut relation, |solver| solver.subtype(sub, sup))?;
        let has_coercion = derivation.is_some_and(|found| relation.obstacle(found).is_none());
        let [sub, sup] = types;
        let errors = within_limits(compile(&format!("lambda x:{sub}. x as {sup};")))?;
        prop_assert_eq!(errors.is_empty(), has_coercion);
    }

    #[test]
    fn coercions_translate_where_casts_see_through_them([low, middle, high] in chain()) {
        let errors = compile(&format!(
            "up = lambda x:{low}. x as {middle} as {high};
             lambda x:{low}. {{(up x) as! {low}, (up x) as! {middle}, (x as Top) as! {high}}};"
        ));
        let errors = within_limits(errors)?;
        let is_obstacle = |error: &Diagnostic| error.label.ends_with("but has no coercion");
        prop_assert!(errors.iter().all(is_obstacle), "{errors:?}");
    }

    #[test]
    fn every_cast_translates([from, to, other] in family()) {
        accepts_within_limits(&format!("lambda x:{from}. x as! {to};"))?;
        accepts_within_limits(&format!(
            "lambda x:{from}. lambda y:{other}.
             {{(x as Top) as! {to}, (y as Top) as! {from}, x as! {other}}};"
        ))?;
    }

    #[test]
    fn equivalent_cells_are_one_cell([left, right] in equivalents()) {
        accepts_within_limits(&format!(
            "lambda x:{left}. let cell = ref x in (cell as Ref {right}) := !cell;
             lambda c:Chan {left}. send c (recv (c as Chan {right}));"
        ))?;
    }

    /// Most of these are ill-typed, and `compile` panics if one of the others goes wrong.
    #[test]
    fn accepted_eliminations_translate([x, y] in family(), is_cast: bool) {
        let cast = if is_cast { format!("lambda x:{x}. x as Top as! {y};") } else { String::new() };
        let uses = ELIMINATIONS.map(|term| format!("lambda x:{x}. lambda y:{y}. {term};"));
        compile(&(uses.concat() + &cast));
    }

    #[test]
    fn overloads_translate([first, second, third] in family()) {
        accepts_within_limits(&format!(
            "f = lambda x:{first}, {second}. x;
             lambda x:{first}. f x;
             f as Top as! {third} -> {second};"
        ))?;
    }
}
