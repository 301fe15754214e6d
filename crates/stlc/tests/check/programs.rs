//! Programs that break a rule about scopes, sharing, commands or coercions.

use lsubc_base::Symbol;
use lsubc_stlc::{Arm, CommandKind, Program, TermId, TermKind, VariableId, check};

use crate::{Forge, assert_blames};

/// `build` fills a program, and gives the term that the checker must blame.
#[track_caller]
fn blames(build: impl FnOnce(&mut Program) -> TermId) {
    let mut program = Program::default();
    let term = build(&mut program);
    assert_blames(program, term, "the program");
}

/// Makes a term that binds the variable. The last argument is a `Nat` to put in one of its parts.
type Binder = fn(&mut Program, VariableId, TermId) -> TermId;

fn in_lambda(p: &mut Program, x: VariableId, body: TermId) -> TermId {
    p.lambda(x, body)
}

fn in_let(p: &mut Program, x: VariableId, body: TermId) -> TermId {
    let value = p.nat(0);
    p.let_in(x, value, body)
}

fn before_let(p: &mut Program, x: VariableId, value: TermId) -> TermId {
    let body = p.nat(0);
    p.let_in(x, value, body)
}

/// A `case` whose subject, arm and default each hold a `Nat`. `term` is at the position `AT`.
fn in_case<const AT: usize>(p: &mut Program, x: VariableId, term: TermId) -> TermId {
    let [payload, body, default] = [0, 1, 2].map(|at| if at == AT { term } else { p.nat(0) });
    let (label, variant) = (Symbol::new("a"), p.term_of("<a:Nat, b:Nat>"));
    let subject = p.inject(label, payload, p.type_of(variant));
    let arms = vec![Arm { label, variable: x, body }];
    p.term(TermKind::Case { subject, arms, default: Some(default) }, p.type_of(body))
}

/// The same for the subject, the empty arm and the other arm of a `case` on a list.
fn in_list_case<const AT: usize>(p: &mut Program, x: VariableId, term: TermId) -> TermId {
    let [item, empty, nonempty] = [0, 1, 2].map(|at| if at == AT { term } else { p.nat(0) });
    let (subject, tail) = (p.list(vec![item], p.type_of(item)), p.variable_of("List Nat"));
    p.list_case(subject, empty, [x, tail], nonempty)
}

const WITHIN_SCOPE: [Binder; 4] = [in_lambda, in_let, in_case::<1>, in_list_case::<2>];
const OUTSIDE_SCOPE: [Binder; 5] =
    [before_let, in_case::<0>, in_case::<2>, in_list_case::<0>, in_list_case::<1>];

/// Evaluates a binder of `x` that holds a use of `x`. Gives the variable and the use.
fn use_under(p: &mut Program, binder: Binder) -> (VariableId, TermId) {
    let x = p.variable_of("Nat");
    let used = p.variable(x);
    let term = binder(p, x, used);
    p.evaluate(term);
    (x, used)
}

#[test]
fn a_variable_is_visible_only_in_its_scope() {
    for binder in OUTSIDE_SCOPE {
        blames(|p| use_under(p, binder).1);
    }
    for binder in WITHIN_SCOPE {
        blames(|p| {
            let (x, _) = use_under(p, binder);
            check(p).unwrap();
            let escaped = p.variable(x);
            p.evaluate(escaped);
            escaped
        });
    }
    blames(|p| {
        let variable = p.variable_of("Nat");
        let value = p.variable(variable);
        p.command(CommandKind::Define { variable, value });
        value
    });
}

#[test]
fn a_variable_is_bound_once() {
    for binder in WITHIN_SCOPE {
        blames(|p| {
            let ((x, _), body) = (use_under(p, in_lambda), p.nat(0));
            let again = binder(p, x, body);
            p.evaluate(again);
            again
        });
    }
    let definitions: [fn(&mut Program, VariableId, TermId); 3] = [
        |p, variable, value| p.command(CommandKind::Define { variable, value }),
        |p, variable, value| p.command(CommandKind::Recursive(vec![(variable, value)])),
        |p, variable, value| p.support.push((variable, value)),
    ];
    for define in definitions {
        blames(|p| {
            let f = p.variable_of("Nat -> Nat");
            let [first, second] = [(); 2].map(|()| p.lambda_of("Nat", "Nat"));
            define(p, f, first);
            define(p, f, second);
            second
        });
    }
}

#[test]
fn a_term_is_used_once() {
    blames(|p| {
        let shared = p.unit();
        let both = p.sequence(vec![shared, shared]);
        p.evaluate(both);
        shared
    });
}

/// Puts a term of type `Nat -> Unit` at one of the places where a program has functions.
const PLACES: [fn(&mut Program, TermId); 5] = [
    |p, function| {
        let term = p.nat(0);
        p.command(CommandKind::Evaluate { term, printer: Some(function) });
    },
    |p, value| {
        let variable = p.variable_of("Nat -> Unit");
        p.command(CommandKind::Define { variable, value });
    },
    |p, function| {
        let variable = p.variable_of("Nat -> Unit");
        p.command(CommandKind::Recursive(vec![(variable, function)]));
    },
    |p, function| {
        let variable = p.variable_of("Nat -> Unit");
        p.support.push((variable, function));
    },
    |p, function| _ = p.coercion_by("Nat", "Unit", function),
];

#[test]
fn printers_definitions_and_coercions_have_their_stated_types() {
    for place in PLACES {
        for (from, to) in [("Int", "Unit"), ("Nat", "Bool")] {
            blames(|p| {
                let function = p.lambda_of(from, to);
                place(p, function);
                function
            });
        }
    }
}

#[test]
fn the_body_of_every_function_is_checked() {
    let in_letrec: fn(&mut Program, TermId) = |p, function| {
        let (f, body) = (p.variable_of("Nat -> Unit"), p.unit());
        let term = p.letrec_in(vec![(f, function)], body);
        p.evaluate(term);
    };
    for place in PLACES.into_iter().chain([in_letrec]) {
        blames(|p| {
            let (parameter, unbound) = (p.variable_of("Nat"), p.variable_of("Unit"));
            let body = p.variable(unbound);
            let function = p.lambda(parameter, body);
            place(p, function);
            body
        });
    }
}

#[test]
fn recursive_definitions_support_functions_and_coercions_are_lambdas() {
    for place in &PLACES[2..] {
        blames(|p| {
            let failure = p.term_of("Nat -> Unit");
            place(p, failure);
            failure
        });
    }
}
