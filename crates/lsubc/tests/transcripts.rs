//! Types the `console` blocks of Markdown pages into a shell, and holds each page to what it shows.
//! `tests/README.md` describes the blocks.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, iter};

use snapbox::assert::Action;
use snapbox::{Assert, Data};

macro_rules! pages {
    ($($name:ident: $page:literal,)*) => {
        $(#[test] fn $name() { check($page) })*
    };
}

pages! {
    tour: "docs/tour.md",
    language: "docs/language.md",
    derivations: "docs/derivations.md",
    command_line: "docs/command-line.md",
    coherence: "tests/transcripts/coherence.md",
    emit: "tests/transcripts/emit.md",
    explain: "tests/transcripts/explain.md",
    repl: "tests/transcripts/repl.md",
    subtype: "tests/transcripts/subtype.md",
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("a workspace")
}

fn check(page: &str) {
    let page = root().join(page);
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    symlink(root().join("docs"), folder.path().join("docs")).unwrap();
    let replayed = replay(&fs::read_to_string(&page).unwrap(), folder.path());
    let bless = env::var_os("BLESS").is_some_and(|value| value == "1");
    Assert::new()
        .action(if bless { Action::Overwrite } else { Action::Verify })
        .eq(replayed, Data::read_from(&page, None).raw());
}

/// The page, with what each command really prints.
fn replay(page: &str, folder: &Path) -> String {
    let mut lines = page.split_inclusive('\n').peekable();
    let mut replayed = String::new();
    let mut is_live = false;
    while let Some(line) = lines.next() {
        replayed += line;
        if let Some(label) = line.strip_prefix("```") {
            is_live = runs_here(label);
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| is_live) {
            let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
            let shown: String = iter::from_fn(|| lines.next_if(is_output)).collect();
            provide_file(command, &shown, folder);
            replayed += &run(command, folder);
        }
    }
    replayed
}

fn runs_here(label: &str) -> bool {
    let mut words = label.split_whitespace();
    words.next() == Some("console") && words.all(|processor| processor == env::consts::ARCH)
}

/// A page makes a file by showing it.
fn provide_file(command: &str, shown: &str, folder: &Path) {
    let file = command.trim_end().strip_prefix("cat ").map(|name| folder.join(name));
    if let Some(file) = file.filter(|file| !file.exists()) {
        fs::write(file, shown).unwrap();
    }
}

/// Both streams, in the order in which a terminal would show them, then the status unless it is 0.
fn run(command: &str, folder: &Path) -> String {
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", env::join_paths(search_path()).unwrap())
        .env_remove("CLICOLOR_FORCE")
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    if output.status.success() { text } else { format!("{text}[{}]\n", output.status) }
}

fn search_path() -> Vec<PathBuf> {
    let built = Path::new(env!("CARGO_BIN_EXE_lsubc")).parent().expect("a file is in a folder");
    let inherited = env::var_os("PATH").unwrap_or_default();
    iter::once(built.to_owned()).chain(env::split_paths(&inherited)).collect()
}
