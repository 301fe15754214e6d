//! Reads and parses a program's files, putting the commands of each import in its place.

use std::fs::{self, File};
use std::io::{self, Read};
use std::mem;
use std::path::{Path, PathBuf};

use lsubc_base::{Diagnostic, HashSet, IndexMap, Span, descend};
use lsubc_syntax::ast::{Ast, Command, CommandKind};
use lsubc_syntax::limits::MAX_FILE_BYTES;
use lsubc_syntax::{Sources, decode, parse_file};

use crate::outcome::{Stop, reason};

/// The most of a path that a message repeats.
const LONGEST_PATH: usize = 4096;

/// A command, with its error if it is malformed, or is an import that could not be followed.
pub type Parsed = (Command, Option<Diagnostic>);

#[derive(Default)]
pub struct Loader {
    pub sources: Sources,
    pub ast: Ast,
    /// The canonical path of each file that was read.
    pub files: HashSet<PathBuf>,
    pub lacks_a_file: bool,
    commands: Vec<Parsed>,
    /// The identity and name of each unfinished file. Each imports the next.
    open: IndexMap<PathBuf, String>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Stops just past the limit on a file's size, which the parser then reports.
fn read(input: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(if bytes.len() > MAX_FILE_BYTES { " ".repeat(bytes.len()) } else { decode(&bytes) })
}

/// Where a text came from.
struct Origin {
    /// What messages call it.
    name: String,
    /// The same for all the paths to one file.
    identity: PathBuf,
    /// What its imports are relative to.
    folder: PathBuf,
}

impl Origin {
    fn file(path: &Path) -> Origin {
        // A pipe has no canonical path.
        let identity = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        // A file means the same through whichever link it is reached.
        let real = if path.is_symlink() { &identity } else { path };
        let folder = real.parent().map(Path::to_owned).unwrap_or_default();
        Origin { name: path.display().to_string(), identity, folder }
    }

    /// It has the identity of the file that it is redirected from, if any.
    fn standard_input() -> Origin {
        let identity = fs::canonicalize("/dev/stdin").unwrap_or_default();
        Origin { name: "<stdin>".into(), identity, folder: PathBuf::new() }
    }
}

impl Loader {
    pub fn file(&mut self, path: &Path) -> Result<Vec<Parsed>, Stop> {
        let (origin, text) = if is_standard_stream(path) {
            (Origin::standard_input(), read(io::stdin()))
        } else {
            (Origin::file(path), File::open(path).and_then(read))
        };
        self.include(origin, text.map_err(|error| Stop::Unreadable(path.to_owned(), error))?);
        Ok(mem::take(&mut self.commands))
    }

    /// A text that is in no file. Its imports are relative to the current folder.
    pub fn text(&mut self, name: String, text: String) -> Vec<Parsed> {
        self.include(Origin { name, identity: PathBuf::new(), folder: PathBuf::new() }, text);
        mem::take(&mut self.commands)
    }

    fn include(&mut self, Origin { name, identity, folder }: Origin, text: String) {
        let file = self.sources.add(name.clone(), text);
        let (commands, errors) = parse_file(&self.sources, file, &mut self.ast);
        let mut errors = errors.iter();
        self.files.insert(identity.clone());
        self.open.insert(identity, name);
        for command in commands {
            let error = match &command.kind {
                CommandKind::Import(path) => match self.import(&folder.join(path), command.span) {
                    None => continue,
                    error => error,
                },
                CommandKind::Malformed { .. } => errors.next().map(|error| error.diagnostic()),
                _ => None,
            };
            self.commands.push((command, error));
        }
        self.open.pop();
    }

    /// Includes a file unless it has been already, or gives the reason why it cannot be.
    fn import(&mut self, path: &Path, span: Span) -> Option<Diagnostic> {
        let origin = Origin::file(path);
        if let Some(start) = self.open.get_index_of(&origin.identity) {
            return Some(self.cycle(start, span));
        }
        if self.files.contains(&origin.identity) {
            return None;
        }
        match File::open(path).and_then(read) {
            Ok(text) => {
                descend(|| self.include(origin, text));
                None
            }
            Err(error) => {
                self.lacks_a_file = true;
                let title = format!("cannot read `{:.LONGEST_PATH$}`", origin.name);
                Some(Diagnostic::error(span, title).label(reason(&error)))
            }
        }
    }

    fn cycle(&self, start: usize, span: Span) -> Diagnostic {
        let first = &self.open[start];
        let others = self.open[start + 1..].values().chain([first]);
        let others: Vec<_> = others.map(|name| format!("`{name}`")).collect();
        let path = format!("`{first}` imports {}", others.join(",\nwhich imports "));
        Diagnostic::error(span, "this import closes a cycle").note(path)
    }
}
