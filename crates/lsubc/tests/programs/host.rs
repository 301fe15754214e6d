//! Where the programs run: on this machine, or in an emulator, with a `lsubc` that was built for
//! another processor.

use std::env;
use std::ffi::OsStr;
use std::process::Command;

/// The absolute path of a `lsubc` to test in place of the one that cargo built.
const COMPILER: &str = "LSUBC_TEST_COMPILER";

/// The words to put before `lsubc` and before each executable that it builds.
const EMULATOR: &str = "LSUBC_TEST_EMULATOR";

pub fn is_emulated() -> bool {
    env::var_os(EMULATOR).is_some()
}

pub fn lsubc() -> Command {
    command(env::var_os(COMPILER).unwrap_or_else(|| env!("CARGO_BIN_EXE_lsubc").into()))
}

pub fn command(executable: impl AsRef<OsStr>) -> Command {
    let emulator = env::var(EMULATOR).unwrap_or_default();
    let mut words = emulator.split_whitespace().map(OsStr::new).chain([executable.as_ref()]);
    let mut command = Command::new(words.next().expect("the executable is a word"));
    command.args(words);
    command
}
