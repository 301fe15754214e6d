//! Shell completions and the manual page.

use crate::folder::Folder;

#[test]
fn each_shell_completes_commands_and_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = Folder::new().lsubc(&format!("completions {shell}")).success();
        assert!(script.contains("coherence") && script.contains("keep-going"), "{script}");
    }
}

#[test]
fn an_unknown_shell_is_misuse() {
    Folder::new().lsubc("completions csh").stops(2, "bash, elvish, fish");
}

#[test]
fn one_manual_page_covers_every_command() {
    let page = Folder::new().lsubc("man").success();
    for part in [".TH lsubc 1", "Exit status", "LSUBC RUN", "LSUBC_MAX_HEAP", "LSUBC REPL"] {
        assert!(page.contains(part), "no `{part}` in:\n{page}");
    }
    assert!(!page.contains("(1)"), "it refers to a page that does not exist:\n{page}");
}
