//! Runs a program as the REPL would: each command is checked only after the one before has run,
//! and a failure does not end the program.

use std::io::{self, BufRead};

use lsubc_base::{Diagnostic, Severity};
use lsubc_reference::{Auditor, Evaluator, Halt, Host};
use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Sources, parse_file};
use lsubc_typing::Checker;

#[derive(Default)]
pub struct Console {
    pub output: String,
    pub is_closed: bool,
    pub input: &'static [u8],
    pub arguments: Vec<Vec<u8>>,
}

impl Host for Console {
    fn write(&mut self, text: &str) -> io::Result<()> {
        if self.is_closed {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.output += text;
        Ok(())
    }

    fn arguments(&self) -> Vec<Vec<u8>> {
        self.arguments.clone()
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.read_until(b'\n', &mut line).map(|_| line)
    }

    fn read_rest(&mut self) -> io::Result<Vec<u8>> {
        Ok(std::mem::take(&mut self.input).to_vec())
    }
}

/// The output, with the audit's diagnostics and the failures where they occur.
pub fn transcript(text: &str, tower: bool, mut console: Console) -> String {
    let mut sources = Sources::new();
    let file = sources.add("test".to_owned(), text.to_owned());
    let mut ast = Ast::default();
    let (commands, errors) = parse_file(&sources, file, &mut ast);
    assert!(errors.is_empty(), "{errors:?}");
    let mut checker = Checker::new(tower);
    let (mut auditor, mut evaluator) = (Auditor::new(), Evaluator::new());
    for command in &commands {
        let (command, problems) = checker.command(&ast, command);
        assert!(problems.is_empty(), "{problems:?}");
        for diagnostic in auditor.audit(&checker.program, command) {
            console.output += &lines(&diagnostic, &sources);
            if diagnostic.severity == Severity::Error {
                checker.retract(command);
            }
        }
        match evaluator.run(&checker.program, command, &mut console) {
            Ok(()) => {}
            Err(Halt::Output(error)) => console.output += &format!("{}\n", error.kind()),
            Err(Halt::Failed { cause, span }) => {
                console.output += &format!("at {}: {cause}\n", sources.text(span));
            }
        }
    }
    console.output
}

fn lines(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let Diagnostic { severity, title, label, related, notes, .. } = diagnostic;
    let related = related.iter().map(|(span, label)| format!("{}: {label}", sources.text(*span)));
    let heading = [format!("{severity:?}: {title}"), label.clone()].into_iter();
    heading.chain(related).chain(notes.iter().cloned()).map(|line| line + "\n").collect()
}

#[track_caller]
pub fn prints(program: &str, lines: &[&str]) {
    assert_eq!(transcript(program, true, Console::default()).lines().collect::<Vec<_>>(), lines);
}

/// Each piece occurs in the transcript.
#[track_caller]
pub fn mentions(program: &str, pieces: &[&str]) {
    let transcript = transcript(program, true, Console::default());
    pieces.iter().for_each(|piece| assert!(transcript.contains(piece), "{transcript}"));
}
