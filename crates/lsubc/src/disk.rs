//! Gives the front end its source files, from the file system or from standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use lsubc_frontend::Files;
use lsubc_frontend::unstable::{Frontend, Parsed, Source};
use lsubc_runtime::standard_input;
use lsubc_syntax::limits::MAX_FILE_BYTES;

use crate::outcome::CliError;

pub struct Disk;

impl Files for Disk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        read_within_limit(File::open(path)?)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        // A pipe has no canonical path.
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    /// A file means the same through whichever symbolic link it is reached.
    fn folder(&self, path: &Path) -> PathBuf {
        let real = if path.is_symlink() { &self.identity(path) } else { path };
        real.parent().map(Path::to_owned).unwrap_or_default()
    }
}

/// Parses a file that the user has named, along with its imports. The name `-` means standard
/// input.
pub fn parse(frontend: &mut Frontend, path: &Path) -> Result<Vec<Parsed>, CliError> {
    let commands = if is_standard_stream(path) {
        // Standard input has the identity of the file that it is redirected from, if any.
        let identity = fs::canonicalize("/dev/stdin").unwrap_or_default();
        let source = Source { name: "<stdin>".into(), identity, folder: PathBuf::new() };
        let bytes = read_within_limit(standard_input());
        bytes.map(|bytes| frontend.parse_bytes(source, &bytes, &mut Disk))
    } else {
        frontend.parse_file(path, &mut Disk)
    };
    commands.map_err(|error| CliError::Unreadable(path.to_owned(), error))
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Stops one byte past the limit on a file's size, which the parser then reports.
fn read_within_limit(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
