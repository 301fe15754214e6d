//! Runs the two paths of a diamond against each other.

use lsubc_base::Span;
use lsubc_typing::{Axiom, AxiomId, Diamond, TypeId};

use super::samples::{Sample, Samples};
use super::sandbox::{Outcome, Trials};
use crate::describe::{abridge, describe};
use crate::print::{self, Printed};
use crate::value::Value;

pub(super) enum Finding {
    Disagreement(Witness),
    /// A difference that shows only past ±2⁵³.
    Rounding(Witness),
    Uncompared(Gap),
}

/// A value on which the paths differ, with what each gives or why it fails.
pub(super) struct Witness {
    pub(super) value: String,
    pub(super) old: Result<String, String>,
    pub(super) new: Result<String, String>,
}

/// Why the paths were not compared, or not on all the values that they should have been.
pub(super) enum Gap {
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
struct Passage {
    outcome: Outcome<Printed>,
    /// Whether it made a `Float` of an integer that none equals.
    is_inexact: bool,
}

/// Compares the paths on the first `count` samples. A disagreement is the only finding.
pub(super) fn paths(
    trials: &mut Trials,
    diamond: &Diamond,
    samples: &Samples,
    count: usize,
) -> Vec<Finding> {
    let tried = &samples.values[..count.min(samples.values.len())];
    let (mut rounding, mut unfinished, mut hides) = (None, Vec::new(), false);
    for sample in tried {
        let [old, new] = [&diamond.old, &diamond.new].map(|path| follow(trials, path, sample));
        let is_past_limit = sample.is_huge || old.is_inexact || new.is_inexact;
        match (old.outcome, new.outcome) {
            (Outcome::OutOfSteps, _) | (_, Outcome::OutOfSteps) => unfinished.push(sample),
            (Outcome::Failed(_), Outcome::Failed(_)) => {}
            (Outcome::Gave(old), Outcome::Gave(new)) if old.text == new.text => hides |= old.hides,
            (old, new) if !is_past_limit => {
                return vec![Finding::Disagreement(witness(trials, sample, old, new))];
            }
            (old, new) => _ = rounding.get_or_insert_with(|| witness(trials, sample, old, new)),
        }
    }
    let steps = unfinished.first().map(|first| Gap::Steps {
        first: show(trials, &first.value),
        count: unfinished.len(),
        tried: tried.len(),
    });
    let gap = steps.or(sampling_gap(samples)).or(hides.then_some(Gap::Incomparable));
    rounding.map(Finding::Rounding).into_iter().chain(gap.map(Finding::Uncompared)).collect()
}

fn sampling_gap(samples: &Samples) -> Option<Gap> {
    if samples.omits_forms {
        return Some(Gap::Unsampleable);
    }
    (samples.values.is_empty() && !samples.is_exhaustive).then_some(Gap::Refused)
}

/// Results are compared as printed at the last type. That is structural, ignores what the type
/// hides, and takes a NaN as equal to itself.
fn follow(trials: &mut Trials, path: &[AxiomId], sample: &Sample) -> Passage {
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
        print::whole(machine, result, ty, span)
    });
    Passage { outcome, is_inexact }
}

fn witness(
    trials: &mut Trials,
    sample: &Sample,
    old: Outcome<Printed>,
    new: Outcome<Printed>,
) -> Witness {
    let [old, new] = [old, new].map(|outcome| match outcome {
        Outcome::Gave(result) => Ok(abridge(&result.text)),
        Outcome::Failed(cause) => Err(cause),
        Outcome::OutOfSteps => unreachable!("an unfinished path differs from none"),
    });
    Witness { value: show(trials, &sample.value), old, new }
}

fn show(trials: &mut Trials, value: &Value) -> String {
    let span = trials.span;
    match trials.run(|machine| print::whole(machine, value.clone(), value.ty(), span)) {
        Outcome::Gave(printed) => abridge(&printed.text),
        _ => describe(trials.program.types(), value),
    }
}
