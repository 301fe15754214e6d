//! The wording of what the coherence check finds.

use lsubc_base::{Diagnostic, Span};
use lsubc_typing::{AxiomId, Diamond, Program};

use super::compare::{Finding, Gap, Witness};

pub(super) fn word(
    program: &Program,
    span: Span,
    diamond: &Diamond,
    finding: Finding,
) -> Diagnostic {
    let [old, new] = [&diamond.old, &diamond.new].map(|path| stations(program, path));
    let (from, to) = (&new[0], &new[new.len() - 1]);
    let paths = [old.join(" <: "), new.join(" <: ")];
    let subject = format!("two paths from {from} to {to}");
    match finding {
        Finding::Disagreement(witness) => {
            let error = Diagnostic::error(span, format!("{subject} disagree"));
            difference(error, &paths, witness).help(
                "make them agree, or use an ordinary function for one: a program must mean the \
                 same whichever path its derivation takes",
            )
        }
        Finding::Rounding(witness) => {
            let warning = Diagnostic::warning(span, format!("{subject} disagree past ±2^53"));
            difference(warning, &paths, witness)
                .note("a Float does not hold every integer of that size")
        }
        Finding::Uncompared(gap) => {
            let title = format!("{subject} could not be fully compared");
            let warning = Diagnostic::warning(span, title)
                .label(format!("this opens {}, beside {}", paths[1], paths[0]));
            reason(warning, gap, from, to)
        }
    }
}

fn stations(program: &Program, path: &[AxiomId]) -> Vec<String> {
    program.relation.stations(path).into_iter().map(|ty| program.types().brief(ty)).collect()
}

fn difference(diagnostic: Diagnostic, [old, new]: &[String; 2], witness: Witness) -> Diagnostic {
    let result = |result| match result {
        Ok(value) => format!("gives {value}"),
        Err(cause) => format!("fails: {cause}"),
    };
    diagnostic
        .label(format!("they differ on {}", witness.value))
        .note(format!("the earlier path, {old}, {}", result(witness.old)))
        .note(format!("the new path, {new}, {}", result(witness.new)))
}

fn reason(warning: Diagnostic, gap: Gap, from: &str, to: &str) -> Diagnostic {
    match gap {
        Gap::Definition(command) => {
            warning.related(command, "they need this, which fails or reaches the step limit")
        }
        Gap::Steps { first, count, tried } => warning.note(format!(
            "the step limit was reached on {count} of {tried} values, first on {first}"
        )),
        Gap::Unsampleable => warning.note(format!(
            "{from} holds functions, cells, arrays, channels or intersections, of which there are no samples"
        )),
        Gap::Refused => warning.note(format!("no sample of {from} was found that passes `where`")),
        Gap::Incomparable => warning.note(format!(
            "{to} holds functions, cells, arrays, channels or values of Top, which cannot be compared"
        )),
    }
}
