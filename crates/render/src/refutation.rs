//! The attempt at a subtyping that does not hold: the tree as far as the premise that fails.

use std::iter;

use lsubc_base::{Span, Symbol};
use lsubc_typing::{
    Combination, Fields, Mismatch, Reason, Relation, Step, SubId, Type, TypeId, Types, Variance,
};

use crate::subtypings::Draft;
use crate::{Document, Justification, Node, Subject, View, excerpt};

type Pair = (TypeId, TypeId);

/// A rule that was tried, with the premises that hold on each side of the one that is followed.
struct Attempt {
    conclusion: Pair,
    rule: String,
    before: Vec<SubId>,
    after: Vec<SubId>,
}

/// The partial tree of a mismatch. It has one failing leaf, the first that the algorithm met. The
/// relation gains the derivations of the premises that hold.
pub fn refutation(relation: &mut Relation, mismatch: &Mismatch) -> Document {
    let inner = mismatch.path.iter().map(|&(_, sub, sup)| (sub, sup));
    let conclusions = iter::once((mismatch.sub, mismatch.sup)).chain(inner);
    let attempts: Vec<_> = (conclusions.zip(&mismatch.path))
        .map(|(conclusion, &(step, sub, sup))| attempt(relation, conclusion, step, (sub, sup)))
        .collect();
    let uses = attempts.iter().flat_map(|attempt| attempt.before.iter().chain(&attempt.after));
    let mut draft = Draft::new(relation, View::Algorithmic, uses.copied());
    let node = |draft: &mut Draft, (sub, sup), justification, premises| {
        let judgement = draft.judgement(sub, sup);
        draft.add(Node { judgement, justification, span: Span::default(), premises })
    };
    let failure = Justification::Failure(reason(mismatch.reason));
    let mut root = node(&mut draft, mismatch.innermost(), failure, Vec::new());
    for Attempt { conclusion, rule, before, after } in attempts.into_iter().rev() {
        let [before, after] = [before, after].map(|held| {
            held.into_iter().map(|id| draft.reference(id, Span::default())).collect::<Vec<_>>()
        });
        let premises = [before, vec![root], after].concat();
        root = node(&mut draft, conclusion, Justification::Attempt(rule), premises);
    }
    draft.section(Subject::Subtyping, root);
    draft.finish()
}

fn attempt(relation: &mut Relation, conclusion: Pair, step: Step, failing: Pair) -> Attempt {
    let (rule, premises) = rule(&mut relation.types, conclusion, step);
    let position = premises.iter().position(|&premise| premise == failing).unwrap_or(0);
    let [before, after] = [&premises[..position], &premises[position..]].map(|pairs| {
        let others = pairs.iter().filter(|&&pair| pair != failing);
        others.filter_map(|&(sub, sup)| relation.subtype(sub, sup)).collect()
    });
    Attempt { conclusion, rule, before, after }
}

/// The name of the rule that has `step` among its premises, and all of those.
fn rule(types: &mut Types, (sub, sup): Pair, step: Step) -> (String, Vec<Pair>) {
    let (name, premises) = match (step, types.form(sub).clone(), types.form(sup).clone()) {
        (Step::Domain | Step::Result, Type::Arrow(s1, s2), Type::Arrow(t1, t2)) => {
            ("Arrow", vec![(t1, s1), (s2, t2)])
        }
        (Step::Field(_), Type::Record(found), Type::Record(wanted)) => {
            ("Rcd", wanted.iter().filter_map(|(label, t)| Some((found.get(label)?, t))).collect())
        }
        (Step::Case(_), Type::Variant(found), Type::Variant(wanted)) => (
            "Variant",
            found.iter().filter_map(|(label, s)| Some((s, wanted.get(label)?))).collect(),
        ),
        (Step::Read(_) | Step::Written(_), Type::Apply(lower, s), Type::Apply(upper, t)) => {
            let viewed = if lower == upper { "" } else { lower.name() };
            let both_ways = upper.variance() == Variance::Invariant;
            let premises = if both_ways { vec![(s, t), (t, s)] } else { Vec::new() };
            return (format!("SA-{viewed}{}", upper.name()), premises);
        }
        (Step::Side, Type::Combined(Combination::Union, sides), _) => {
            ("Union3", sides.iter().map(|&side| (side, sup)).collect())
        }
        (Step::Part, _, Type::Combined(Combination::Intersection, parts)) => {
            ("Inter3", parts.iter().map(|&part| (sub, part)).collect())
        }
        (Step::Part, _, Type::Record(fields)) => {
            let single = |field| (sub, types.intern(Type::Record(Fields::from_iter([field]))));
            ("InterRcd", fields.iter().map(single).collect())
        }
        _ => ("Normal", Vec::new()),
    };
    (format!("SA-{name}"), premises)
}

fn reason(reason: Reason) -> String {
    let short = |label: Symbol| excerpt::term(label.as_str());
    match reason {
        Reason::Unrelated => "no rule applies".to_owned(),
        Reason::MissingField(label) => format!("no field {} on the left", short(label)),
        Reason::ExtraCase(label) => format!("no case {} on the right", short(label)),
        Reason::NoSide => "no side of the union fits".to_owned(),
        Reason::NoPart => "no part of the intersection fits".to_owned(),
    }
}
