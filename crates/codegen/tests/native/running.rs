//! The ways to run a program.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use lsubc_base::Span;
use lsubc_codegen::{
    Excerpt, Jit, LINKER_ARGUMENTS, Options, RUNTIME_LIBRARY, RunError, Settings, object,
};
use lsubc_machine::{Program, verify};
use tempfile::TempDir;

fn locate(span: Span) -> Excerpt {
    Excerpt {
        file: "test.lam".into(),
        line: span.start,
        column: 1,
        text: "f x".into(),
        underline: 0..1,
    }
}

pub fn options(optimize: bool) -> Options<'static> {
    Options { optimize, locate: &locate }
}

pub fn jit(program: &Program, optimize: bool, settings: Settings) -> Jit {
    verify(program).unwrap_or_else(|error| panic!("{error}\n{program}"));
    Jit::with_settings(program, &options(optimize), settings).unwrap()
}

/// The cause of a failure, and its place if it has one.
pub fn summary(error: &RunError) -> String {
    match error {
        RunError::Failure(failure) => match &failure.trace.place {
            Some(place) => format!("{} at {place}", failure.cause),
            None => failure.cause.clone(),
        },
        RunError::Output(_) | RunError::Exit(_) => error.to_string(),
    }
}

/// What all the entries print, with each failure in brackets where it happened.
pub fn transcript(program: &Program, optimize: bool, settings: Settings) -> String {
    let mut jit = jit(program, optimize, settings);
    let mut output = Vec::new();
    for entry in 0..program.entries.len() {
        if let Err(error) = jit.run(entry, &mut output) {
            output.extend(format!("[{}] ", summary(&error)).bytes());
        }
    }
    String::from_utf8(output).unwrap().trim_end().to_owned()
}

/// Runs the program with and without optimisation, and with and without stress.
#[track_caller]
pub fn expect_within(limits: Settings, program: &Program, expected: &str) {
    for (optimize, stress) in [(true, false), (true, true), (false, false), (false, true)] {
        let found = transcript(program, optimize, Settings { stress, ..limits });
        assert_eq!(found, expected, "optimize: {optimize}, stress: {stress}");
    }
}

#[track_caller]
pub fn expect(program: &Program, expected: &str) {
    expect_within(Settings::default(), program, expected);
}

pub struct Executable {
    pub path: PathBuf,
    _folder: TempDir,
}

impl Executable {
    pub fn new(program: &Program) -> Executable {
        verify(program).unwrap();
        let folder = TempDir::new().unwrap();
        let [code, runtime, path] =
            ["code.o", "runtime.a", "a"].map(|name| folder.path().join(name));
        fs::write(&code, object(program, &options(true)).unwrap()).unwrap();
        fs::write(&runtime, RUNTIME_LIBRARY).unwrap();
        let mut linker = Command::new(env::var_os("CC").unwrap_or("cc".into()));
        linker.args([&code, &runtime]).args(LINKER_ARGUMENTS).arg("-o").arg(&path);
        let linked = linker.output().unwrap();
        assert_eq!(String::from_utf8_lossy(&linked.stderr), "");
        Executable { path, _folder: folder }
    }

    /// Runs a shell command in which `$0` is the executable. Gives status, output and errors.
    pub fn shell(&self, script: &str) -> (i32, String, String) {
        let arguments = [OsStr::new("-c"), OsStr::new(script), self.path.as_os_str()];
        let output = Command::new("sh").args(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }
}
