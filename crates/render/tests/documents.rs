//! What goes into a document, and how it is written as LaTeX and as JSON.

use insta::assert_snapshot;
use lsubc_fixture::{Checked, check};
use lsubc_render::{
    Document, Unselected, View, algorithmic, derivations, refutation, select, subtyping,
};
use lsubc_rewrite::declarative;
use lsubc_syntax::Sources;
use lsubc_typing::Rule;

fn attempt(judgement: &str) -> Document {
    let (sub, sup) = judgement.split_once(" <: ").unwrap();
    let Checked { mut program, mismatches, .. } = check(&format!("x : {sub}; x as {sup}"));
    refutation(&mut program.relation, mismatches.values().next().unwrap())
}

fn latex(text: &str) -> String {
    let Checked { program, sources, diagnostics, .. } = check(text);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let whole = algorithmic(&program, &sources).latex(&sources);
    whole.split_once("\\begin{document}").unwrap().1.to_owned()
}

#[test]
fn the_declarative_view() {
    let Checked { mut program, sources, .. } =
        check("(lambda r:{x:Int}. r.x) {y=true, x=1};\nerror 1");
    declarative(&mut program);
    let commands: Vec<_> = program.commands.keys().collect();
    let document = derivations(&program, &sources, View::Declarative, &commands);
    assert_snapshot!(document.text(&sources, 100));
}

#[test]
fn one_subtyping_in_both_views() {
    let Checked { mut program, sources, .. } = check("x : <b:Ref Nat>; x as <a:Top, b:Source Int>");
    let found = program.derivations.values().find_map(|step| match step.rule {
        Rule::Subsumption { subtyping, .. } => Some(subtyping),
        _ => None,
    });
    let (found, relation) = (found.unwrap(), &mut program.relation);
    let views = [
        (found, View::Algorithmic),
        (lsubc_rewrite::declarative_subtyping(relation, found), View::Declarative),
    ];
    let trees = views.map(|(id, view)| subtyping(relation, id, view).text(&sources, 100));
    assert_snapshot!(trees.join("\n"));
}

#[test]
fn attempts_that_fail() {
    let judgements = [
        "Int <: Nat",
        "{a:Nat, b:Ref Nat, c:Unit} <: {a:Int, b:Ref Int, c:Top}",
        "{x:Nat} -> Nat <: {y:Nat} -> Int",
        "Ref <a:Nat, b:Nat> <: Source <a:Nat>",
        r"Nat \/ Bool <: Int \/ String",
        r"Nat <: Int /\ Bool",
        r"Nat \/ Int <: Bool",
    ];
    let trees = judgements.map(|judgement| attempt(judgement).text(&Sources::new(), 100));
    assert_snapshot!(trees.join("\n"));
}

#[test]
fn commands_are_picked_by_name_or_line() {
    let Checked { program, sources, file, .. } = check("x = 1;\nT = Nat;\nx = {x,\n x}; y = 2;\n");
    let lines = |only| {
        let picked = select(&program, &sources, file, only)?.into_iter();
        Ok(picked.map(|id| sources.locate(program.commands[id].span).line).collect::<Vec<_>>())
    };
    assert_eq!(lines("x"), Ok(vec![1, 3]));
    assert_eq!(lines("4"), Ok(vec![3, 4]));
    assert_eq!(lines("2"), Err(Unselected::Line(2)));
    let defined = ["x", "y"].map(lsubc_base::Symbol::new).to_vec();
    assert_eq!(lines("z"), Err(Unselected::Name { name: "z".to_owned(), defined }));
}

#[test]
fn latex_escapes_whatever_a_program_holds() {
    let text = latex(r#"é_λ'漢 = "\\{}$&%#_^~`\" ß😀"; 1 as Int"#);
    assert!(text.is_ascii());
    assert_snapshot!(text);
}

#[test]
fn latex_defines_each_part_that_it_names() {
    let deep = format!("{}true{}", "not (".repeat(200), ")".repeat(200));
    let wide = format!("{{{}}}", ["1"; 100].join(", "));
    let text = latex(&format!("{deep}; {wide}"));
    let parts = text.matches("= {}$").count();
    assert!((105..115).contains(&parts), "{parts}");
    assert!((1..=parts).all(|number| text.contains(&format!("$\\named{{{number}}} ="))));
    assert!(!text.contains(&format!("\\named{{{}}}", parts + 1)));
    assert_eq!(text.matches("\\infer").count(), 201 + 101);
    assert!(text.split("\\begin{tree}").all(|tree| tree.matches("\\infer").count() < 30));
}

#[test]
fn json() {
    let Checked { program, sources, .. } = check("x : Int =\n  1");
    let failure = attempt("List Int <: List Nat").json(&sources);
    assert_snapshot!(algorithmic(&program, &sources).json(&sources) + &failure);
}

#[test]
fn json_is_flat_however_deep_the_tree() {
    let Checked { program, sources, .. } = check(&("let x = 0 in ".repeat(500) + "x"));
    let text = algorithmic(&program, &sources).json(&sources);
    let value: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(value["sections"][0]["root"], 1000);
}
