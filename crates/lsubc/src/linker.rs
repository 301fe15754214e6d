//! Makes an executable of an object file and the runtime, with the system's C compiler.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use lsubc_codegen::{LINKER_ARGUMENTS, RUNTIME_LIBRARY};

use crate::outcome::CliError;
use crate::signals;

/// Returns the bytes of the executable.
pub fn link(object: &[u8]) -> Result<Vec<u8>, CliError> {
    signals::postponed(|| link_in_folder(object))
}

/// The linker works in a folder of its own, which is then removed.
fn link_in_folder(object: &[u8]) -> Result<Vec<u8>, CliError> {
    let folder = tempfile::Builder::new().prefix("lsubc-").tempdir();
    let folder = folder.map_err(CliError::TemporaryFiles)?;
    let mut command = c_compiler();
    for (name, contents) in [("program.o", object), ("runtime.a", RUNTIME_LIBRARY)] {
        let path = folder.path().join(name);
        fs::write(&path, contents).map_err(CliError::TemporaryFiles)?;
        command.arg(path);
    }
    let executable = folder.path().join("program");
    command.args(LINKER_ARGUMENTS).arg("-o").arg(&executable).stdin(Stdio::null());

    let linker = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| CliError::NoLinker(linker.clone(), error))?;
    let messages = match fs::read(&executable) {
        Ok(bytes) if output.status.success() => return Ok(bytes),
        Err(_) if output.status.success() => "it wrote no executable".into(),
        _ => String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
    };
    Err(CliError::LinkerFailed { linker, status: output.status, messages })
}

fn c_compiler() -> Command {
    let mut words = split_command(env::var_os("CC").unwrap_or_default()).into_iter();
    let mut command = Command::new(words.next().unwrap_or_else(|| "cc".into()));
    command.args(words);
    command
}

/// Splits the value of `CC` into a program and its arguments, which may be quoted. Nothing is
/// expanded.
fn split_command(setting: OsString) -> Vec<OsString> {
    match setting.to_str().and_then(shlex::split) {
        Some(words) if !Path::new(&setting).is_file() => words.iter().map(Into::into).collect(),
        _ => vec![setting],
    }
}
