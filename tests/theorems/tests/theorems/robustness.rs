//! No input makes the compiler panic: it is either refused with a message, or compiled.

use lsubc_theorems::{Subject, choices, program, seeded};
use proptest::prelude::*;
use proptest::sample::Index;

/// What a mutation may put in. Some of it keeps a program well formed, and makes it ill typed.
const PIECES: [&str; 24] = [
    "",
    " ",
    "(",
    ")",
    "{",
    "}",
    "<",
    ">",
    ";",
    ",",
    ".",
    "\"",
    "/*",
    "λ",
    "Top",
    "Bot",
    "Nat",
    " error ",
    " as! ",
    r" /\ ",
    r" \/ ",
    " -> ",
    "99999999999999999999",
    "clock",
];

/// The evaluators run what is accepted, so a mutant that is still well typed tests them too.
fn try_out(text: &str) -> Result<(), TestCaseError> {
    match Subject::new(text) {
        Err(message) => prop_assert!(message.starts_with("test:"), "no place in: {message}"),
        Ok(subject) if subject.by_target().is_some() => _ = subject.by_reference(),
        Ok(_) => {}
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_mutated_program_is_answered(choices in choices(), edits in prop::collection::vec(any::<(Index, Index)>(), 1..4)) {
        let text = program(&choices);
        let mut words: Vec<_> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
        for (place, piece) in edits {
            let new = *piece.get(&[&words[..PIECES.len()], &PIECES].concat());
            *place.get_mut(&mut words) = new;
        }
        try_out(&words.concat())?;
    }

    #[test]
    fn any_bytes_are_answered(bytes: Vec<u8>) {
        try_out(&lsubc_syntax::decode(&bytes))?;
    }

    #[test]
    fn any_series_of_tokens_is_answered(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..30)) {
        try_out(&pieces.concat())?;
    }
}
