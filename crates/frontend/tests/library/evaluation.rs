//! Running a program, and the limits on a run.

use lsubc_frontend::{Ending, Run, RunOptions};

use crate::check;

fn run(text: &str, configure: impl FnOnce(&mut RunOptions)) -> Run {
    let (program, mut options) = (check(text), RunOptions::default());
    assert!(program.is_accepted(), "{program:?}");
    configure(&mut options);
    program.evaluate(&options)
}

#[test]
fn a_program_gets_its_input_and_arguments() {
    let run = run("readLine unit; readAll unit; arguments unit;", |options| {
        (options.input, options.arguments) = ("a\nb".into(), vec!["c".into()]);
    });
    let values: Vec<_> = run.output.lines().map(|line| line.split(" : ").next().unwrap()).collect();
    assert_eq!(values, [r#"<some="a">"#, r#""b""#, r#"["c"]"#]);
    assert_eq!(run.ending, Ending::Finished);
}

#[test]
fn a_failure_ends_the_run_and_reads_the_same_under_a_limit() {
    let text = "1;\n(true as Top) as! Nat; 2;";
    let unlimited = run(text, |_| {});
    assert_eq!(unlimited.output, "1 : Nat\n");
    let Ending::Failed { place, .. } = &unlimited.ending else { panic!("{unlimited:?}") };
    assert_eq!(place.start.line, 2);
    assert_eq!(run(text, |options| options.max_steps = Some(1000)), unlimited);
}

#[test]
fn nothing_escapes_the_limit_on_steps() {
    let spin = "letrec spin : Unit -> Unit = lambda u:Unit. spin u;";
    for term in [
        "spin unit",
        "try spin unit with unit",
        "fix (lambda x:Nat. x)",
        "c = chan[Unit] unit; (spawn spin; recv c)",
        "coerce Bool <: Nat = lambda b:Bool. (spin unit; 0); succ true",
    ] {
        let run = run(&format!("{spin} {term};"), |options| options.max_steps = Some(5000));
        assert_eq!(run.ending, Ending::OutOfSteps, "{term}");
    }
}

#[test]
fn values_calls_and_output_are_limited() {
    for text in [
        r#"letrec grow : String -> Unit = lambda s:String. grow (s ++ s); grow "a";"#,
        "letrec deep : Nat -> Nat = lambda n:Nat. succ (deep n); deep 0;",
        r#"letrec talk : Unit -> Unit = lambda u:Unit. (print "some words"; talk u); talk unit;"#,
    ] {
        let run = run(text, |options| options.max_bytes = Some(1 << 16));
        assert!(matches!(run.ending, Ending::Failed { .. }), "{text}");
    }
}

#[test]
fn a_rejected_program_does_not_run() {
    let run = check("1; absent;").evaluate(&RunOptions::default());
    assert_eq!((run.output.as_str(), run.ending), ("", Ending::Rejected));
}
