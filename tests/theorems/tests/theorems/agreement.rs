//! Every way of running a well-typed program gives the same output, and the same failure.

use lsubc_theorems::{Subject, choices, program, seeded};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_evaluators_and_the_jit_agree(choices in choices(), stress: bool) {
        let text = program(&choices);
        let subject = Subject::new(&text).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
        let expected = subject.by_target().ok_or_else(|| TestCaseError::reject("it may not end"))?;
        prop_assert_eq!(&subject.by_reference(), &expected, "the reference evaluator, on\n{}", text);
        prop_assert_eq!(&subject.by_jit(false, !stress), &expected, "-O0, on\n{}", text);
        prop_assert_eq!(&subject.by_jit(true, stress), &expected, "the optimised code, on\n{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn the_executable_agrees(choices in choices()) {
        let text = program(&choices);
        let subject = Subject::new(&text).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
        let expected = subject.by_target().ok_or_else(|| TestCaseError::reject("it may not end"))?;
        for outcome in subject.by_executable()? {
            prop_assert_eq!(&outcome, &expected, "the executable, on\n{}", text);
        }
    }
}

#[test]
fn a_deadlock_in_a_view_has_the_place_of_its_recv() {
    let subject = Subject::new("c = chan[Nat] unit;\nsucc (recv (c as Input Nat));").unwrap();
    let outcome = subject.by_target().unwrap();
    assert!(outcome.failure.as_ref().unwrap().ends_with("test:2:7\n"), "{outcome:?}");
    assert_eq!(outcome, subject.by_reference());
}
