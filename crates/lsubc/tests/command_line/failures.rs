//! The reports of failures in programs that are too large or too deep for a file of expected text.

use std::fs;

use crate::folder::{Folder, Outcome, RUNS};

/// The report from each way of running the program. The executable runs without its source.
fn reports(program: &str) -> Vec<String> {
    let folder = Folder::with(program);
    let run = |mut command: std::process::Command| {
        let outcome = Outcome::of(command.env("LSUBC_MAX_STACK", "1M"));
        assert_eq!(outcome.status, Some(3), "{}", outcome.stderr);
        outcome.stderr
    };
    let mut reports = RUNS.map(|words| run(folder.command(&format!("{words} main.lam")))).to_vec();
    folder.lsubc("build main.lam").prints("");
    fs::remove_file(folder.path("main.lam")).unwrap();
    reports.push(run(folder.start(&folder.path("main"))));
    reports
}

#[test]
fn a_stack_overflow_shows_both_ends_of_the_chain() {
    let program = "letrec f : Nat -> Nat = lambda n:Nat. 1 + g n,\n\
                   g : Nat -> Nat = lambda n:Nat. 2 + f n;\n1;\nx = 3 + f 0;\n2;";
    for report in reports(program) {
        assert!(report.starts_with("error: stack overflow\n"), "{report}");
        assert!(report.contains(" more calls ...\n") && report.lines().count() < 30, "{report}");
        assert!(report.ends_with("in the command at main.lam:4:1: x = 3 + f 0;\n"), "{report}");
    }
}

#[test]
fn a_failure_among_many_commands_on_one_line_names_its_own() {
    let commands: String = (0..300).map(|n| format!("x = div 1 (size - {n}); ")).collect();
    let program = format!("size = parseInt \"250\";\n{commands}");
    let column = commands.find("x = div 1 (size - 250)").unwrap() + 1;
    for report in reports(&program) {
        assert!(
            report.contains(&format!("in the command at main.lam:2:{column}: ...")),
            "{report}"
        );
        assert!(report.contains("div 1 (size - 250)") && report.len() < 600, "{report}");
    }
}

/// Printed in full, the value would have 2⁴⁰ numbers.
#[test]
fn a_refused_value_is_printed_only_as_far_as_it_is_shown() {
    let level = |n| format!("T{n} = {{T{0}, T{0}}}; v = {{v, v}} as T{n};\n", n - 1);
    let levels: String = (1..=40).map(level).collect();
    let program =
        format!("T0 = Nat; v = 7;\n{levels}base No = T40 where lambda _:T40. false;\nx = No v;");
    let reports = reports(&program);
    assert!(reports[0].contains("{{7, 7}, {7, 7}}") && reports[0].contains("…\n"), "{reports:?}");
    assert!(reports.iter().all(|report| *report == reports[0]), "{reports:?}");
}
