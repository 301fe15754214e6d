//! Measures one run of a command, by way of the small C program `launcher.c`, which says why.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::process::output;

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/launcher.c");

pub struct Launcher {
    folder: TempDir,
}

pub struct Run {
    pub printed: String,
    /// The time by the wall clock.
    pub time: Duration,
    /// The peak of the command or of a process that it waited for, whichever is greater.
    pub peak_bytes: u64,
}

impl Launcher {
    pub fn new() -> Result<Launcher> {
        let launcher = Launcher { folder: TempDir::new()? };
        output(Command::new("cc").args(["-O2", SOURCE, "-o"]).arg(launcher.executable()))?;
        Ok(launcher)
    }

    /// Only the program and the arguments of `command` are used. It must succeed.
    pub fn measure(&self, command: &Command, input: Stdio) -> Result<Run> {
        let report = self.folder.path().join("report");
        let mut launch = Command::new(self.executable());
        launch.arg(&report).arg(command.get_program()).args(command.get_args());
        let printed = output(launch.stdin(input))?;
        let report = fs::read_to_string(report)?;
        let (nanoseconds, bytes) = report.split_once(' ').context("the report is incomplete")?;
        let time = Duration::from_nanos(nanoseconds.parse()?);
        Ok(Run { printed, time, peak_bytes: bytes.parse()? })
    }

    fn executable(&self) -> PathBuf {
        self.folder.path().join("launcher")
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    fn peak_bytes(script: &str) -> u64 {
        let mut shell = Command::new("sh");
        let run = Launcher::new().unwrap().measure(shell.args(["-c", script]), Stdio::null());
        run.unwrap().peak_bytes
    }

    #[test]
    fn peak_memory_is_that_of_the_child_alone() {
        let ballast = black_box(vec![1_u8; 64_000_000]);
        assert!(peak_bytes("true") < 16_000_000);
        assert!(peak_bytes("dd if=/dev/zero of=/dev/null bs=32000000 count=1 2>&1") > 30_000_000);
        drop(ballast);
    }
}
