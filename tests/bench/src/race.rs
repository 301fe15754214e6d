//! Runs the versions of one benchmark in turns, so that a busy moment of the machine slows them
//! alike.

use std::fs::File;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::launcher::Launcher;
use crate::results::Score;

pub struct Contestant {
    pub name: &'static str,
    pub command: Command,
}

impl Contestant {
    pub fn new(name: &'static str, command: Command) -> Contestant {
        Contestant { name, command }
    }
}

pub struct Track {
    pub launcher: Launcher,
    pub rounds: NonZeroUsize,
}

impl Track {
    /// A score for each contestant, in order. Every run must succeed and print what the first did.
    pub fn race(&self, contestants: &[Contestant], input: &Path) -> Result<Vec<Score>> {
        let unmeasured = |name| Score { name, time: Duration::MAX, peak_bytes: 0 };
        let mut scores: Vec<_> = contestants.iter().map(|each| unmeasured(each.name)).collect();
        let mut first = None;
        for _ in 0..self.rounds.get() {
            for (contestant, score) in contestants.iter().zip(&mut scores) {
                let name = contestant.name;
                let printed = self.run_once(contestant, input, score)?;
                let (other, agreed) = first.get_or_insert_with(|| (name, printed.clone()));
                ensure!(printed == *agreed, "{other} printed {agreed:?}, but {name} {printed:?}");
            }
        }
        Ok(scores)
    }

    /// Adds a run to the score, and returns what it printed.
    fn run_once(&self, contestant: &Contestant, input: &Path, score: &mut Score) -> Result<String> {
        let run = self.launcher.measure(&contestant.command, File::open(input)?.into());
        let run = run.with_context(|| format!("the run of {} failed", contestant.name))?;
        score.time = score.time.min(run.time);
        score.peak_bytes = score.peak_bytes.max(run.peak_bytes);
        Ok(run.printed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race(scripts: [&'static str; 2]) -> Result<Vec<Score>> {
        let contestants = scripts.map(|name| {
            let mut command = Command::new("sh");
            command.args(["-c", name]);
            Contestant::new(name, command)
        });
        let input = tempfile::NamedTempFile::new()?;
        std::fs::write(&input, "1\n")?;
        Track { launcher: Launcher::new()?, rounds: NonZeroUsize::MIN }
            .race(&contestants, input.path())
    }

    #[test]
    fn only_programs_that_succeed_and_agree_are_scored() {
        let scores = race(["echo 1", "echo '1'"]).unwrap();
        assert!(scores.len() == 2 && scores.iter().all(|score| score.peak_bytes > 0));
        assert!(race(["echo 1", "echo 2"]).unwrap_err().to_string().contains("printed"));
        assert!(race(["true", "false"]).unwrap_err().to_string().contains("failed"));
    }

    #[test]
    fn each_program_reads_the_input_from_its_start() {
        assert!(race(["cat", "echo 1"]).is_ok() && race(["cat", "cat -"]).is_ok());
    }
}
