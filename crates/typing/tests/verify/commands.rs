//! Checked programs that are then damaged: in their scopes, or in what their commands declare.

use lsubc_base::EntityRef;
use lsubc_typing::{
    BindingId, CommandId, CommandKind, Definition, Invalid, Program, Rule, TypeId, verify,
};

use crate::Forge;

/// Asserts that the verifier blames the term `blamed`, after the damage and not before.
#[track_caller]
fn blames(text: &str, blamed: &str, damage: impl FnOnce(&mut Program)) {
    let lsubc_fixture::Frontend { mut checker, sources, .. } = Forge::with(text).frontend;
    assert_eq!(verify(&checker.program), Ok(()));
    damage(&mut checker.program);
    match verify(&checker.program) {
        Err(Invalid::Typing { span, .. }) => assert_eq!(sources.text(span), blamed, "{text}"),
        verdict => panic!("{text} gives {verdict:?}"),
    }
}

fn variable_x(program: &Program) -> BindingId {
    program.bindings.iter().find(|(_, binding)| binding.name.as_str() == "x").unwrap().0
}

fn definition(program: &Program, command: usize) -> Definition {
    program.commands[CommandId::new(command)].kind.definitions()[0]
}

#[test]
fn a_variable_is_visible_only_in_its_scope() {
    for text in [
        "{lambda x:Nat. x, 7}",
        "let x = 7 in x",
        "{let x = 1 in x, 7}",
        "{letrec x:Nat = 1 in x, 7}",
        "case <a=1> as <a:Nat, b:Nat> of <a=x> ==> x | <b=y> ==> 7",
        "case [1] of [] ==> 7 | x :: y ==> x",
        "if 1 in Nat then x -> x else 7",
        "7; x = 1",
        "x = 7",
        "7; x : Nat",
        "7; letrec x:Nat -> Nat = lambda n:Nat. x n",
    ] {
        // The `7` becomes a use of `x`.
        blames(text, "7", |program| {
            let x = variable_x(program);
            let mut steps = program.derivations.values_mut();
            let seven = steps.find(|step| format!("{:?}", step.rule) == "Literal(Nat(7))").unwrap();
            seven.rule = Rule::Variable(x);
        });
    }
}

#[test]
fn a_definition_has_the_type_of_its_variable() {
    for (text, value) in
        [("x = 1", "1"), ("letrec x:Nat -> Nat = lambda n:Nat. n", "lambda n:Nat. n")]
    {
        blames(text, value, |program| {
            let x = variable_x(program);
            program.bindings[x].ty = TypeId::BOOL;
        });
    }
}

/// Makes the last command, a `coerce` or a `base`, use the function that the first one defines.
fn use_first_function(program: &mut Program) {
    let first = definition(program, 0);
    match &mut program.commands.values_mut().last().unwrap().kind {
        CommandKind::Coerce { function, .. }
        | CommandKind::Base { predicate: Some(function), .. } => {
            function.value = first.value;
            program.bindings[function.binding].ty = program.bindings[first.binding].ty;
        }
        other => panic!("{other:?} has no function"),
    }
}

#[test]
fn the_function_of_an_axiom_goes_from_its_subtype_to_its_supertype() {
    let axiom = "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0";
    for function in ["lambda b:Unit. 0", "lambda b:Bool. b", "0"] {
        blames(&format!("f = {function}; {axiom}"), function, use_first_function);
    }
}

#[test]
fn the_predicate_of_a_nominal_type_tests_its_representation() {
    let base = "base Zero = Nat where lambda n:Nat. iszero n";
    for function in ["lambda n:Unit. true", "lambda n:Nat. n", "true"] {
        blames(&format!("f = {function}; {base}"), function, use_first_function);
    }
}
