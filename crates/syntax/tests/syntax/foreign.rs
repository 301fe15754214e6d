//! The advice that the notation of other languages gets. Each input has one command, unless it
//! shows how the parser recovers.

use insta::assert_snapshot;
use lsubc_syntax::SyntaxErrorKind;

use crate::{parse, table};

/// The title and the help of the one error in a text.
#[track_caller]
fn advice(text: &str) -> String {
    let errors = parse(text).errors;
    assert_eq!(errors.len(), 1, "{text}");
    let diagnostic = errors[0].diagnostic();
    format!("{}\n{}", diagnostic.title, diagnostic.help.unwrap_or_default())
}

/// Each row has some words that the advice must contain, and the inputs that must get it.
#[track_caller]
fn advises(rows: &[(&str, &[&str])]) {
    for &(words, inputs) in rows {
        for input in inputs {
            let advice = advice(input);
            assert!(advice.contains(words), "`{input}` is told:\n{advice}");
        }
    }
}

#[test]
fn functions() {
    advises(&[
        ("starts with `lambda`", &["fun x -> x", "fn x => x", "fun (x:A) -> x", "fun x:A -> x"]),
        ("starts with `lambda`", &["fun _ -> 1", "f = x => x"]),
        ("then its type", &["\\x -> x", "λx → x", "lambda x, y: x", "lambda (x:A). x"]),
        ("needs a type", &["lambda x: x + 1", "lambda x: 1"]),
        ("a dot", &["lambda x:A => x", "lambda x:A -> f x", "lambda r:{a:A} -> r.a"]),
        ("no parameters", &["let f x = x", "letrec f x = x", "f x = x", "f 0 = 1", "f _ = 1"]),
        ("as a lambda", &["def f(x): x", "fun f x = x", "f(x, y) = x", "f (x:A) = x"]),
        ("`letrec f:", &["let rec f x = x"]),
        ("`f a b`", &["f(1, 2)"]),
    ]);
}

#[test]
fn declarations() {
    advises(&[
        ("`Point = ", &["type P = A", "type 'a t = A", "class P: x", "struct P {x: A}"]),
        ("variant", &["data S = A | B", "S = A | B", "S = A Nat | B", "S = A of Nat | B"]),
        ("`base ", &["newtype A = A Nat"]),
        ("without a keyword", &["val x = 1", "const x : A = 1"]),
        ("one colon", &["f :: A -> B"]),
        ("name of a file", &["import Data.List", "from math import sqrt"]),
        ("only patterns", &["let (a, b) = p in a"]),
        ("`let x = ", &["let x = 1 and y = 2 in x", "x where x = 1"]),
        ("`t as T`", &["(1 : Int)", "1 : Int"]),
        ("judgement", &["x:A |- x", "x:A, y:B ⊢ x : A", "|- 1 : Nat"]),
        ("`lsubc subtype", &["{a:A} <: {}", "A -> B <: Top"]),
    ]);
}

#[test]
fn control() {
    advises(&[
        ("`case v of", &["match v with A -> 1", "match v: 1", "function | A -> 1", "case v with"]),
        ("is `==>`", &["case v of <a=x> -> x", "case l of [] => 1"]),
        ("a pattern is", &["case v of Some x ==> x", "case l of [] ==> 1 | x:r ==> 2"]),
        ("only variants and lists", &["case n of 0 ==> 1"]),
        ("`<none=_>`", &["case v of <none> ==> 1"]),
        ("no `case`", &["| <a=x> ==> 1"]),
        ("`then`", &["if c: 1", "1 if c else 2"]),
        ("`else if`", &["if a then 1 elif b then 2 else 3"]),
        ("no loops", &["for i in l: f i", "while c: f 1"]),
        ("`try t with u`", &["try t with _ -> 1", "try t with E -> 1", "try t catch u;"]),
    ]);
}

#[test]
fn data_and_operators() {
    advises(&[
        ("`array 3 0`", &["[|1|]"]),
        ("comprehensions", &["[f x | x <- l]"]),
        ("commas", &["[1; 2]", "{a=1; b=2}"]),
        ("a digit", &["1. + 2", ".5", "1 + .5"]),
        ("every type of number", &["a +. b", "a *. b"]),
        ("`!=`", &["a <> b", "a /= b", "a !== b"]),
        ("`++`", &["a ^ b", "a @ b"]),
        ("`:=`", &["r += 1"]),
        ("ranges", &["[1..3]"]),
        ("`f (g x)`", &["f $ g x"]),
    ]);
}

#[test]
fn types() {
    advises(&[
        ("`Unit`", &["f : () -> A", "x : unit"]),
        ("`Float`", &["x : double", "x : float"]),
        ("`String`", &["x : str"]),
        ("`List Nat`", &["x : [A]", "x : A list", "x : List[A]"]),
        ("`Ref Nat`", &["x : ref A", "x : A ref"]),
        ("some:Nat", &["x : Maybe[A]", "x : A option"]),
        ("type variable", &["x : 'a"]),
        ("union", &["x : A | B"]),
        ("is `->`", &["T = A => B"]),
    ]);
}

#[test]
fn the_words_of_other_languages_are_still_names() {
    let text = "fun = 1; match = fun; type = 2; data x; def (f); val : A; where and; x--1; f 0xFF";
    assert!(parse(text).errors.is_empty());
}

#[test]
fn a_foreign_word_does_not_hide_that_text_is_unfinished() {
    for text in ["for (x", "def f (x +", "let x = 1 -- 2"] {
        assert!(parse(text).errors[0].kind.is_unfinished(), "{text}");
    }
}

#[test]
fn a_command_that_parses_notes_what_it_looks_like() {
    let parsed = parse("f 0xFF 1_0.5 2 -- note 3x\n(g\nh)\n  i\nj");
    let found = parsed.commands[0].lookalikes.iter().map(|lookalike| {
        let is_line = lookalike.error.kind == SyntaxErrorKind::MissingSemicolon;
        (parsed.sources.text(lookalike.span), is_line)
    });
    let expected =
        [("0xFF", false), ("1_0.5", false), ("-- note 3x\n", false), ("(", true), ("j", true)];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn reading_goes_on() {
    assert_snapshot!(table(&[
        "-- One, two.\n# three\nx = 1;",
        "(* a\nb *) x = 1; {- c -} y = 2;",
        "x = 1 -- one\ny = 2;",
        "type P = A; val x = 1; let rec f n = n; def g(n): n; h :: A -> A;",
        "fun x -> x; x :: +; let rec f n = n in f;",
    ]));
}
