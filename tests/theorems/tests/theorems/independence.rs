//! What a program prints does not depend on commands that come after it and that it does not use.
//! They can still change its whole translation, since that is planned for the whole program.

use lsubc_theorems::{Subject, choices, program, seeded, unrelated_commands};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn appending_unrelated_commands_changes_no_output(choices in choices(), more in choices()) {
        let text = program(&choices);
        let longer = format!("{text}{}", unrelated_commands(&more));
        let subject = |text| Subject::new(text).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")));
        let expected = subject(&text)?.by_target().ok_or_else(|| TestCaseError::reject("it may not end"))?;
        let subject = subject(&longer)?;
        prop_assert_eq!(&subject.by_reference(), &expected, "the reference evaluator, on\n{}", longer);
        if let Some(outcome) = subject.by_target() {
            prop_assert_eq!(&outcome, &expected, "the translation, on\n{}", longer);
        }
    }
}
