//! Commands that parse, but not as their author meant.
//!
//! `0xFF` parses as `0` applied to `xFF`. The checker finds that `0` is not a function and that
//! `xFF` is not defined, and neither error names the mistake. So where an error falls on one of the
//! parser's [`Lookalike`]s, or on a keyword of another language, that explanation replaces all the
//! command's errors.

use lsubc_syntax::SyntaxErrorKind;
use lsubc_syntax::ast::{Command, CommandKind, Lookalike};

use super::CommandChecker;
use crate::problem::{Hint, ProblemKind, Role, TypeForm};
use crate::vocabulary::is_foreign_keyword;
use crate::{Problem, TypeId};

impl CommandChecker<'_> {
    pub(super) fn explain_lookalikes(&mut self, command: &Command) {
        if !self.problems.iter().any(Problem::is_error) {
            return;
        }
        let (lines, words): (Vec<_>, Vec<_>) = (command.lookalikes.iter())
            .partition(|lookalike| lookalike.error.kind == SyntaxErrorKind::MissingSemicolon);
        let mut causes: Vec<_> =
            self.problems.iter().filter_map(|problem| foreign_notation(problem, &words)).collect();
        causes.dedup_by_key(|cause| cause.span);
        if causes.is_empty() {
            causes.extend(self.problems.iter().find(|each| is_about_keyword(each)).cloned());
        }
        if causes.is_empty()
            && self.problems.iter().any(|each| shows_missing_semicolon(each, command, &lines))
        {
            causes = lines.iter().map(|line| lookalike_error(line)).collect();
        }
        if causes.is_empty() {
            return self.problems.iter_mut().for_each(|each| hint_missing_semicolon(each, &lines));
        }
        self.problems.retain(|problem| !problem.is_error());
        self.problems.extend(causes);
        // The types that were found for its definitions would only mislead later commands.
        for name in self.scope.terms_defined_by(self.program.commands.next_key()) {
            if let Some(binding) = self.scope.lookup(name) {
                self.program.bindings[binding].ty = TypeId::UNKNOWN;
            }
        }
    }
}

fn lookalike_error(lookalike: &Lookalike) -> Problem {
    Problem::new(lookalike.error.span, ProblemKind::Lookalike(lookalike.error.clone()))
}

/// The first of some lookalikes that ends after an offset.
fn next_after<'a>(offset: u32, lookalikes: &[&'a Lookalike]) -> Option<&'a Lookalike> {
    lookalikes.get(lookalikes.partition_point(|each| each.span.end <= offset)).copied()
}

/// The error to report instead of `problem`, if a comment or number in the notation of another
/// language caused it.
fn foreign_notation(problem: &Problem, words: &[&Lookalike]) -> Option<Problem> {
    let kind = problem.kind.outside_branches();
    let start = problem.span.start;
    let word = next_after(start, words).filter(|word| word.span.start <= start);
    // If `x` is defined, `f 2x` may really mean `f 2 x`. So a type mismatch there is reported as it
    // is.
    let is_caused = |word: &&Lookalike| {
        if matches!(word.error.kind, SyntaxErrorKind::ForeignNumber(_)) {
            matches!(
                kind,
                ProblemKind::UnboundName { .. }
                    | ProblemKind::NotNominal { .. }
                    | ProblemKind::WrongForm { .. }
            )
        } else {
            problem.is_error()
        }
    };
    word.filter(is_caused).map(lookalike_error)
}

fn is_about_keyword(problem: &Problem) -> bool {
    matches!(problem.kind, ProblemKind::UnboundName { name, .. } if is_foreign_keyword(name))
}

/// Whether a problem shows that one of the unindented `lines` was meant to start a new command.
/// Either the line became the argument of a term that is not a function, or the line uses the name
/// that the command is still defining.
fn shows_missing_semicolon(problem: &Problem, command: &Command, lines: &[&Lookalike]) -> bool {
    let kind = problem.kind.outside_branches();
    if let (
        ProblemKind::WrongForm { wanted: TypeForm::Function, .. },
        Some(Hint::Juxtaposed(argument)),
    ) = (kind, &problem.hint)
    {
        return next_after(problem.span.end, lines)
            .is_some_and(|line| line.span.start <= argument.start);
    }
    let (&ProblemKind::UnboundName { name, .. }, CommandKind::Define(definition)) =
        (kind, &command.kind)
    else {
        return false;
    };
    definition.name.symbol == name
        && lines.first().is_some_and(|line| line.span.start <= problem.span.start)
}

/// Adds a hint about a missing `;` to an argument that starts an unindented line and does not fit.
/// The evidence is too weak to replace the error.
fn hint_missing_semicolon(problem: &mut Problem, lines: &[&Lookalike]) {
    let line =
        next_after(problem.span.start, lines).filter(|line| line.span.contains(problem.span));
    if let (ProblemKind::Mismatch { role: Role::Argument, .. }, Some(line)) = (&problem.kind, line)
    {
        problem.hint = Some(Hint::ContinuedLine(line.error.span));
    }
}
