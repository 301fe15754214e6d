//! Makes the translation commute with substitution, so that `⟦[X ↦ A]T⟧` is `[X ↦ ⟦A⟧]⟦T⟧`.
//!
//! The book's translation does that by itself. But three choices here depend on the whole type, and
//! could differ between `T` and its instance:
//!
//! - Whether a type keeps its original, and whether an arrow is lazy. Each part of `T` is *linked*
//!   with the same part of the instance, and linked types get the same answer.
//! - The order of the labels in a cell. `Ref X` holds its contents as `X` has them, so if `X` occurs
//!   in a cell, the argument is first put into the form that a cell would hold it in.

use std::mem::discriminant;

use lsubc_base::{EntityRef, HashMap, HashSet, IndexSet};
use lsubc_typing::{
    DerivationId, Program, Quantified, Relation, Rule, SubId, SubRule, Type, TypeId, Types,
    Variance,
};

use super::cells::Cells;

/// A type argument `A` that has been replaced by its sorted form `A′`.
#[derive(Clone, Copy, Debug)]
pub struct SortedArgument {
    /// From `A′` to the bound.
    pub bound: SubId,
    /// Between the instances at `A` and at `A′`, in the direction in which the value moves.
    pub reorder: SubId,
}

/// The sorted argument of a T-TApp or T-Pack, if it needs one.
pub(super) fn sorted_argument(
    program: &mut Program,
    cells: &mut Cells,
    step: DerivationId,
) -> Option<SortedArgument> {
    let rule = &program.derivations[step].rule;
    let (Rule::TypeApplication { function: premise, bound, .. }
    | Rule::Pack { value: premise, bound }) = *rule
    else {
        return None;
    };
    let (is_pack, ends) =
        (matches!(rule, Rule::Pack { .. }), [step, premise].map(|id| program.type_of(id)));
    let (quantified, instance) = if is_pack { (ends[0], ends[1]) } else { (ends[1], ends[0]) };
    let relation = &mut program.relation;
    if !occurs_in_cell(&relation.types, relation.types.quantified(quantified)?) {
        return None;
    }
    let argument = relation[bound].sub;
    let load = cells.form(relation, argument)?.load;
    let argument = relation[load].sub;
    let sorted = relation.types.instance(quantified, argument);
    let (from, to) = if is_pack { (instance, sorted) } else { (sorted, instance) };
    let reorder = relation.coercible(relation.axioms().len(), from, to)?;
    Some(SortedArgument { bound: relation.chain(load, bound), reorder })
}

fn occurs_in_cell(types: &Types, Quantified { variable, body, .. }: Quantified) -> bool {
    let (mut pending, mut seen) = (vec![body], HashSet::default());
    while let Some(ty) = pending.pop() {
        if types.mentions(ty, variable) && seen.insert(ty) {
            if matches!(types.head(ty), Type::Apply(constructor, _) if constructor.variance() == Variance::Invariant)
            {
                return true;
            }
            pending.extend(types.head(ty).parts());
        }
    }
    false
}

/// The pairs of canonical types that must be represented alike. Besides its instances, the body of a
/// quantified type is linked with that of any type that differs only in the name of the variable.
pub(super) fn links(types: &Types) -> Vec<[TypeId; 2]> {
    let body = |ty| types.quantified(ty).map(|quantified| quantified.body);
    let all = (0..types.count()).map(TypeId::new).filter(|_| types.has_variables());
    let renamed = all.filter_map(|ty| Some([body(ty)?, body(types.canonical(ty))?]));
    let instances = types.instances().filter_map(|(ty, instance)| Some([body(ty)?, instance]));
    let (mut pending, mut links): (Vec<_>, IndexSet<_>) =
        (renamed.chain(instances).collect(), IndexSet::default());
    while let Some(pair) = pending.pop() {
        let pair @ [one, other] = pair.map(|ty| types.canonical(ty));
        let heads @ [first, second] = pair.map(|ty| types.head(ty));
        let is_variable = matches!(first, Type::Variable(_));
        if one == other
            || is_variable
            || discriminant(first) != discriminant(second)
            || !links.insert(pair)
        {
            continue;
        }
        if let [
            Type::Record(ours) | Type::Variant(ours),
            Type::Record(theirs) | Type::Variant(theirs),
        ] = heads
        {
            pending
                .extend(ours.iter().filter_map(|(label, part)| Some([part, theirs.get(label)?])));
        } else {
            pending.extend(first.parts().into_iter().zip(second.parts()).map(<[TypeId; 2]>::from));
        }
    }
    links.into_iter().collect()
}

/// For each S-All or S-Some whose two bounds are different types, the derivation that its variable
/// is below the one that it was not opened at.
pub(super) fn other_bounds(relation: &mut Relation) -> HashMap<SubId, SubId> {
    let steps = relation.all_steps();
    let other_bound = |step| {
        let SubRule::Quantified { variable, bounds: Some([onward, _]), .. } = relation[step].rule
        else {
            return None;
        };
        Some((step, relation.conclude(variable, relation[onward].sup, SubRule::Promotion(onward))))
    };
    steps.filter_map(other_bound).collect()
}
