//! `lsubc build` loses nothing, and leaves nothing behind.

use std::fs::{self, File};
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::thread;

use signal_hook::consts::{SIGHUP, SIGTERM};

use crate::folder::{Folder, Outcome};

fn build_with(linker: &str, folder: &Folder) -> Outcome {
    Outcome::of(folder.command("build main.lam").env("CC", linker))
}

#[test]
fn the_executable_is_named_for_its_source_and_does_not_need_it() {
    let folder = Folder::new();
    folder.write("sources/answer.lam", "6 * 7");
    folder.lsubc("build sources/answer.lam").prints("");
    fs::remove_dir_all(folder.path("sources")).unwrap();
    assert_eq!(folder.contents(), ["answer"]);
    folder.execute("answer").prints("42 : Nat\n");
}

#[test]
fn it_replaces_an_older_executable() {
    let folder = Folder::with("1");
    folder.write("main", "older");
    folder.lsubc("build -O0 main.lam").prints("");
    folder.execute("main").prints("1 : Nat\n");
}

#[test]
fn builds_at_the_same_time_give_the_same_bytes() {
    let folder = &Folder::with("f = lambda r:{a:Float}. r.a; f {b=\"text\", a=1}");
    thread::scope(|scope| {
        for name in ["first", "second"] {
            scope.spawn(move || folder.lsubc(&format!("build main.lam -o {name}")).prints(""));
        }
    });
    assert!(fs::read(folder.path("first")).unwrap() == fs::read(folder.path("second")).unwrap());
    assert_eq!(folder.contents(), ["first", "main.lam", "second"]);
}

#[test]
fn names_mean_nothing_to_a_shell_or_to_the_linker() {
    let folder = Folder::new();
    let name = "-a b; $(c) 'd'";
    folder.write(&format!("{name}.lam"), "1");
    Outcome::of(folder.command("build --").arg(format!("{name}.lam"))).prints("");
    folder.execute(name).prints("1 : Nat\n");
}

#[test]
fn standard_input_needs_a_name_for_the_output() {
    let folder = Folder::new();
    folder.lsubc("build -").stops(2, "`-o`");
    folder.lsubc("build - -o empty").prints("");
    folder.execute("empty").prints("");
}

#[test]
fn it_never_overwrites_a_source() {
    let folder = Folder::with("import \"part\"");
    folder.write("part", "1");
    symlink("main.lam", folder.path("link")).unwrap();
    for arguments in ["main.lam -o ./main.lam", "main.lam -o part", "main.lam -o link", "part"] {
        folder.lsubc(&format!("build {arguments}")).stops(2, "would overwrite");
    }
    if cfg!(target_os = "linux") {
        let part = File::open(folder.path("part")).unwrap();
        Outcome::of(folder.command("build - -o part").stdin(part)).stops(2, "would overwrite");
    }
    assert_eq!([folder.read("link"), folder.read("part")], ["import \"part\"", "1"]);
}

#[test]
fn a_dash_is_standard_output() {
    let folder = Folder::with("1");
    folder.shell("lsubc build main.lam -o - >main && chmod +x main && ./main").prints("1 : Nat\n");
    assert!(folder.lsubc("explain main.lam -o -").success().contains("</html>"));
    assert_eq!(folder.contents(), ["main", "main.lam"]);
}

#[test]
fn a_link_is_written_through() {
    let folder = Folder::with("1");
    folder.write("real", "older");
    symlink("real", folder.path("main")).unwrap();
    folder.lsubc("build main.lam").prints("");
    assert!(folder.path("main").is_symlink());
    folder.execute("real").prints("1 : Nat\n");
}

/// A pipe stands in for `/dev/null`, which a fault here would destroy.
#[test]
fn a_special_file_is_written_and_not_replaced() {
    let folder = Folder::with("1");
    let pipe = folder.path("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = thread::spawn(|| fs::read(pipe).unwrap());
    folder.lsubc("build main.lam -o pipe").prints("");
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
    assert!(!reader.join().unwrap().is_empty());
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let folder = Folder::with("1");
    let message = "cannot write `absent/main`: No such file or directory\n";
    folder.lsubc("build main.lam -o absent/main").stops(2, message);
    folder.lsubc("build main.lam -o .").stops(2, "cannot write `.`");
    assert_eq!(folder.contents(), ["main.lam"]);
}

#[test]
fn a_failed_link_leaves_the_older_file() {
    let folder = Folder::with("1");
    folder.write("main", "older");
    build_with("./absent-cc", &folder).stops(2, "cannot start the linker `./absent-cc`");
    build_with("cc -labsent-library", &folder).stops(2, "absent-library");
    build_with("true", &folder).stops(2, "it wrote no executable");
    assert_eq!(folder.read("main"), "older");
    assert_eq!(folder.contents(), ["main", "main.lam"]);
}

#[test]
fn a_build_that_is_told_to_end_leaves_nothing_behind() {
    let folder = Folder::with("1");
    for signal in [SIGHUP, SIGTERM] {
        let linker = format!("sh -c 'kill -{signal} $PPID; cc \"$@\"' linker");
        let status = folder.command("build main.lam").env("CC", linker).status().unwrap();
        // Under `nohup`, the child inherits an ignored SIGHUP.
        if !lsubc_runtime::is_ignored(signal) {
            assert_eq!(
                (status.signal(), folder.contents()),
                (Some(signal), vec!["main.lam".into()])
            );
        }
        let _ = fs::remove_file(folder.path("main"));
    }
}

#[test]
fn a_signal_that_is_ignored_stays_so() {
    let linker = "sh -c 'kill -HUP \\$PPID; cc \\\"\\$@\\\"' linker";
    let script = format!("trap '' HUP; export CC=\"{linker}\"; lsubc build main.lam && ./main");
    Folder::with("1").shell(&script).prints("1 : Nat\n");
}

#[test]
fn an_output_past_the_limit_on_file_size_leaves_nothing_behind() {
    let folder = Folder::with("1");
    for command in ["build", "explain"] {
        let outcome = folder.shell(&format!("ulimit -c 0; ulimit -f 1; lsubc {command} main.lam"));
        assert_ne!(outcome.status, Some(0));
        assert_eq!(folder.contents(), ["main.lam"]);
    }
}

#[test]
fn cc_may_hold_quoted_arguments_or_be_empty() {
    for linker in ["cc '-DWORDS=two words'", ""] {
        let folder = Folder::with("1");
        build_with(linker, &folder).prints("");
        folder.execute("main").prints("1 : Nat\n");
    }
}

#[test]
fn running_needs_no_linker() {
    let folder = Folder::with("1");
    let without_tools = |arguments| {
        Outcome::of(folder.command(arguments).env_remove("CC").env("PATH", folder.path("absent")))
    };
    without_tools("run main.lam").prints("1 : Nat\n");
    without_tools("build main.lam").stops(2, "install a C compiler");
}
