//! The benchmarks of run time. Each is a folder of `programs`, with a file for each language.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::input;
use crate::language::{Language, Toolchain};
use crate::race::Track;
use crate::results::Row;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/programs");

pub fn names() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in Path::new(FOLDER).read_dir()? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| source(name, Language::Lsubc).is_some());
    names.sort();
    Ok(names)
}

/// Builds and times a benchmark in each of `languages` that it is written in.
pub fn measure(
    name: &str,
    languages: &[Language],
    toolchain: &Toolchain,
    track: &Track,
) -> Result<Row> {
    let build = |&language| Some(toolchain.build(language, &source(name, language)?));
    let contestants = languages.iter().filter_map(build).collect::<Result<Vec<_>>>()?;
    let input = input::file(name).context("cannot write the input")?;
    Ok(Row { name: name.to_owned(), scores: track.race(&contestants, input.path())? })
}

fn source(name: &str, language: Language) -> Option<PathBuf> {
    Some(Path::new(FOLDER).join(name).join(language.file())).filter(|path| path.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_benchmark_has_twins_in_ocaml_and_javascript() {
        let names = names().unwrap();
        assert!(!names.is_empty());
        for name in names {
            // `ring` measures threads. OCaml 4 has only the system's threads,
            // which would make no fair twin.
            let has_ocaml = source(&name, Language::OCaml).is_some();
            assert!(has_ocaml || name == "ring", "{name} lacks OCaml");
            assert!(source(&name, Language::JavaScript).is_some(), "{name} lacks JavaScript");
        }
    }
}
