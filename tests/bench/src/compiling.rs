//! The benchmarks of the compiler itself.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::generate;
use crate::language::{Toolchain, with};
use crate::process::output;
use crate::race::{Contestant, Track};
use crate::results::Comparison;

const LARGE: usize = 10_000;
const HUGE: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Task {
    Startup,
    Build,
    Scaling,
}

impl Task {
    pub const ALL: [Task; 3] = [Task::Startup, Task::Build, Task::Scaling];

    pub fn name(self) -> &'static str {
        match self {
            Task::Startup => "startup",
            Task::Build => "build",
            Task::Scaling => "scaling",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Task::Startup => "`lsubc run` of one line, against `ocaml`",
            Task::Build => "`lsubc build` of 10,000 lines, against `ocamlopt`",
            Task::Scaling => "`lsubc build` of 100,000 lines, against 10,000",
        }
    }

    pub fn measure(self, with_ocaml: bool, tools: &Toolchain, track: &Track) -> Result<Comparison> {
        let mut contestants = match self {
            Task::Startup => one_liners(tools)?,
            Task::Build => vec![lsubc_build(LARGE, tools)?, ocamlopt_build(LARGE, tools)?],
            Task::Scaling => vec![lsubc_build(HUGE, tools)?, lsubc_build(LARGE, tools)?],
        };
        contestants.retain(|contestant| with_ocaml || contestant.name == "lsubc");
        let scores = track.race(&contestants, Path::new("/dev/null"))?;
        match self {
            Task::Build if with_ocaml => compare_executables(tools)?,
            Task::Scaling => drop(run_executable("lsubc", HUGE, tools)?),
            Task::Startup | Task::Build => {}
        }
        Ok(Comparison { task: self, ours: scores[0], baseline: scores.get(1).copied() })
    }
}

fn one_liners(tools: &Toolchain) -> Result<Vec<Contestant>> {
    let ours = write("line.lam", "println (intToString (6 * 7));\n", tools)?;
    let theirs = write("line.ml", "let () = print_endline (string_of_int (6 * 7))\n", tools)?;
    Ok(vec![
        Contestant::new("lsubc", with(tools.lsubc(), &["run"], &ours)),
        Contestant::new("ocaml", with(Command::new("ocaml"), &[], &theirs)),
    ])
}

fn lsubc_build(lines: usize, tools: &Toolchain) -> Result<Contestant> {
    let source = write(&format!("lines{lines}.lam"), &generate::twins(lines).lsubc, tools)?;
    Ok(build("lsubc", with(tools.lsubc(), &["build"], &source), lines, tools))
}

/// `ocamlopt` gets no flags here, since more inlining would only slow its build.
fn ocamlopt_build(lines: usize, tools: &Toolchain) -> Result<Contestant> {
    let source = write(&format!("lines{lines}.ml"), &generate::twins(lines).ocaml, tools)?;
    Ok(build("ocamlopt", with(Command::new("ocamlopt"), &[], &source), lines, tools))
}

fn build(name: &'static str, compiler: Command, lines: usize, tools: &Toolchain) -> Contestant {
    Contestant::new(name, with(compiler, &["-o"], &executable(name, lines, tools)))
}

fn compare_executables(tools: &Toolchain) -> Result<()> {
    let ours = run_executable("lsubc", LARGE, tools)?;
    let theirs = run_executable("ocamlopt", LARGE, tools)?;
    ensure!(ours == theirs, "the program of lsubc printed {ours:?}, but its twin {theirs:?}");
    Ok(())
}

fn run_executable(compiler: &str, lines: usize, tools: &Toolchain) -> Result<String> {
    output(&mut Command::new(executable(compiler, lines, tools)))
}

fn executable(compiler: &str, lines: usize, tools: &Toolchain) -> PathBuf {
    tools.scratch(&format!("{compiler}{lines}"))
}

fn write(file: &str, text: &str, tools: &Toolchain) -> Result<PathBuf> {
    let path = tools.scratch(file);
    fs::write(&path, text)?;
    Ok(path)
}
