//! Times the programs that lsubc compiles, and lsubc itself, beside other languages.

mod chart;
mod compiling;
mod generate;
mod input;
mod language;
mod launcher;
mod process;
mod programs;
mod race;
mod report;
mod results;
mod summary;
mod table;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;

use compiling::Task;
use language::{Language, Toolchain};
use launcher::Launcher;
use race::Track;
use results::Results;

/// Times the programs that lsubc compiles, and lsubc itself, beside other languages.
#[derive(Parser)]
struct Arguments {
    /// The rows to measure: folders of `programs`, `startup`, `build` or `scaling` [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// How often each contestant runs. Its fastest run counts
    #[arg(long, default_value = "5")]
    rounds: NonZeroUsize,
    /// The compiler to measure [default: this workspace's, built for release]
    #[arg(long, value_name = "PATH")]
    lsubc: Option<PathBuf>,
    /// Leave out the other languages
    #[arg(long)]
    only_lsubc: bool,
    /// Also write the report to FOLDER/benchmarks.md and the chart to FOLDER/benchmarks.svg
    #[arg(long, value_name = "FOLDER", conflicts_with = "only_lsubc")]
    write: Option<PathBuf>,
}

fn main() -> Result<()> {
    let Arguments { names, rounds, lsubc, only_lsubc, write } = Arguments::parse();
    let names = select(names)?;
    let toolchain = Toolchain::new(lsubc)?;
    let track = Track { launcher: Launcher::new()?, rounds };
    let (mut results, mut failed) = (Results::default(), Vec::new());
    for name in names {
        // A whole run takes minutes, so one failure does not cost the other rows.
        if let Err(error) = measure(&name, only_lsubc, &toolchain, &track, &mut results) {
            eprintln!("{name}: {error:#}");
            failed.push(name);
        }
    }
    print!("{}", report::markdown(&results));
    ensure!(failed.is_empty(), "the results lack {}", failed.join(", "));
    let Some(folder) = write else { return Ok(()) };
    save(&results, &folder).with_context(|| format!("cannot write to {}", folder.display()))
}

fn select(wanted: Vec<String>) -> Result<Vec<String>> {
    let mut known = programs::names()?;
    known.extend(Task::ALL.map(|task| task.name().to_owned()));
    for name in &wanted {
        ensure!(known.contains(name), "there is no benchmark `{name}`, only {}", known.join(", "));
    }
    Ok(if wanted.is_empty() { known } else { wanted })
}

/// Adds a row to the results, and shows its scores as a sign of progress.
fn measure(
    name: &str,
    only_lsubc: bool,
    toolchain: &Toolchain,
    track: &Track,
    results: &mut Results,
) -> Result<()> {
    if let Some(task) = Task::ALL.into_iter().find(|task| task.name() == name) {
        let comparison = task.measure(!only_lsubc, toolchain, track)?;
        eprintln!("{name}: {}", report::scores(&[comparison.ours]));
        results.tasks.push(comparison);
    } else {
        let languages = if only_lsubc { &Language::OURS[..] } else { &Language::ALL };
        let row = programs::measure(name, languages, toolchain, track)?;
        eprintln!("{name}: {}", report::scores(&row.scores));
        results.programs.push(row);
    }
    Ok(())
}

fn save(results: &Results, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("benchmarks.md"), report::markdown(results))?;
    Ok(fs::write(folder.join("benchmarks.svg"), chart::svg(&results.programs))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_name_is_refused_with_the_known_ones() {
        let error = select(vec!["cals".to_owned()]).unwrap_err().to_string();
        assert!(["`cals`", "calls", "scaling"].iter().all(|name| error.contains(name)), "{error}");
    }
}
