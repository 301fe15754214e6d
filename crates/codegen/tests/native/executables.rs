//! Programs that are linked with `cc`, and what they do as processes.

use std::fs;

use lsubc_codegen::object;
use lsubc_machine::Program;

use crate::builder::*;
use crate::calls::fibonacci;
use crate::collector::sum_by_recursion;
#[cfg(target_os = "linux")]
use crate::failures::{exhaust_heap, exhaust_stack};
use crate::running::{Executable, options};

fn outcome(status: i32, output: &str, errors: &str) -> (i32, String, String) {
    (status, output.to_owned(), errors.to_owned())
}

#[test]
fn an_executable_is_small_and_reads_its_settings() {
    let executable = Executable::new(&sum_by_recursion(100_000));
    assert!(fs::metadata(&executable.path).unwrap().len() < 650_000);
    // Only Linux enforces `ulimit -v`.
    let limited = cfg!(target_os = "linux").then_some("ulimit -v 1000000; LSUBC_MAX_HEAP=64G");
    for prefix in ["", "LSUBC_GC_STRESS=1"].into_iter().chain(limited) {
        assert_eq!(executable.shell(&format!("{prefix} \"$0\"")), outcome(0, "5000050000 ", ""));
    }
    assert_eq!(
        executable.shell("LSUBC_MAX_STACK=1M \"$0\""),
        outcome(3, "", "error: stack overflow\n")
    );
    assert_eq!(
        executable.shell("LSUBC_MAX_HEAP=1M \"$0\""),
        outcome(3, "", "error: out of memory\n")
    );
    let complaint = "error: LSUBC_MAX_HEAP is `lots`, which is not a size such as 512M or 2G\n";
    assert_eq!(executable.shell("LSUBC_MAX_HEAP=lots \"$0\""), outcome(2, "", complaint));
}

#[cfg(target_os = "linux")]
#[test]
fn exhaustion_under_ulimit_is_reported_after_the_output() {
    let report = |exhaust: fn(&mut Builder)| {
        let mut program = program(|b| b.say("first"));
        entry(&mut program, exhaust);
        entry(&mut program, |b| b.say("never"));
        Executable::new(&program).shell("ulimit -v 1000000; \"$0\" 2>&1")
    };
    let overflow = (report(exhaust_stack), "first error: stack overflow\n --> test.lam:6:1\n");
    let no_memory = (report(exhaust_heap), "first error: out of memory\n --> test.lam:9:1\n");
    for ((status, output, _), start) in [overflow, no_memory] {
        assert!(status == 3 && output.starts_with(start) && !output.contains("never"), "{output}");
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let executable = Executable::new(&program(|b| b.repeat(i64::MAX, |b, _| b.say("yes"))));
    assert_eq!(executable.shell("(\"$0\"; echo $? >&2) | head -c 3"), outcome(0, "yes", "0\n"));
    if cfg!(target_os = "linux") {
        let (status, _, errors) = executable.shell("\"$0\" >/dev/full");
        assert_eq!(status, 2);
        assert!(errors.starts_with("error: cannot write the output: "), "{errors}");
    }
}

#[test]
fn the_same_program_gives_the_same_executable_on_any_number_of_threads() {
    let build = || {
        let mut program = Program::default();
        for index in 0..100 {
            let fibonacci = fibonacci(&mut program);
            entry(&mut program, |b| {
                b.span = line(index + 1);
                let n = b.int(10);
                b.call(fibonacci, &[n]);
                b.say(&index.to_string());
            });
        }
        let executable = Executable::new(&program);
        (object(&program, &options(true)).unwrap(), fs::read(&executable.path).unwrap())
    };
    assert!(build() == build());
}

#[test]
fn an_empty_program_links() {
    assert_eq!(Executable::new(&Program::default()).shell("\"$0\""), outcome(0, "", ""));
}
