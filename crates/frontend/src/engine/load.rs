//! Reads and parses a program's files, and replaces each import with the commands of its file.

use std::io::{self, ErrorKind};
use std::mem;
use std::path::{Path, PathBuf};

use lsubc_base::{Code, Diagnostic, IndexMap, Span, descend, describe_io_error};
use lsubc_syntax::ast::{Command, CommandKind};
use lsubc_syntax::limits::MAX_FILE_BYTES;
use lsubc_syntax::{EncodingDoubt, FileParser, SyntaxError, decode_with_doubt};

use super::{Frontend, standard_library};
use crate::Files;

/// The most characters of a path that a message repeats.
const LONGEST_PATH: usize = 4096;

/// A command that is ready to be checked.
pub struct Parsed {
    pub(super) command: Command,
    /// What reading the command found: its syntax error, the failure of its import, or a warning
    /// that its text depends on a guess at the file's encoding.
    pub(super) diagnostics: Vec<Diagnostic>,
    /// How many files had been read before the outermost text that led to this command.
    pub(super) files_read_before: usize,
    pub(super) is_library: bool,
}

/// Where a text came from. The default is for a text that is in no file.
#[derive(Default)]
pub struct Source {
    /// What messages call the text.
    pub name: String,
    /// See [`Files::identity`].
    pub identity: PathBuf,
    /// See [`Files::folder`].
    pub folder: PathBuf,
}

impl Source {
    fn of_file(path: &Path, files: &dyn Files) -> Source {
        let name = path.display().to_string();
        Source { name, identity: files.identity(path), folder: files.folder(path) }
    }
}

/// The text of a file, and any doubt about its encoding.
type Decoded = (String, Option<EncodingDoubt>);

/// A file past the limit on size is not decoded. A blank text of its length makes the parser report
/// the limit.
fn decode(bytes: &[u8]) -> Decoded {
    let is_too_large = bytes.len() > MAX_FILE_BYTES;
    if is_too_large { (" ".repeat(MAX_FILE_BYTES + 1), None) } else { decode_with_doubt(bytes) }
}

/// Whether an error only says that no file is there.
fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::IsADirectory)
}

impl Frontend {
    pub fn parse_file(&mut self, path: &Path, files: &mut dyn Files) -> io::Result<Vec<Parsed>> {
        let bytes = files.read(path)?;
        Ok(self.parse_bytes(Source::of_file(path, files), &bytes, files))
    }

    pub fn parse_bytes(
        &mut self,
        source: Source,
        bytes: &[u8],
        files: &mut dyn Files,
    ) -> Vec<Parsed> {
        self.load(source, decode(bytes), files)
    }

    /// Parses a text that is in no file, and needs no decoding. Its imports are relative to the
    /// empty path.
    pub fn parse_text(&mut self, name: &str, text: &str, files: &mut dyn Files) -> Vec<Parsed> {
        let source = Source { name: name.to_owned(), ..Source::default() };
        self.load(source, (text.to_owned(), None), files)
    }

    fn load(&mut self, source: Source, text: Decoded, files: &mut dyn Files) -> Vec<Parsed> {
        // The parser may have seen definitions that have since been taken back.
        self.ast.arities = self.checker.arities();
        let (files_read_before, (commands, open)) = (self.files_read.len(), Default::default());
        let mut loader = Loader {
            frontend: self,
            files,
            files_read_before,
            commands,
            open,
            is_in_library: false,
        };
        loader.include(source, text);
        loader.commands
    }
}

/// The state of reading one text and all that it imports.
struct Loader<'a> {
    frontend: &'a mut Frontend,
    files: &'a mut dyn Files,
    files_read_before: usize,
    commands: Vec<Parsed>,
    /// The identity and the name of each file that is still being read. Each imports the next.
    open: IndexMap<PathBuf, String>,
    is_in_library: bool,
}

impl Loader<'_> {
    fn include(&mut self, Source { name, identity, folder }: Source, (text, doubt): Decoded) {
        let Frontend { sources, files_read, .. } = &mut *self.frontend;
        let file = sources.add(name.clone(), text);
        let mut parser = FileParser::new(sources, file);
        let mut warning = doubt.map(|doubt| doubt.diagnostic(sources.file(file)));
        files_read.insert(identity.clone());
        self.open.insert(identity, name);
        while let Some(section) =
            parser.next_section(&self.frontend.sources, &mut self.frontend.ast)
        {
            self.add_section(section, &folder, &mut warning);
        }
        self.open.pop();
    }

    /// Adds some commands of a file, and follows the import that they end with. The warning goes to
    /// the command that it falls in.
    fn add_section(
        &mut self,
        (commands, errors): (Vec<Command>, Vec<SyntaxError>),
        folder: &Path,
        warning: &mut Option<Diagnostic>,
    ) {
        let mut errors = errors.iter();
        for command in commands {
            let error = match &command.kind {
                CommandKind::Import(path) => match self.import(folder, path, command.span) {
                    None => continue,
                    error => error,
                },
                CommandKind::Malformed { .. } => errors.next().map(|error| error.diagnostic()),
                CommandKind::Evaluate(_)
                | CommandKind::Define(_)
                | CommandKind::Recursive(_)
                | CommandKind::Abbreviate(_)
                | CommandKind::RecursiveTypes(_)
                | CommandKind::Assume { .. }
                | CommandKind::Opaque(_)
                | CommandKind::Bounded { .. }
                | CommandKind::Unpack(_)
                | CommandKind::Base { .. }
                | CommandKind::Coerce { .. } => None,
            };
            let warning = warning.take_if(|warning| warning.span.start < command.span.end);
            let diagnostics = warning.into_iter().chain(error).collect();
            let files_read_before = self.files_read_before;
            self.commands.push(Parsed {
                command,
                diagnostics,
                files_read_before,
                is_library: self.is_in_library,
            });
        }
    }

    /// Includes a file unless it has been included already. Returns the error if that is
    /// impossible.
    fn import(&mut self, folder: &Path, written: &str, span: Span) -> Option<Diagnostic> {
        let (path, module) = (&folder.join(written), standard_library::module(written));
        if let Some(text) = module.filter(|_| self.is_in_library) {
            return self.import_module(written, text, span);
        }
        let source = Source::of_file(path, self.files);
        if let Some(start) = self.open.get_index_of(&source.identity) {
            return Some(self.cycle(start, span));
        }
        if self.frontend.files_read.contains(&source.identity) {
            return None;
        }
        match self.files.read(path).map(|bytes| decode(&bytes)) {
            Ok(text) => {
                descend(|| self.include(source, text));
                None
            }
            Err(error)
                if let Some(text) = module
                    && is_absence(&error) =>
            {
                self.import_module(written, text, span)
            }
            Err(error) => {
                let title = format!("cannot read `{:.LONGEST_PATH$}`", source.name);
                let reason = describe_io_error(&error);
                let error = Diagnostic::error(Code::UnreadableImport, span, title).label(reason);
                Some(if written.starts_with("std/") {
                    error.help(standard_library::list_modules())
                } else {
                    error
                })
            }
        }
    }

    /// Includes a module of the standard library. It is parsed without the program's own types.
    fn import_module(&mut self, name: &str, text: &str, span: Span) -> Option<Diagnostic> {
        if !self.frontend.checker.program.relation.has_tower() {
            let title = format!("`{name}` needs the axioms Nat <: Int <: Float");
            return Some(
                Diagnostic::error(Code::UnreadableImport, span, title)
                    .label("this program is checked without them"),
            );
        }
        let identity = PathBuf::from(format!("<{name}>"));
        if !self.frontend.files_read.contains(&identity) {
            let outer = mem::replace(&mut self.is_in_library, true);
            let mut arities = mem::take(&mut self.frontend.ast.arities);
            self.include(
                Source { name: name.to_owned(), identity, ..Source::default() },
                (text.to_owned(), None),
            );
            arities.extend(mem::take(&mut self.frontend.ast.arities));
            (self.is_in_library, self.frontend.ast.arities) = (outer, arities);
        }
        None
    }

    /// The error for an import of the open file at the index `start`.
    fn cycle(&self, start: usize, span: Span) -> Diagnostic {
        let first = &self.open[start];
        let others = self.open[start + 1..].values().chain([first]);
        let others: Vec<_> = others.map(|name| format!("`{name}`")).collect();
        let path = format!("`{first}` imports {}", others.join(",\nwhich imports "));
        Diagnostic::error(Code::ImportCycle, span, "this import closes a cycle").note(path)
    }
}
