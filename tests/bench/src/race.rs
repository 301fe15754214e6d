//! Runs the versions of one benchmark in turns, so that a busy moment of the machine slows them
//! alike.

use std::fs::File;
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub struct Contestant {
    pub name: &'static str,
    pub command: Command,
}

/// The least wall-clock time and the greatest resident memory of some runs.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub name: &'static str,
    pub time: Duration,
    pub peak_bytes: u64,
}

/// A score for each contestant, in order. Every run must succeed and print what the first did.
pub fn run(
    mut contestants: Vec<Contestant>,
    input: &Path,
    rounds: NonZeroUsize,
) -> Result<Vec<Score>> {
    let unmeasured = |name| Score { name, time: Duration::MAX, peak_bytes: 0 };
    let mut scores: Vec<_> = contestants.iter().map(|each| unmeasured(each.name)).collect();
    let mut first = None;
    for _ in 0..rounds.get() {
        for (contestant, score) in contestants.iter_mut().zip(&mut scores) {
            let name = contestant.name;
            contestant.command.stdin(File::open(input)?);
            let printed = run_once(contestant, score)?;
            let (other, expected) = first.get_or_insert_with(|| (name, printed.clone()));
            ensure!(printed == *expected, "{other} printed {expected:?}, but {name} {printed:?}");
        }
    }
    Ok(scores)
}

/// Adds a run to the score, and returns what it printed.
fn run_once(Contestant { name, command }: &mut Contestant, score: &mut Score) -> Result<String> {
    let start = Instant::now();
    let child = command.stdout(Stdio::piped()).spawn();
    let mut child = child.with_context(|| format!("cannot start the program of {name}"))?;
    let printed = io::read_to_string(child.stdout.take().expect("its output is piped"));
    let usage = child.wait4()?;
    score.time = score.time.min(start.elapsed());
    score.peak_bytes = score.peak_bytes.max(usage.rusage.maxrss);
    ensure!(usage.status.success(), "the program of {name} ended with {}", usage.status);
    Ok(printed?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race(scripts: [&'static str; 2]) -> Result<Vec<Score>> {
        let contestants = scripts.map(|name| {
            let mut command = Command::new("sh");
            command.args(["-c", name]);
            Contestant { name, command }
        });
        let input = tempfile::NamedTempFile::new()?;
        std::fs::write(&input, "1\n")?;
        run(contestants.into(), input.path(), NonZeroUsize::MIN)
    }

    #[test]
    fn only_programs_that_succeed_and_agree_are_scored() {
        let scores = race(["echo 1", "echo '1'"]).unwrap();
        assert!(scores.len() == 2 && scores.iter().all(|score| score.peak_bytes > 0));
        assert!(race(["echo 1", "echo 2"]).unwrap_err().to_string().contains("printed"));
        assert!(race(["true", "false"]).unwrap_err().to_string().contains("ended with"));
    }

    #[test]
    fn each_program_reads_the_input_from_its_start() {
        assert!(race(["cat", "echo 1"]).is_ok() && race(["cat", "cat -"]).is_ok());
    }
}
