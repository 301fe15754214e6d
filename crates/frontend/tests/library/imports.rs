//! Programs of several files.

use std::io::ErrorKind;

use lsubc_frontend::{MemoryFiles, Options, Program, RunOptions, check_file};

use crate::{check, codes};

fn check_first(texts: &[(&str, &str)]) -> Program {
    let mut files = MemoryFiles::default();
    texts.iter().for_each(|&(path, text)| files.insert(path, text));
    check_file(texts[0].0, &mut files, &Options::default()).unwrap()
}

#[test]
fn an_import_is_relative_to_its_file_and_is_included_once() {
    let program = check_first(&[
        ("main.lam", r#"import "lib/a.lam"; import "./b.lam"; a;"#),
        ("lib/a.lam", r#"import "../b.lam"; a = succ b;"#),
        ("b.lam", "b = 1; b;"),
    ]);
    assert_eq!(program.evaluate(&RunOptions::default()).output, "1 : Nat\n2 : Nat\n");
}

#[test]
fn a_cycle_is_found_through_other_spellings_of_a_path() {
    let program =
        check_first(&[("a.lam", r#"import "x/b.lam";"#), ("x/b.lam", r#"import "../a.lam";"#)]);
    assert_eq!(codes(&program), ["import-cycle"]);
    assert_eq!(program.diagnostics()[0].place.file, "x/b.lam");
}

#[test]
fn a_text_by_itself_imports_nothing_from_the_disk() {
    assert_eq!(codes(&check(r#"import "Cargo.toml";"#)), ["unreadable-import"]);
}

#[test]
fn a_missing_main_file_is_an_io_error() {
    let error = check_file("main.lam", &mut MemoryFiles::default(), &Options::default());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::NotFound);
}
