//! `--stats`.

use snapbox::{assert_data_eq, str};

use crate::folder::Folder;

const HALVES: &str = "\
half = lambda point:{x:Float}. point.x / 2.0;
half {x=1.0, y=true};
(stringLength (readAll unit)) as Float;
";

#[test]
fn a_run_reports_coercions_stages_and_the_heap() {
    let outcome = Folder::with(HALVES).lsubc("run --stats main.lam");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "0.5 : Float\n0.0 : Float\n"));
    assert_data_eq!(
        outcome.stderr,
        str![[r#"
coercions: 2 inserted, 1 remaining
  main.lam:3:2  converts a number  Nat <: Float
  main.lam:2:6  removed            {x:Float, y:Bool} <: {x:Float}
time: [..] ms
  parse [..] ms
  check [..] ms
  translate [..] ms
  optimise [..] ms
  lay out [..] ms
  generate [..] ms
  run [..] ms
allocated: [..] bytes
collections: 0 minor, 0 major

"#]]
    );
}

#[test]
fn a_build_ends_with_the_link() {
    let outcome = Folder::with(HALVES).lsubc("build --stats main.lam");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), ""));
    let expected = "coercions: 2 inserted, 1 remaining\n...\n  generate [..] ms\n  link [..] ms\n";
    assert_data_eq!(outcome.stderr, expected);
}

#[test]
fn the_reference_evaluator_has_only_times() {
    let outcome = Folder::with(HALVES).lsubc("run --stats --interpret main.lam");
    assert_data_eq!(
        outcome.stderr,
        str![[r#"
coercions: none, as the reference evaluator runs the source
time: [..] ms
  parse [..] ms
  check [..] ms
  run [..] ms

"#]]
    );
}

#[test]
fn they_follow_a_failure() {
    let outcome = Folder::with("(array 1000 0).(1000)").lsubc("run --stats main.lam");
    assert_eq!(outcome.status, Some(3));
    assert_data_eq!(outcome.stderr, "error: [..]\n...\nallocated: [..] bytes\ncollections: [..]\n");
}

#[test]
fn a_rejected_program_has_the_stages_that_it_reached() {
    let outcome = Folder::with("succ true").lsubc("build --stats main.lam");
    assert_eq!(outcome.status, Some(1));
    let expected = "error: [..]\n...\ntime: [..] ms\n  parse [..] ms\n  check [..] ms\n";
    assert_data_eq!(outcome.stderr, expected);
}

#[test]
fn a_long_list_keeps_the_coercions_that_remain() {
    let program = "{x=1, y=2} as {x:Nat};\n".repeat(100) + HALVES;
    let outcome = Folder::with(program).lsubc("run --stats main.lam");
    assert_data_eq!(
        outcome.stderr,
        str![[r#"
coercions: 102 inserted, 1 remaining
  main.lam:103:2  converts a number  Nat <: Float
...
  and 62 more, 0 of them remaining
...
"#]]
    );
}
