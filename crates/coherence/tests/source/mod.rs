//! From a derivation to the behaviour of its program.

use lsubc_stlc::{Behaviour, Surroundings};
use lsubc_typing::Program;

/// Verifies, translates, checks and runs.
pub fn run(program: &Program) -> Behaviour {
    assert_eq!(lsubc_typing::verify(program), Ok(()));
    let target = lsubc_penn::translate(&mut program.clone());
    lsubc_stlc::check(&target).unwrap();
    let arguments = ["first".to_owned(), "7".to_owned()];
    let input = "one\r\ntwo\nthe rest\n";
    lsubc_stlc::evaluate(&target, Surroundings { arguments: &arguments, input, steps: 2_000_000 })
}
