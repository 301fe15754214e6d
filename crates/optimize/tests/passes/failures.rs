//! The code that words a failure stays out of the way of the code that succeeds.

use crate::simplified;

/// The listing of the entry, and that of the other functions.
fn entry_and_functions(source: &str) -> (String, String) {
    let listing = simplified(source).to_string();
    let (entry, functions) = listing.split_once("\nfunction ").unwrap_or((&listing, ""));
    (entry.into(), functions.into())
}

#[test]
fn a_failure_that_its_own_function_catches_has_no_message() {
    let (entry, functions) = entry_and_functions(
        r#"n = parseInt (readAll unit);
           try (if n > 9 then error (intToString n ++ " is large") else n as! Nat) with 0;"#,
    );
    assert!(!entry.contains("is large") && !entry.contains("unwind"), "{entry}");
    assert_eq!(functions, "");
}

#[test]
fn a_message_moves_out_of_its_function_and_leaves_its_cell_in_a_register() {
    let (entry, functions) = entry_and_functions(
        r#"let total = ref (parseInt (readAll unit)) in
           (total := !total + 1; if !total > 9 then error ("at " ++ intToString !total) else unit);"#,
    );
    assert!(entry.contains("local ref") && !entry.contains("intToString"), "{entry}");
    assert!(functions.contains("unwind if caught"), "{functions}");
}

#[test]
fn only_the_copy_that_a_text_calls_counts_its_steps() {
    let (entry, functions) = entry_and_functions(
        r#"letrec stars : Int -> String = λn:Int. if n < 1 then "" else "*" ++ stars (n - 1);
           println (stars (parseInt (readAll unit)));
           error (stars 3);"#,
    );
    let copies = functions.split("\nfunction ").filter(|function| function.starts_with("stars"));
    let counting: Vec<_> = copies.map(|function| function.contains("spend a step")).collect();
    assert_eq!(counting, [false, true], "{entry}{functions}");
}
