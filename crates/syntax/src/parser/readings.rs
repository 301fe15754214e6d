//! Decides whether brackets hold a type or a term, where the grammar allows both.
//!
//! Each reading is rehearsed: it is parsed without building nodes, and then the input is rewound.
//! Parsing stays linear. A type holds no term, so its rehearsal starts no other. The term is
//! rehearsed only on the tokens that the type took, and those start no rehearsal either.

use super::combinators::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Type,
    Term,
    Both,
}

/// How the next tokens read, and how many of them the type takes. If neither reading parses, the
/// answer is the one that gets further, as its error is the likelier to help.
pub fn reading<'a, Type, Term>(
    input: &mut Input<'a, '_>,
    ty: &Boxed<'a, Type>,
    term: &Boxed<'a, Term>,
) -> (Reading, usize) {
    let available = ahead(input).len();
    let as_type = rehearse(input, ty, available);
    let (Ok(length) | Err(length)) = as_type;
    let reading = match (as_type, rehearse(input, term, length)) {
        (Ok(_), Ok(taken)) if taken == length => Reading::Both,
        (Ok(_), _) => Reading::Type,
        (Err(_), Err(taken)) if taken < length => Reading::Type,
        (Err(_), _) => Reading::Term,
    };
    (reading, length)
}

/// Runs `look`, and then returns to where the input was.
pub fn peeking<'a, 'parse, Output>(
    input: &mut Input<'a, 'parse>,
    look: impl FnOnce(&mut Input<'a, 'parse>) -> Output,
) -> Output {
    let checkpoint = input.save();
    let output = look(input);
    input.rewind(checkpoint);
    output
}

/// Tries `rule` on the next `length` tokens. The result is how many tokens it takes, or else how
/// many come before its fault.
fn rehearse<'a, Output>(
    input: &mut Input<'a, '_>,
    rule: &Boxed<'a, Output>,
    length: usize,
) -> Result<usize, usize> {
    if length == 0 || ahead(input).is_empty() {
        return Err(0);
    }
    peeking(input, |input| {
        let start = position(input);
        input.state().start_rehearsal(start + length);
        let matched = input.parse(rule).is_ok();
        match input.state().end_rehearsal() {
            None if matched => Ok(position(input) - start),
            None => Err(0),
            Some(index) => Err(index.saturating_sub(start)),
        }
    })
}
