set positional-arguments

# List the recipes
default:
    @"{{ just_executable() }}" --list

# Run a program, as in `just run FILE --interpret`
run *arguments:
    cargo run --quiet -- run "$@"

# Run the tests, or those whose names contain a word
test *words:
    cargo test -- "$@"

# Rewrite the expected output of the test programs, or of those whose names contain a word
bless *words:
    BLESS=1 cargo test --test programs -- "$@"

# Test the theorems for long. The default seed is the time, and is shown with the command
theorems cases="10000" seed=`date +%s`:
    PROPTEST_CASES={{ quote(cases) }} PROPTEST_RNG_SEED={{ quote(seed) }} cargo test --test theorems --test properties

# Run the test programs for aarch64 under qemu, or those whose names contain a word
aarch64 *words:
    .ci/aarch64 "$@"

# Check how the runtime builds for Apple silicon, for unsupported hosts and with RUSTFLAGS
hosts:
    .ci/hosts

# Check all that a change must pass
ci:
    .ci/run

# Install lsubc for this user. Arguments go to `cargo install`
install *arguments:
    cargo install --locked --path crates/lsubc "$@"

# Time the benchmarks beside their twins, as in `just bench calls --rounds 1`
bench *arguments:
    cargo run --bin lsubc-bench -- "$@"
