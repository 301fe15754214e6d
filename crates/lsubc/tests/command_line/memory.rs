//! A program that outgrows its heap or its stack fails clearly, however it is run.

use crate::folder::{Folder, Outcome, RUNS};

const ENDLESS_RECURSION: &str = "letrec f:Nat -> Nat = lambda n:Nat. 1 + f n; try f 0 with 0";

/// Repeats `step` for ever, on an `x` that starts as `first`.
fn endless(ty: &str, first: &str, step: &str) -> String {
    let body = format!("if stop then x else f ({step})");
    let stop = "stop = not (isnil (arguments unit))";
    format!("{stop}; letrec f:{ty} -> {ty} = lambda x:{ty}. {body}; f ({first})")
}

#[track_caller]
fn stops_under(variable: &str, program: &str, cause: &str) {
    let folder = Folder::with(program);
    for run in RUNS {
        Outcome::of(folder.command(&format!("{run} main.lam")).env(variable, "1M")).stops(3, cause);
    }
}

#[test]
fn the_stack_has_a_limit() {
    stops_under("LSUBC_MAX_STACK", ENDLESS_RECURSION, "stack overflow");
}

#[test]
fn whatever_grows_counts_against_the_heap() {
    for program in [
        endless("List Nat", "[]", "1 :: x"),
        endless("String", "\"a\"", "x ++ x"),
        endless("Array Nat", "array 1 0", "array (2 * length x) 0"),
        // Messages that nothing can receive would be garbage.
        format!("c = chan[Nat] unit; {}; recv c", endless("Nat", "0", "send c x; x")),
        endless("Nat", "0", "spawn (lambda _:Unit. x); x"),
    ] {
        stops_under("LSUBC_MAX_HEAP", &program, "out of memory");
    }
}

#[test]
fn garbage_does_not_count() {
    let count = "letrec f:Nat -> Nat = lambda n:Nat. if n == 0 then 0 else f (head [pred n, n])";
    let folder = Folder::with(format!("{count}; f 20000"));
    let mut command = folder.command("run --interpret main.lam");
    Outcome::of(command.env("LSUBC_MAX_HEAP", "64K")).prints("0 : Nat\n");
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_setting_beyond_the_address_space_is_reduced() {
    let folder = Folder::with(endless("String", "\"a\"", "x ++ x"));
    let script = "ulimit -v 500000; LSUBC_MAX_HEAP=64G lsubc run --interpret main.lam";
    folder.shell(script).stops(3, "out of memory");
}

/// The commands that run `main.lam` as native code. The folder gains the executable `main`.
#[cfg(target_os = "linux")]
fn native_runs(folder: &Folder) -> [&'static str; 2] {
    folder.lsubc("build main.lam").prints("");
    ["./main", "lsubc run main.lam"]
}

#[cfg(target_os = "linux")]
#[test]
fn a_large_array_fits_under_every_limit_that_is_high_enough() {
    let folder = Folder::with("length (array 12000000 0)");
    for run in native_runs(&folder) {
        for kind in ["-d", "-v"] {
            for kilobytes in (800_000..1_500_000).step_by(100_000) {
                for setting in ["", "LSUBC_MAX_HEAP=64G"] {
                    let script = format!("ulimit {kind} {kilobytes}; {setting} {run}");
                    let Outcome { stdout, stderr, .. } = folder.shell(&script);
                    assert_eq!(stdout, "12000000 : Nat\n", "{script}: {stderr}");
                }
            }
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn small_objects_run_out_cleanly_after_a_large_one_took_their_reservation() {
    let list = endless("List Nat", "[]", "1 :: x");
    let folder = Folder::with(format!("length (array 2500000 0); {list}"));
    for run in native_runs(&folder) {
        for kilobytes in (130_000..170_000).step_by(10_000) {
            let outcome = folder.shell(&format!("ulimit -d {kilobytes}; LSUBC_MAX_HEAP=64G {run}"));
            assert_eq!((outcome.status, &*outcome.stdout), (Some(3), "2500000 : Nat\n"));
            assert!(outcome.stderr.contains("out of memory"), "{outcome:?}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_data_lowers_the_defaults_in_every_mode() {
    let list = endless("List Nat", "[]", "1 :: x");
    for (program, cause) in [(ENDLESS_RECURSION, "stack overflow"), (&list, "out of memory")] {
        let folder = Folder::with(program);
        for run in native_runs(&folder).into_iter().chain(["lsubc run --interpret main.lam"]) {
            folder.shell(&format!("ulimit -d 40000; {run}")).stops(3, cause);
        }
    }
}

#[test]
fn threads_can_be_spawned_again_once_there_is_room() {
    let many = "letrec many:Nat -> Unit = lambda n:Nat. (spawn (lambda _:Unit. send c n); many n)";
    let again = "(spawn (lambda _:Unit. send d 2); recv d)";
    let channels = "c = chan[Nat] unit; d = chan[Nat] unit";
    let folder = Folder::with(format!("{channels}; {many}; many 1; recv c; {again}"));
    let outcome =
        Outcome::of(folder.command("run --keep-going main.lam").env("LSUBC_MAX_HEAP", "8M"));
    assert_eq!((outcome.status, &*outcome.stdout), (Some(3), "1 : Nat\n2 : Nat\n"));
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_compiler_says_when_it_runs_out_itself() {
    let deep = "[".repeat(49_000) + &"]".repeat(49_000);
    let wide = format!("[{}1]", "{1, 1, 1}, ".repeat(300_000));
    for program in [deep, wide] {
        let outcome = Folder::with(program).shell("ulimit -v 250000; lsubc check main.lam");
        outcome.stops(2, "there is not enough memory to compile this program");
    }
}
