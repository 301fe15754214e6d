//! Every derivation of a program behaves alike. Among the derivations are those that coerce in two
//! steps where the algorithm takes one.

use lsubc_coherence::{Options, compare};
use lsubc_theorems::{Subject, choices, program, seeded};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn all_derivations_agree(choices in choices(), seed: u64) {
        let text = program(&choices);
        let subject = Subject::new(&text).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
        let report = compare(&subject.program, Options { seed, derivations: 6, ..Options::default() });
        let report = report.map_err(|fault| TestCaseError::fail(format!("{fault}\n{text}")))?;
        let behaviours = report.difference.map(|difference| difference.sides.map(|side| side.behaviour));
        prop_assert_eq!(behaviours, None, "on\n{}", text);
    }
}
