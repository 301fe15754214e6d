//! Derivations as text: how they look, and how their length grows.

use insta::assert_snapshot;
use unicode_width::UnicodeWidthStr;

fn draw(text: &str, width: usize) -> String {
    let (program, sources) = lsubc_fixture::accept(text);
    lsubc_render::algorithmic(&program, &sources).text(&sources, width)
}

const APPLICATION: &str = "(lambda r:{x:Int}. r.x) {x=1, y=true}";

#[test]
fn bars_where_they_fit() {
    assert_snapshot!(draw(APPLICATION, 160));
}

#[test]
fn an_outline_where_they_do_not() {
    assert_snapshot!(draw(APPLICATION, 50));
}

#[test]
fn bot_constants_and_annotations() {
    assert_snapshot!(draw("error 1;\nerror.x;\nf : Nat -> Top = succ;\nx : Float = 1", 100));
}

#[test]
fn each_premise_has_its_own_context() {
    let program = "letrec f:Nat -> Nat = lambda n:Nat. n in
                   let v = <a=1> in case v of <a=x> ==> x | <b=y> ==> y | _ ==> 0";
    assert_snapshot!(draw(program, 100));
}

#[test]
fn lists_and_arrays() {
    let program = "case 1 :: [-1] of [] ==> isnil [] | h::r ==> head (tail r) == h;
                   a = array 2 0;
                   a.(0) := length a;
                   a.(1)";
    assert_snapshot!(draw(program, 100));
}

#[test]
fn nominal_types_axioms_and_casts() {
    let program = "base Pos = Int where lambda n:Int. true;
                   coerce Pos <: Int = lambda p:Pos. unwrap p;
                   if Pos 1 in Int then n -> n else Pos 2;
                   2.0 as! Int";
    assert_snapshot!(draw(program, 100));
}

/// `S{depth} <: T{depth}`, which as a tree doubles with each level.
fn doubling(depth: usize) -> String {
    let level = |n| format!("S{} = {{S{n}, S{n}}}; T{} = {{T{n}, T{n}}};\n", n + 1, n + 1);
    let levels: String = (0..depth).map(level).collect();
    format!("S0 = Nat; T0 = Int;\n{levels}x : S{depth}; x as T{depth}")
}

#[test]
fn a_large_derivation_that_recurs_is_a_lemma() {
    assert_snapshot!(draw(&doubling(3), 100));
    assert!(draw(&doubling(100), 100).lines().count() < 1000);
}

#[test]
fn nested_lets_take_linear_space_within_the_width() {
    let nested = |count: usize| {
        let lets: String = (0..count).map(|n| format!("let x{n} = {n} in\n")).collect();
        draw(&(lets + "x0"), 80)
    };
    let (half, whole) = (nested(2500), nested(5000));
    assert!(whole.len() < half.len() * 21 / 10);
    assert!(whole.lines().all(|line| line.width() <= 80));
}

#[test]
fn wide_characters_count_as_two_columns() {
    assert_snapshot!(draw(r#"{"漢字", 1}"#, 80));
}

#[test]
fn overloads_intersections_and_unions() {
    let program = r"f = lambda x:Nat, Bool. x;
                    (f true) as Unit \/ Bool;
                    lambda u:{a:Nat, b:Top} \/ {a:Int}. u.a;
                    1 as Int /\ Float";
    assert_snapshot!(draw(program, 100));
}

#[test]
fn channels_and_threads() {
    let program = "c = chan[Int] unit;
                   spawn (lambda _:Unit. send c 1);
                   recv (c as Input Float)";
    assert_snapshot!(draw(program, 100));
}
