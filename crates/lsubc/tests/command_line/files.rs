//! Where a program comes from, and how its files are saved.

use std::fs::File;
use std::os::unix::fs::symlink;

use crate::folder::{Folder, Outcome, RUNS};

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.write("folder/main.lam", "");
    folder.lsubc("run absent.lam").stops(2, "cannot read `absent.lam`: No such file");
    folder.lsubc("run folder").stops(2, "cannot read `folder`");
}

#[test]
fn an_empty_program_prints_nothing() {
    let folder = Folder::with("");
    for command in RUNS.into_iter().chain(["check", "build"]) {
        folder.lsubc(&format!("{command} main.lam")).prints("");
    }
    folder.execute("main").prints("");
}

#[test]
fn standard_input_imports_from_the_current_folder() {
    let folder = Folder::with("two = 2");
    folder.write("elsewhere/input", "import \"main.lam\";\ntwo;\n  error");
    let input = File::open(folder.path("elsewhere/input")).unwrap();
    let outcome = Outcome::of(folder.command("run -").stdin(input));
    assert_eq!((outcome.status, &*outcome.stdout), (Some(3), "2 : Nat\n"));
    assert!(outcome.stderr.contains(" --> <stdin>:3:3\n"), "{outcome:?}");
}

#[test]
fn a_file_is_the_same_through_a_link() {
    let folder = Folder::with("import \"link.lam\"; import \"library/real.lam\"; one");
    folder.write("library/real.lam", "import \"one.lam\"; \"once\"");
    folder.write("library/one.lam", "one = 1");
    symlink("library/real.lam", folder.path("link.lam")).unwrap();
    folder.lsubc("run main.lam").prints("\"once\" : String\n1 : Nat\n");
}

#[test]
fn every_encoding_gives_the_same_result() {
    let text = "/* déjà vu */\r\ncafé = \"crème brûlée\";\r\ncafé";
    let marked = format!("\u{feff}{text}");
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let latin1 = text.chars().map(|character| character as u8).collect();
    let files: [Vec<u8>; 4] =
        [marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1];
    for bytes in files {
        Folder::with(bytes).lsubc("run main.lam").prints("\"crème brûlée\" : String\n");
    }
}

#[test]
fn a_doubtful_encoding_is_named_and_the_program_still_runs() {
    let outcome = Folder::with(b"println \"ATEN\xc7\xc3O\";").lsubc("run main.lam");
    assert!(outcome.success().starts_with("ATENÇÃO\n"));

    let folder = Folder::with("import \"polish.lam\"; word");
    folder.write("polish.lam", b"one = 1;\nword = \"si\xea\"");
    for run in RUNS.into_iter().chain(["run --keep-going"]) {
        let Outcome { status, stdout, stderr } = folder.lsubc(&format!("{run} main.lam"));
        assert_eq!((status, &*stdout), (Some(0), "\"siê\" : String\n"));
        let heading = "warning: this file is not UTF-8, and was read as windows-1252\n";
        assert!(stderr.starts_with(&format!("{heading} --> polish.lam:2:8")), "{stderr}");
    }
}

#[test]
fn arbitrary_bytes_are_a_syntax_error() {
    let bytes: Vec<u8> = (0..4096_u32).map(|index| (index * index / 7) as u8).collect();
    let outcome = Folder::with(bytes).lsubc("run main.lam");
    outcome.stops(1, "main.lam:1:");
    assert!(!outcome.stderr.contains('\u{1b}'), "the file's escape codes reach the terminal");
}

#[test]
fn errors_and_failures_count_columns_in_characters() {
    let before = "\t\"漢字é\" ++ ";
    Folder::with(format!("{before}absent")).lsubc("run main.lam").stops(1, "main.lam:1:11\n");
    for run in RUNS {
        let folder = Folder::with(format!("{before}error"));
        folder.lsubc(&format!("{run} main.lam")).stops(3, "main.lam:1:11\n");
    }
}

#[test]
fn a_failed_import_hides_only_the_errors_that_may_follow_from_it() {
    let folder = Folder::with("import \"absent.lam\"; origin : Point = {x=0}; succ true");
    for command in ["check", "run --keep-going"] {
        let outcome = folder.lsubc(&format!("{command} main.lam"));
        outcome.stops(2, "Bool is not a subtype of Nat");
        assert_eq!(outcome.stderr.matches("error:").count(), 2, "{}", outcome.stderr);
    }
}
