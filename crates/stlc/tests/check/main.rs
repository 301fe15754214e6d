//! The target's checker rejects each way in which a program can be ill-typed.

mod notation;
mod programs;
mod quantifiers;
mod recursive_types;
mod terms;

use lsubc_base::{Failure, Span};
use lsubc_stlc::{
    Coercion, CoercionId, CommandKind, Erasability, Program, TargetCommand, TermId, TermKind,
    VariableId, check,
};

/// The place of the term that a test expects the checker to blame. No other term has a place.
const PLACE: Span = Span { start: 7, end: 9 };

/// Builds the parts of a program from types that are written as text.
trait Forge {
    /// A failure, which has any type.
    fn term_of(&mut self, ty: &str) -> TermId;
    fn variable_of(&mut self, ty: &str) -> VariableId;
    fn lambda_of(&mut self, from: &str, to: &str) -> TermId;
    fn coercion_by(&mut self, from: &str, to: &str, function: TermId) -> CoercionId;
    fn command(&mut self, kind: CommandKind);
    fn evaluate(&mut self, term: TermId);
}

impl Forge for Program {
    fn term_of(&mut self, ty: &str) -> TermId {
        let ty = notation::parse(&mut self.types, ty);
        self.term(TermKind::Fail(Failure::Error), ty)
    }

    fn variable_of(&mut self, ty: &str) -> VariableId {
        let ty = notation::parse(&mut self.types, ty);
        self.declare("x", ty)
    }

    fn lambda_of(&mut self, from: &str, to: &str) -> TermId {
        let (parameter, body) = (self.variable_of(from), self.term_of(to));
        self.lambda(parameter, body)
    }

    fn coercion_by(&mut self, from: &str, to: &str, function: TermId) -> CoercionId {
        let judgement = format!("{from} <: {to}");
        let [from, to] = [from, to].map(|ty| notation::parse(&mut self.types, ty));
        let erasability = Erasability::Never;
        self.coercions.push(Coercion {
            rule: "S-Base",
            judgement,
            parameters: 0,
            from,
            to,
            function,
            erasability,
        })
    }

    fn command(&mut self, kind: CommandKind) {
        self.commands.push(TargetCommand { kind, span: Span::default() });
    }

    fn evaluate(&mut self, term: TermId) {
        self.command(CommandKind::Evaluate { term, printer: None });
    }
}

/// Asserts that the checker rejects the program, and that its complaint names `term`.
#[track_caller]
fn assert_blames(mut program: Program, term: TermId, case: &str) {
    program.terms[term].span = PLACE;
    let complaint = check(&program).expect_err(case).to_string();
    let start = format!("ill-typed target term: {:?} : ", program.terms[term].kind);
    let is_blamed = complaint.starts_with(&start) && complaint.ends_with(&format!(" at {PLACE:?}"));
    assert!(is_blamed, "{case}: {complaint}");
}
