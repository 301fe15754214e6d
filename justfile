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

# Check all that a change must pass
ci:
    .ci/run

# Install lsubc for this user
install:
    cargo install --locked --path crates/lsubc

# Time the benchmarks beside their twins
bench *arguments:
    cargo run -p lsubc-bench -- "$@"
