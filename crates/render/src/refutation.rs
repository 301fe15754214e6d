//! Draws a subtyping that does not hold, as a partial tree that ends at the failing premise.

use std::iter;

use lsubc_base::{Quantifier, Span, Symbol};
use lsubc_typing::{
    Budget, Combination, Fields, Mismatch, PremiseRole, Reason, Relation, RuleName, SubId, Type,
    TypeId, Types, Variance,
};

use crate::subtypings::DocumentBuilder;
use crate::{Document, Justification, Node, Subject, View, excerpt};

type Pair = (TypeId, TypeId);

/// A rule that was tried. `before` and `after` are the premises that hold, to the left and right of
/// the failing premise.
struct Attempt {
    conclusion: Pair,
    rule: RuleName,
    before: Vec<SubId>,
    after: Vec<SubId>,
}

/// The partial tree of a mismatch. It has one failing leaf, the first that the algorithm met. The
/// relation gains the derivations of the premises that hold.
pub fn refutation(relation: &mut Relation, mismatch: &Mismatch) -> Document {
    let inner = mismatch.path.iter().map(|&(_, sub, sup)| (sub, sup));
    let conclusions = iter::once((mismatch.sub, mismatch.sup)).chain(inner);
    let mut budget = Budget::for_one_command();
    let attempts: Vec<_> = (conclusions.zip(&mismatch.path))
        .map(|(conclusion, &(role, sub, sup))| {
            attempt(relation, &mut budget, conclusion, role, (sub, sup))
        })
        .collect();
    let uses = attempts.iter().flat_map(|attempt| attempt.before.iter().chain(&attempt.after));
    let mut document = DocumentBuilder::new(relation, View::Algorithmic, uses.copied());
    let node = |document: &mut DocumentBuilder, (sub, sup), justification, premises| {
        let judgement = document.judgement(sub, sup);
        document.add(Node { judgement, justification, span: Span::default(), premises })
    };
    let failure = Justification::Failure(reason(mismatch.reason));
    let mut root = node(&mut document, mismatch.innermost(), failure, Vec::new());
    for Attempt { conclusion, rule, before, after } in attempts.into_iter().rev() {
        let [before, after] = [before, after].map(|held| {
            held.into_iter().map(|id| document.reference(id, Span::default())).collect::<Vec<_>>()
        });
        let premises = [before, vec![root], after].concat();
        root = node(
            &mut document,
            conclusion,
            Justification::Attempt(rule.algorithmic().to_owned()),
            premises,
        );
    }
    document.section(Subject::Subtyping, root);
    document.finish()
}

fn attempt(
    relation: &mut Relation,
    budget: &mut Budget,
    conclusion: Pair,
    role: PremiseRole,
    failing: Pair,
) -> Attempt {
    let (rule, premises) = failed_rule(&mut relation.types, conclusion, role)
        .expect("the solver gave the premise its role by the heads of these types");
    let position = premises.iter().position(|&premise| premise == failing).unwrap_or(0);
    // These premises only illustrate, so one that is too complex to decide is left out.
    let mut solver = relation.solver(budget);
    let [before, after] = [&premises[..position], &premises[position..]].map(|pairs| {
        let others = pairs.iter().filter(|&&pair| pair != failing);
        others.filter_map(|&(sub, sup)| solver.subtype(sub, sup).ok()?).collect()
    });
    Attempt { conclusion, rule, before, after }
}

/// The rule that concludes `sub <: sup` and has a premise in this role, with the premises to draw.
/// There is no such rule if the role does not suit the two types.
fn failed_rule(
    types: &mut Types,
    (sub, sup): Pair,
    role: PremiseRole,
) -> Option<(RuleName, Vec<Pair>)> {
    let (lower, upper) = (types.head(sub).clone(), types.head(sup).clone());
    Some(match role {
        PremiseRole::Domain | PremiseRole::Result => {
            let (Type::Arrow(s1, s2), Type::Arrow(t1, t2)) = (lower, upper) else { return None };
            (RuleName::SArrow, vec![(t1, s1), (s2, t2)])
        }
        PremiseRole::Field(_) => {
            let (Type::Record(found), Type::Record(wanted)) = (lower, upper) else { return None };
            let fields = wanted.iter().filter_map(|(label, t)| Some((found.get(label)?, t)));
            (RuleName::SRcd, fields.collect())
        }
        PremiseRole::Case(_) => {
            let (Type::Variant(found), Type::Variant(wanted)) = (lower, upper) else { return None };
            let cases = found.iter().filter_map(|(label, s)| Some((s, wanted.get(label)?)));
            (RuleName::SVariant, cases.collect())
        }
        PremiseRole::Read(_) | PremiseRole::Written(_) => {
            let (Type::Apply(found, s), Type::Apply(wanted, t)) = (lower, upper) else {
                return None;
            };
            let rule = if found == wanted {
                RuleName::of_constructor(wanted)
            } else {
                RuleName::of_view(wanted)?.1
            };
            let both_ways = wanted.variance() == Variance::Invariant;
            (rule, if both_ways { vec![(s, t), (t, s)] } else { Vec::new() })
        }
        PremiseRole::Bound(_) => (RuleName::STransTVar, Vec::new()),
        PremiseRole::Body => match types.quantified(sup)?.quantifier {
            Quantifier::All => (RuleName::SAll, Vec::new()),
            Quantifier::Some => (RuleName::SSome, Vec::new()),
        },
        PremiseRole::Side => {
            let Type::Combined(Combination::Union, sides) = lower else { return None };
            (RuleName::SUnion3, sides.iter().map(|&side| (side, sup)).collect())
        }
        PremiseRole::Part if let Type::Record(fields) = &upper => {
            let single = |field| (sub, types.intern(Type::Record(Fields::from_iter([field]))));
            (RuleName::SInterRcd, fields.iter().map(single).collect())
        }
        PremiseRole::Part => {
            let Type::Combined(Combination::Intersection, parts) = upper else { return None };
            (RuleName::SInter3, parts.iter().map(|&part| (sub, part)).collect())
        }
        PremiseRole::Normal => (RuleName::SNormal, Vec::new()),
    })
}

fn reason(reason: Reason) -> String {
    let short = |label: Symbol| excerpt::term(label.as_str());
    match reason {
        Reason::Unrelated => "no rule applies".to_owned(),
        Reason::MissingField(label) => format!("no field {} on the left", short(label)),
        Reason::ExtraCase(label) => format!("no case {} on the right", short(label)),
        Reason::DifferentBounds | Reason::KernelRule => "the bounds are not equivalent".into(),
        Reason::NoSide => "no side of the union fits".to_owned(),
        Reason::NoPart => "no part of the intersection fits".to_owned(),
    }
}
