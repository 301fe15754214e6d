//! What was measured, and the ratios that follow. A ratio below 1 is in favour of lsubc.

use std::time::Duration;

use crate::compiling::Task;
use crate::language::Language;

/// The least wall-clock time and the greatest resident memory of some runs.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub name: &'static str,
    pub time: Duration,
    pub peak_bytes: u64,
}

impl Score {
    pub fn seconds(self) -> f64 {
        self.time.as_secs_f64()
    }

    pub fn megabytes(self) -> f64 {
        self.peak_bytes as f64 / 1e6
    }
}

/// The scores of one benchmark, with lsubc's score first.
pub struct Row {
    pub name: String,
    pub scores: Vec<Score>,
}

impl Row {
    pub fn ours(&self) -> Score {
        self.scores[0]
    }

    pub fn score(&self, language: Language) -> Option<Score> {
        self.scores.iter().copied().find(|score| score.name == language.name())
    }

    pub fn time_against(&self, language: Language) -> Option<f64> {
        Some(self.ours().seconds() / self.score(language)?.seconds())
    }

    pub fn memory_against(&self, language: Language) -> Option<f64> {
        Some(self.ours().megabytes() / self.score(language)?.megabytes())
    }

    /// The ratio of the time to the faster of `ocamlopt` and `node`.
    pub fn time_against_faster(&self) -> Option<f64> {
        Some(self.time_against(Language::OCaml)?.max(self.time_against(Language::JavaScript)?))
    }

    pub fn cost_of_subtyping(&self) -> Option<f64> {
        self.time_against(Language::Exact)
    }
}

/// The scores of one task of the compiler.
pub struct Comparison {
    pub task: Task,
    pub ours: Score,
    pub baseline: Option<Score>,
}

impl Comparison {
    pub fn time_ratio(&self) -> Option<f64> {
        Some(self.ours.seconds() / self.baseline?.seconds())
    }

    pub fn memory_ratio(&self) -> Option<f64> {
        Some(self.ours.megabytes() / self.baseline?.megabytes())
    }
}

#[derive(Default)]
pub struct Results {
    pub programs: Vec<Row>,
    pub tasks: Vec<Comparison>,
}

#[cfg(test)]
impl Results {
    /// Against the faster twin, `fast` takes 0.25 times as long and `slow` 2 times.
    pub fn example() -> Results {
        let score = |name, seconds| Score {
            name,
            time: Duration::from_secs(seconds),
            peak_bytes: 16_000_000,
        };
        let row = |name: &str, scores: &[Score]| Row { name: name.into(), scores: scores.into() };
        let fast = [score("lsubc", 1), score("exact", 1), score("ocamlopt", 4), score("node", 5)];
        let slow = [score("lsubc", 4), score("ocamlopt", 8), score("node", 2)];
        Results { programs: vec![row("fast", &fast), row("slow", &slow)], tasks: Vec::new() }
    }
}
