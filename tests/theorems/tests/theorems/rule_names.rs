//! A reader who searches the source for a rule's printed name finds the rule drawn in `typing`, and
//! again at its translation in `penn`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use lsubc_typing::RuleName;

#[test]
fn typing_draws_every_printed_rule() {
    assert_eq!(undrawn("typing"), BTreeSet::new());
}

#[test]
fn penn_draws_every_printed_rule() {
    assert_eq!(undrawn("penn"), BTreeSet::new());
}

#[test]
fn only_a_whole_name_after_a_bar_in_a_comment_counts() {
    let source = "
        /// ──── S-RcdWidth, SA-Top   ──── T-If
        /// S-Top is mentioned, but not drawn.
        let text = \"──── S-Bot\";
    ";
    assert_eq!(names_drawn_in(source).collect::<Vec<_>>(), ["S-RcdWidth", "SA-Top", "T-If"]);
}

/// The printed names that no comment of the crate draws.
fn undrawn(crate_name: &str) -> BTreeSet<&'static str> {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../crates");
    let source = read_sources(&crates.join(crate_name).join("src"));
    let drawn: BTreeSet<_> = names_drawn_in(&source).collect();
    let printed = RuleName::ALL.iter().flat_map(|rule| [rule.declarative(), rule.algorithmic()]);
    printed.filter(|name| !drawn.contains(name)).collect()
}

/// The words that follow an inference bar on a comment line.
fn names_drawn_in(source: &str) -> impl Iterator<Item = &str> {
    let comments = source.lines().filter(|line| line.trim_start().starts_with("//"));
    let after_bars = comments.filter_map(|line| Some(line.split_once('─')?.1));
    let words = after_bars.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '-'));
    words.filter(|word| !word.is_empty())
}

/// The text of all the Rust files under a directory.
fn read_sources(directory: &Path) -> String {
    let mut text = String::new();
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            text += &read_sources(&path);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            text += &fs::read_to_string(&path).unwrap();
        }
    }
    text
}
