//! Runs the two paths of a diamond against each other.

use lsubc_base::Span;
use lsubc_reference::sandbox::{Comparer, Likeness, Outcome, Trials, Value, describe_exactly};
use lsubc_typing::{Axiom, AxiomId, Diamond, TypeId};

use super::samples::{Sample, Samples};

pub(super) enum Finding {
    Disagreement(Witness),
    /// A difference that shows only past ±2⁵³.
    Rounding(Witness),
    /// A difference that only a cast can see, such as in a field that the last type lacks.
    Hidden(Witness),
    Uncompared(Shortfall),
}

/// A value on which the paths differ, with what each gives or why it fails.
pub(super) struct Witness {
    pub(super) value: String,
    pub(super) old: String,
    pub(super) new: String,
}

/// Why the paths were not compared, or not on all the values that they should have been.
pub(super) enum Shortfall {
    /// This command, which the paths need, failed or ran out of steps.
    Definition(Span),
    /// A path ran out of steps on `count` of `tried` values.
    Steps { first: String, count: usize, tried: usize },
    /// The first type holds something that has no samples, such as a function.
    Unsampleable,
    /// No sample is known to pass the first type's `where`.
    Refused,
    /// The last type holds something that cannot be compared.
    Incomparable,
}

/// What a path did with a value.
struct PathResult {
    outcome: Outcome<Value>,
    /// Whether it made a `Float` of an integer that none equals.
    is_inexact: bool,
}

/// Compares the paths on the first `count` samples. A disagreement is the only finding.
pub(super) fn compare(
    trials: &mut Trials,
    diamond: &Diamond,
    samples: &Samples,
    count: usize,
) -> Vec<Finding> {
    let tried = &samples.values[..count.min(samples.values.len())];
    let (mut rounding, mut hidden, mut unfinished, mut is_unknown) =
        (None, None, Vec::new(), false);
    for sample in tried {
        let [old, new] = [&diamond.old, &diamond.new].map(|path| follow(trials, path, sample));
        let is_past_limit = sample.is_huge || old.is_inexact || new.is_inexact;
        let outcomes = [old.outcome, new.outcome];
        match likeness(trials, &outcomes) {
            None => unfinished.push(sample),
            Some([Likeness::Different, _]) if !is_past_limit => {
                return vec![Finding::Disagreement(witness(
                    trials,
                    sample,
                    outcomes,
                    Trials::show,
                ))];
            }
            Some([Likeness::Different, _]) => {
                rounding.get_or_insert_with(|| witness(trials, sample, outcomes, Trials::show));
            }
            Some([_, Likeness::Different]) => {
                let as_built = |trials: &mut Trials, value: &Value, _| {
                    describe_exactly(trials.program.types(), value)
                };
                hidden.get_or_insert_with(|| witness(trials, sample, outcomes, as_built));
            }
            Some(verdicts) => is_unknown |= verdicts.contains(&Likeness::Unknown),
        }
    }
    let steps = unfinished.first().map(|first| Shortfall::Steps {
        first: trials.show(&first.value, first.value.ty()),
        count: unfinished.len(),
        tried: tried.len(),
    });
    let gap = steps.or(sampling_gap(samples)).or(is_unknown.then_some(Shortfall::Incomparable));
    [rounding.map(Finding::Rounding), hidden.map(Finding::Hidden), gap.map(Finding::Uncompared)]
        .into_iter()
        .flatten()
        .collect()
}

fn sampling_gap(samples: &Samples) -> Option<Shortfall> {
    if samples.is_incomplete {
        return Some(Shortfall::Unsampleable);
    }
    (samples.values.is_empty() && !samples.is_exhaustive).then_some(Shortfall::Refused)
}

fn follow(trials: &mut Trials, path: &[AxiomId], sample: &Sample) -> PathResult {
    let (span, mut is_inexact) = (trials.span, false);
    let outcome = trials.run(|machine| {
        let result = path.iter().try_fold(sample.value.clone(), |value, &axiom| {
            let Axiom { sub, sup, .. } = machine.program.relation.axioms()[axiom];
            is_inexact |= [TypeId::NAT, TypeId::INT].contains(&sub)
                && sup == TypeId::FLOAT
                && matches!(value, Value::Nat(n) | Value::Int(n) if n as f64 as i128 != n.into());
            machine.coerce(axiom, value, span)
        })?;
        let ty = result.ty();
        Comparer { machine, span }.force(result, ty)
    });
    PathResult { outcome, is_inexact }
}

/// How alike the results are at their type, and as they were built. It is `None` if the steps ran
/// out.
fn likeness(trials: &mut Trials, outcomes: &[Outcome<Value>; 2]) -> Option<[Likeness; 2]> {
    let at_type = trials.likeness(outcomes, |comparer, pair| comparer.at(pair, pair[0].ty()))?;
    Some([at_type, trials.likeness(outcomes, |comparer, pair| comparer.as_built(pair))?])
}

fn witness<'a>(
    trials: &mut Trials<'a>,
    sample: &Sample,
    outcomes: [Outcome<Value>; 2],
    show: impl Fn(&mut Trials<'a>, &Value, TypeId) -> String,
) -> Witness {
    let [old, new] =
        outcomes.map(|outcome| outcome.words(|result| show(trials, &result, result.ty())));
    Witness { value: trials.show(&sample.value, sample.value.ty()), old, new }
}
