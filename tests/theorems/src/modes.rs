//! The ways of running a program. On the way, each stage's verifier checks that stage's result.

use std::process::Command;
use std::{fs, io};

use lsubc_base::{Diagnostic, Span};
use lsubc_codegen::{Excerpt, Jit, LINKER_ARGUMENTS, RUNTIME_LIBRARY, RunError, Settings};
use lsubc_fixture::Checked;
use lsubc_reference::{Evaluator, Halt, Host};
use lsubc_stlc::{Ending, Surroundings};
use lsubc_syntax::{Location, Sources};
use lsubc_typing::Program;

/// A program that has been checked and translated.
pub struct Subject {
    pub sources: Sources,
    pub program: Program,
    translation: lsubc_stlc::Program,
}

/// What a run printed, and how it failed if it did.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub output: String,
    pub failure: Option<String>,
}

impl Subject {
    /// Fails with the program's first error.
    pub fn new(text: &str) -> Result<Subject, String> {
        let checked = lsubc_fixture::check(text);
        if let Some(Diagnostic { span, title, label, .. }) = checked.first_error() {
            return Err(format!("{}: {title} ({label})", checked.sources.locate(*span)));
        }
        let Checked { mut program, sources, .. } = checked;
        lsubc_typing::verify(&program).unwrap_or_else(|invalid| panic!("{invalid}"));
        let translation = lsubc_penn::translate(&mut program);
        lsubc_stlc::check(&translation).unwrap_or_else(|ill_typed| panic!("{ill_typed}"));
        Ok(Subject { sources, program, translation })
    }

    /// Runs with the target's evaluator. The result is `None` for a program that may not end, which
    /// the other modes must not be given.
    pub fn by_target(&self) -> Option<Outcome> {
        let surroundings = Surroundings { arguments: &[], input: "", steps: 1_000_000 };
        let behaviour = lsubc_stlc::evaluate(&self.translation, surroundings);
        let failure = match behaviour.ending {
            Ending::Finished => None,
            Ending::Failed { cause, span } | Ending::CoercionFailed { cause, span } => {
                Some(self.failure(&cause, span))
            }
            Ending::Exited(status) => Some(RunError::Exit(status).to_string()),
            Ending::OutOfSteps => return None,
        };
        Some(Outcome { output: behaviour.output, failure })
    }

    pub fn by_reference(&self) -> Outcome {
        let (mut evaluator, mut host) = (Evaluator::new(), Transcript(String::new()));
        let result = self
            .program
            .commands
            .keys()
            .try_for_each(|id| evaluator.run(&self.program, id, &mut host));
        let failure = result.err().map(|halt| match halt {
            Halt::Failed { cause, span } => self.failure(&cause, span),
            Halt::Exit(status) => RunError::Exit(status).to_string(),
            Halt::Output(error) => error.to_string(),
        });
        Outcome { output: host.0, failure }
    }

    /// Runs as native code in this process.
    pub fn by_jit(&self, optimize: bool, stress: bool) -> Outcome {
        self.by_jit_with(optimize, Settings { max_heap: 1 << 28, max_stack: 1 << 26, stress })
    }

    pub fn by_jit_with(&self, optimize: bool, settings: Settings) -> Outcome {
        let mut jit = self
            .generate(optimize, |program, options| Jit::with_settings(program, options, settings));
        let mut output = Vec::new();
        let failure = jit.run_all(&mut output).err().map(|error| match error {
            RunError::Failure(failure) => cause_and_place(&format!("error: {failure}\n")),
            RunError::Output(_) | RunError::Exit(_) => error.to_string(),
        });
        Outcome { output: String::from_utf8_lossy(&output).into(), failure }
    }

    /// Runs as an executable, first normally and then with a collection at every allocation.
    pub fn by_executable(&self) -> io::Result<[Outcome; 2]> {
        let folder = tempfile::tempdir()?;
        let [object, library, executable] =
            ["program.o", "runtime.a", "program"].map(|name| folder.path().join(name));
        fs::write(&object, self.generate(true, lsubc_codegen::object))?;
        fs::write(&library, RUNTIME_LIBRARY)?;
        let linked = Command::new("cc")
            .args([object, library])
            .args(LINKER_ARGUMENTS)
            .arg("-o")
            .arg(&executable)
            .status()?;
        assert!(linked.success(), "cc failed");
        let run = |stress| {
            let run = Command::new(&executable).env("LSUBC_GC_STRESS", stress).output()?;
            let failure = (!run.status.success())
                .then(|| cause_and_place(&String::from_utf8_lossy(&run.stderr)));
            io::Result::Ok(Outcome { output: String::from_utf8_lossy(&run.stdout).into(), failure })
        };
        Ok([run("0")?, run("1")?])
    }

    fn generate<Code>(
        &self,
        optimize: bool,
        generator: impl FnOnce(
            &lsubc_machine::Program,
            &lsubc_codegen::Options,
        ) -> Result<Code, lsubc_codegen::Error>,
    ) -> Code {
        let options = lsubc_optimize::Options { optimize, separate_commands: false };
        let program =
            lsubc_optimize::lay_out(&lsubc_optimize::optimize(&self.translation, options));
        lsubc_machine::verify(&program).unwrap_or_else(|reason| panic!("{reason}"));
        let locate = &|span| {
            let Location { name, line, column } = self.sources.locate(span);
            Excerpt { file: name.into(), line, column, text: String::new(), underline: 0..0 }
        };
        generator(&program, &lsubc_codegen::Options { optimize, locate })
            .unwrap_or_else(|error| panic!("{error}"))
    }

    fn failure(&self, cause: &str, span: Span) -> String {
        format!("error: {cause}\n --> {}\n", self.sources.locate(span))
    }
}

/// The start of a failure's report. The calls after it differ from mode to mode.
fn cause_and_place(report: &str) -> String {
    let Some((cause, rest)) = report.rsplit_once("--> ") else { return report.into() };
    format!("{} --> {}\n", cause.trim_end_matches(' '), rest.lines().next().unwrap_or_default())
}

/// A host with no arguments and no input.
struct Transcript(String);

impl Host for Transcript {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.0 += text;
        Ok(())
    }
}
