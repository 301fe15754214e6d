//! Which coercions are erased, and what is reported of the others.

use insta::assert_snapshot;
use lsubc_optimize::Program;

use crate::{plain, simplified};

fn fates(compile: fn(&str) -> Program, source: &str) -> String {
    let line = |site: lsubc_optimize::CoercionSite| {
        // Offsets start at 1.
        let text = &source[site.span.start as usize - 1..site.span.end as usize - 1];
        format!("{text}: {}\n", site.remains.map_or("removed".into(), |cost| cost.to_string()))
    };
    compile(source).coercions().into_iter().map(line).collect()
}

const NARROWED: &str = "wide = ref [{a=1, b=2}]; f = ref (λr:{a:Nat}. r);
    (head ((!wide) as List {a:Nat})).a; (((!f) as {a:Nat, b:Nat} -> {a:Nat}) {a=1, b=2}).a";

#[test]
fn forgetting_is_free_under_lists_and_arrows() {
    assert_snapshot!(fates(simplified, NARROWED), @"
    !wide: removed
    !f: removed
    ");
}

#[test]
fn unoptimised_coercions_all_remain() {
    assert_snapshot!(fates(plain, NARROWED), @"
    !wide: maps a list
    !f: wraps a function
    ");
}

#[test]
fn conversions_remain() {
    let source = "n = ref 1; l = ref [1]; sqrt (!n); head ((!l) as List Float); sqrt 4";
    assert_snapshot!(fates(simplified, source), @"
    !n: converts a number
    !l: maps a list
    4: removed
    ");
}

#[test]
fn a_label_with_two_sorts_keeps_one_coercion() {
    let source = "x = ref [{a=1, b=true}]; y = ref [{a=1, b=2.5}]; z = ref ([] as List {a:Nat});
        z := !x; z := !y; !x; !y; !z";
    assert_snapshot!(fates(simplified, source), @"
    []: removed
    !x: removed
    !y: maps a list
    ");
}
