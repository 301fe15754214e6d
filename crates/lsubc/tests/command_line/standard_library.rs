//! Imports of the standard library, and the built-ins that reach outside the program.

use crate::folder::{Folder, Outcome};

/// Runs `main.lam` in each mode.
fn in_every_mode(folder: &Folder, check: impl Fn(Outcome)) {
    for mode in ["run", "run -O0", "run --interpret"] {
        check(folder.lsubc(&format!("{mode} main.lam")));
    }
    folder.lsubc("build main.lam").success();
    check(folder.execute("main"));
}

#[test]
fn a_file_of_the_programs_own_wins_but_not_inside_the_library() {
    let folder = Folder::with(
        r#"import "std/map"; import "std/set"; {mine, setSize (emptySet (lambda a:Nat. iszero))};"#,
    );
    folder.shell("mkdir std; echo 'mine = true;' > std/map").success();
    folder.lsubc("run main.lam").prints("{true, 0} : {Bool, Nat}\n");
}

#[test]
fn listings_and_compiled_code_leave_out_what_is_not_used() {
    let folder = Folder::with("import \"std/list\";\nimport \"std/map\";\nback = reverse [1];");
    folder.lsubc("check main.lam").prints("back : List Nat\n");
    let code = folder.lsubc("emit opt -O0 main.lam").success();
    assert!(
        code.contains("reverse") && !code.contains("foldLeft") && !code.contains("_balance"),
        "{code}"
    );
    assert!(
        folder.lsubc("emit coercions --only reverse main.lam").success().contains("reverse = ΛX.")
    );
}

#[test]
fn the_library_needs_the_tower() {
    Folder::with("import \"std/list\";")
        .lsubc("run --no-tower main.lam")
        .stops(2, "needs the axioms");
}

#[test]
fn a_file_is_written_and_read_whole() {
    let folder = Folder::with(
        r#"writeFile "out" "a longer text"; writeFile "out" "é\n"; {readFile "out", readFile "bytes"};"#,
    );
    folder.write("bytes", b"a\xffb");
    in_every_mode(&folder, |outcome| {
        outcome.prints("{\"é\\n\", \"a\u{fffd}b\"} : {String, String}\n")
    });
    assert_eq!(folder.read("out"), "é\n");
}

#[test]
fn a_failure_names_the_path_and_the_cause() {
    in_every_mode(&Folder::with(r#"writeFile "absent/out" "";"#), |outcome| {
        outcome.stops(3, "cannot write the file \"absent/out\": No such file or directory\n")
    });
    in_every_mode(&Folder::with(r#"readFile ".";"#), |outcome| {
        outcome.stops(3, "cannot read the file \".\": Is a directory\n")
    });
}

#[test]
fn an_endless_file_is_a_failure_that_can_be_caught() {
    let folder = Folder::with(r#"try readFile "/dev/zero" with "too long";"#);
    for mode in ["run main.lam", "run --interpret main.lam"] {
        Outcome::of(folder.command(mode).env("LSUBC_MAX_HEAP", "16M"))
            .prints("\"too long\" : String\n");
    }
}

#[test]
fn nothing_but_a_run_touches_a_file() {
    let folder = Folder::with(
        r#"base Logged = Bool where lambda b:Bool. (writeFile "log" ""; true);
           coerce Logged <: Nat = lambda l:Logged. 1;
           coerce Logged <: Int = lambda l:Logged. 1;
           writeFile "log" "";"#,
    );
    for command in ["check", "explain -o -", "coherence", "emit opt"] {
        folder.lsubc(&format!("{command} main.lam")).success();
        assert_eq!(folder.contents(), ["main.lam"], "{command}");
    }
}

#[test]
fn exit_ends_a_run_that_keeps_going_and_the_repl() {
    let folder = Folder::with("1;\nexit 9;\n2;\n");
    let modes =
        ["run --keep-going main.lam", "run --keep-going --interpret main.lam", "repl < main.lam"];
    for mode in modes {
        let Outcome { status, stdout, stderr } = folder.shell(&format!("lsubc {mode}"));
        assert_eq!((status, &*stdout, &*stderr), (Some(9), "1 : Nat\n", ""), "{mode}");
    }
}

#[test]
fn a_script_gets_all_its_arguments() {
    let folder = Folder::with("#!/usr/bin/env -S lsubc run --\narguments unit;");
    folder
        .shell(r#"chmod +x main.lam; PATH="${0%/*}:$PATH" ./main.lam --help -- a"#)
        .prints("[\"--help\", \"--\", \"a\"] : List String\n");
}
