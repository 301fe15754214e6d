//! Errors and warnings, with their places resolved to lines and columns.

use std::fmt;

use lsubc_base::Span;
use lsubc_syntax::Sources;

/// An error or a warning about the source.
///
/// It displays as one line, such as ``a.lam:1:5: error: `y` is not defined``.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The stable name of this kind of diagnostic, such as `unbound-name`. The page
    /// `docs/library.md` of lsubc lists them all.
    pub code: &'static str,
    /// Whether the diagnostic rejects its command.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// The text that is wrong.
    pub place: Place,
    /// A remark to show at the place.
    pub label: Option<String>,
    /// Other places that bear on the diagnostic, each with its label.
    pub related: Vec<(Place, String)>,
    /// Further facts that explain the diagnostic.
    pub notes: Vec<String>,
    /// Advice on how to mend the program.
    pub help: Option<String>,
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The command is rejected.
    Error,
    /// The command is legal, but is probably a mistake.
    Warning,
}

/// A range of text in a file. It displays as `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    /// The name or the path that the file was read under.
    pub file: String,
    /// The position of the first character.
    pub start: Position,
    /// The position just after the last character.
    pub end: Position,
}

/// A position in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The line, counted from 1.
    pub line: u32,
    /// The column, counted from 1 in Unicode scalar values.
    pub column: u32,
}

impl Diagnostic {
    pub(crate) fn new(diagnostic: &lsubc_base::Diagnostic, sources: &Sources) -> Diagnostic {
        let lsubc_base::Diagnostic { code, severity, title, span, label, related, notes, help } =
            diagnostic.clone();
        let related = related.into_iter().map(|(span, label)| (Place::new(span, sources), label));
        Diagnostic {
            code: code.name(),
            severity: match severity {
                lsubc_base::Severity::Error => Severity::Error,
                lsubc_base::Severity::Warning => Severity::Warning,
            },
            message: title,
            place: Place::new(span, sources),
            label: (!label.is_empty()).then_some(label),
            related: related.collect(),
            notes,
            help,
        }
    }
}

impl Place {
    pub(crate) fn new(span: Span, sources: &Sources) -> Place {
        let [start, end] = [span, Span { start: span.end, ..span }].map(|at| sources.locate(at));
        Place {
            file: start.name.to_owned(),
            start: Position { line: start.line, column: start.column },
            end: Position { line: end.line, column: end.column },
        }
    }

    /// There is no place for the span of something that the compiler made up.
    pub(crate) fn if_written(span: Span, sources: &Sources) -> Option<Place> {
        sources.file_of(span).map(|_| Place::new(span, sources))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        write!(f, "{}: {severity}: {}", self.place, self.message)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}
