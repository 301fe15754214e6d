//! Standard output and standard error: their order, their colour, and their failures.

use std::fs::File;
use std::io;
use std::process::Command;

use crate::folder::{Folder, Outcome, RUNS};

const ENDLESS: &str =
    "letrec yes:Unit -> Unit = lambda _:Unit. (println \"y\"; yes unit); yes unit";

/// Each command that writes to standard output. The folder gains the executable `main`.
fn writers(folder: &Folder) -> Vec<Command> {
    folder.lsubc("build main.lam").prints("");
    let commands = RUNS.into_iter().chain(["run --keep-going", "check", "emit coercions"]);
    let commands = commands.map(|command| folder.command(&format!("{command} main.lam")));
    commands.chain([folder.command("--help"), folder.start(&folder.path("main"))]).collect()
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(ENDLESS);
    for mut command in writers(&folder) {
        let (_, writer) = io::pipe().unwrap();
        Outcome::of(command.stdout(writer)).prints("");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for program in ["1", ENDLESS] {
        let folder = Folder::with(program);
        for mut command in writers(&folder) {
            let full = File::options().write(true).open("/dev/full").unwrap();
            Outcome::of(command.stdout(full)).stops(2, "cannot write the output: No space left");
        }
    }
}

#[test]
fn an_output_that_is_not_open_is_an_error() {
    let folder = Folder::with("1");
    folder.shell("lsubc build main.lam >&-").prints("");
    for command in
        ["lsubc run main.lam", "lsubc run --interpret main.lam", "lsubc check main.lam", "./main"]
    {
        folder.shell(&format!("{command} >&-")).stops(2, "cannot write the output");
    }
}

#[test]
fn with_standard_error_closed_the_status_is_still_right() {
    for (program, status) in [("absent", 1), ("error", 3)] {
        let (_, writer) = io::pipe().unwrap();
        let folder = Folder::with(program);
        assert_eq!(Outcome::of(folder.command("run main.lam").stderr(writer)).status, Some(status));
    }
}

#[test]
fn a_message_comes_after_the_output_before_it() {
    let folder = Folder::with("1;\n(println \"so far\"; div 1 0);\n2");
    let report = folder.lsubc("run main.lam").stderr;
    assert!(report.starts_with("error: integer division by zero"), "{report}");
    let failure = format!("1 : Nat\nso far\n{report}");
    for run in RUNS {
        for (flag, rest) in [("", ""), ("--keep-going", "2 : Nat\n")] {
            let log = File::create(folder.path("log")).unwrap();
            let mut command = folder.command(&format!("{run} {flag} main.lam"));
            let outcome = Outcome::of(command.stdout(log.try_clone().unwrap()).stderr(log));
            assert_eq!((outcome.status, folder.read("log")), (Some(3), format!("{failure}{rest}")));
        }
    }
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let folder = Folder::with("absent");
    let has_colour = |variables: &[&str]| {
        let mut command = folder.command("check main.lam");
        command.envs(variables.iter().map(|variable| (variable, "1")));
        Outcome::of(&mut command).stderr.contains('\u{1b}')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_bad_setting_is_named() {
    let folder = Folder::with("1");
    let outcome = Outcome::of(folder.command("run main.lam").env("LSUBC_MAX_HEAP", "plenty"));
    outcome.stops(2, "LSUBC_MAX_HEAP is `plenty`");
}
