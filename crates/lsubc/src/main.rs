//! The `lsubc` command.

/// The compiler makes many small objects, on which the C library's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    lsubc::main()
}
