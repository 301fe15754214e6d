//! Optimising never turns constant space into growing space.

use lsubc_codegen::Settings;
use lsubc_theorems::{Subject, choices, long_loop, seeded};
use proptest::prelude::*;

const SMALL_HEAP: Settings = Settings { max_heap: 2 << 20, max_stack: 1 << 20, stress: false };

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_loop_that_fits_a_small_heap_still_does_when_optimised(choices in choices()) {
        let text = long_loop(&choices);
        let subject = Subject::new(&text).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
        let unoptimised = subject.by_jit_with(false, SMALL_HEAP);
        // A coercion of a function or a cell is a wrapper, which keeps the whole state even at -O0.
        prop_assume!(unoptimised.failure.is_none());
        prop_assert_eq!(subject.by_jit_with(true, SMALL_HEAP), unoptimised, "on\n{}", text);
    }
}
