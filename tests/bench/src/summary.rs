//! The headline figures as sentences: geometric means and worst cases over the programs, and the
//! ratio of each task of the compiler to its baseline.

use crate::compiling::Task;
use crate::language::Language;
use crate::report::ratio;
use crate::results::{Comparison, Results, Row};

/// Gives one of a row's ratios, or `None` if the versions that it compares did not both run.
pub type Measure = fn(&Row) -> Option<f64>;

/// A Markdown list with an item for each figure that was measured.
pub fn summary(results: &Results) -> String {
    let rows = &results.programs;
    let of_programs = [
        time("the faster of `ocamlopt` and `node`", rows, Row::time_against_faster),
        time("exact types", rows, Row::cost_of_subtyping),
        time("code written at one type", rows, |row| row.time_against(Language::Monomorphic)),
        own_lists(rows),
        memory(rows),
    ];
    let sentences = of_programs.into_iter().chain(results.tasks.iter().map(task));
    sentences.flatten().map(|sentence| format!("- {sentence}.\n")).collect()
}

pub fn geometric_mean(rows: &[Row], measure: Measure) -> Option<f64> {
    let logarithms: Vec<f64> = rows.iter().filter_map(measure).map(f64::ln).collect();
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}

fn time(baseline: &str, rows: &[Row], measure: Measure) -> Option<String> {
    let (mean, worst) = (ratio(geometric_mean(rows, measure)?), worst(rows, measure)?);
    Some(format!(
        "Against {baseline}, programs take {mean} the time as a geometric mean, and {worst}"
    ))
}

fn own_lists(rows: &[Row]) -> Option<String> {
    let worst = worst(rows, |row| row.time_against(Language::BuiltIn))?;
    Some(format!("Against the built-in list, the time with a program's own list type is {worst}"))
}

fn memory(rows: &[Row]) -> Option<String> {
    let worst = worst(rows, |row| row.memory_against(Language::OCaml))?;
    Some(format!("Against `ocamlopt`, the peak memory is {worst}"))
}

/// The greatest ratio, with the name of its program.
fn worst(rows: &[Row], measure: Measure) -> Option<String> {
    let ratios = rows.iter().filter_map(|row| Some((measure(row)?, &row.name)));
    let (greatest, name) = ratios.max_by(|left, right| left.0.total_cmp(&right.0))?;
    Some(format!("{} at worst (`{name}`)", ratio(greatest)))
}

fn task(comparison: &Comparison) -> Option<String> {
    let (description, time) = (comparison.task.description(), ratio(comparison.time_ratio()?));
    let memory = match comparison.task {
        Task::Startup | Task::Build => String::new(),
        Task::Scaling => format!(" and {} the memory", ratio(comparison.memory_ratio()?)),
    };
    Some(format!("{description}, takes {time} the time{memory}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_program_is_compared_with_its_own_faster_twin() {
        let summary = summary(&Results::example());
        let figures = "take 0.71× the time as a geometric mean, and 2.00× at worst (`slow`).";
        assert!(summary.lines().next().unwrap().ends_with(figures), "{summary}");
    }

    #[test]
    fn scaling_is_summarised_by_time_and_memory() {
        let scores = &Results::example().programs[1].scores;
        let (ours, baseline) = (scores[1], Some(scores[0]));
        let tasks = vec![Comparison { task: Task::Scaling, ours, baseline }];
        assert_eq!(
            summary(&Results { programs: Vec::new(), tasks }),
            "- `lsubc build` of 100,000 lines, against 10,000, takes 2.00× the time and 1.00× the \
             memory.\n"
        );
    }

    #[test]
    fn what_was_not_measured_is_left_out() {
        assert_eq!(summary(&Results::default()), "");
    }
}
