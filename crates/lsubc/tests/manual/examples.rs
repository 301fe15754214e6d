//! Runs the programs and inline examples of the manual, and compares the results with its claims.

use std::fs;

use snapbox::cmd::Command;

use crate::markdown::{Element, Inline, Row, elements};
use crate::root;

#[test]
fn language() {
    check_page("docs/language.md");
}

#[test]
fn grammar() {
    check_page("docs/grammar.md");
}

#[test]
fn standard_library() {
    check_page("docs/standard-library.md");
}

#[test]
fn architecture() {
    check_page("docs/architecture.md");
}

#[test]
fn contributing() {
    check_page("docs/CONTRIBUTING.md");
}

#[test]
fn readme() {
    check_page("README.md");
}

#[test]
fn each_kind_of_false_claim_is_found() {
    let page = "```lam\n1; // 2 : Nat\n```\n\
                ```text lsubc check\n- : Int\n```\n\
                ```\nunlabelled\n```\n\
                `1 + 1` gives `3`, `1` fails, and `error` is rejected.\n\n\
                | Example | Reads as |\n|-|-|\n| `1 + 2 * 3` | `(1 + 2) * 3` |\n| `Int <: Nat` | |\n\n\
                | Term | Prints | Name | Type |\n|-|-|-|-|\n| `1` | `1 : Int` | `not` | `Nat` |\n\n\
                | Passes | Fails |\n|-|-|\n| `error` | `1` |\n\n\
                | One branch | The other | Join |\n|-|-|-|\n| `Nat` | `Int` | `Nat` |\n";
    let checker = Checker::run(page);
    assert_eq!((checker.claims, checker.faults.len()), (14, 14), "{:#?}", checker.faults);
}

fn check_page(page: &str) {
    let checker = Checker::run(&fs::read_to_string(root().join(page)).unwrap());
    assert!(checker.claims > 0, "{page} has no examples");
    assert!(checker.faults.is_empty(), "in {page}:\n{}", checker.faults.join("\n"));
}

const REJECTED: Option<i32> = Some(1);
const FAILED: Option<i32> = Some(3);

#[derive(Debug)]
struct Outcome {
    stdout: String,
    stderr: String,
    status: Option<i32>,
}

fn lsubc(arguments: &[&str], input: &str) -> Outcome {
    let command = Command::new(env!("CARGO_BIN_EXE_lsubc")).env_remove("CLICOLOR_FORCE");
    let output = command.args(arguments).stdin(input).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Outcome { stdout, stderr, status: output.status.code() }
}

fn is_headline(line: &str) -> bool {
    line.starts_with("error: ") || line.starts_with("warning: ")
}

#[derive(Default)]
struct Checker {
    /// The latest program under the current heading that has no errors. Inline examples may use its
    /// definitions.
    context: String,
    line: usize,
    claims: usize,
    faults: Vec<String>,
}

impl Checker {
    fn run(page: &str) -> Checker {
        let mut checker = Checker::default();
        for (line, element) in elements(page) {
            checker.line = line;
            match element {
                Element::Heading(_) => checker.context.clear(),
                Element::CodeBlock { label, text } => checker.code_block(&label, text),
                Element::Prose(inlines) => checker.prose(&inlines),
                Element::Row(row) => checker.row(&row),
                Element::Link(_) => {}
            }
        }
        checker
    }

    fn claim(&mut self, holds: bool, fault: String) {
        self.claims += 1;
        if !holds {
            self.faults.push(format!("line {}: {fault}", self.line));
        }
    }

    fn code_block(&mut self, label: &str, text: String) {
        match label.split_whitespace().collect::<Vec<_>>()[..] {
            [] => self.claim(false, "a block needs a label; a program's is `lam`".to_owned()),
            ["lam"] => self.program(text),
            ["text", "lsubc", ref arguments @ ..] => {
                let outcome = lsubc(&[arguments, &["-"]].concat(), &self.context);
                self.claim(outcome.stdout.contains(&text), format!("found {outcome:?}"));
            }
            _ => {}
        }
    }

    /// The `//` comments are the lines of output, and the first lines of the errors and warnings.
    fn program(&mut self, text: String) {
        let comments = text.lines().filter_map(|line| Some(line.split_once("// ")?.1));
        let (headlines, output): (Vec<_>, Vec<_>) = comments.partition(|line| is_headline(line));
        for mode in [&[][..], &["--interpret"]] {
            let outcome = lsubc(&[&["run", "--keep-going", "-"], mode].concat(), &text);
            let reported = outcome.stderr.lines().filter(|line| is_headline(line));
            let holds = outcome.stdout.lines().eq(output.clone()) && reported.eq(headlines.clone());
            self.claim(holds, format!("with {mode:?}, found {outcome:?}"));
        }
        if !headlines.iter().any(|line| line.starts_with("error: ")) {
            self.context = text;
        }
    }

    fn prose(&mut self, inlines: &[Inline]) {
        for start in 0..inlines.len() {
            let [Inline::Code(term), Inline::Text(words), rest @ ..] = &inlines[start..] else {
                continue;
            };
            let phrase = words.split([',', '.', ':', ';']).next().unwrap_or_default();
            match (phrase, rest) {
                (" gives ", [Inline::Code(result), ..]) => self.gives(term, result),
                (" fails", _) => self.ends_with(term, FAILED),
                (" is rejected", _) => self.ends_with(term, REJECTED),
                _ => {}
            }
        }
    }

    fn row(&mut self, row: &Row) {
        if let ([term], [line]) = (&row.code("Term")[..], &row.code("Prints")[..]) {
            self.gives(term, line);
        }
        if let [ty] = row.code("Type")[..] {
            row.code("Name").iter().for_each(|name| self.gives(name, &format!("<fun> : {ty}")));
        }
        row.code("Passes").iter().for_each(|term| self.ends_with(term, Some(0)));
        row.code("Fails").iter().for_each(|term| self.ends_with(term, FAILED));
        if let [left, right, join] =
            ["One branch", "The other", "Join"].map(|column| row.code(column)).concat()[..]
        {
            let outcome = lsubc(&["join", left, right], "");
            self.claim(outcome.stdout.trim_end() == join, format!("found {outcome:?}"));
        }
        match (&row.code("Example")[..], &row.code("Reads as")[..]) {
            ([term], [reading]) => self.reads_as(term, reading),
            ([subtyping], []) if subtyping.contains(" <: ") => {
                let outcome = lsubc(&["subtype", subtyping], "");
                self.claim(outcome.status == Some(0), format!("found {outcome:?}"));
            }
            _ => {}
        }
    }

    fn after_context(&self, arguments: &[&str], term: &str) -> Outcome {
        lsubc(arguments, &format!("{}{term}", self.context))
    }

    /// `result` is a value, with or without its type.
    fn gives(&mut self, term: &str, result: &str) {
        let outcome = self.after_context(&["run", "-"], term);
        let line = outcome.stdout.lines().last().unwrap_or_default();
        let agrees = line == result || line.starts_with(&format!("{result} : "));
        self.claim(outcome.status == Some(0) && agrees, format!("`{term}`: found {outcome:?}"));
    }

    fn ends_with(&mut self, term: &str, status: Option<i32>) {
        let outcome = self.after_context(&["run", "-"], term);
        self.claim(outcome.status == status, format!("`{term}`: found {outcome:?}"));
    }

    /// Two spellings of one term have the same translation.
    fn reads_as(&mut self, term: &str, reading: &str) {
        let [left, right] =
            [term, reading].map(|term| self.after_context(&["emit", "coercions", "-"], term));
        let holds = left.status == Some(0) && left.stdout == right.stdout;
        self.claim(holds, format!("found {left:?} and {right:?}"));
    }
}
