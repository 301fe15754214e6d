//! Subtyping, joins and meets.

use lsubc_frontend::{Program, Proof, QuestionError, Subtyping};

use crate::check;

fn proof(program: &mut Program, sub: &str, sup: &str) -> Proof {
    match program.subtype(sub, sup).unwrap().value {
        Subtyping::Holds(proof) => *proof,
        Subtyping::Fails(reason) => panic!("{reason}"),
    }
}

#[test]
fn a_proof_has_a_derivation_and_a_coercion() {
    let Proof { derivation, coercion, .. } = proof(&mut check(""), "Int -> Nat", "Nat -> Top");
    let rules: Vec<_> = derivation.steps.iter().map(|step| step.rule.as_str()).collect();
    assert_eq!(rules, ["SA-Base", "SA-Top", "SA-Arrow"]);
    assert_eq!(derivation.steps[derivation.roots[0].step].premises, [0, 1]);
    assert!(coercion.unwrap().simplified.contains("natToInt"));
}

#[test]
fn a_failure_names_the_premise() {
    let answer = check("").subtype("{a:Nat}", "{b:Nat}").unwrap().value;
    let Subtyping::Fails(reason) = answer else { panic!("{answer:?}") };
    assert_eq!(reason.code, "type-mismatch");
    assert!(reason.label.unwrap().contains("`b`"));
}

#[test]
fn a_subtyping_can_hold_without_a_coercion() {
    let sub = r"({a:Nat} -> {a:Nat}) /\ ({b:Nat} -> {b:Nat})";
    let proof = proof(&mut check(""), sub, "{a:Nat, b:Nat} -> {a:Nat, b:Nat}");
    assert_eq!(proof.coercion.unwrap_err().code, "no-coercion");
}

#[test]
fn questions_use_the_declarations_even_of_a_program_with_errors() {
    let mut program = check("Flag = Bool; absent; coerce Bool <: Nat = lambda b:Bool. 0;");
    assert!(proof(&mut program, "Flag", "Float").coercion.is_ok());
    assert_eq!(program.join("Flag", "Int").unwrap().value.to_string(), "Int");
    assert_eq!(program.meet("{a:Nat}", "{b:Nat}").unwrap().value.to_string(), "{a:Nat, b:Nat}");
}

#[test]
fn a_question_leaves_no_declaration_behind() {
    let mut program = check("");
    for _ in 0..2 {
        let answer = program.subtype("Absent", "Absent").unwrap();
        assert!(answer.value.holds());
        assert_eq!(
            answer.warnings.iter().map(|each| each.code).collect::<Vec<_>>(),
            ["undeclared-type"]
        );
    }
}

#[test]
fn both_invalid_types_are_reported() {
    let error = check("").join("Nat ->", "Ref").unwrap_err();
    let QuestionError::InvalidType(diagnostics) = error else { panic!("{error}") };
    let files: Vec<_> = diagnostics.iter().map(|each| each.place.file.as_str()).collect();
    assert_eq!(files, ["<first type>", "<second type>"]);
}

#[test]
fn a_spent_budget_is_not_a_refusal() {
    let union = |label: &str| {
        (0..1000).map(|index| format!("<{label}{index}:Nat>")).collect::<Vec<_>>().join(r" \/ ")
    };
    let wide = format!("{{a:{}, b:{}, c:{}}}", union("a"), union("b"), union("c"));
    let mut program = check("");
    assert_eq!(program.subtype(&wide, "Top").unwrap_err(), QuestionError::BudgetExhausted);
    assert!(program.subtype("Nat", r"Nat \/ Bool").unwrap().value.holds());
}
