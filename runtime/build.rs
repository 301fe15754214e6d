//! Compiles this crate a second time, as the static library that `lsubc build` links programs with.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(standalone)");

    let variable = |name| env::var_os(name).unwrap_or_else(|| panic!("cargo sets {name}"));
    let library = PathBuf::from(variable("OUT_DIR")).join("liblsubc_runtime.a");

    // `RUSTC` is the compiler itself, even when cargo wraps it in clippy. The flags are the same
    // in every profile: link-time optimisation is what keeps most of `std` out of each program.
    let status = Command::new(variable("RUSTC"))
        .args(["src/lib.rs", "--crate-name=lsubc_runtime", "--crate-type=staticlib"])
        .args(["--edition=2024", "--cfg=standalone", "--cap-lints=allow"])
        .args(["-Copt-level=3", "-Cpanic=abort", "-Clto=fat", "-Ccodegen-units=1"])
        .args(["-Cforce-frame-pointers=yes", "--target"])
        .arg(variable("TARGET"))
        .arg("-o")
        .arg(library)
        .status()
        .expect("the compiler that cargo names can be run");
    assert!(status.success(), "the runtime did not compile as a static library");
}
