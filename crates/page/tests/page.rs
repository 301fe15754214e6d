//! The data in a page, and that a program's text never becomes markup. The browser's part is tested
//! in `tests/page` at the root of the repository.

use insta::assert_snapshot;
use lsubc_base::{Severity, Span};
use lsubc_fixture::{CoherenceCheck, Frontend, MemoryFiles};
use lsubc_page::{Compilation, Explanation, Fate, Listing, Report};
use lsubc_stlc::{self as stlc, Erasability, TermKind};
use lsubc_syntax::Sources;
use lsubc_typing::Program;
use serde_json::{Value, json};

fn check(files: &[(&str, &str)]) -> (Program, Sources, Vec<Report>) {
    let mut frontend = Frontend::new(true, CoherenceCheck::Skip);
    let parse = |&(name, text)| frontend.parse_text(name, text, &mut MemoryFiles::default());
    let files: Vec<_> = files.iter().map(parse).collect();
    // Imports are read after the program, and checked before it.
    let diagnostics = frontend.check_all(files.into_iter().rev().flatten().collect());
    let reports = diagnostics.values().flatten().map(|diagnostic| Report {
        diagnostic: diagnostic.clone(),
        mismatch: frontend.mismatches.get(&diagnostic.span).cloned(),
    });
    let reports = reports.collect();
    (frontend.checker.program, frontend.sources, reports)
}

/// In place of the back end: only conversions remain, and the IR is one shared function.
fn compile(translation: &stlc::Program) -> Compilation<'_> {
    let fates = translation.terms.values().filter_map(|term| {
        let TermKind::Coerce { coercion, .. } = term.kind else { return None };
        let converts = translation.coercions[coercion].erasability == Erasability::Never;
        Some(Fate { span: term.span, coercion, remains: converts.then(|| "converts".into()) })
    });
    let main = Listing { name: "main".into(), span: Span::default(), text: "return".into() };
    let (clif, assembly) = Default::default();
    Compilation {
        translation,
        fates: fates.collect(),
        generic: None,
        ir: vec![main],
        clif,
        assembly,
    }
}

fn page_of(files: &[(&str, &str)]) -> String {
    let (mut program, sources, reports) = check(files);
    let is_accepted = reports.iter().all(|it| it.diagnostic.severity == Severity::Warning);
    let translation = is_accepted.then(|| lsubc_penn::translate(&mut program));
    let compilation = translation.as_ref().map(compile);
    lsubc_page::page(&Explanation { sources: &sources, program: &program, reports, compilation })
}

fn page(text: &str) -> String {
    page_of(&[("test", text)])
}

fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// The data with a numbered line for each entry of each table.
fn tables(text: &str) -> String {
    let mut lines = Vec::new();
    for (name, table) in data(&page(text)).as_object().unwrap() {
        lines.push(format!("{name}:"));
        match table.as_array() {
            Some(rows) => lines.extend((0..).zip(rows).map(|(n, row)| format!("{n:4}  {row}"))),
            None => lines.push(format!("      {table}")),
        }
    }
    lines.join("\n")
}

/// One field of each entry of a table.
fn column(table: &Value, field: &str) -> Value {
    table.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn an_accepted_program() {
    assert_snapshot!(tables("P = {x:Float};\np = {y=true, x=1} as P;"));
}

#[test]
fn a_rejected_program() {
    assert_snapshot!(tables("{x=1, y=true} as {x:Nat, y:Nat};"));
}

#[test]
fn nested_sites_come_outermost_first_with_their_own_fates() {
    let sites = &data(&page("{a=1 as Float, b=2} as {a:Float};"))["sites"];
    assert_eq!(column(sites, "sup"), json!(["{a:Float}", "Float"]));
    assert_eq!(column(sites, "fate"), json!(["removed", "remains"]));
}

#[test]
fn an_overloaded_body_has_a_type_in_each_branch() {
    let texts = &data(&page("lambda x:Nat, String. x;"))["texts"];
    assert!(texts.as_array().unwrap().contains(&json!("Nat, or String")), "{texts}");
}

#[test]
fn places_count_utf16_units_across_files() {
    let data = data(&page_of(&[("main", r#""é🍵"; x as Top;"#), ("import", "x = 1 as Int;")]));
    assert_eq!(column(&data["files"], "start"), json!([1, 18]));
    assert_eq!(column(&data["sites"], "span"), json!([[8, 9], [22, 23]]));
}

#[test]
fn markup_in_strings_comments_and_file_names_stays_text() {
    const MARKUP: &str = "</script></title><!--<script>";
    let text = format!("\"{MARKUP}\"; // {MARKUP}");
    let page = page_of(&[(MARKUP, &text)]);
    let counts = ["<script", "</script", "</title", "<!--"].map(|tag| page.matches(tag).count());
    assert_eq!(counts, [2, 2, 1, 0]);
    assert_eq!(data(&page)["files"][0], json!({"name": MARKUP, "start": 1, "text": text}));
}

#[test]
fn only_a_program_with_axioms_has_a_graph() {
    assert!(!page("1 as Float;").contains("<svg"));
    let page = page("base Age = Nat; coerce Age <: Int = lambda a:Age. unwrap a;");
    assert_eq!([page.matches("<rect").count(), page.matches("<polygon").count()], [4, 3]);
}

#[test]
fn a_shared_derivation_is_written_once() {
    let steps = |depth: usize| {
        let level = |n| format!("S{0} = {{S{n}, S{n}}}; T{0} = {{T{n}, T{n}}};", n + 1);
        let levels: String = (0..depth).map(level).collect();
        let text = format!("S0 = Nat; T0 = Float; {levels} lambda s:S{depth}. s as T{depth};");
        data(&page(&text))["steps"].as_array().unwrap().len()
    };
    assert!(steps(40) <= 2 * steps(20));
}
