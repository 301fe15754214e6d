//! Takes source text through the checker and the translation, and holds each to its verifier.

use lsubc_base::{Code, Diagnostic};
use lsubc_fixture::Checked;
use lsubc_typing::{Answer, Budget, CommandKind, Program, Relation, Solver, TypeId, verify};
use proptest::test_runner::TestCaseError;

use crate::generator::Type;

/// The program, and what is wrong with its commands.
pub fn check(text: &str) -> (Program, Vec<Diagnostic>) {
    let Checked { program, diagnostics, .. } = lsubc_fixture::check(text);
    (program, diagnostics)
}

/// Verifies and translates the commands that are accepted, and gives the errors of the others.
#[track_caller]
pub fn compile(text: &str) -> Vec<Diagnostic> {
    let (mut program, diagnostics) = check(text);
    if let Err(invalid) = verify(&program) {
        panic!("{invalid} in {text}");
    }
    if let Err(ill_typed) = lsubc_stlc::check(&lsubc_penn::translate(&mut program)) {
        panic!("{ill_typed} in {text}");
    }
    diagnostics
}

#[track_caller]
pub fn accepts(text: &str) {
    let diagnostics = compile(text);
    assert!(diagnostics.is_empty(), "{diagnostics:?} in {text}");
}

/// About one random recursive type in a thousand mixes unions and intersections so that the checker
/// refuses it as too complex. That says nothing about a property, so the case is not counted.
pub type Tried<T> = Result<T, TestCaseError>;

fn too_complex() -> TestCaseError {
    TestCaseError::reject("the types are too complex")
}

pub fn within_limits(errors: Vec<Diagnostic>) -> Tried<Vec<Diagnostic>> {
    let is_refused = errors.iter().any(|error| error.code == Code::TooComplex);
    if is_refused { Err(too_complex()) } else { Ok(errors) }
}

#[track_caller]
pub fn accepts_within_limits(text: &str) -> Tried<()> {
    let diagnostics = within_limits(compile(text))?;
    assert!(diagnostics.is_empty(), "{diagnostics:?} in {text}");
    Ok(())
}

/// Asks a question with the budget of one command.
pub fn ask<T>(
    relation: &mut Relation,
    question: impl FnOnce(&mut Solver) -> Answer<T>,
) -> Tried<T> {
    question(&mut relation.solver(&mut Budget::for_one_command())).map_err(|_| too_complex())
}

/// The meanings of some types, in one relation.
pub fn resolve<const N: usize>(types: &[Type; N]) -> Tried<(Relation, [TypeId; N])> {
    resolve_after("", types)
}

pub fn resolve_after<const N: usize>(
    definitions: &str,
    types: &[Type; N],
) -> Tried<(Relation, [TypeId; N])> {
    let assumptions: String = types.iter().map(|ty| format!("x : {ty};")).collect();
    let (program, diagnostics) = check(&format!("{definitions}{assumptions}"));
    let diagnostics = within_limits(diagnostics)?;
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let mut commands = program.commands.values().skip(program.commands.len() - N);
    let resolved = [(); N].map(|()| match commands.next().map(|command| &command.kind) {
        Some(&CommandKind::Assume(binding)) => program.bindings[binding].ty,
        _ => unreachable!("there is an assumption for each type"),
    });
    Ok((program.relation, resolved))
}
