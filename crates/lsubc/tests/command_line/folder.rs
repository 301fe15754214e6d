//! An empty folder to run `lsubc` in, and what came of a run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// The arguments that run a program in the compiler's own process.
pub const RUNS: [&str; 3] = ["run", "run -O0", "run --interpret"];

pub struct Folder {
    work: TempDir,
    temporary: TempDir,
}

impl Folder {
    pub fn new() -> Folder {
        let make = || tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        Folder { work: make(), temporary: make() }
    }

    /// A folder with the program in `main.lam`.
    pub fn with(program: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write("main.lam", program);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in this folder and in the folder that `lsubc` has for temporary files.
    pub fn contents(&self) -> Vec<String> {
        let entries = [&self.work, &self.temporary].map(|folder| fs::read_dir(folder).unwrap());
        let names = entries.into_iter().flatten().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.start(Path::new(env!("CARGO_BIN_EXE_lsubc")));
        command.args(arguments.split_whitespace());
        command
    }

    pub fn lsubc(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    /// Runs a script, in which `lsubc` is the compiler.
    pub fn shell(&self, script: &str) -> Outcome {
        let mut shell = self.start("sh".as_ref());
        let script = format!("lsubc() {{ \"$0\" \"$@\"; }}; {script}");
        Outcome::of(shell.args(["-c", &script, env!("CARGO_BIN_EXE_lsubc")]))
    }

    pub fn execute(&self, name: &str) -> Outcome {
        Outcome::of(&mut self.start(&self.path(name)))
    }

    pub fn start(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.work).env("TMPDIR", self.temporary.path()).stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env_remove("LSUBC_GC_STRESS");
        command
    }
}

#[derive(Debug)]
#[must_use]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let (stdout, stderr) = (text(output.stdout), text(output.stderr));
        Outcome { status: output.status.code(), stdout, stderr }
    }

    /// The output of a run that succeeded, and had nothing to say on standard error.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    pub fn prints(self, expected: &str) {
        assert_eq!(self.success(), expected);
    }

    /// Asserts that the run printed no result, and that its message has these words.
    #[track_caller]
    pub fn stops(&self, status: i32, words: &str) {
        assert_eq!((self.status, &*self.stdout), (Some(status), ""), "{}", self.stderr);
        assert!(self.stderr.contains(words), "`{words}` is not in:\n{}", self.stderr);
    }
}
