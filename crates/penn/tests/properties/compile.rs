//! Takes source text through the checker and the translation, and holds each to its verifier.

use lsubc_base::Diagnostic;
use lsubc_fixture::Checked;
use lsubc_typing::{CommandKind, Program, Relation, TypeId, verify};

use crate::generator::Type;

/// The program, and what is wrong with its commands.
pub fn check(text: &str) -> (Program, Vec<Diagnostic>) {
    let Checked { program, problems, .. } = lsubc_fixture::check(text);
    let diagnostics = problems.iter().map(|problem| problem.diagnostic(program.types())).collect();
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

/// The meanings of some types, in one relation.
pub fn resolve<const N: usize>(types: &[Type; N]) -> (Relation, [TypeId; N]) {
    let assumptions: String = types.iter().map(|ty| format!("x : {ty};")).collect();
    let (program, diagnostics) = check(&assumptions);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let mut commands = program.commands.values();
    let resolved = [(); N].map(|()| match commands.next().map(|command| &command.kind) {
        Some(&CommandKind::Assume(binding)) => program.bindings[binding].ty,
        _ => unreachable!("there is an assumption for each type"),
    });
    (program.relation, resolved)
}
