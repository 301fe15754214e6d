//! Runs the front end on the file that the command line names, and times its stages.

use std::fmt::Display;
use std::path::PathBuf;

use lsubc_base::{HashMap, IndexSet, Span};
use lsubc_frontend::unstable::{CoherenceCheck, Diagnostics, Frontend};
use lsubc_syntax::Sources;
use lsubc_typing::{Mismatch, Program};

use crate::arguments::Input;
use crate::outcome::{CliError, Status};
use crate::statistics::Statistics;
use crate::{disk, report};

/// A whole program, after checking.
pub struct Checked {
    pub sources: Sources,
    /// The canonical path of each file that was read.
    pub files: IndexSet<PathBuf>,
    pub program: Program,
    pub diagnostics: Diagnostics,
    /// The subtyping that failed, by the place of each error that reports one.
    pub mismatches: HashMap<Span, Mismatch>,
    /// [`Status::Success`] if every command was accepted.
    pub status: Status,
    /// Each later stage adds its own measurements.
    pub statistics: Statistics,
}

impl Checked {
    /// Shows the diagnostics, and fails if there is an error among them.
    pub fn report_and_stop_on_error(&self) -> Result<(), CliError> {
        report::diagnostics(&self.sources, self.diagnostics.values().flatten());
        self.status.into_result()
    }
}

/// Checks a program and shows its diagnostics. Fails if there is an error among them.
pub fn check_and_report(input: &Input) -> Result<Checked, CliError> {
    let checked = check(input, CoherenceCheck::Enforce)?;
    checked.report_and_stop_on_error()?;
    Ok(checked)
}

/// Checks every command, whatever is wrong with the others, and shows nothing.
pub fn check(input: &Input, coherence: CoherenceCheck) -> Result<Checked, CliError> {
    let mut frontend = Frontend::new(input.tower.is_on(), coherence);
    let mut statistics = Statistics::default();
    let commands = statistics.time("parse", || disk::parse(&mut frontend, &input.file))?;
    let diagnostics = statistics.time("check", || frontend.check_all(commands));
    let status = frontend.verdict(&diagnostics).into();
    let Frontend { sources, files_read: files, checker, mismatches, .. } = frontend;
    let program = checker.program;
    verify("the typing derivation", || lsubc_typing::verify(&program))?;
    Ok(Checked { sources, files, program, diagnostics, mismatches, status, statistics })
}

/// In a debug build, runs a stage's independent verifier on what the stage made.
pub fn verify<Reason: Display>(
    what: &'static str,
    verifier: impl FnOnce() -> Result<(), Reason>,
) -> Result<(), CliError> {
    let verdict = if cfg!(debug_assertions) { verifier() } else { Ok(()) };
    verdict.map_err(|reason| CliError::Invalid { what, reason: reason.to_string() })
}
