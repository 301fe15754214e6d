//! Builds each benchmark in every language that it is written in, and times them side by side.
//!
//! A benchmark is a folder of `programs`, with a file `main.EXTENSION` for each language.

mod input;
mod language;
mod race;
mod report;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;

use language::{Language, Toolchain};

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/programs");

/// Times programs compiled by lsubc beside their twins in other languages.
#[derive(Parser)]
struct Arguments {
    /// The benchmarks to run [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// How often each program runs. Its fastest run counts
    #[arg(long, default_value = "5")]
    rounds: NonZeroUsize,
}

fn main() -> Result<()> {
    let Arguments { names, rounds } = Arguments::parse();
    let names = select(names)?;
    let toolchain = Toolchain::new()?;
    let mut rows = Vec::new();
    for name in names {
        eprintln!("Timing {name}");
        let contestants = sources(&name)
            .map(|(language, source)| toolchain.build(language, &source))
            .collect::<Result<Vec<_>>>()?;
        let input = input::file(&name).context("cannot write the input")?;
        let scores =
            race::run(contestants, input.path(), rounds).with_context(|| format!("in `{name}`"))?;
        rows.extend(report::rows(&name, &scores));
    }
    print!("{}", report::table(&rows));
    Ok(())
}

fn select(wanted: Vec<String>) -> Result<Vec<String>> {
    let mut known = Vec::new();
    for entry in Path::new(PROGRAMS).read_dir()? {
        known.push(entry?.file_name().to_string_lossy().into_owned());
    }
    known.retain(|name| source(name, Language::Lsubc).is_file());
    known.sort();
    for name in &wanted {
        ensure!(known.contains(name), "there is no benchmark `{name}`, only {}", known.join(", "));
    }
    Ok(if wanted.is_empty() { known } else { wanted })
}

fn source(name: &str, language: Language) -> PathBuf {
    Path::new(PROGRAMS).join(name).join("main").with_extension(language.extension())
}

/// The files of a benchmark, with that for lsubc first.
fn sources(name: &str) -> impl Iterator<Item = (Language, PathBuf)> {
    let candidates = Language::ALL.map(|language| (language, source(name, language)));
    candidates.into_iter().filter(|(_, source)| source.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_benchmark_has_a_twin() {
        let names = select(Vec::new()).unwrap();
        assert!(!names.is_empty());
        assert!(names.iter().all(|name| sources(name).count() > 1));
    }

    #[test]
    fn an_unknown_name_is_refused_with_the_known_ones() {
        let error = select(vec!["cals".to_owned()]).unwrap_err().to_string();
        assert!(error.contains("`cals`") && error.contains("calls"), "{error}");
    }
}
