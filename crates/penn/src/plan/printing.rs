//! Finds the tests that are needed to print intersections and unions.
//!
//! `{a=1, b=2} as {b:Nat} as {a:Nat} \/ {b:Nat}` is held as the second side, but prints as the
//! first side that it belongs to. So printing a union asks about the earlier sides, as a cast
//! would, and printing an intersection asks which of its
//! [record forms](lsubc_typing::Solver::record_forms) the value has.

use lsubc_base::{HashSet, IndexMap};
use lsubc_typing::{Combination, CommandKind, Constructor, Program, Relation, Type, TypeId};

use super::cast_tests::Query;

/// A plain normal form that is printed, and how many axioms stand above the command that prints it.
pub(super) type Printed = (TypeId, usize);

/// The queries for each printed type. A union has a list of them for each of its sides, and an
/// intersection has a single list.
pub(super) type Queries = IndexMap<Printed, Vec<Vec<Query>>>;

pub(super) fn queries(program: &mut Program) -> Queries {
    let mut pending: Vec<Printed> = (program.commands.iter())
        .filter_map(|(id, command)| match command.kind {
            CommandKind::Evaluate(term) => Some((program.type_of(term), program.axioms_above(id))),
            // A value that the `where` refuses is printed in the failure's message.
            CommandKind::Base { ty, predicate: Some(_) } => Some((ty, program.axioms_above(id))),
            CommandKind::Base { predicate: None, .. }
            | CommandKind::Define(_)
            | CommandKind::Recursive(_)
            | CommandKind::Abbreviate(_)
            | CommandKind::Assume(_)
            | CommandKind::Opaque(_)
            | CommandKind::Bounded(_)
            | CommandKind::Unpack(_)
            | CommandKind::Coerce { .. }
            | CommandKind::Rejected => None,
        })
        .collect();
    let relation = &mut program.relation;
    let (mut queries, mut visited) = (Queries::default(), HashSet::default());
    while let Some((ty, axioms)) = pending.pop() {
        let ty = relation.types.plain(relation.types.normal(ty));
        if !visited.insert((ty, axioms)) {
            continue;
        }
        pending.extend(relation.types.components(ty).into_iter().map(|part| (part, axioms)));
        let query = |from, to| Query {
            from,
            to,
            axioms,
            is_original: false,
            may_narrow: false,
            is_for_printing: true,
        };
        let Type::Combined(how, members) = relation.types.head(ty).clone() else { continue };
        let lists = match how {
            Combination::Union => (members.iter().enumerate())
                .map(|(index, &side)| {
                    let earlier = if is_opaque(relation, side) { &[] } else { &members[..index] };
                    earlier.iter().map(|&other| query(side, other)).collect()
                })
                .collect(),
            Combination::Intersection => {
                let records = relation.record_forms(axioms, ty);
                pending.extend(records.iter().map(|&record| (record, axioms)));
                vec![records.into_iter().map(|record| query(ty, record)).collect()]
            }
        };
        queries.insert((ty, axioms), lists);
    }
    queries
}

/// Whether a value of the type prints as a placeholder such as `<fun>`, whichever side holds it.
fn is_opaque(relation: &Relation, ty: TypeId) -> bool {
    match relation.types.head(ty) {
        Type::Arrow(..)
        | Type::Apply(
            Constructor::Ref
            | Constructor::Source
            | Constructor::Sink
            | Constructor::Array
            | Constructor::Chan
            | Constructor::Input
            | Constructor::Output,
            _,
        ) => true,
        Type::Apply(Constructor::List, _)
        | Type::Top
        | Type::Bot
        | Type::Base(_)
        | Type::Record(_)
        | Type::Variant(_)
        | Type::Combined(..)
        | Type::Variable(_)
        | Type::Quantified(_)
        | Type::Alias(..)
        | Type::Unknown => false,
    }
}
