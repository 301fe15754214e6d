//! The front end: from files to derivations, and what there is to say about each command.

use std::fmt::Display;
use std::path::PathBuf;
use std::time::Instant;

use lsubc_base::{Diagnostic, HashSet, SecondaryMap, Severity};
use lsubc_reference::Auditor;
use lsubc_syntax::{Sources, ast};
use lsubc_typing::{Checker, CommandId, CommandKind, Problem, Program};

use crate::arguments::Input;
use crate::load::{Loaded, load};
use crate::outcome::{Status, Stop};
use crate::report;
use crate::statistics::Statistics;

pub struct Checked {
    pub sources: Sources,
    /// The canonical path of each file that was read.
    pub files: HashSet<PathBuf>,
    pub program: Program,
    /// The errors and warnings of each command, in the order of the source.
    pub diagnostics: SecondaryMap<CommandId, Vec<Diagnostic>>,
    /// [`Status::Success`] if every command was accepted.
    pub status: Status,
    /// Each later stage adds to them.
    pub statistics: Statistics,
}

/// Checks a program and shows its diagnostics. It stops there if there is an error among them.
pub fn accept(input: &Input) -> Result<Checked, Stop> {
    let checked = check(input)?;
    insist(&checked)?;
    Ok(checked)
}

/// The second half of [`accept`].
pub fn insist(checked: &Checked) -> Result<(), Stop> {
    report::diagnostics(&checked.sources, checked.diagnostics.values().flatten());
    match checked.status {
        Status::Success => Ok(()),
        status => Err(Stop::Reported(status)),
    }
}

/// Checks every command, whatever is wrong with the others, and shows nothing.
pub fn check(input: &Input) -> Result<Checked, Stop> {
    let mut statistics = Statistics::default();
    let Loaded { sources, ast, commands, files, lacks_a_file } =
        statistics.time("parse", || load(&input.file))?;
    let start = Instant::now();
    let mut checker = Checker::new(!input.no_tower);
    let mut auditor = Auditor::new();
    let mut diagnostics = SecondaryMap::<_, Vec<_>>::new();
    let mut knowledge = Knowledge::Complete;
    for (command, error) in commands {
        let (id, mut problems) = checker.command(&ast, &command);
        knowledge.sift(&command, &mut problems);
        let worded = problems.iter().map(|problem| problem.diagnostic(checker.program.types()));
        diagnostics[id] = error.into_iter().chain(worded).collect();
        let incoherence = auditor.audit(&checker.program, id);
        if incoherence.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            checker.retract(id);
        }
        diagnostics[id].extend(incoherence);
        diagnostics[id].sort_by_key(|diagnostic| diagnostic.span.start);
    }
    let program = checker.program;
    statistics.finish("check", start);
    verify("the typing derivation", || lsubc_typing::verify(&program))?;
    let status = if lacks_a_file { Status::Trouble } else { verdict(&program) };
    Ok(Checked { sources, files, program, diagnostics, status, statistics })
}

fn verdict(program: &Program) -> Status {
    let mut commands = program.commands.values();
    let is_rejected = commands.any(|command| matches!(command.kind, CommandKind::Rejected));
    if is_rejected { Status::Rejected } else { Status::Success }
}

/// In a debug build, holds what a stage made to that stage's independent checker.
pub fn verify<Reason: Display>(
    what: &'static str,
    verifier: impl FnOnce() -> Result<(), Reason>,
) -> Result<(), Stop> {
    let verdict = if cfg!(debug_assertions) { verifier() } else { Ok(()) };
    verdict.map_err(|reason| Stop::Invalid { what, reason: reason.to_string() })
}

/// How much the checker knows of the program so far, and so which of its problems are real.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Knowledge {
    Complete,
    /// An import could not be followed, and its file may define any name.
    LacksNames,
    /// Since then a type has been taken as opaque, and any mismatch may be due to that guess.
    LacksTypes,
}

impl Knowledge {
    /// Drops the problems of a command that may only follow from a failed import.
    fn sift(&mut self, command: &ast::Command, problems: &mut Vec<Problem>) {
        let is_guess = |problem: &Problem| problem.is_unknown_name() && !problem.is_error();
        *self = match (*self, &command.kind) {
            (Knowledge::Complete, ast::CommandKind::Import(_)) => Knowledge::LacksNames,
            (Knowledge::LacksNames, _) if problems.iter().any(is_guess) => Knowledge::LacksTypes,
            (unchanged, _) => unchanged,
        };
        match self {
            Knowledge::Complete => {}
            Knowledge::LacksNames => problems.retain(|problem| !problem.is_unknown_name()),
            Knowledge::LacksTypes => problems.clear(),
        }
    }
}
