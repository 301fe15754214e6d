//! Standard input and the program's arguments.

use std::io::{self, Cursor, Read, Write};
use std::process::{Command, Stdio};

use lsubc_codegen::Settings;
use lsubc_machine::{Operation, Program, Service, Unary};

use crate::builder::*;
use crate::running::{Executable, jit, summary};

/// Prints each line, then the number of its characters.
fn each_line() -> Program {
    program(|b| {
        b.span = line(2);
        b.repeat(i64::MAX, |b, _| {
            let ended = b.service(Service::AtEnd, &[]).unwrap();
            b.leave_if(ended, |b| b.ret(&[]));
            let text = b.service(Service::NextLine, &[]).unwrap();
            let length = b.define(Int, Operation::Unary(Unary::StringLength, text));
            b.print(text);
            b.print(length);
        });
    })
}

/// Gives one byte at a time, which splits every character and line ending.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[track_caller]
fn expect_from(program: &Program, input: &[u8], expected: &str) {
    for stress in [false, true] {
        let mut jit = jit(program, true, Settings { stress, ..Settings::default() });
        let bytes = || Cursor::new(input.to_vec());
        for source in [Box::new(bytes()) as Box<dyn Read>, Box::new(Trickle(bytes()))] {
            let mut output = Vec::new();
            jit.set_input(source);
            jit.run_all(&mut output).unwrap();
            assert_eq!(String::from_utf8(output).unwrap(), expected, "stress: {stress}");
        }
    }
}

#[test]
fn lines_lose_their_endings_and_bad_bytes_are_replaced() {
    expect_from(&each_line(), b"", "");
    expect_from(
        &each_line(),
        b"one\r\n\n\xce\xbb\xff\xce\nlast\r",
        "one 3  0 λ\u{fffd}\u{fffd} 3 last\r 5 ",
    );
}

#[test]
fn a_line_may_be_longer_than_the_buffer() {
    let long = "λ".repeat(150_000);
    expect_from(
        &each_line(),
        format!("a\n{long}\nb\n").as_bytes(),
        &format!("a 1 {long} 150000 b 1 "),
    );
}

#[test]
fn the_rest_follows_a_line() {
    let program = program(|b| {
        for service in [Service::NextLine, Service::ReadAll, Service::AtEnd, Service::ReadAll] {
            b.print_service(service, &[]);
        }
    });
    expect_from(&program, b"a\nb\r\n\xffc\n", "a b\r\n\u{fffd}c\n 1  ");
}

#[test]
fn an_endless_line_is_out_of_memory() {
    let mut jit = jit(&each_line(), true, Settings { max_heap: 1 << 20, ..Settings::default() });
    jit.set_input(io::repeat(b'a'));
    let error = jit.run_all(&mut Vec::new()).unwrap_err();
    assert_eq!(summary(&error), "out of memory at test.lam:2:1");
}

#[test]
fn an_executable_reads_a_pipe_and_reports_what_it_cannot_read() {
    let executable = Executable::new(&each_line());
    assert_eq!(executable.shell("printf 'a\\nbc' | \"$0\""), (0, "a 1 bc 2 ".into(), "".into()));
    let (status, _, errors) = executable.shell("\"$0\" < .");
    assert_eq!(status, 3);
    assert!(errors.starts_with("error: cannot read the input: "), "{errors}");
    assert!(errors.contains("\n --> test.lam:2:1\n"), "{errors}");
}

#[test]
fn a_prompt_is_out_before_the_program_waits() {
    let executable = Executable::new(&program(|b| {
        b.say("name?");
        b.print_service(Service::NextLine, &[]);
    }));
    let mut command = Command::new(&executable.path);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut prompt = [0; 6];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"Ada\n").unwrap();
    assert_eq!([&prompt[..], &child.wait_with_output().unwrap().stdout].concat(), b"name? Ada ");
}

#[test]
fn arguments_leave_out_the_name_of_the_program() {
    let program = program(|b| {
        b.print_service(Service::ArgumentCount, &[]);
        b.repeat(2, |b, index| b.print_service(Service::Argument, &[index]));
    });
    let (mut jit, mut output) = (jit(&program, true, Settings::default()), Vec::new());
    jit.set_arguments(vec!["a b".into(), "λ".into()]);
    jit.run_all(&mut output).unwrap();
    assert_eq!(output, "2 a b λ ".as_bytes());
    let (_, output, _) = Executable::new(&program).shell("\"$0\" 'a b' \"$(printf '\\377')\"");
    assert_eq!(output, "2 a b \u{fffd} ");
}
