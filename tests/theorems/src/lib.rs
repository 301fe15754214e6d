//! Random programs, and every way of running one in this process, for the tests beside this file.

mod generate;
mod modes;

pub use generate::{long_loop, program, unrelated_commands};
pub use modes::{Outcome, Subject};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The bytes that [`program`] reads. They shrink toward none, and toward zeros.
pub fn choices() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 50..1200)
}

/// Every run tries the same `cases`, unless `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for
/// others.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(15),
        failure_persistence: None,
        max_shrink_iters: 4000,
        ..Config::default()
    }
}
