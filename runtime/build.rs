//! Refuses a host that the runtime does not support. For the others, compiles this crate a second
//! time, as the static library that `lsubc build` links programs with.

use std::env;
use std::path::PathBuf;
use std::process::Command;

/// The library is the same in every profile, so these come after the user's flags and override
/// them. Link-time optimisation is what keeps most of `std` out of each program.
const CODE_GENERATION: &[&str] = &[
    "-Copt-level=3",
    "-Cpanic=abort",
    "-Clto=fat",
    "-Ccodegen-units=1",
    "-Cforce-frame-pointers=yes",
    // With the opposite of any of these, plain `cc` could not link the library.
    "-Cembed-bitcode=yes",
    "-Cprefer-dynamic=no",
    "-Clinker-plugin-lto=no",
    "-Cinstrument-coverage=no",
];

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    match objection_to_target() {
        Some(objection) => println!("cargo::error={objection}"),
        None => compile_library(),
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

fn path_variable(name: &str) -> PathBuf {
    env::var_os(name).unwrap_or_else(|| panic!("cargo sets {name}")).into()
}

fn objection_to_target() -> Option<String> {
    let [system, processor, pointer_width] =
        ["OS", "ARCH", "POINTER_WIDTH"].map(|part| variable(&format!("CARGO_CFG_TARGET_{part}")));
    match (&*system, &*processor, &*pointer_width) {
        ("linux" | "macos", "x86_64" | "aarch64", "64") => None,
        ("windows" | "cygwin", ..) => Some(
            "lsubc does not run on Windows itself. Install it inside WSL, the Windows Subsystem \
             for Linux, which `wsl --install` sets up"
                .to_owned(),
        ),
        _ => Some(format!(
            "lsubc needs 64-bit Linux or macOS, on x86-64 or aarch64, and the target is {}",
            variable("TARGET")
        )),
    }
}

fn compile_library() {
    // These are the flags from `RUSTFLAGS` or from cargo's configuration, such as `--sysroot`.
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    // `RUSTC` is the compiler itself, even when cargo wraps it in clippy.
    let status = Command::new(path_variable("RUSTC"))
        .args(["src/lib.rs", "--crate-name=lsubc_runtime", "--crate-type=staticlib"])
        .args(["--edition=2024", "--cfg=standalone", "--cap-lints=allow"])
        .args(flags.split('\x1f').filter(|flag| !flag.is_empty()))
        .args(CODE_GENERATION)
        .args(["--target", &variable("TARGET"), "-o"])
        .arg(path_variable("OUT_DIR").join("liblsubc_runtime.a"))
        .status()
        .expect("the compiler that cargo names can be run");
    assert!(status.success(), "the runtime did not compile as a static library");
}
