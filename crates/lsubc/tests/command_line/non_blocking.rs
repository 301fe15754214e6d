//! Standard streams that the parent process left in non-blocking mode.
//!
//! Each test gives `lsubc` a pipe that is not ready, and serves the pipe only once the process has
//! gone to sleep on it or has ended.

use std::fs;
use std::io::{self, PipeWriter, Read, Write};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use rustix::io::ioctl_fionbio;

use crate::folder::{Folder, Outcome, RUNS};

/// Returns once all the threads of the process are asleep, or it has ended.
fn await_rest(process: &Child) {
    let is_at_rest = |thread: io::Result<fs::DirEntry>| {
        let status = thread.and_then(|thread| fs::read_to_string(thread.path().join("stat")));
        status.is_ok_and(|status| status.contains(") S ") || status.contains(") Z "))
    };
    while !fs::read_dir(format!("/proc/{}/task", process.id())).unwrap().all(is_at_rest) {
        thread::sleep(Duration::from_millis(2));
    }
}

/// Runs a command with a full pipe as one of its outputs. Gives its status and what it wrote there.
fn through_full_pipe(
    mut command: Command,
    attach: fn(&mut Command, PipeWriter) -> &mut Command,
) -> (Option<i32>, String) {
    let (mut reader, mut writer) = io::pipe().unwrap();
    ioctl_fionbio(&writer, true).unwrap();
    let filling: usize = std::iter::from_fn(|| writer.write(&[b'.'; 4096]).ok()).sum();
    let mut process = attach(command.stdout(Stdio::null()), writer).spawn().unwrap();
    drop(command);
    await_rest(&process);
    let mut written = String::new();
    reader.read_to_string(&mut written).unwrap();
    (process.wait().unwrap().code(), written.split_off(filling))
}

/// Runs a command whose input arrives late, and gives what it printed.
fn with_late_input(mut command: Command, input: &str) -> String {
    let (reader, mut writer) = io::pipe().unwrap();
    ioctl_fionbio(&reader, true).unwrap();
    let process = command.stdin(reader).stdout(Stdio::piped()).spawn().unwrap();
    for piece in input.split_inclusive(' ') {
        await_rest(&process);
        writer.write_all(piece.as_bytes()).unwrap();
    }
    drop(writer);
    let output = process.wait_with_output().unwrap();
    assert!(output.status.success(), "{command:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The ways to run `main.lam`: in the compiler's process, and as an executable.
fn modes(folder: &Folder) -> Vec<Command> {
    folder.lsubc("build main.lam").prints("");
    let runs = RUNS.map(|run| folder.command(&format!("{run} main.lam")));
    runs.into_iter().chain([folder.start(&folder.path("main"))]).collect()
}

#[test]
fn a_program_waits_to_write_many_times_what_a_pipe_holds() {
    let folder = Folder::with(
        "letrec count:Nat -> Unit = lambda n:Nat.
           if n == 50000 then unit else (println (intToString n); count (succ n));
         done = count 0",
    );
    let expected: String = (0..50_000).map(|number| format!("{number}\n")).collect();
    for command in modes(&folder) {
        let (status, written) = through_full_pipe(command, Command::stdout);
        assert_eq!(status, Some(0));
        assert!(written == expected, "{} bytes of {}", written.len(), expected.len());
    }
}

#[test]
fn every_command_waits_to_write_its_output() {
    let folder = Folder::with("(lambda x:Int. x) 1");
    for arguments in [
        "",
        "--help",
        "--version",
        "run --help",
        "check main.lam",
        "emit coercions main.lam",
        "explain main.lam -o -",
        "coherence main.lam",
        "subtype Nat Top",
        "join Nat Int",
        "repl main.lam",
        "completions bash",
        "man",
    ] {
        let expected = (Some(0), folder.lsubc(arguments).success());
        assert_eq!(through_full_pipe(folder.command(arguments), Command::stdout), expected);
    }
}

#[test]
fn every_message_waits_to_be_written() {
    let folder = Folder::with("div 1 0");
    folder.write("wrong.lam", "succ true");
    let commands = || {
        let others = ["check wrong.lam", "check absent.lam", "--unknown"];
        modes(&folder).into_iter().chain(others.map(|arguments| folder.command(arguments)))
    };
    for (mut ordinary, command) in commands().zip(commands()) {
        let Outcome { status, stderr, .. } = Outcome::of(&mut ordinary);
        assert!(stderr.starts_with("error"), "{stderr}");
        assert_eq!(through_full_pipe(command, Command::stderr), (status, stderr));
    }
}

#[test]
fn a_program_waits_for_its_input() {
    let folder = Folder::with("case readLine unit of <some=s> ==> s | _ ==> error; readAll unit");
    for command in modes(&folder) {
        let printed = with_late_input(command, "first line\nthe rest");
        assert_eq!(printed, "\"first line\" : String\n\"the rest\" : String\n");
    }
}

#[test]
fn every_command_waits_for_its_input() {
    let folder = Folder::with("div 1 (stringLength (readAll unit))");
    for arguments in ["run -", "repl"] {
        assert_eq!(with_late_input(folder.command(arguments), "6 * 7\n"), "42 : Nat\n");
    }
    let expected = folder.shell("printf 42 | lsubc coherence main.lam").success();
    assert_eq!(with_late_input(folder.command("coherence main.lam"), "42"), expected);
}
