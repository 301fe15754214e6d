//! Threads in great numbers, and in little address space. Only Linux enforces `ulimit -v`.

use std::path::Path;

use crate::folder::{Folder, Outcome};

/// Builds a program in which `count` threads all wait at once, and which prints how many woke.
fn waiting(count: usize) -> Folder {
    let folder = Folder::with(format!(
        "gate = chan[Nat] unit;
         done = chan[Nat] unit;
         letrec start : Nat -> Unit = lambda n:Nat. if iszero n then spawn (lambda _:Unit. send done 0)
           else (spawn (lambda _:Unit. send done (recv gate)); start (pred n));
         letrec open : Nat -> Nat -> Nat = lambda n:Nat. lambda woken:Nat.
           if iszero n then woken else (send gate 1; open (pred n) (woken + recv done));
         start {count};
         open {count} (recv done);"
    ));
    folder.lsubc("build main.lam").prints("");
    folder
}

fn run_within(megabytes: usize, folder: &Folder) -> Outcome {
    let script = format!("ulimit -v {}; ./main", megabytes * 1024);
    Outcome::of(folder.start(Path::new("sh")).args(["-c", &script]))
}

#[test]
fn ten_thousand_threads_wait_in_little_address_space() {
    let folder = waiting(10_000);
    for megabytes in [200, 50] {
        run_within(megabytes, &folder).prints("10000 : Nat\n");
    }
}

#[test]
fn a_million_threads_wait_or_run_out_of_memory_cleanly() {
    let folder = waiting(1_000_000);
    folder.execute("main").prints("1000000 : Nat\n");
    for megabytes in [400, 200, 50] {
        run_within(megabytes, &folder).stops(3, "error: out of memory");
    }
}
