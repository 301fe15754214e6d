//! Expands each algorithmic rule of subtyping into the declarative rules of chapter 15.
//!
//! For example, SA-Rcd becomes S-RcdPerm, S-RcdWidth and S-RcdDepth, joined by S-Trans.

use lsubc_base::{HashMap, descend};
use lsubc_typing::{
    Constructor, Fields, Program, Relation, SubId, SubRule, Subtyping, Type, TypeId, Variance,
};

use crate::cycles::Cycles;
use crate::rewrite_commands;

#[derive(Default)]
pub(crate) struct Expansions {
    /// The expansion of each derivation that has been expanded, so that shared premises stay
    /// shared.
    done: HashMap<SubId, SubId>,
    cycles: Cycles,
}

/// Makes every derivation of a program use only declarative rules, in place.
pub fn declarative(program: &mut Program) {
    let mut expansions = Expansions::default();
    rewrite_commands(program, |program, _, root| {
        for step in program.steps(root).collect::<Vec<_>>() {
            let rule = &mut program.derivations[step].rule;
            *rule = rule.map_subtypings(|id| expand(&mut program.relation, id, &mut expansions));
        }
        root
    });
}

/// A derivation with the same conclusion that uses only declarative rules.
pub fn declarative_subtyping(relation: &mut Relation, id: SubId) -> SubId {
    expand(relation, id, &mut Expansions::default())
}

/// Expands every step of a derivation.
pub(crate) fn expand(relation: &mut Relation, id: SubId, expansions: &mut Expansions) -> SubId {
    let declarative = expand_step(relation, id, expansions);
    while let Some(recursion) = expansions.cycles.next_owed() {
        expand_step(relation, recursion, expansions);
    }
    declarative
}

fn expand_step(relation: &mut Relation, id: SubId, expansions: &mut Expansions) -> SubId {
    if let Some(&known) = expansions.done.get(&id) {
        return known;
    }
    let Subtyping { sub, sup, rule } = relation[id].clone();
    let declarative = descend(|| {
        if let SubRule::Assumption(assumption) = rule {
            expansions.cycles.assume(relation, id, assumption)
        } else if let SubRule::Recursion(assumption, premise) = rule {
            let assumption = expansions.cycles.enter(relation, assumption);
            let premise = expand_step(relation, premise, expansions);
            relation.discharge(assumption, [sub, sup], premise)
        } else {
            let rule = rule.map_premises(|premise| expand_step(relation, premise, expansions));
            expand_last_rule(relation, sub, sup, rule)
        }
    });
    expansions.done.insert(id, declarative);
    declarative
}

/// Concludes `sub <: sup` by declarative rules, from the premises of `rule`.
pub(crate) fn expand_last_rule(
    relation: &mut Relation,
    sub: TypeId,
    sup: TypeId,
    rule: SubRule,
) -> SubId {
    let links = match rule {
        SubRule::Record(premises) => {
            let (kept, all) = reordered(relation.types.labelled(sub), relation.types.labelled(sup));
            vec![
                (SubRule::RecordPermutation, relation.types.intern(Type::Record(all))),
                (SubRule::RecordWidth, relation.types.intern(Type::Record(kept))),
                (SubRule::RecordDepth(premises), sup),
            ]
        }
        SubRule::Variant(premises) => {
            let (kept, all) = reordered(relation.types.labelled(sup), relation.types.labelled(sub));
            vec![
                (SubRule::VariantDepth(premises), relation.types.intern(Type::Variant(kept))),
                (SubRule::VariantWidth, relation.types.intern(Type::Variant(all))),
                (SubRule::VariantPermutation, sup),
            ]
        }
        SubRule::ViewDepth(premise) => {
            let (&Type::Apply(_, contents), &Type::Apply(view, _)) =
                (relation.types.head(sub), relation.types.head(sup))
            else {
                unreachable!("a valid derivation has a cell and its view here")
            };
            vec![
                (SubRule::View, relation.types.apply(view, contents)),
                (depth_rule(view, premise), sup),
            ]
        }
        SubRule::PartDepth(index, premise) => {
            vec![
                (SubRule::Part(index), relation[premise].sub),
                (relation[premise].rule.clone(), sup),
            ]
        }
        SubRule::Promotion(premise) => {
            vec![(SubRule::Variable, relation[premise].sub), (relation[premise].rule.clone(), sup)]
        }
        SubRule::SideDepth(index, premise) => {
            vec![
                (relation[premise].rule.clone(), relation[premise].sup),
                (SubRule::Side(index), sup),
            ]
        }
        SubRule::Reflexive
        | SubRule::Transitive(..)
        | SubRule::Top
        | SubRule::Bot
        | SubRule::Axiom(_)
        | SubRule::Arrow { .. }
        | SubRule::RecordWidth
        | SubRule::RecordDepth(_)
        | SubRule::RecordPermutation
        | SubRule::VariantWidth
        | SubRule::VariantDepth(_)
        | SubRule::VariantPermutation
        | SubRule::Covariant(_)
        | SubRule::Contravariant(_)
        | SubRule::Invariant(..)
        | SubRule::View
        | SubRule::Part(_)
        | SubRule::AllParts(_)
        | SubRule::Distribute
        | SubRule::Variable
        | SubRule::Quantified { .. }
        | SubRule::Merge(_)
        | SubRule::Side(_)
        | SubRule::AllSides(_)
        | SubRule::Recursion(..)
        | SubRule::Assumption(_)
        | SubRule::Normalise(_) => return relation.conclude(sub, sup, rule),
    };
    chain_by_transitivity(relation, sub, sup, links)
}

/// Joins a chain of rules by S-Trans. Each link is a rule and the supertype that it concludes with.
/// A link that would not change the type is left out.
fn chain_by_transitivity(
    relation: &mut Relation,
    sub: TypeId,
    sup: TypeId,
    links: Vec<(SubRule, TypeId)>,
) -> SubId {
    let mut so_far: Option<SubId> = None;
    for (rule, to) in links {
        let from = so_far.map_or(sub, |so_far| relation[so_far].sup);
        if !relation.types.same(from, to) {
            let to = if relation.types.same(to, sup) { sup } else { to };
            let link = relation.conclude(from, to, rule);
            so_far = Some(so_far.map_or(link, |so_far| relation.chain(so_far, link)));
        }
    }
    so_far.unwrap_or_else(|| relation.conclude(sub, sup, SubRule::Reflexive))
}

/// Returns the fields of `wide` that `narrow` also has, in the order of `narrow`. The second result
/// is the same fields followed by the rest of `wide`.
fn reordered(wide: &Fields, narrow: &Fields) -> (Fields, Fields) {
    let kept: Fields =
        narrow.labels().filter_map(|label| Some((label, wide.get(label)?))).collect();
    let all =
        kept.iter().chain(wide.iter().filter(|&(label, _)| narrow.get(label).is_none())).collect();
    (kept, all)
}

/// The rule that relates two applications of `constructor`, which must not be invariant.
fn depth_rule(constructor: Constructor, premise: SubId) -> SubRule {
    match constructor.variance() {
        Variance::Contravariant => SubRule::Contravariant(premise),
        Variance::Covariant | Variance::Invariant => SubRule::Covariant(premise),
    }
}
