//! Wrong steps for quantifiers. A type variable exists only under its binder, so each test spoils a
//! derivation that the checker has made.

use lsubc_typing::{
    DerivationId, Invalid, Program, Rule, SubRule, TypeId, verify, verify_subtyping,
};

use crate::Forge;

/// Asserts that the verifier blames the last step that `spoil` changes, and only then.
#[track_caller]
fn refuses(text: &str, spoil: impl Fn(&mut Forge, DerivationId) -> Option<()>) {
    let mut forge = Forge::with(text);
    assert_eq!(verify(program(&mut forge)), Ok(()));
    let mut steps = program(&mut forge).derivations.keys().rev();
    let step = steps.find(|&step| spoil(&mut forge, step).is_some()).expect("a step to spoil");
    let span = program(&mut forge).derivations[step].span;
    let verdict = verify(program(&mut forge));
    assert!(matches!(verdict, Err(Invalid::Typing { span: at, .. }) if at == span), "{verdict:?}");
}

fn program(forge: &mut Forge) -> &mut Program {
    &mut forge.frontend.checker.program
}

/// Gives each of the `wrong` types to the step that has a certain rule.
#[track_caller]
fn refuses_types(text: &str, is_step: fn(&Rule) -> bool, wrong: &[&str]) {
    for wrong in wrong {
        refuses(text, |forge, step| {
            let ty = forge.ty(wrong);
            let step = &mut program(forge).derivations[step];
            is_step(&step.rule).then(|| step.ty = ty)
        });
    }
}

const PACKAGE: &str = "{*Nat, 1} as {Some X<:Int, X}";

#[test]
fn an_abstraction_has_its_own_bound_and_body() {
    refuses_types(
        "lambda X<:Int. lambda x:X. x",
        |rule| matches!(rule, Rule::TypeAbstraction { .. }),
        &["All X<:Nat. X -> X", "All X<:Int. X -> Int", "{Some X<:Int, X -> X}", "Int -> Int"],
    );
}

#[test]
fn an_application_substitutes_an_argument_that_is_below_the_bound() {
    let text = "(lambda X<:Int. lambda x:X. x) [Nat]";
    refuses_types(text, |rule| matches!(rule, Rule::TypeApplication { .. }), &["Int -> Int"]);
    refuses(text, |forge, step| {
        let other = forge.subtyping("Nat <: Float");
        let Rule::TypeApplication { bound, .. } = &mut program(forge).derivations[step].rule else {
            return None;
        };
        *bound = other;
        Some(())
    });
}

#[test]
fn a_package_holds_an_instance_of_its_body() {
    refuses_types(
        PACKAGE,
        |rule| matches!(rule, Rule::Pack { .. }),
        &["{Some X<:Nat, X}", "{Some X<:Int, List X}", "All X<:Int. X"],
    );
}

#[test]
fn an_opened_package_gives_its_body() {
    refuses(&format!("let {{X, x}} = {PACKAGE} in 1"), |forge, step| {
        let Rule::Unpack { unpacking, .. } = program(forge).derivations[step].rule else {
            return None;
        };
        program(forge).bindings[unpacking.binding].ty = TypeId::NAT;
        Some(())
    });
}

#[test]
fn the_variable_of_a_package_does_not_escape() {
    refuses(&format!("let {{X, x}} = {PACKAGE} in 1"), |forge, step| {
        let program = program(forge);
        let Rule::Unpack { unpacking, body } = program.derivations[step].rule else { return None };
        let ty = program.bindings[unpacking.binding].ty;
        program.derivations[body].rule = Rule::Variable(unpacking.binding);
        [body, step].into_iter().for_each(|each| program.derivations[each].ty = ty);
        Some(())
    });
}

#[test]
fn a_type_variable_is_not_a_term() {
    refuses("lambda X. lambda x:X. x", |forge, step| {
        let program = program(forge);
        let Rule::Variable(binding) = program.derivations[step].rule else { return None };
        let entry = program.types().variable(program.bindings[binding].ty)?.binding()?;
        program.derivations[step].rule = Rule::Variable(entry);
        Some(())
    });
}

/// Whether the rule and the premises of the true judgement `right` also prove `other`.
fn carries_over(right: &str, other: &str) -> bool {
    let mut forge = Forge::with("X <: Nat; Y <: Bool; Bounded = All A<:Nat. A -> Int;");
    let (proof, (sub, sup)) = (forge.subtyping(right), forge.sides(other));
    let relation = &mut program(&mut forge).relation;
    let rule = relation[proof].rule.clone();
    assert!(rule != SubRule::Reflexive && verify_subtyping(relation, proof).is_ok(), "{right}");
    let step = relation.conclude(sub, sup, rule);
    verify_subtyping(relation, step).is_ok()
}

#[test]
fn a_variable_is_promoted_to_its_own_bound() {
    assert!(carries_over("X <: Nat", "Y <: Bool"));
    for wrong in ["X <: Bool", "Nat <: Nat", "Nat <: X"] {
        assert!(!carries_over("X <: Nat", wrong), "{wrong}");
    }
    for wrong in ["Y <: Float", "X <: Int", "Nat <: Float"] {
        assert!(!carries_over("X <: Float", wrong), "{wrong}");
    }
}

#[test]
fn quantifiers_are_related_by_the_kernel_rule() {
    let right = "All A. A -> Nat <: All A. A -> Int";
    assert!(carries_over(right, "All B. B -> Nat <: All C. C -> Int"));
    for wrong in [
        "All A. A -> Nat <: {Some A, A -> Int}",
        "All A. A -> Bool <: All A. A -> Int",
        "All A. A -> Nat <: All A. A -> Float",
        "All A. A -> Nat <: Bounded",
    ] {
        assert!(!carries_over(right, wrong), "{wrong}");
    }
}
