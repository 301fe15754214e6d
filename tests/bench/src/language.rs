//! The languages that take part, and how a program in each becomes a command to run.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use serde_json::Value;
use tempfile::TempDir;

use crate::process::output;
use crate::race::Contestant;

#[derive(Clone, Copy)]
pub enum Language {
    Lsubc,
    /// The language of lsubc, with types that match exactly, apart from those of numerals.
    Exact,
    /// The language of lsubc, with the built-in `List` in place of a list type of the program's own.
    BuiltIn,
    /// The language of lsubc, with each generic function written out at the types that it is used at.
    Monomorphic,
    OCaml,
    JavaScript,
    C,
}

impl Language {
    pub const ALL: [Language; 7] = [
        Language::Lsubc,
        Language::Exact,
        Language::BuiltIn,
        Language::Monomorphic,
        Language::OCaml,
        Language::JavaScript,
        Language::C,
    ];

    pub const OURS: [Language; 4] =
        [Language::Lsubc, Language::Exact, Language::BuiltIn, Language::Monomorphic];

    /// What a benchmark's source is called.
    pub fn file(self) -> &'static str {
        match self {
            Language::Lsubc => "main.lam",
            Language::Exact => "exact.lam",
            Language::BuiltIn => "built_in.lam",
            Language::Monomorphic => "monomorphic.lam",
            Language::OCaml => "main.ml",
            Language::JavaScript => "main.js",
            Language::C => "main.c",
        }
    }

    /// What its contestant is called.
    pub fn name(self) -> &'static str {
        match self {
            Language::Lsubc => "lsubc",
            Language::Exact => "exact",
            Language::BuiltIn => "built-in",
            Language::Monomorphic => "monomorphic",
            Language::OCaml => "ocamlopt",
            Language::JavaScript => "node",
            Language::C => "cc",
        }
    }
}

const OCAML_FLAGS: [&str; 2] = ["-inline", "200"];

/// A fused multiply-add would round differently from the other languages.
const C_FLAGS: [&str; 2] = ["-O2", "-ffp-contract=off"];

/// The size of Node's stack in kilobytes, a little less than the launcher allows.
const NODE_STACK: &str = "--stack-size=1000000";

pub struct Toolchain {
    lsubc: PathBuf,
    scratch: TempDir,
}

impl Toolchain {
    /// If no `lsubc` is given, this builds the workspace's own.
    pub fn new(lsubc: Option<PathBuf>) -> Result<Toolchain> {
        Ok(Toolchain { lsubc: lsubc.map_or_else(build_lsubc, Ok)?, scratch: TempDir::new()? })
    }

    pub fn lsubc(&self) -> Command {
        Command::new(&self.lsubc)
    }

    /// A place for a file that lasts as long as the toolchain.
    pub fn scratch(&self, file: &str) -> PathBuf {
        self.scratch.path().join(file)
    }

    /// The result replaces the last program of that language.
    pub fn build(&self, language: Language, source: &Path) -> Result<Contestant> {
        let name = language.name();
        let executable = self.scratch(name);
        let mut compiler = match language {
            Language::Lsubc | Language::Exact | Language::BuiltIn | Language::Monomorphic => {
                with(self.lsubc(), &["build"], source)
            }
            Language::OCaml => with(Command::new(name), &OCAML_FLAGS, &self.copy(source)?),
            Language::C => c_compiler(source),
            Language::JavaScript => {
                return Ok(Contestant::new(name, with(Command::new(name), &[NODE_STACK], source)));
            }
        };
        output(compiler.arg("-o").arg(&executable))
            .with_context(|| format!("cannot build {}", source.display()))?;
        Ok(Contestant::new(name, Command::new(executable)))
    }

    /// `ocamlopt` leaves files beside what it reads, so it reads a copy.
    fn copy(&self, source: &Path) -> Result<PathBuf> {
        let copy = self.scratch(Language::OCaml.file());
        fs::copy(source, &copy)?;
        Ok(copy)
    }
}

fn c_compiler(source: &Path) -> Command {
    let mut compiler = with(Command::new("cc"), &C_FLAGS, source);
    // The linker takes from a library only what the files before it need.
    compiler.arg("-lm");
    compiler
}

/// The command, followed by some words and a file.
pub fn with(mut command: Command, words: &[&str], file: &Path) -> Command {
    command.args(words).arg(file);
    command
}

/// Builds the compiler for release, and asks Cargo where it put it.
fn build_lsubc() -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo.args(["build", "--release", "--package", "lsubc", "--bin", "lsubc"]);
    let messages = output(cargo.arg("--message-format=json-render-diagnostics"))?;
    let executable = |line| {
        let message: Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages.lines().rev().find_map(executable).context("Cargo built no executable")
}
