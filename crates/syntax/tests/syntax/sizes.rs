//! Large programs are read, and those past a limit are refused by its name.

use lsubc_syntax::SyntaxErrorKind;
use lsubc_syntax::limits::*;

use crate::parse;

fn errors(text: &str) -> Vec<SyntaxErrorKind> {
    parse(text).errors.into_iter().map(|error| error.kind).collect()
}

#[test]
fn ordinary_sizes() {
    for text in [
        format!("[{}1]", "1, ".repeat(20_000)),
        format!("{}x", "let x = 1 in ".repeat(5_000)),
        format!("({}1)", "unit; ".repeat(5_000)),
        format!("{}1", "if a then 1 else ".repeat(2_000)),
        format!("{{{}1}}", "1, ".repeat(MAX_FIELDS - 1)),
        format!("{}1", "1 + ".repeat(MAX_DEPTH - 1)),
    ] {
        assert_eq!(errors(&text), []);
    }
}

#[test]
fn too_deep() {
    let terms = ["(", "1+", "1::", "f ", "-", "!", "r.", "λx:A."].map(|level| ("", level));
    let types = ["A->", "Ref ", "Rec X.", "μX.", "F (", "F Rec X."].map(|level| ("T=", level));
    let rehearsed = [("x as F ", "("), ("x as ", "Rec X."), ("fold [", "A->")];
    for (start, level) in terms.into_iter().chain(types).chain(rehearsed) {
        let text = format!("{start}{}A", level.repeat(MAX_DEPTH + 1));
        assert_eq!(errors(&text), [SyntaxErrorKind::LimitExceeded(Limit::Depth)], "{level}");
    }
}

#[test]
fn too_long() {
    for (text, limit, wording) in [
        (" ".repeat(MAX_FILE_BYTES + 1), Limit::FileBytes, "64 MiB"),
        (",".repeat(MAX_TOKENS + 1), Limit::Tokens, "3000000 tokens"),
        (format!("{};", "f ".repeat(1000)).repeat(MAX_NODES / 1000), Limit::Nodes, "2000000 terms"),
        (format!("[{}1]", "1,".repeat(MAX_ITEMS)), Limit::Items, "1000000 items"),
        (format!("{{{}1}}", "1,".repeat(MAX_FIELDS)), Limit::Fields, "60000 fields"),
        (";".repeat(2 * MAX_ERRORS), Limit::Errors, "1000 syntax errors"),
    ] {
        let error = parse(&text).errors.pop().unwrap();
        assert_eq!(error.kind, SyntaxErrorKind::LimitExceeded(limit));
        assert!(error.diagnostic().title.contains(wording));
    }
}

/// A parser that tried each enclosing rule again would take 2¹⁰⁰ steps.
#[test]
fn an_error_deep_inside_is_reached_once() {
    for level in ["1 + lambda x:A. ", "case x of <a=y> ==> 1 | <b=y> ==> ", "f (a; {"] {
        assert_eq!(errors(&format!("{}*", level.repeat(100))).len(), 1);
    }
}

/// Each of these would take hours if a level were read again for each level around it.
#[test]
fn brackets_with_two_readings_are_read_in_linear_time() {
    let depth = MAX_DEPTH / 5;
    for (start, opening, closing) in [
        ("", "fold [", "]"),
        ("", "f x as T (", ")"),
        ("", "f x as T {A, ", "}"),
        ("f x as T ", "(F ", ")"),
        ("f x as T ", "{a:F ", "}"),
        ("f x as T ", "{} ", ""),
        ("f x as T ", "{a:A} ", ""),
        ("F X = X; x as ", "F Rec X. ", ""),
    ] {
        let text = format!("{start}{}A{}", opening.repeat(depth), closing.repeat(depth));
        assert_eq!(errors(&text), [], "{opening}");
    }
}
