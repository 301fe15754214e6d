//! Moves a join into the join after it, when that second join starts with a case on the first one's
//! value and nothing else uses the value.
//!
//! In `object.method a b`, the first dispatch builds a closure and the second takes it apart. Once
//! the two are adjacent, jump threading fuses them, which uncurries the call.

use lsubc_base::SecondaryMap;

use crate::ir::{Atom, Block, Function, Join, Statement, Tail, Variable};

pub fn sink(function: &mut Function) {
    let mut uses = SecondaryMap::<Variable, usize>::new();
    function.body.visit(&mut |block| {
        block.atoms().filter_map(Atom::variable).for_each(|variable| uses[variable] += 1);
    });
    function.body.visit_mut(&mut |block| sink_joins(block, &uses));
}

fn sink_joins(block: &mut Block, uses: &SecondaryMap<Variable, usize>) {
    let is_pair = |pair: &[Statement]| match pair {
        [Statement::Join(first), Statement::Join(second)] => feeds(first, second, uses),
        _ => false,
    };
    if !block.statements.windows(2).any(is_pair) {
        return;
    }
    for mut statement in std::mem::take(&mut block.statements) {
        if let Statement::Join(second) = &mut statement {
            let first = (block.statements).pop_if(
                |last| matches!(last, Statement::Join(first) if feeds(first, second, uses)),
            );
            second.body.statements.extend(first);
        }
        block.statements.push(statement);
    }
}

fn feeds(first: &Join, second: &Join, uses: &SecondaryMap<Variable, usize>) -> bool {
    let Tail::Switch(Atom::Variable(subject), _) = second.body.tail else { return false };
    if !second.body.statements.is_empty() || first.parameters != [subject] {
        return false;
    }
    let mut inside = 0;
    second.body.visit(&mut |block| {
        inside += block.atoms().filter(|&atom| atom == subject.into()).count();
    });
    inside == uses[subject]
}
