//! An output file, which is written whole or not at all, and is never one of the inputs.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use lsubc_base::IndexSet;

use crate::disk::is_standard_stream;
use crate::outcome::CliError;
use crate::signals;

pub struct Destination<'a>(&'a Path);

impl<'a> Destination<'a> {
    /// Fails if `path` is one of the `inputs`, which are canonical paths.
    pub fn new(path: &'a Path, inputs: &IndexSet<PathBuf>) -> Result<Destination<'a>, CliError> {
        if !is_standard_stream(path)
            && path.is_file()
            && fs::canonicalize(path).is_ok_and(|real| inputs.contains(&real))
        {
            return Err(CliError::OutputIsInput(path.to_owned()));
        }
        Ok(Destination(path))
    }

    pub fn write_executable(&self, contents: &[u8]) -> Result<(), CliError> {
        self.write_as(contents, 0o777)
    }

    pub fn write_document(&self, contents: &[u8]) -> Result<(), CliError> {
        self.write_as(contents, 0o666)
    }

    /// The file gets the permissions of `mode`, less those in the user's umask.
    fn write_as(&self, contents: &[u8], mode: u32) -> Result<(), CliError> {
        if is_standard_stream(self.0) {
            return write_standard_output(contents);
        }
        self.write(contents, Permissions::from_mode(mode))
            .map_err(|error| CliError::Unwritable(self.0.into(), error))
    }

    fn write(&self, contents: &[u8], permissions: Permissions) -> io::Result<()> {
        match fs::metadata(self.0) {
            // A symbolic link stays, and the file that it leads to is replaced.
            Ok(existing) if existing.is_file() => {
                replace(&fs::canonicalize(self.0)?, contents, permissions)
            }
            // A device or a pipe, such as `/dev/null`, must not be replaced by a file.
            Ok(_) => File::options().write(true).open(self.0)?.write_all(contents),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                replace(self.0, contents, permissions)
            }
            Err(error) => Err(error),
        }
    }
}

pub fn print(text: &str) -> Result<(), CliError> {
    write_standard_output(text.as_bytes())
}

fn write_standard_output(contents: &[u8]) -> Result<(), CliError> {
    let mut output = lsubc_runtime::standard_output();
    output.write_all(contents).and_then(|()| output.flush()).map_err(CliError::Output)
}

/// Writes a temporary file and renames it. The temporary file is in the same folder, since
/// only a move within one file system is atomic.
fn replace(path: &Path, contents: &[u8], permissions: Permissions) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    signals::postponed(|| {
        let mut builder = tempfile::Builder::new();
        let mut temporary =
            builder.prefix(".lsubc-").permissions(permissions).tempfile_in(folder)?;
        temporary.as_file_mut().write_all(contents)?;
        temporary.persist(path)?;
        Ok(())
    })
}
