//! How correct programs group, and the spellings that they may use.

use insta::assert_snapshot;
use lsubc_syntax::ast::{Ast, TypeKind};
use lsubc_syntax::{Sources, parse_type};

use crate::{parse, table};

#[test]
fn commands() {
    assert_snapshot!(table(&[
        "x = 1; x : Nat = 2; x : Nat; _ = x; x",
        "X = Nat; X; X 1; import \"a b.f\";",
        "letrec f:A = lambda x:S, T. g, g:B = f; letrec f:A = f in f;",
        "base P = Int; base P = List where lambda n:Int. n > 0; coerce A <: B = f;",
        "base = coerce; coerce = where; base P; coerce A; where : Nat;",
        "/* only /* nested */ comments */ // here",
    ]));
}

#[test]
fn types() {
    assert_snapshot!(table(&[
        r"T = A -> B \/ C /\ Ref D /\ E \/ F -> G",
        "T = (A -> B) -> List List {A, b:B, 7:C, in:D} -> {}",
        "T = <a:<b:A>, B> -> <> -> List -> All",
        "T = ⊤ → A ∧ B ∨ ⊥",
    ]));
}

#[test]
fn operators() {
    assert_snapshot!(table(&[
        "a || b && c == d :: e + f * -g h",
        "a * b + c ++ d < e && f || g",
        "a - b - c / d % e; a :: b ++ c :: d; a != b <= c >= d > e",
        "f -1; - -a * b; -9223372036854775808; 9223372036854775807",
        "a := b := c || d; a.(i) := 1; (a.(i)) := 1",
        "r := lambda x:A. x + 1; 1 + if a then b else c + 2; f x let y = 1 in y z",
    ]));
}

#[test]
fn application_and_suffixes() {
    assert_snapshot!(table(&[
        "fix f x; !a 2; !r.x; f !x y; ref !!x; fix lambda f:A. f",
        "f x as T; t as T.l as! U; <l=t> as T; a.(0).1",
        "succ(!r); r.x:=succ(!(r.x))",
        "cons[Nat] 1 nil[Nat]; head [a]; f[a]; inert[T]",
        "(); unit; (a); (a; b; c); {}; {a, b=true, c}; []; [1, 2]",
    ]));
}

#[test]
fn binders() {
    assert_snapshot!(table(&[
        "lambda _:A. let x:A = 1 in let _ = x in try x with y",
        "{f=lambda x:S, T. x, letrec f:A = f, g:B = g in f, 3}",
        "if t in A -> B then x -> u else if let y = 1 in y then 1 else 2",
        "case t of <a=x> ==> x | <b=_> ==> case u of <c=y> ==> y | _ ==> 0 | _ ==> 1",
        "case t of | _ ==> 0",
        "case l of [] ==> 0 | h::r ==> h; case l of h::_ ==> h | [] ==> 0",
        "case l of [] ==> 0 | _ ==> 1; case l of _::r ==> r | _ ==> 0",
    ]));
}

#[test]
fn tokens_without_spaces() {
    assert_snapshot!(table(&[
        "lambda x:Nat.0; lambda x:Nat.(x); λx:A.1.5; \\x:A.x.1.2; {1,2}.1; r.lambda.1.02",
        "<a=<b=1>>; <a=(x>y)>; <a=\\x:A.x>; <a=x>=y>; <a=1>==b; <a=if x>y then 1 else 2>",
        "case t of<a=x>==>x; x:=!y; x:<a:Nat>=<a=1>; f <a=1>; a<b; a<b==c",
        "if v in T then x->u else 1e-3; 2.5E2; if a then 1else 2",
        "{if=1, X=2, 3=3}.if; <true=unit>",
    ]));
}

#[test]
fn characters() {
    assert_snapshot!(table(&[
        r#""\n\t\\\"\'\065\2331 /* ; */""#,
        "\"two\nlines\"",
        "x'_1\u{A0}=\u{3000}变量 καλός cafe\u{301}",
        "ﬁx ﬂip; É = T₁",
    ]));
}

#[test]
fn spans_leave_out_a_terms_own_parentheses() {
    let parsed = parse("x = ((f) (y) + (z.l)) ;");
    let texts: Vec<_> =
        parsed.ast.terms.values().map(|term| parsed.sources.text(term.span)).collect();
    assert_eq!(texts, ["f", "y", "(f) (y)", "z", "z.l", "(f) (y) + (z.l)"]);
    assert_eq!(parsed.sources.text(parsed.commands[0].span), "x = ((f) (y) + (z.l))");
}

#[test]
fn a_type_on_its_own() {
    let read = |text: &str| {
        let (mut sources, mut ast) = (Sources::new(), Ast::default());
        let file = sources.add("type".to_owned(), text.to_owned());
        let ty = parse_type(&sources, file, &mut ast);
        ty.map(|ty| ast.types[ty].kind.clone()).map_err(|errors| errors[0].diagnostic().title)
    };
    assert!(matches!(read("{a:Nat} -> Top"), Ok(TypeKind::Arrow(..))));
    assert_eq!(read("").unwrap_err(), "expected a type, found the end of the input");
    assert_eq!(read("Nat Nat").unwrap_err(), "expected the end of the type, found `Nat`");
    assert_eq!(read("{a:Nat").unwrap_err(), "this `{` is never closed");
}
