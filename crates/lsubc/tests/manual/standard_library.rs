//! Writes the reference part of `docs/standard-library.md` from the library's sources.

use std::fs;

use lsubc_frontend::unstable::standard_library::{MODULES, definitions};
use snapbox::cmd::Command;

use crate::root;

/// The page is written by hand up to this line.
const MARKER: &str =
    "<!-- The rest is generated from crates/frontend/std: BLESS=1 cargo test --test manual -->\n";

#[test]
fn the_reference_page_matches_the_sources() {
    let path = root().join("docs/standard-library.md");
    let page = fs::read_to_string(&path).unwrap();
    let (introduction, found) = page.split_once(MARKER).expect("the page has the marker");
    let wanted: String = MODULES.iter().map(|&(path, text)| section(path, text)).collect();
    if std::env::var_os("BLESS").is_some() {
        return fs::write(path, [introduction, MARKER, &wanted].concat()).unwrap();
    }
    snapbox::assert_data_eq!(found, snapbox::Data::text(wanted).raw());
}

#[test]
fn every_public_definition_has_a_comment() {
    for &(path, text) in MODULES {
        for line in types(text).lines() {
            let name = line.split(' ').next().unwrap();
            let is_described = definitions(text).any(|(described, _)| described == name);
            assert_eq!(is_described, !name.starts_with('_'), "`{name}` in {path}");
        }
    }
}

/// What `lsubc check` prints for a module, which has no warning.
fn types(text: &str) -> String {
    let check = Command::new(env!("CARGO_BIN_EXE_lsubc")).args(["check", "-"]).stdin(text);
    String::from_utf8(check.assert().success().stderr_eq("").get_output().stdout.clone()).unwrap()
}

fn section(path: &str, text: &str) -> String {
    let (purpose, types) = (text.lines().next().unwrap().trim_start_matches("// "), types(text));
    let entry = |(name, comment): (&str, Vec<&str>)| {
        // A term is shown with its type, and a type with its definition.
        let mut lines = types.lines().chain(text.lines());
        let heading = lines.find(|line| line.split(' ').next() == Some(name)).unwrap();
        format!("- `{}`\\\n  {}\n", heading.trim_end_matches(';'), comment.join("\n  "))
    };
    let entries: String = definitions(text).map(entry).collect();
    format!("\n## {path}\n\n{purpose}\n\n```lam\nimport \"{path}\";\n```\n\n{entries}")
}
