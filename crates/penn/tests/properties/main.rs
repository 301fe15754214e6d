//! Properties of subtyping and of its translation, over random types.
//!
//! The seed is fixed, so every run tries the same types. `PROPTEST_CASES=10000` tries more.

mod binders;
mod compile;
mod generator;
mod limits;
mod relation;
mod translation;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(15),
        failure_persistence: None,
        ..Config::default()
    }
}
