//! The error that each mistake gets, and how the parser recovers from it.

use insta::assert_snapshot;
use lsubc_syntax::ast::CommandKind;

use crate::{parse, table};

#[test]
fn missing_parts() {
    assert_snapshot!(table(&[
        "lambda y:Nat y; lambda y Nat; lambda . y; lambda y:. y;",
        "1 +; ; * 2; r.; x = ",
        "let x = 1; let x 1; let 1; letrec f = 1; letrec f:A = 1, g:B = +;",
        "if a else b; if a then b; if a in T then x u else v; try a; inert T; import f;",
        "case a; case a of 1; case a of <a=x> => 1; case a of <a> ==> 1; case a of <a=x> ==> 1 | 2;",
        "case a of [] ==> 1; case a of h::t ==> 1; case a of _ ==> 1 | _ ==> 2;",
        "I = lambda x:A. x; T = {a=Nat}; {a:1}; (1, 2); head[1]; <=1>; < +;",
        "f x = 1; x = 1 y = 2; if a = b then 1 else 2; coerce Nat B <: C = f; base P = ;",
    ]));
}

#[test]
fn habits_from_elsewhere() {
    assert_snapshot!(table(&[
        "lambda x:Nat, y:Nat. x; lambda x:Nat -> x; let rec f = 1 in f;",
        "lambda p:Nat × Nat. p; T = Nat + Bool; (* comment *) 1;",
    ]));
}

#[test]
fn names() {
    assert_snapshot!(table(&[
        "ref = 1; let in = 1 in 2; lambda if:A. 1;",
        "lambda x:nat. x; base pos = Int; x : 数;",
        "let X = 1 in X; X : Nat; lambda X:Nat. X;",
        "lambda x. x; _ + 1; f _;",
    ]));
}

#[test]
fn later_chapters() {
    assert_snapshot!(table(&[
        "T = All X::*. X; lambda X::*=>*. 1; lambda x. x;",
        "T = List (lambda X. X); T = lambda X::*. X; T = lambda X<:Top. X;",
    ]));
}

#[test]
fn quantifiers() {
    assert_snapshot!(table(&[
        "T = All X. X; T = ∀X<:A -> B. X -> X; lambda X. 1; lambda X<:{a:A}. 1; X <: Top;",
        "T = {Some X, X}; T = {∃X<:A, X}; {*Nat, 1} as T; let {X, x} = p in x; {X, x} = p;",
        "T = All X X; T = All X<:. X; T = Some X. X; T = {Some X}; lambda X<:A 1; X <: ;",
        "{*Nat, 1}; {*Nat} as T; let {X} = p in x; let {X, Y} = p in x; f [A -> ];",
    ]));
}

#[test]
fn unreadable_text() {
    assert_snapshot!(table(&[
        "1 − 2; x = “a; b”; x’ = 1; f（1）; 1 @ 2; \u{1};",
        r#""\q"; "\256"; "\12"; import "a\b";"#,
        "9223372036854775808; 1 -9223372036854775808; 1e999;",
        "x = 1; /* a /* b */",
        "x = \"a;\ny = \"b\";",
    ]));
}

#[test]
fn recovery() {
    assert_snapshot!(table(&[
        "x = (1 + 2;\nf x;\ny = 3;",
        "f = (a;\n  b;\n  c;\ng = 2);",
        "f (g {a=1); [1, 2); <a=1; {a=1; b=2}; (a; +; b); 1",
        "x = 1\nT = Nat\nletrec f:A = f\nbase P = Int\ny = 2;",
        "T = Nat\nf 1;",
        "x = 1；\ny = 2;",
        "x = 1\ny = 2\nx + y",
        "f 1\nx = 2\n(g x)\n  y\n!r;",
        "f = lambda x:A\nx\ny = 2;",
    ]));
}

#[test]
fn text_that_only_stops_early_is_unfinished() {
    let is_unfinished = |text| parse(text).errors.iter().all(|error| error.kind.is_unfinished());
    for text in ["(a", "(a;", "(a;\nb", "{a=1,", "<a=1", "1 +", "let x = 1", "/* a", "\"a", "x :"] {
        assert!(!parse(text).errors.is_empty() && is_unfinished(text), "{text}");
    }
    for text in ["1 +;", "(a}", "{a=1;", "(+", "a)", "(a;\nx = 1;"] {
        assert!(!is_unfinished(text), "{text}");
    }
}

#[test]
fn every_error_lies_in_a_malformed_command_of_its_own() {
    let program =
        "letrec f:<a:A> = λx:{A}. case x of <a=y> ==> (y.1; \"é\\n\");\nT = Ref A; /* c */ [1];";
    for (cut, character) in program.char_indices() {
        let without_one = program[..cut].to_owned() + &program[cut + character.len_utf8()..];
        for text in [&program[..cut], &program[cut..], &without_one] {
            let parsed = parse(text);
            let mut malformed = parsed.commands;
            malformed.retain(|command| matches!(command.kind, CommandKind::Malformed { .. }));
            assert_eq!(malformed.len(), parsed.errors.len(), "{text}");
            for (command, error) in malformed.iter().zip(&parsed.errors) {
                assert!(command.span.contains(error.span), "{text}");
            }
        }
    }
}
