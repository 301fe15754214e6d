//! What the check reports, of programs that are coherent and of those that are not.

mod source;

use insta::assert_snapshot;
use lsubc_coherence::{Ending, Options, Report, compare, normalisation};
use lsubc_fixture::accept;
use lsubc_render::{View, derivations};
use lsubc_syntax::Sources;
use source::run;

const TWO_PATHS: &str = r#"base Tagged = Int;
coerce Int <: String = intToString;
coerce Int <: Tagged = lambda n:Int. Tagged n;
coerce Tagged <: String = lambda t:Tagged. "no. " ++ intToString (unwrap t);
"#;

fn report(text: &str, options: Options) -> (Report, Sources) {
    let (program, sources) = accept(text);
    (compare(&program, options).unwrap(), sources)
}

#[test]
fn a_coherent_program_has_many_derivations_and_one_behaviour() {
    let (report, _) = report("(lambda r:{x:Float}. r.x) {y=true, x=1}", Options::default());
    assert!(report.difference.is_none());
    assert_eq!(report.behaviour.output, "1.0 : Float\n");
    assert_eq!((report.built, report.inconclusive), (100, 0));
    assert!(report.distinct_translations > 20);
    assert!((report.distinct_translations..100).contains(&report.distinct_derivations));
}

#[test]
fn two_paths_that_disagree_are_found_from_any_seed() {
    let text = format!("{TWO_PATHS}1 + 0.5;\nprintln {{n=-7, m=0}}.n;\n{{a=1}} as {{a:Int}}");
    let (program, sources) = accept(&text);
    for seed in 0..40 {
        let report = compare(&program, Options { seed, ..Options::default() }).unwrap();
        let difference = report.difference.unwrap();
        assert!(difference.is_alone);
        assert_eq!(sources.locate(program.commands[difference.command].span).line, 6);
        let [expected, found] = &difference.sides;
        assert!(expected.behaviour.output.contains("\n-7\n"));
        assert!(found.behaviour.output.contains("\nno. -7\n"));
        assert_eq!(run(&found.program), found.behaviour);
    }
}

#[test]
fn the_witness_has_no_detours() {
    let text = format!("{TWO_PATHS}println (if true then -7 else -8)");
    let (report, sources) = report(&text, Options::default());
    let difference = report.difference.unwrap();
    let shown = difference.sides.map(|side| {
        let tree = derivations(&side.program, &sources, View::Declarative, &[difference.command]);
        let lines: Vec<_> = side.axioms.iter().map(|&span| sources.locate(span).line).collect();
        format!("{}uses {lines:?}, prints {}", tree.text(&sources, 80), side.behaviour.output)
    });
    assert_snapshot!(shown.join("\n"));
}

#[test]
fn a_disagreement_is_found_at_the_end_of_a_wide_record() {
    let fields = |each: &str| (0..80).map(|n| format!("f{n}{each}, ")).collect::<String>();
    let text = format!("{TWO_PATHS}{{{}z=-1}} as {{{}z:String}}", fields("=1"), fields(":Float"));
    assert!(report(&text, Options::default()).0.difference.is_some());
}

#[test]
fn a_difference_may_need_two_commands() {
    let text = format!("{TWO_PATHS}a : String = -1; b : String = -1; a == \"-1\" || b == \"-1\"");
    let difference = report(&text, Options::default()).0.difference.unwrap();
    assert!(!difference.is_alone);
    assert_eq!(difference.sides[1].behaviour.output, "false : Bool\n");
}

const ENDLESS: &str = "letrec spin:Nat -> Int = lambda n:Nat. spin n in spin 0";

#[test]
fn an_endless_run_is_inconclusive() {
    let (report, _) = report(ENDLESS, Options { steps: 1000, ..Options::default() });
    assert!(report.difference.is_none());
    assert_eq!(report.behaviour.ending, Ending::OutOfSteps);
    assert_eq!(report.inconclusive, report.distinct_derivations);
}

#[test]
fn the_output_of_an_endless_run_still_counts() {
    let text = format!("{TWO_PATHS}println (-1); {ENDLESS}");
    assert!(report(&text, Options { steps: 1000, ..Options::default() }).0.difference.is_some());
}

#[test]
fn a_coercion_that_fails_does_so_after_the_same_effects() {
    let text = r#"coerce Bool <: Int = lambda b:Bool. div 1 0;
                  try {a=true, b=println "first"} as {a:Int, b:Unit} with error"#;
    let (report, _) = report(text, Options::default());
    assert!(report.difference.is_none());
    assert_eq!(report.behaviour.output, "first\n");
    assert!(matches!(report.behaviour.ending, Ending::CoercionFailed { .. }));
}

#[test]
fn failures_have_their_cause_and_place() {
    let failure = |text| {
        let (report, sources) = report(text, Options { derivations: 20, ..Options::default() });
        assert!(report.difference.is_none());
        let Ending::Failed { cause, span } = report.behaviour.ending else { panic!("{text}") };
        format!("{text}\n  {}: {cause}\n", sources.locate(span))
    };
    let programs = [
        "1 + head []",
        "(array 2 0).(2) as Int",
        "({a=1, b=2} as {a:Int}) as! {c:Top}",
        "(recv (chan[Nat] unit)) as Int",
        "(spawn (lambda _:Unit. error); recv (chan[Unit] unit))",
    ];
    assert_snapshot!(programs.map(failure).concat());
}

#[test]
fn the_steps_of_a_normalisation() {
    let (program, sources) = accept("1 as Float;\n(lambda r:{x:Int}. r.x) {y=true, x=1}");
    let commands = [program.commands.keys().next_back().unwrap()];
    let normalisation = normalisation(&program, &sources, &commands, 1);
    let [before, after] = [&normalisation.before, &normalisation.after].map(|program| {
        derivations(program, &sources, View::Declarative, &commands).text(&sources, 100)
    });
    let steps = normalisation.steps.iter().map(|step| {
        let place = sources.locate(step.span);
        format!(
            "{place}: {}\n  {}\n  {} ⟹ {}\n",
            step.name, step.judgement, step.before, step.after
        )
    });
    assert_snapshot!([before, steps.collect(), after].join("\n"));
}

const MEASURE: &str = "base Dozen = Nat; base Each = Nat;
coerce Dozen <: Each = lambda d:Dozen. Each (unwrap d * 12);
count = lambda x:Dozen, Each. {x, unwrap x};
";

#[test]
fn branches_that_disagree_are_found_at_a_call_and_at_a_coercion() {
    for command in ["(count (Dozen 1)).2", "((count as Dozen -> {Top, Nat}) (Dozen 1)).2"] {
        for seed in 0..10 {
            let (report, _) =
                report(&format!("{MEASURE}{command}"), Options { seed, ..Options::default() });
            let outputs = report.difference.unwrap().sides.map(|side| side.behaviour.output);
            assert_eq!(outputs, ["1 : Nat\n", "12 : Nat\n"]);
        }
    }
}

const EDGE_CASES: &str = "cube = lambda x:Int, Float. -x * x * x;
1 / cube 0; (cube 1000001) + 1000003000002999999 + 0.0; try (cube 3000000) as Float with 0;
";

#[test]
fn overflow_rounding_and_the_sign_of_a_zero_are_no_disagreement() {
    assert!(report(EDGE_CASES, Options::default()).0.difference.is_none());
}

#[test]
fn an_edge_case_does_not_hide_a_real_disagreement() {
    let text = format!("{EDGE_CASES}{MEASURE}(count (Dozen 1)).2");
    assert!(report(&text, Options::default()).0.difference.is_some());
}
