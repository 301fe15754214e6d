//! What a running program is given: its arguments and its standard input.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};
use std::thread;

use crate::folder::{Folder, Outcome, RUNS};

const LINES: &str = "letrec lines:Unit -> List String = lambda _:Unit.
    case readLine unit of <some=line> ==> line :: lines unit | <none=_> ==> [];
    lines unit";

const WORD_COUNTER: &str = include_str!("../../../../docs/examples/words.lam");

/// A command for each mode, to which the program's own arguments can be added.
fn modes(folder: &Folder) -> Vec<Command> {
    folder.lsubc("build main.lam").prints("");
    let runs = RUNS.map(|run| folder.command(&format!("{run} main.lam --")));
    runs.into_iter().chain([folder.start(&folder.path("main"))]).collect()
}

#[track_caller]
fn answers(program: &str, cases: &[(&[u8], &str)]) {
    let folder = Folder::with(program);
    for mut command in modes(&folder) {
        for (input, expected) in cases {
            folder.write("input", input);
            command.stdin(File::open(folder.path("input")).unwrap());
            Outcome::of(&mut command).prints(&format!("{expected}\n"));
        }
    }
}

#[test]
fn a_line_ends_at_lf_at_crlf_or_with_the_input() {
    answers(
        LINES,
        &[
            (b"", "[] : List String"),
            (b"\n", r#"[""] : List String"#),
            (b"a\nno newline", r#"["a", "no newline"] : List String"#),
            (b"a\r\n\r\nb\rc\r\n", r#"["a", "", "b\013c"] : List String"#),
            (b"a\0b\r", r#"["a\000b\013"] : List String"#),
        ],
    );
}

#[test]
fn bytes_that_are_not_utf8_are_replaced() {
    let input = b"caf\xe9\n\xff\xfe\n\xe6\xbc";
    answers(LINES, &[(input, r#"["caf�", "��", "�"] : List String"#)]);
    answers("stringLength (readAll unit)", &[(input, "9 : Nat")]);
}

#[test]
fn reading_everything_keeps_the_line_ends() {
    answers("readAll unit", &[(b"a\r\nb", r#""a\013\nb" : String"#), (b"", r#""" : String"#)]);
}

#[test]
fn a_line_may_be_longer_than_any_buffer() {
    let input = "漢".repeat(200_000) + "\r\n" + &"é".repeat(300_000);
    let program = "case readLine unit of <some=s> ==> {stringLength s, stringLength (readAll unit)} | _ ==> error";
    answers(program, &[(input.as_bytes(), "{200000, 300000} : {Nat, Nat}")]);
}

#[test]
fn arguments_arrive_as_they_were_given() {
    let folder = Folder::with("arguments unit");
    for mut command in modes(&folder) {
        command.args(["two words", "", "--help", "--", "é"]).arg(OsStr::from_bytes(b"\xff"));
        let expected = r#"["two words", "", "--help", "--", "é", "�"] : List String"#;
        Outcome::of(&mut command).prints(&format!("{expected}\n"));
    }
}

#[test]
fn a_filter_ends_quietly_when_its_reader_leaves() {
    let folder = Folder::with(
        "letrec copy:Unit -> Unit = lambda _:Unit.
           case readLine unit of <some=line> ==> (println line; copy unit) | <none=_> ==> error;
         copy unit",
    );
    folder.write("input", "a line of the input\n".repeat(100_000));
    for mut command in modes(&folder) {
        let (reader, writer) = io::pipe().unwrap();
        let first_line = thread::spawn(|| BufReader::new(reader).lines().next());
        command.stdin(File::open(folder.path("input")).unwrap()).stdout(writer);
        Outcome::of(&mut command).prints("");
        drop(command);
        assert_eq!(first_line.join().unwrap().unwrap().unwrap(), "a line of the input");
    }
}

#[test]
fn the_word_counter_reads_far_more_than_its_heap_holds() {
    let folder = Folder::with(WORD_COUNTER);
    folder.lsubc("build main.lam").prints("");
    let mut command = folder.start(&folder.path("main"));
    command.arg("2").env("LSUBC_MAX_HEAP", "1M").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut counter = command.spawn().unwrap();
    let page: String = (0..1000).map(|number| format!("again word{number} and again\n")).collect();
    let mut input = counter.stdin.take().unwrap();
    (0..400).for_each(|_| input.write_all(page.as_bytes()).unwrap());
    drop(input);
    let printed = String::from_utf8(counter.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(printed, "800000\tagain\n400000\tand\n1002 different words\n");
}
