//! The coherence check of overloaded functions.

use lsubc_fixture::session::{mentions, prints};

const UNITS: &str = "base Big = Nat; base Small = Nat;
    coerce Big <: Small = lambda b:Big. Small (unwrap b * 10);";

#[test]
fn any_overlap_of_two_domains_is_sampled() {
    for (function, witness) in [
        ("lambda r:{a:Big}, {b:Nat, a:Small}. unwrap r.a", "{a=Big 1, b=0}"),
        (
            r"lambda x:Big \/ Bool, Small \/ String. if ref x in Sink Bool then _ -> 1 else 2",
            "Big 0",
        ),
        ("lambda l:List Big, List Small. {l, unwrap (head l)}", "[Big 1]"),
        ("lambda x:Big, Small. {x, unwrap x == 1230}", "Big 123"),
    ] {
        mentions(
            &format!("{UNITS} f = {function}"),
            &["disagree", &format!("differ on {witness}\n")],
        );
    }
}

#[test]
fn two_domains_overlap_in_a_type_below_both() {
    let program = r#"base Both = Unit; base Left = Nat; base Right = Nat;
        f = lambda x:Left, Right. unwrap x;
        coerce Both <: Left = lambda _:Both. Left 1;
        coerce Both <: Right = lambda _:Both. Right"#;
    prints(&format!("{program} 1"), &[]);
    mentions(
        &format!("{program} 2"),
        &["differ on Both unit", "Right 2: this makes their domains overlap"],
    );
}

#[test]
fn the_other_inputs_are_sampled_apart_and_near_the_literals() {
    for (before, after, condition) in [
        ("lambda y:Bool. lambda z:Bool.", "", "y && z"),
        ("lambda y:Nat.", "lambda z:Nat.", "y == z && y > 0"),
        ("", "lambda y:Nat.", "y == 4321"),
    ] {
        let function = format!(
            "{before} lambda x:Big, Small. {after} {{x, if {condition} then unwrap x else 0}}"
        );
        mentions(&format!("{UNITS} f = {function}"), &["disagree"]);
    }
}

#[test]
fn an_edge_case_in_both_branches_excuses_nothing() {
    mentions(
        &format!("{UNITS} f = lambda x:Big, Small. {{x, unwrap x, -0.0, 1e30 / 2}}"),
        &["disagree"],
    );
}

#[test]
fn failing_in_one_branch_is_a_disagreement() {
    mentions(
        &format!("{UNITS} f = lambda x:Big, Small. {{x, div 1 (unwrap x - 1) * 0}}"),
        &["differ on Big 1", "the branch for Big fails: integer division by zero"],
    );
}

#[test]
fn the_definitions_that_a_branch_uses_are_evaluated() {
    let body = "lambda x:Big, Small. {x, k (unwrap x)}";
    for program in [
        format!("k = succ; f = {body}"),
        format!("f = let one = 1 in let k = lambda n:Nat. n + one in {body}"),
        format!(
            "f = letrec k : Nat -> Nat = lambda n:Nat. if n < 2 then n else k (pred n) + 1 in {body}"
        ),
        format!("letrec k : Nat -> Nat = lambda n:Nat. let f = {body} in n"),
    ] {
        mentions(&format!("{UNITS} {program}"), &["differ on Big 1\n"]);
    }
    prints(
        &format!("{UNITS} f = let zero = 0 in lambda x:Big, Small. {{x, unwrap x * zero}}"),
        &[],
    );
}

#[test]
fn nothing_is_said_of_what_cannot_be_run() {
    for function in [
        r#"lambda x:Big, Small. (print "x"; {x, unwrap x})"#,
        "lambda k:Nat -> Nat. lambda x:Big, Small. {x, k (unwrap x)}",
        "lambda x:Big, Small. {x, unwrap x + fix (lambda n:Nat. n)}",
    ] {
        prints(&format!("{UNITS} f = {function}"), &[]);
    }
}

#[test]
fn an_absorbed_branch_gets_one_warning() {
    prints(
        "f = lambda b:Bool, Unit. lambda x:Float, Nat. sqrt x",
        &[
            "Warning: the branch for Nat can never run",
            "the branch for Float runs in its place",
            "Float -> Float is a subtype of Nat -> Float, so the intersection absorbs the second",
        ],
    );
}
