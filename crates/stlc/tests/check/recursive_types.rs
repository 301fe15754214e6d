//! A recursive type equals its unfoldings, and nothing else.

use lsubc_base::{Failure, Ground, Symbol};
use lsubc_stlc::{Binder, CommandKind, Program, TermId, TermKind, Type, TypeId, check};

use crate::{Forge, assert_blames};

/// `Rec X. A -> B -> … -> X`.
fn cycle(program: &mut Program, domains: &[Ground]) -> TypeId {
    let types = &mut program.types;
    let knot = types.knot(Binder::Variable(Symbol::new("X")));
    let unfolding = domains.iter().rfold(knot, |result, &domain| {
        let domain = types.intern(Type::Ground(domain));
        types.intern(Type::Arrow(domain, result))
    });
    types.tie(knot, unfolding);
    knot
}

/// A program that defines a variable of the type `Rec X. Nat -> X` as a term of another cycle.
fn define_as(domains: &[Ground]) -> (Program, TermId) {
    let mut program = Program::default();
    let (declared, actual) = (cycle(&mut program, &[Ground::Nat]), cycle(&mut program, domains));
    let variable = program.declare("x", declared);
    let term = program.term(TermKind::Fail(Failure::Error), actual);
    program.command(CommandKind::Define { variable, value: term });
    (program, term)
}

#[test]
fn cycles_of_different_lengths_can_be_one_type() {
    check(&define_as(&[Ground::Nat; 3]).0).unwrap();
}

#[test]
fn a_difference_anywhere_on_the_cycle_counts() {
    let (program, term) = define_as(&[Ground::Nat, Ground::Nat, Ground::Int]);
    assert_blames(program, term, "Rec X. Nat -> Nat -> Int -> X");
}
