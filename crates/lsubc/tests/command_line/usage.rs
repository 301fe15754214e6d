//! Help, misuse, and the stages of `emit` whose text depends on the machine or the optimiser.

use crate::folder::Folder;

#[test]
fn with_no_arguments_it_prints_the_help() {
    let folder = Folder::new();
    folder.lsubc("").prints(&folder.lsubc("--help").success());
}

#[test]
fn the_help_of_each_command_has_examples() {
    for command in ["", "run", "build", "check", "emit"] {
        let help = Folder::new().lsubc(&format!("{command} --help")).success();
        assert!(help.contains(&format!("Examples:\n  lsubc {command}")), "{help}");
    }
}

#[test]
fn the_version_is_the_package_s() {
    Folder::new().lsubc("--version").prints(&format!("lsubc {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn misuse_has_status_2() {
    let folder = Folder::with("1");
    folder.lsubc("chek main.lam").stops(2, "'check'");
    folder.lsubc("run").stops(2, "<FILE>");
    folder.lsubc("run -O9 main.lam").stops(2, "-O <LEVEL>");
    folder.lsubc("emit tokens main.lam").stops(2, "derivation, coercions, opt, clif, asm");
}

#[test]
fn the_late_stages_name_the_program_s_functions() {
    let folder = Folder::with(
        "letrec fibonacci:Nat -> Nat = lambda n:Nat.
           if n < 2 then n else fibonacci (pred n) + fibonacci (pred (pred n));
         fibonacci 20",
    );
    for stage in ["opt", "clif", "asm", "opt -O0", "clif -O0", "asm -O0"] {
        let listing = folder.lsubc(&format!("emit {stage} main.lam")).success();
        assert!(listing.contains("fibonacci"), "emit {stage}:\n{listing}");
    }
}

#[test]
fn no_command_goes_on_with_a_rejected_program() {
    let folder = Folder::with("println \"ran\";\nsucc true");
    let stages = ["derivation", "coercions", "opt", "clif", "asm"].map(|s| format!("emit {s}"));
    let others = ["run", "run --interpret", "build", "check"];
    for command in stages.iter().map(String::as_str).chain(others) {
        folder.lsubc(&format!("{command} main.lam")).stops(1, "main.lam:2:6");
    }
    assert_eq!(folder.contents(), ["main.lam"]);
}
