//! The project's targets, and how the results stand against them.

use crate::compiling::Task;
use crate::language::Language;
use crate::programs::THREADS;
use crate::results::{Comparison, Results, Row};

pub struct Verdict {
    pub subject: String,
    pub ratio: f64,
    /// The greatest ratio that meets the target.
    pub limit: f64,
}

/// A verdict on each target that the results bear on.
pub fn verdicts(results: &Results) -> Vec<Verdict> {
    let rows = &results.programs;
    let speed = "time against the faster of `ocamlopt` and `node`";
    let of_programs = [
        mean(speed, rows, Row::time_against_faster, 0.8),
        worst(speed, rows, Row::time_against_faster, 1.5),
        mean("time with subtyping against exact types", rows, Row::cost_of_subtyping, 1.1),
        worst("memory against twice OCaml's plus 32 MB", rows, Row::memory_against_allowance, 1.0),
        of_threads(rows),
    ];
    of_programs.into_iter().chain(results.tasks.iter().flat_map(of_task)).flatten().collect()
}

fn of_threads(rows: &[Row]) -> Option<Verdict> {
    let ratio = rows.iter().find(|row| row.name == THREADS)?.time_against(Language::JavaScript)?;
    Some(Verdict {
        subject: format!("time of threads ({THREADS}) against `node`"),
        ratio,
        limit: 0.5,
    })
}

fn of_task(comparison: &Comparison) -> Vec<Option<Verdict>> {
    let verdict = |quantity, ratio: Option<f64>, limit| {
        let subject = format!("{}: {quantity}", comparison.task.description());
        Some(Verdict { subject, ratio: ratio?, limit })
    };
    let time = |limit| verdict("time", comparison.time_ratio(), limit);
    match comparison.task {
        Task::Startup => vec![time(0.33)],
        Task::Build => vec![time(1.0 / 3.0)],
        Task::Scaling => vec![time(15.0), verdict("memory", comparison.memory_ratio(), 15.0)],
    }
}

/// A ratio that a row has if the right twins ran.
pub type Measure = fn(&Row) -> Option<f64>;

pub fn geometric_mean(rows: &[Row], measure: Measure) -> Option<f64> {
    let logarithms: Vec<f64> = rows.iter().filter_map(measure).map(f64::ln).collect();
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}

fn mean(subject: &str, rows: &[Row], measure: Measure, limit: f64) -> Option<Verdict> {
    let ratio = geometric_mean(rows, measure)?;
    Some(Verdict { subject: format!("{subject}: geometric mean"), ratio, limit })
}

fn worst(subject: &str, rows: &[Row], measure: Measure, limit: f64) -> Option<Verdict> {
    let ratios = rows.iter().filter_map(|row| Some((measure(row)?, &row.name)));
    let (ratio, name) = ratios.max_by(|left, right| left.0.total_cmp(&right.0))?;
    Some(Verdict { subject: format!("{subject}: worst ({name})"), ratio, limit })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_program_is_held_to_its_own_faster_twin() {
        let verdicts = verdicts(&Results::example());
        let ratios: Vec<_> = verdicts.iter().map(|each| format!("{:.2}", each.ratio)).collect();
        assert_eq!(ratios, ["0.71", "2.00", "1.00", "0.25"]);
        assert!(verdicts[1].subject.ends_with("worst (slow)"));
    }

    #[test]
    fn what_was_not_measured_gets_no_verdict() {
        assert!(verdicts(&Results::default()).is_empty());
    }
}
