//! The results as Markdown: a table of programs, a table of the compiler's tasks, and a summary.

use crate::language::Language::{C, JavaScript, Monomorphic, OCaml};
use crate::results::{Comparison, Results, Row, Score};
use crate::summary::summary;
use crate::table::{Column, table};

const PROGRAMS: &[Column<Row>] = &[
    ("Program", |row| Some(row.name.clone())),
    ("Time", |row| Some(time(row.ours()))),
    ("÷ ocamlopt", |row| row.time_against(OCaml).map(ratio)),
    ("÷ node", |row| row.time_against(JavaScript).map(ratio)),
    ("÷ C", |row| row.time_against(C).map(ratio)),
    ("÷ exact", |row| row.cost_of_subtyping().map(ratio)),
    ("÷ one type", |row| row.time_against(Monomorphic).map(ratio)),
    ("Memory", |row| Some(memory(row.ours()))),
    ("÷ ocamlopt", |row| row.memory_against(OCaml).map(ratio)),
    ("÷ node", |row| row.memory_against(JavaScript).map(ratio)),
];

const TASKS: &[Column<Comparison>] = &[
    ("Task", |row| Some(row.task.description().to_owned())),
    ("Time", |row| Some(time(row.ours))),
    ("Against", |row| row.baseline.map(time)),
    ("Memory", |row| Some(memory(row.ours))),
    ("Against", |row| row.baseline.map(memory)),
];

pub fn markdown(results: &Results) -> String {
    let mut parts =
        vec![table(&results.programs, PROGRAMS), table(&results.tasks, TASKS), summary(results)];
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

/// The scores as they are, on one line.
pub fn scores(scores: &[Score]) -> String {
    let describe = |&score: &Score| format!("{} {}, {}", score.name, time(score), memory(score));
    scores.iter().map(describe).collect::<Vec<_>>().join("; ")
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

fn time(score: Score) -> String {
    match score.seconds() {
        seconds @ ..0.1 => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{seconds:.3} s"),
    }
}

fn memory(score: Score) -> String {
    format!("{:.1} MB", score.megabytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_of_lsubc_to_its_twins() {
        let report = markdown(&Results::example()).replace(' ', "");
        assert!(report.contains("|fast|1.000s|0.25×|0.20×|1.00×|16.0MB|1.00×|1.00×|"), "{report}");
        assert!(report.contains("2.00×atworst(`slow`)"), "{report}");
    }
}
