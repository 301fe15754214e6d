//! The front end: from files to derivations, and what there is to say about each command.

use std::fmt::Display;
use std::mem;
use std::path::{Path, PathBuf};
use std::time::Instant;

use lsubc_base::{Diagnostic, HashMap, HashSet, SecondaryMap, Severity, Span};
use lsubc_reference::Auditor;
use lsubc_syntax::{Sources, parse_type};
use lsubc_typing::{Checker, CommandId, CommandKind, Mismatch, Problem, Program, TypeId};

use crate::arguments::{Input, Tower};
use crate::load::{Loader, Parsed};
use crate::outcome::{Status, Stop};
use crate::report;
use crate::statistics::Statistics;

/// The errors and warnings of each command, in the order of the source.
pub type Diagnostics = SecondaryMap<CommandId, Vec<Diagnostic>>;

/// A whole program, after checking.
pub struct Checked {
    pub sources: Sources,
    /// The canonical path of each file that was read.
    pub files: HashSet<PathBuf>,
    pub program: Program,
    pub diagnostics: Diagnostics,
    /// The subtyping that failed, at the place of each error that is about one.
    pub mismatches: HashMap<Span, Mismatch>,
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
    checked.status.into_result()
}

/// Checks every command, whatever is wrong with the others, and shows nothing.
pub fn check(input: &Input) -> Result<Checked, Stop> {
    Front::new(input.tower).finish(&input.file)
}

/// A program that grows by a command at a time.
pub struct Front {
    pub loader: Loader,
    pub checker: Checker,
    auditor: Auditor,
    allows_incoherence: bool,
    mismatches: HashMap<Span, Mismatch>,
}

/// A state of a [`Front`] to go back to.
pub struct Mark {
    checker: Checker,
    files: HashSet<PathBuf>,
    auditor: Auditor,
}

impl Front {
    pub fn new(tower: Tower) -> Front {
        Front {
            loader: Loader::default(),
            checker: Checker::new(!tower.no_tower),
            auditor: Auditor::new(),
            allows_incoherence: false,
            mismatches: HashMap::default(),
        }
    }

    /// If so, a `coerce` that disagrees with an earlier path is only warned of.
    pub fn allowing_incoherence(self, allows_incoherence: bool) -> Front {
        Front { allows_incoherence, ..self }
    }

    /// Checks a file as the whole of the program.
    pub fn finish(mut self, file: &Path) -> Result<Checked, Stop> {
        let mut statistics = Statistics::default();
        let commands = statistics.time("parse", || self.loader.file(file))?;
        let start = Instant::now();
        let diagnostics = self.commands(commands);
        statistics.finish("check", start);
        let status = self.status();
        let Front { loader: Loader { sources, files, .. }, checker, mismatches, .. } = self;
        let program = checker.program;
        verify("the typing derivation", || lsubc_typing::verify(&program))?;
        Ok(Checked { sources, files, program, diagnostics, mismatches, status, statistics })
    }

    pub fn commands(&mut self, commands: Vec<Parsed>) -> Diagnostics {
        let mut all = Diagnostics::new();
        for command in commands {
            let (id, diagnostics) = self.command(command);
            all[id] = diagnostics;
        }
        all
    }

    pub fn command(&mut self, (command, error): Parsed) -> (CommandId, Vec<Diagnostic>) {
        let (id, problems) = self.checker.command(&self.loader.ast, &command);
        let mut diagnostics = Vec::from_iter(error);
        for problem in &problems {
            let diagnostic = problem.diagnostic(self.checker.program.types());
            self.mismatches
                .extend(problem.mismatch().map(|mismatch| (diagnostic.span, mismatch.clone())));
            diagnostics.push(diagnostic);
        }
        for mut finding in self.auditor.audit(&self.checker.program, id) {
            if self.allows_incoherence {
                finding.severity = Severity::Warning;
            } else if finding.severity == Severity::Error {
                self.checker.retract(id);
            }
            diagnostics.push(finding);
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        (id, diagnostics)
    }

    /// Until [`Front::rewind`], nothing that is checked may be run.
    pub fn mark(&mut self) -> Mark {
        let (checker, files) = (self.checker.clone(), self.loader.files.clone());
        Mark { checker, files, auditor: mem::take(&mut self.auditor) }
    }

    /// Forgets all that was read and checked since the mark, even the types that it named.
    pub fn rewind(&mut self, mark: Mark) {
        Mark { checker: self.checker, files: self.loader.files, auditor: self.auditor } = mark;
    }

    /// Takes back the last command, so that nothing after it can depend on it.
    pub fn withdraw(&mut self) {
        self.checker.withdraw();
    }

    /// Reads a type that stands by itself, and shows what there is to say about it.
    pub fn ty(&mut self, name: &str, text: &str) -> Result<(TypeId, Span), Stop> {
        let Loader { sources, ast, .. } = &mut self.loader;
        let file = sources.add(name.to_owned(), text.to_owned());
        let (ty, diagnostics): (_, Vec<_>) = match parse_type(sources, file, ast) {
            Ok(syntax) => {
                let (ty, problems) = self.checker.resolve(ast, syntax);
                let types = self.checker.program.types();
                let ty = (!problems.iter().any(Problem::is_error)).then_some(ty);
                (ty, problems.iter().map(|problem| problem.diagnostic(types)).collect())
            }
            Err(errors) => (None, errors.iter().map(|error| error.diagnostic()).collect()),
        };
        report::diagnostics(sources, &diagnostics);
        Ok((ty.ok_or(Stop::Reported(Status::Rejected))?, sources.file(file).span()))
    }

    pub fn status(&self) -> Status {
        let mut commands = self.checker.program.commands.values();
        match commands.any(|command| matches!(command.kind, CommandKind::Rejected)) {
            _ if self.loader.lacks_a_file => Status::Trouble,
            true => Status::Rejected,
            false => Status::Success,
        }
    }
}

/// In a debug build, holds what a stage made to that stage's independent checker.
pub fn verify<Reason: Display>(
    what: &'static str,
    verifier: impl FnOnce() -> Result<(), Reason>,
) -> Result<(), Stop> {
    let verdict = if cfg!(debug_assertions) { verifier() } else { Ok(()) };
    verdict.map_err(|reason| Stop::Invalid { what, reason: reason.to_string() })
}
