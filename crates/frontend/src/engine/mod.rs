//! The front end in terms of the compiler's own arenas. The supported interface wraps this module,
//! and the command line and the test harnesses use it directly.
//!
//! ```text
//! files ─load→ parsed commands ─checker→ derivations ─coherence check→ accepted commands
//! ```

mod load;
mod questions;
pub mod standard_library;
mod typings;

use std::path::PathBuf;

use lsubc_base::{Code, Diagnostic, HashMap, IndexSet, SecondaryMap, Severity, Span};
use lsubc_coherence::Auditor;
use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Sources, parse_file};
use lsubc_typing::{Checker, CommandId, CommandKind, Mismatch, Problem};

pub use load::{Parsed, Source};
pub use lsubc_base::describe_io_error;
pub use lsubc_typing::TakeBack;
pub use questions::{Bound, Conclusion, Questions, TypePair};
pub use typings::{Typing, typings};

/// The errors and warnings of each command, in the order of the source.
pub type Diagnostics = SecondaryMap<CommandId, Vec<Diagnostic>>;

/// What to do about a `coerce` that disagrees with an earlier path between the same two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoherenceCheck {
    /// Reject the command.
    Enforce,
    /// Accept the command with a warning.
    Warn,
    /// Compare no paths, and no branches of overloaded functions.
    Skip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    Rejected,
    /// The program is rejected, and one of its imports could not be read.
    MissingFile,
}

/// A program that grows by one command at a time.
pub struct Frontend {
    pub sources: Sources,
    pub checker: Checker,
    /// The [identity](crate::Files::identity) of each file that has been read. An import of one of
    /// these files adds nothing.
    pub files_read: IndexSet<PathBuf>,
    /// The subtyping that failed, by the place of each error that reports one.
    pub mismatches: HashMap<Span, Mismatch>,
    ast: Ast,
    auditor: Auditor,
    coherence: CoherenceCheck,
}

/// A state that [`Frontend::take_back`] can return to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    checker: lsubc_typing::Checkpoint,
    files_read: usize,
}

/// The result of checking one command.
pub struct CommandReport {
    pub id: CommandId,
    pub diagnostics: Vec<Diagnostic>,
    /// Takes this command back. The files that were read along with the command then count as
    /// unread, so an import that did not finish can be tried again.
    pub before: Checkpoint,
}

impl Frontend {
    /// With `tower`, the program starts with the axioms `Nat <: Int <: Float`.
    pub fn new(tower: bool, coherence: CoherenceCheck) -> Frontend {
        let (sources, files_read, mismatches, ast, auditor) = Default::default();
        let checker = Checker::new(tower);
        Frontend { sources, checker, files_read, mismatches, ast, auditor, coherence }
    }

    /// Checks all the commands of a program, whatever is wrong with the others.
    pub fn check_all(&mut self, commands: Vec<Parsed>) -> Diagnostics {
        let mut all = Diagnostics::new();
        for command in self.without_unused_library(commands) {
            let CommandReport { id, diagnostics, .. } = self.check(command);
            all[id] = diagnostics;
        }
        all
    }

    /// Adds a command to the program. A rejected command stays in scope, so that its uses are not
    /// reported as further errors.
    pub fn check(&mut self, parsed: Parsed) -> CommandReport {
        let Parsed { command, mut diagnostics, files_read_before, is_library } = parsed;
        let checkpoint = self.checkpoint();
        let check = if is_library { Checker::library_command } else { Checker::command };
        let (id, problems) = check(&mut self.checker, &self.ast, &command);
        for problem in &problems {
            let diagnostic = problem.diagnostic(self.checker.program.types());
            let diagnostic = self.suggest_import(diagnostic);
            if let Some(mismatch) = problem.mismatch() {
                self.mismatches.insert(diagnostic.span, mismatch.clone());
            }
            diagnostics.push(diagnostic);
        }
        let findings = self.check_coherence(id);
        if findings.iter().any(|finding| finding.severity == Severity::Error) {
            self.take_back(checkpoint, TakeBack::Reject);
        }
        diagnostics.extend(findings);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let before = Checkpoint { files_read: files_read_before, ..checkpoint };
        CommandReport { id, diagnostics, before }
    }

    /// Says where an undefined name is, if the standard library has it.
    fn suggest_import(&self, diagnostic: Diagnostic) -> Diagnostic {
        let is_undefined = [Code::UnboundName, Code::UndeclaredType].contains(&diagnostic.code);
        let name = is_undefined.then(|| self.sources.text(diagnostic.span));
        match name.and_then(standard_library::module_defining) {
            Some(module) => {
                diagnostic.help(format!("the standard library has one: `import \"{module}\";`"))
            }
            None => diagnostic,
        }
    }

    fn check_coherence(&mut self, command: CommandId) -> Vec<Diagnostic> {
        if self.coherence == CoherenceCheck::Skip {
            return Vec::new();
        }
        let mut findings = self.auditor.audit(&mut self.checker.program, command);
        if self.coherence == CoherenceCheck::Warn {
            findings.iter_mut().for_each(|finding| finding.severity = Severity::Warning);
        }
        findings
    }

    /// The verdict on the whole program, given what [`Frontend::check_all`] returned.
    pub fn verdict(&self, diagnostics: &Diagnostics) -> Verdict {
        let mut commands = self.checker.program.commands.values();
        if diagnostics.values().flatten().any(|each| each.code == Code::UnreadableImport) {
            Verdict::MissingFile
        } else if commands.any(|command| matches!(command.kind, CommandKind::Rejected)) {
            Verdict::Rejected
        } else {
            Verdict::Accepted
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { checker: self.checker.checkpoint(), files_read: self.files_read.len() }
    }

    /// Takes back the commands since a checkpoint, as [`Checker::take_back`] describes. Their
    /// source text stays, so their diagnostics can still be shown.
    pub fn take_back(&mut self, checkpoint: Checkpoint, how: TakeBack) {
        if how == TakeBack::Erase {
            self.auditor.forget_from(checkpoint.checker.next_command());
            // These name types that are about to be erased. Clearing them all is safe, because only
            // the check of a whole file reads them, and that erases nothing.
            self.mismatches = HashMap::default();
        }
        self.checker.take_back(checkpoint.checker, how);
        self.files_read.truncate(checkpoint.files_read);
    }

    /// Takes back a command that had an error, and so never ran. The command is erased only if it
    /// made a union or an intersection. Otherwise the solver keeps its answers, and an undeclared
    /// type that the command named is not warned of again.
    pub fn take_back_rejected(&mut self, before: Checkpoint) {
        let must_erase = self.checker.has_new_combination(before.checker);
        self.take_back(before, if must_erase { TakeBack::Erase } else { TakeBack::Reject });
    }

    /// Whether the last command of a text has a `case` with too few arms. The program does not
    /// change, and no import is followed.
    pub fn lacks_case_arm(&mut self, text: &str) -> bool {
        let checkpoint = self.checkpoint();
        let file = self.sources.add(String::new(), text.to_owned());
        self.ast.arities = self.checker.arities();
        let (commands, _) = parse_file(&self.sources, file, &mut self.ast);
        let mut last_problems = Vec::new();
        for command in &commands {
            (_, last_problems) = self.checker.command(&self.ast, command);
        }
        self.take_back(checkpoint, TakeBack::Erase);
        last_problems.iter().any(Problem::is_missing_arm)
    }

    pub fn questions(&mut self) -> Questions<'_> {
        Questions { checker: &mut self.checker, sources: &mut self.sources }
    }
}
