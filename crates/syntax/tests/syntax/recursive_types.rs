//! Recursive types, abbreviations with parameters, and the terms that look like them.

use insta::assert_snapshot;
use lsubc_syntax::ast::{Ast, TypeKind};
use lsubc_syntax::{FileParser, Sources, parse_file};

use crate::{Parsed, parse, table};

#[test]
fn binders() {
    assert_snapshot!(table(&[
        "T = Rec X.X; T = μX. A -> X; T = µX.{X}; T = μ X. Rec Y. X",
        r"T = A -> Rec X. B \/ Rec Y. C /\ List μZ. Z -> X; T = Rose Rec X. {X}",
        "lambda f:Rec H. Nat -> H. f.1.2; lambda f:Rec X.A->A, μY.Y.1.5; λf:μ X.{a:X}.1.5",
        "x as Rec X. Nat -> X y; x as! List μX. {X}",
    ]));
}

#[test]
fn the_words_are_not_reserved() {
    assert_snapshot!(table(&[
        "Rec = {a:Nat}; lambda r:Rec. r.1.2; lambda r:List Rec.1.5; f r as Rec x.a",
        "μ = 1; μX = μs; μX.1.2; f x as T μX.A; T = {μX:A, μ:B}; List = A; f x as List μX.A",
        "Pair X Y = X; lambda p:Pair Rec Nat. (p).1.2; x : Pair All Some",
        "Rec X = X; x : Rec Nat; x : Rec X. X",
    ]));
}

#[test]
fn definitions() {
    assert_snapshot!(table(&[
        "Pair X Y = {X, Y}; Pair = lambda X. λY. {X, Y}; Pair X = lambda Y. X",
        "letrec Tree X = {X, Forest X}, Forest = lambda X. List (Tree X); letrec T = <a:T, b:T>",
        "x : Pair Nat (List Nat) -> Rose {Float} <a:A> <B> = y; x : List List Rose X",
        "List X = Rec L. {X, L}; x : List List A; Array X Y = Array X; x : Array A B",
        "letrec T X = Array X X, Array X Y = T X; Unit X = X; x : Unit A",
    ]));
}

#[test]
fn a_term_may_follow_an_ascription() {
    assert_snapshot!(table(&[
        "f 1 as Nat {x=2}; f 1 as Nat {}; x as Nat < y; f x as Top Meters",
        "f x as T (g y); f x as T (Meters 3); f x as! T (Meters); f x as T {} Meters 3; f x as T ()",
        "f x as T <a=1>; f x as T <A=1>; x as T < Meters 3; f x as A -> List T {A, {}}",
        "f x as T (y as U {}); f x as T (μX.A); <a=x as T>",
    ]));
}

#[test]
fn an_ascribed_name_takes_as_many_atoms_as_it_has_parameters() {
    assert_snapshot!(table(&[
        "P X Y = X; f x as P {} A {} (g y); x as List P A <B> as Top; x as P A B < y",
        "P = lambda X. X; f x as P A B; P = Nat; f x as P A",
        "P X = X; base P = Nat; f x as P A; P X = X; P; f x as P A",
        "letrec f:A = {a=1, P=lambda x:A. x}, g:A = x; P X = +; x as P A",
        "x as Q A {a:A} B; x as Q A B -> C; x as Q Nat; x as Q <a:A>; x as Q (A -> B)",
    ]));
}

#[test]
fn fold_and_unfold() {
    assert_snapshot!(table(&[
        "fold [A -> B] x; unfold[{a:A}] x; fold [Rec X. <a:X>]; fold [μX. {X}]; fold [<A>]",
        "fold [T] x; unfold[Rose X]; fold [{}]; f fold [Meters] as T",
        "fold []; fold [{a=1}]; fold[Meters 3]; fold [A, B]; fold [()]; fold [<A=1>]; f [T]",
    ]));
}

#[test]
fn mistakes() {
    assert_snapshot!(table(&[
        "T = Rec X {X}; T = μX X; T = Rec X.; F = lambda X X;",
        "T = Rec x. x; T = μx. x; T = μ x. x; Pair X y = X; letrec Tree x = A;",
        "letrec T = A, f:T = x; letrec f:T = x, T X = A; letrec T = A, u = B; letrec T X;",
        "letrec T = A in x; (letrec T = A in x); letrec F:A = x;",
        "fold [A -> ]; fold [{a=}]; lambda x:T (f x); T = {a:A B:C}; T = Rose All X. X;",
        "letrec Tree X = +, Forest X = {A, B};",
        "T = A\nPair X Y = B\nU = C;",
    ]));
}

#[test]
fn the_variable_after_mu_has_its_own_span() {
    let parsed = parse("T = μXs. Xs");
    let ty = parsed.ast.types.values().last().unwrap();
    let TypeKind::Recursive { variable, .. } = ty.kind else { panic!("{ty:?}") };
    assert_eq!([variable.span, ty.span].map(|span| parsed.sources.text(span)), ["Xs", "μXs. Xs"]);
}

#[test]
fn a_rehearsal_leaves_no_nodes() {
    let parsed = parse("f x as T {A, g}; fold [{A, g}]");
    assert_eq!(parsed.ast.types.len(), 1);
}

#[test]
fn a_section_knows_the_types_imported_before_it() {
    let (mut sources, mut ast) = (Sources::new(), Ast::default());
    let main = sources.add("main".to_owned(), "x as P A; import \"p\"; x as P A".to_owned());
    let mut parser = FileParser::new(&sources, main);
    let (mut commands, errors) = parser.next_section(&sources, &mut ast).unwrap();
    let imported = sources.add("p".to_owned(), "P X = X".to_owned());
    parse_file(&sources, imported, &mut ast);
    commands.extend(parser.next_section(&sources, &mut ast).unwrap().0);
    assert!(parser.next_section(&sources, &mut ast).is_none());
    let parsed = Parsed { sources, ast, commands, errors };
    assert_eq!(parsed.to_string(), "((as P x) #A)\nimport \"p\"\n(as (P A) x)");
}
