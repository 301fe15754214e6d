//! Hosts unlike a developer's machine: hardened ones, old processors and containers.
//!
//! The ignored tests need `qemu-x86_64`. `.ci/run` installs it and runs them.

use crate::folder::Folder;

#[test]
fn where_executable_memory_is_refused_the_suggested_ways_work() {
    let folder = Folder::with("6 * 7");
    folder.write("forbid_jit.c", include_str!("forbid_jit.c"));
    folder.shell("cc forbid_jit.c -o forbid_jit").prints("");
    let hardened = |arguments| folder.shell(&format!("./forbid_jit \"$0\" {arguments} main.lam"));
    for run in ["run", "run -O0", "run --keep-going"] {
        let outcome = hardened(run);
        outcome.stops(2, "error: the system refuses to make memory executable: Permission denied");
        outcome.stops(2, "`lsubc run --interpret`, or make an executable with `lsubc build`");
    }
    hardened("run --interpret").prints("42 : Nat\n");
    hardened("build").prints("");
    folder.shell("./forbid_jit ./main").prints("42 : Nat\n");
}

/// Each way to run `main.lam`, as words for the shell. The folder gains the executable `main`.
#[cfg(target_arch = "x86_64")]
fn modes(folder: &Folder) -> Vec<String> {
    folder.lsubc("build main.lam").prints("");
    let runs = crate::folder::RUNS.map(|run| format!("\"$0\" {run} main.lam"));
    runs.into_iter().chain(["./main".to_owned()]).collect()
}

#[cfg(target_arch = "x86_64")]
#[test]
#[ignore = "needs qemu"]
fn a_processor_with_only_sse2_runs_every_mode() {
    let folder = Folder::with(
        "x = stringLength (readAll unit) + 2.25; {floor x, floor (0.0 - x), sqrt x, div (floor x) 4}",
    );
    for mode in modes(&folder) {
        let outcome = folder.shell(&format!("printf four | qemu-x86_64 -cpu qemu64,-pni {mode}"));
        outcome.prints("{6, -7, 2.5, 1} : {Int, Int, Float, Int}\n");
    }
}

/// With `-L`, qemu looks for each file in the given folder first. The mock of a control group there
/// enforces nothing, so the programs would succeed if its limit were not read.
#[cfg(target_arch = "x86_64")]
#[test]
#[ignore = "needs qemu"]
fn the_defaults_follow_the_limit_of_a_container() {
    let deep = "letrec f:Nat -> Float = lambda n:Nat. if n == 0 then 0.0 else sqrt (f (pred n));
        f 3000000";
    for (program, cause) in [(deep, "stack overflow"), ("length (array 900000 0)", "out of memory")]
    {
        let folder = Folder::with(program);
        folder.write("root/proc/self/cgroup", "0::/pod/container\n");
        folder.write("root/proc/self/mountinfo", "30 20 0:26 / /groups rw - cgroup2 cgroup2 rw\n");
        folder.write("root/groups/pod/memory.max", format!("{}\n", 4 << 20));
        for mode in modes(&folder) {
            folder.shell(&format!("qemu-x86_64 -L root {mode}")).stops(3, cause);
        }
        assert_eq!(folder.shell("qemu-x86_64 ./main").status, Some(0));
    }
}
