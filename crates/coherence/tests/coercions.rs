//! One coercion by itself: how it prints, and that simplifying it keeps what it does.

mod source;

use std::collections::BTreeSet;

use insta::assert_snapshot;
use lsubc_fixture::accept;
use lsubc_rewrite::vary;
use lsubc_stlc::{
    self as stlc, CoercionId, Surroundings, TermKind, print_closed, print_coercion, simplify,
};
use lsubc_typing::Rule;
use source::run;

/// The coercion of `sub <: sup`, from the algorithm's derivation or from its declarative form.
fn translate(prelude: &str, judgement: &str, is_declarative: bool) -> (stlc::Program, CoercionId) {
    let (sub, sup) = judgement.split_once(" <: ").unwrap();
    let (mut program, _) = accept(&format!("{prelude} subject : {sub}; subject as {sup}"));
    let last = program.derivations.values().rev().find_map(|step| match step.rule {
        Rule::Subsumption { subtyping, .. } => Some(subtyping),
        _ => None,
    });
    let found = last.unwrap();
    let subtyping = if is_declarative {
        lsubc_rewrite::declarative_subtyping(&mut program.relation, found)
    } else {
        found
    };
    lsubc_penn::translate_subtyping(&mut program, subtyping).unwrap()
}

fn simplified(prelude: &str, judgement: &str, is_declarative: bool) -> String {
    let (mut target, coercion) = translate(prelude, judgement, is_declarative);
    let simple = simplify(&mut target, coercion);
    stlc::check(&target).unwrap();
    print_closed(&target, simple, 90)
}

#[test]
fn plain() {
    let (target, coercion) = translate("", "{y:Bool, x:Nat} <: {x:Float}", true);
    assert_snapshot!(print_coercion(&target, coercion, 90));
}

#[test]
fn both_derivations_simplify_to_one_term() {
    let prelude = "coerce Int <: String = intToString; 1 as Top as! Nat;";
    let judgements = [
        "{y:Bool, x:{b:Nat, a:Nat}} <: {x:{a:Float}}",
        "<b:Nat, a:Unit> <: <c:Top, a:Top, b:Int>",
        "Float -> {a:Nat, b:Nat} <: Nat -> {b:Int, a:Top}",
        "(Nat -> Int) -> Nat <: (Int -> Nat) -> Top",
        "Ref {a:Nat, b:Nat} <: Source {b:Int}",
        "Chan Float <: Output Nat",
        "{c:Ref {a:Nat, b:Nat}} <: {c:Ref {b:Nat, a:Nat}}",
        "List (Ref {a:Nat, b:Nat}) <: List (Ref {b:Nat, a:Nat})",
        "List (List Nat) <: List (List String)",
        r"Unit -> Nat <: Unit -> String /\ Float",
        r"Nat \/ Bool <: Bool \/ Unit \/ Float",
        r"{a:Nat} /\ {b:Bool} <: {b:Bool, a:Int}",
        "{a:Bot} <: {a:Nat}",
    ];
    let shown = judgements.map(|judgement| {
        let term = simplified(prelude, judgement, false);
        assert_eq!(simplified(prelude, judgement, true), term);
        format!("{judgement}\n{term}")
    });
    assert_snapshot!(shown.join("\n"));
}

#[test]
fn a_dag_is_not_unfolded() {
    let doubling = |depth: usize| {
        let level = |n| format!("S{0} = {{S{n}, S{n}}}; T{0} = {{T{n}, T{n}}};", n + 1);
        let prelude = format!("S0 = Nat; T0 = Int; {}", (0..depth).map(level).collect::<String>());
        simplified(&prelude, &format!("S{depth} <: T{depth}"), true)
    };
    assert_snapshot!(doubling(4));
    assert!(doubling(100).len() < 100 * 200);
}

/// A coercion may use only earlier ones, so its own terms cannot be given a newly simplified one.
fn terms_outside_coercions(target: &stlc::Program) -> Vec<stlc::TermId> {
    let mut outside: BTreeSet<_> = target.terms.keys().collect();
    let mut inside: Vec<_> = target.coercions.values().map(|coercion| coercion.function).collect();
    while let Some(term) = inside.pop() {
        outside.remove(&term);
        inside.extend(target.terms[term].kind.subterms());
    }
    outside.into_iter().collect()
}

#[test]
fn simplified_coercions_behave_the_same() {
    let programs = [
        include_str!("programs/records.lam"),
        include_str!("programs/variants.lam"),
        include_str!("programs/cells.lam"),
        include_str!("programs/recursion.lam"),
        include_str!("programs/axioms.lam"),
        include_str!("programs/casts.lam"),
        include_str!("programs/combinations.lam"),
        include_str!("programs/channels.lam"),
    ];
    for (original, _) in programs.map(accept) {
        let expected = run(&original);
        for seed in 0..10 {
            let mut program = original.clone();
            vary(&mut program, seed);
            let mut target = lsubc_penn::translate(&mut program);
            for term in terms_outside_coercions(&target) {
                if let TermKind::Coerce { coercion, operand } = target.terms[term].kind {
                    let coercion = simplify(&mut target, coercion);
                    target.terms[term].kind = TermKind::Coerce { coercion, operand };
                }
            }
            stlc::check(&target).unwrap();
            let surroundings = Surroundings { arguments: &[], input: "", steps: 100_000 };
            assert_eq!(stlc::evaluate(&target, surroundings), expected, "seed {seed}");
        }
    }
}
