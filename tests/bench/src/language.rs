//! The languages that take part, and how a program in each becomes a command to run.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use crate::race::Contestant;

#[derive(Clone, Copy)]
pub enum Language {
    Lsubc,
    OCaml,
}

impl Language {
    pub const ALL: [Language; 2] = [Language::Lsubc, Language::OCaml];

    pub fn extension(self) -> &'static str {
        match self {
            Language::Lsubc => "lam",
            Language::OCaml => "ml",
        }
    }

    fn implementation(self) -> &'static str {
        match self {
            Language::Lsubc => "lsubc",
            Language::OCaml => "ocamlopt",
        }
    }
}

/// Every warning is an error, except that for a file without an interface.
const OCAML_FLAGS: [&str; 6] = ["-inline", "200", "-w", "+a-70", "-warn-error", "+a"];

pub struct Toolchain {
    lsubc: PathBuf,
    scratch: TempDir,
}

impl Toolchain {
    pub fn new() -> Result<Toolchain> {
        Ok(Toolchain { lsubc: build_lsubc()?, scratch: TempDir::new()? })
    }

    /// The executable replaces the last one of that language.
    pub fn build(&self, language: Language, source: &Path) -> Result<Contestant> {
        let name = language.implementation();
        let executable = self.scratch.path().join(name);
        let (compiler, flags, file) = match language {
            Language::Lsubc => (self.lsubc.as_path(), &["build"][..], source.to_owned()),
            Language::OCaml => {
                // `ocamlopt` leaves files beside what it reads.
                let copy = self.scratch.path().join("main.ml");
                fs::copy(source, &copy)?;
                (Path::new(name), &OCAML_FLAGS[..], copy)
            }
        };
        output(Command::new(compiler).args(flags).arg(file).arg("-o").arg(&executable))
            .with_context(|| format!("cannot build {}", source.display()))?;
        Ok(Contestant { name, command: Command::new(executable) })
    }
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

fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run `{name}`"))?;
    ensure!(output.status.success(), "`{name}` ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
