//! The `lsubc` command.

fn main() -> std::process::ExitCode {
    lsubc::main()
}
