//! Checking a program, and the types that checking finds.

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use lsubc_syntax::Sources;
use lsubc_typing::Checker;

use crate::engine::{self, CoherenceCheck, Frontend, Parsed, Source, Verdict};
use crate::{Diagnostic, Files, MemoryFiles, Place, Type};

/// How to check a program. Start from [`Options::default`], and set the fields that should differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether the axioms `Nat <: Int` and `Int <: Float` hold. By default they do.
    pub numeric_tower: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { numeric_tower: true }
    }
}

/// Checks a program that is one text. Diagnostics call the text `name`.
///
/// Every `import` in the text is an error. To follow imports, use [`check_file`].
pub fn check(name: &str, text: &str, options: &Options) -> Program {
    let mut frontend = Frontend::new(options.numeric_tower, CoherenceCheck::Enforce);
    let source = Source { name: name.to_owned(), ..Source::default() };
    let commands = frontend.parse_bytes(source, text.as_bytes(), &mut MemoryFiles::default());
    Program::new(frontend, commands)
}

/// Checks the program in a file, along with the files that it imports.
///
/// The error is that of reading the file at `path`. An import that cannot be read is a diagnostic.
///
/// ```
/// use lsubc_frontend::{MemoryFiles, Options, check_file};
///
/// let mut files = MemoryFiles::default();
/// files.insert("main.lam", r#"import "lib/one.lam"; succ one;"#);
/// files.insert("lib/one.lam", "one = 1;");
/// assert!(check_file("main.lam", &mut files, &Options::default())?.is_accepted());
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn check_file(
    path: impl AsRef<Path>,
    files: &mut dyn Files,
    options: &Options,
) -> io::Result<Program> {
    let mut frontend = Frontend::new(options.numeric_tower, CoherenceCheck::Enforce);
    let commands = frontend.parse_file(path.as_ref(), files)?;
    Ok(Program::new(frontend, commands))
}

/// A program that has been checked, whether or not it has errors.
///
/// A program is a series of commands: definitions, declarations, and terms to evaluate. A command
/// is *rejected* if it has an error or uses a rejected command. The other commands keep their types
/// and derivations.
pub struct Program {
    pub(crate) checker: Checker,
    pub(crate) sources: Sources,
    diagnostics: Vec<Diagnostic>,
    is_accepted: bool,
}

/// The type of a definition, or of a term that stands as a command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Typing {
    /// The name that is defined. A term has none.
    pub name: Option<String>,
    /// The type that the checker found, or that the definition declares.
    pub ty: Type,
    /// The place of the name, or of the term.
    pub place: Place,
}

impl Program {
    fn new(mut frontend: Frontend, commands: Vec<Parsed>) -> Program {
        let diagnostics = frontend.check_all(commands);
        let is_accepted = frontend.verdict(&diagnostics) == Verdict::Accepted;
        let Frontend { checker, sources, .. } = frontend;
        let diagnostics = diagnostics.values().flatten();
        let diagnostics = diagnostics.map(|each| Diagnostic::new(each, &sources)).collect();
        Program { checker, sources, diagnostics, is_accepted }
    }

    /// Whether no command was rejected. An accepted program may still have warnings.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// The errors and warnings, in the order of the commands.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The type of each definition and term that was not rejected, as `lsubc check` prints them.
    pub fn typings(&self) -> Vec<Typing> {
        let program = &self.checker.program;
        let types = Arc::new(program.types().clone());
        let typings = program.commands.keys().flat_map(|id| engine::typings(program, id));
        let export = |engine::Typing { name, ty, span }| Typing {
            name: name.map(|name| name.to_string()),
            ty: Type::new(Arc::clone(&types), ty),
            place: Place::new(span, &self.sources),
        };
        typings.map(export).collect()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("diagnostics", &self.diagnostics).finish_non_exhaustive()
    }
}
