//! Large combinations that are ordinary are accepted, and those that blow up are refused.

use crate::compile::{accepts, compile};

fn listed(range: std::ops::Range<usize>, separator: &str, item: fn(usize) -> String) -> String {
    range.map(item).collect::<Vec<_>>().join(separator)
}

#[track_caller]
fn refuses(text: &str, words: &str) {
    let errors = compile(text);
    let error = errors.first().expect("the program is rejected");
    let wording = format!("{} {} {}", error.title, error.label, error.notes.concat());
    assert!(wording.contains(words), "{wording}");
}

#[test]
fn a_union_of_two_hundred_records() {
    let union = listed(0..200, r" \/ ", |n| format!("{{id:Nat, field{n}:Nat}}"));
    let wider = listed(0..201, r" \/ ", |n| format!("{{field{}:Int}}", 200 - n));
    accepts(&format!(
        "U = {union}; u = {{id=1, field199=2, more=3}} as U;
         u.id; u as {wider}; if u in {{field7:Nat}} then r -> r.field7 else 0; u as Top as! U"
    ));
}

#[test]
fn an_overload_of_twenty_types() {
    let domains = listed(0..20, ", ", |n| format!("{{field{n}:Nat}}"));
    let calls = listed(0..20, "; ", |n| format!("f {{field{n}=1}}"));
    accepts(&format!("f = lambda x:{domains}. x; {calls}"));
}

#[test]
fn too_many_members() {
    let union = listed(0..1001, r" \/ ", |n| format!("{{field{n}:Nat}}"));
    refuses(&format!("U = {union}"), "at most 1000 members");
}

#[test]
fn overloads_that_double_at_each_level() {
    refuses(&("lambda x:Nat, String. ".repeat(40) + "x"), "the limit is");
}

/// Types `T0_24` to `T23_24`, whose intersection differs along each of its 2²⁴ paths of fields.
fn entangled_records() -> String {
    let level = |ty: usize, depth: usize| {
        let second = if depth == ty { String::new() } else { format!(", b:T{ty}_{depth}") };
        format!("T{ty}_{} = {{a:T{ty}_{depth}{second}}};", depth + 1)
    };
    let tower = |ty| {
        let levels: String = (0..24).map(|depth| level(ty, depth)).collect();
        format!("T{ty}_0 = <case{ty}:Nat>; {levels}")
    };
    (0..24).map(tower).collect()
}

#[test]
fn an_intersection_whose_normal_form_is_exponential() {
    let intersection = listed(0..24, r" /\ ", |n| format!("T{n}_24"));
    refuses(&format!("{} All = {intersection}", entangled_records()), "the limit is");
}

#[test]
fn a_cast_does_not_combine_the_results_of_branches() {
    let overloaded = listed(0..24, r" /\ ", |n| format!("({{field{n}:Nat}} -> T{n}_24)"));
    let program = format!("{} lambda f:{overloaded}. f", entangled_records());
    accepts(&format!("{program} as! Bot -> Nat"));
    refuses(&format!("{program} as Bot -> Nat"), "the limit is");
}

#[test]
fn a_coerce_may_not_change_what_an_earlier_type_absorbs() {
    let coerce = "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0;";
    for ty in [r"Bool \/ Nat", r"{a:Bool} /\ {a:Int}", r"List Bool \/ String \/ List Float"] {
        refuses(&format!("T = {ty}; {coerce}"), "would absorb another");
        accepts(&format!("{coerce} T = {ty};"));
    }
    accepts(&format!(r"T = Bool \/ String; {coerce}"));
}
