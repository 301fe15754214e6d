//! The ways to run a program, and the transcript of a run.

use std::ffi::OsStr;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::{Command, Output};
use std::{fmt, iter};

use crate::header::Header;
use crate::host;

/// Settings of whoever runs the tests, which would change a transcript.
const AMBIENT: [&str; 4] =
    ["CLICOLOR_FORCE", "LSUBC_GC_STRESS", "LSUBC_MAX_HEAP", "LSUBC_MAX_STACK"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Backend {
    Interpret,
    Jit,
    Unoptimized,
    Built,
}

impl Backend {
    /// The reference evaluator is first, so it is the one whose transcript is blessed.
    pub const ALL: &[Backend] = &[Self::Interpret, Self::Jit, Self::Unoptimized, Self::Built];

    pub fn named(name: &str) -> Option<Backend> {
        Self::ALL.iter().copied().find(|backend| backend.name() == name)
    }

    fn name(self) -> &'static str {
        ["interpret", "jit", "O0", "built"][self as usize]
    }
}

#[derive(Clone)]
pub enum Mode {
    Run {
        backend: Backend,
        stress: bool,
    },
    /// Runs `lsubc` with these arguments before the file's name.
    Command(Vec<String>),
}

impl Mode {
    /// A program with no back end to run on, and no command of its own, is only checked.
    pub fn all(header: &Header, usual: &[Backend]) -> Vec<Mode> {
        let backends = header.backends.as_deref().unwrap_or(usual);
        if header.command.is_some() || backends.is_empty() {
            return vec![Mode::Command(header.command.clone().unwrap_or(vec!["check".into()]))];
        }
        let modes = backends.iter().flat_map(|&backend| {
            // The reference evaluator does not use the collector.
            let stressed = !header.avoids_stress && backend != Backend::Interpret;
            let settings = iter::once(false).chain(stressed.then_some(true));
            settings.map(move |stress| Mode::Run { backend, stress })
        });
        modes.collect()
    }

    /// The index of the one mode in which a program runs under an emulator, where each run takes
    /// seconds. Successive programs take turns at the modes that run optimised machine code.
    pub fn in_turn(modes: &[Mode], turn: usize) -> Option<usize> {
        (0..modes.len()).filter(|&index| modes[index].is_optimized()).cycle().nth(turn)
    }

    fn is_optimized(&self) -> bool {
        matches!(self, Mode::Run { backend: Backend::Jit | Backend::Built, .. })
    }

    pub fn transcript(&self, source: &Path, header: &Header) -> io::Result<String> {
        let stress = matches!(self, Mode::Run { stress: true, .. });
        let launch = Launch { source, header, stress };
        let output = match self {
            Mode::Command(words) => launch.lsubc(words),
            Mode::Run { backend: Backend::Interpret, .. } => launch.lsubc(["run", "--interpret"]),
            Mode::Run { backend: Backend::Jit, .. } => launch.lsubc(["run"]),
            Mode::Run { backend: Backend::Unoptimized, .. } => launch.lsubc(["run", "-O0"]),
            Mode::Run { backend: Backend::Built, .. } => launch.build_and_run(),
        };
        output.map(|output| transcript(output, header.shows_calls))
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Mode::Run { backend, stress: false } => f.write_str(backend.name()),
            Mode::Run { backend, stress: true } => write!(f, "{}-stress", backend.name()),
            Mode::Command(words) => f.write_str(&words.join("-")),
        }
    }
}

struct Launch<'a> {
    source: &'a Path,
    header: &'a Header,
    stress: bool,
}

impl Launch<'_> {
    /// The command runs in the program's folder, so that messages name no folder above that.
    fn lsubc(&self, words: impl IntoIterator<Item: AsRef<OsStr>>) -> io::Result<Output> {
        let mut command = host::lsubc();
        command.args(words).args(&self.header.flags).args(self.source.file_name());
        self.finish(command.current_dir(self.source.parent().expect("a file is in a folder")))
    }

    /// The compiler's warnings come before the executable's messages, as they do in a run.
    fn build_and_run(&self) -> io::Result<Output> {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        let executable = folder.path().join("program");
        let build = self.lsubc(["build".as_ref(), "-o".as_ref(), executable.as_os_str()])?;
        if !build.status.success() {
            return Ok(build);
        }
        let run = self.finish(host::command(executable).current_dir(folder.path()))?;
        let stdout = [build.stdout, run.stdout].concat();
        Ok(Output { status: run.status, stdout, stderr: [build.stderr, run.stderr].concat() })
    }

    fn finish(&self, command: &mut Command) -> io::Result<Output> {
        for variable in AMBIENT {
            command.env_remove(variable);
        }
        command.envs(self.stress.then_some(("LSUBC_GC_STRESS", "1")));
        let mut input = tempfile::tempfile()?;
        input.write_all(self.header.input.as_bytes())?;
        input.rewind()?;
        command.envs(self.header.environment.iter().cloned()).stdin(input).output()
    }
}

/// Whether a line is part of the chain of calls in the report of a failure. Each mode leaves out
/// the calls that it has inlined or made as tail calls.
fn is_call(line: &str) -> bool {
    let note = line.trim_start().strip_prefix("= note: ");
    note.is_some_and(|note| note.starts_with("called from ") || note.starts_with("... "))
}

/// Standard output, then standard error if there is any, then the status unless it is 0.
fn transcript(Output { status, stdout, stderr }: Output, shows_calls: bool) -> String {
    let mut text = String::from_utf8_lossy(&stdout).into_owned();
    if !stderr.is_empty() {
        text += "--- stderr\n";
        let errors = String::from_utf8_lossy(&stderr);
        text.extend(errors.split_inclusive('\n').filter(|line| shows_calls || !is_call(line)));
    }
    if !status.success() {
        text += &format!("--- {status}\n");
    }
    text
}
