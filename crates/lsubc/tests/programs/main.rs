//! Runs the source programs of `tests/` and `docs/examples`, and compares every mode of a
//! program with one expected transcript. `tests/README.md` says how to add a program.

mod header;
mod host;
mod mode;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use snapbox::assert::Action;
use snapbox::{Assert, Data};

use header::Header;
use mode::{Backend, Mode};

/// A folder of programs. Its paths are from the root of the workspace.
struct Suite {
    sources: &'static str,
    /// The folder of the expected transcripts, which also gives the tests their names.
    expectations: &'static str,
    backends: &'static [Backend],
}

const SUITES: &[Suite] = &[
    Suite { sources: "tests/programs", expectations: "tests/programs", backends: Backend::ALL },
    Suite { sources: "docs/examples", expectations: "tests/examples", backends: Backend::ALL },
    Suite { sources: "tests/errors", expectations: "tests/errors", backends: &[] },
    Suite { sources: "tests/listings", expectations: "tests/listings", backends: &[] },
];

/// The files in a folder of this name are only parts of other programs.
const IMPORTED: &str = "imported";

fn main() -> ExitCode {
    let mut arguments = Arguments::from_args();
    let bless = env::var_os("BLESS").is_some_and(|value| value == "1");
    if bless {
        // The first mode of a program writes the transcript that its other modes then read.
        arguments.test_threads = Some(1);
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("a workspace");
    let trials = SUITES.iter().flat_map(|suite| suite.trials(root, bless)).collect();
    libtest_mimic::run(&arguments, trials).exit_code()
}

impl Suite {
    fn trials(&self, root: &Path, bless: bool) -> Vec<Trial> {
        let folder = root.join(self.sources);
        let mut trials = Vec::new();
        for (turn, source) in programs(&folder).into_iter().enumerate() {
            let within = source.strip_prefix(&folder).expect("a program is in its suite's folder");
            let name = Path::new(self.expectations).join(within).with_extension("");
            let expectation = root.join(&name).with_added_extension("expected");
            let header = Header::read(&source);
            let modes = Mode::all(&header, self.backends);
            let emulated = host::is_emulated().then(|| Mode::in_turn(&modes, turn));
            for (index, mode) in modes.into_iter().enumerate() {
                let action = if bless && index == 0 { Action::Overwrite } else { Action::Verify };
                let (source, header) = (source.clone(), header.clone());
                let expectation = expectation.clone();
                let trial = Trial::test(format!("{}::{mode}", name.display()), move || {
                    compare(mode.transcript(&source, &header)?, &expectation, action)
                });
                trials.push(trial.with_ignored_flag(emulated.is_some_and(|it| it != Some(index))));
            }
        }
        trials
    }
}

fn programs(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let mut found = Vec::new();
    for path in entries.map(|entry| entry.expect("a readable folder").path()) {
        if path.is_dir() && !path.ends_with(IMPORTED) {
            found.extend(programs(&path));
        } else if path.extension().is_some_and(|extension| extension == "lam") {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn compare(transcript: String, expectation: &Path, action: Action) -> Result<(), Failed> {
    let expected = Data::read_from(expectation, None).raw();
    let verdict = Assert::new().action(action).try_eq(None, transcript.into(), expected);
    verdict.map_err(|difference| format!("{difference}\nIf that is right, set BLESS=1.").into())
}
