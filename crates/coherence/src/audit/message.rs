//! The wording of what the coherence check finds.

use lsubc_base::{Code, Diagnostic, Span};
use lsubc_typing::{AxiomId, Diamond, Program, TypeId};

use super::branches::Disagreement;
use super::paths::{Finding, Shortfall, Witness};

pub(super) fn word(
    program: &Program,
    span: Span,
    diamond: &Diamond,
    finding: Finding,
) -> Diagnostic {
    let [old, new] = [&diamond.old, &diamond.new].map(|path| type_names_along(program, path));
    let (from, to) = (&new[0], &new[new.len() - 1]);
    let paths = [old.join(" <: "), new.join(" <: ")];
    let subject = format!("two paths from {from} to {to}");
    match finding {
        Finding::Disagreement(witness) => {
            let error = Diagnostic::error(Code::PathsDisagree, span, format!("{subject} disagree"));
            difference(error, &paths, witness).help(
                "make them agree, or use an ordinary function for one: a program must mean the \
                 same whichever path its derivation takes",
            )
        }
        Finding::Rounding(witness) => {
            let warning = Diagnostic::warning(
                Code::PathsRoundDifferently,
                span,
                format!("{subject} disagree past ±2^53"),
            );
            difference(warning, &paths, witness)
                .note("a Float does not hold every integer of that size")
        }
        Finding::Hidden(witness) => {
            let title = format!("{subject} disagree in what a cast can see");
            difference(
                Diagnostic::warning(Code::PathsDifferUnderCast, span, title),
                &paths,
                witness,
            )
            .note("the results are the same at their type, but a cast sees a value as it was built")
        }
        Finding::Uncompared(gap) => {
            let title = format!("{subject} could not be fully compared");
            let warning = Diagnostic::warning(Code::PathsNotCompared, span, title)
                .label(format!("this opens {}, beside {}", paths[1], paths[0]));
            reason(warning, gap, from, to)
        }
    }
}

fn type_names_along(program: &Program, path: &[AxiomId]) -> Vec<String> {
    program.relation.types_along(path).into_iter().map(|ty| program.types().brief(ty)).collect()
}

fn difference(diagnostic: Diagnostic, [old, new]: &[String; 2], witness: Witness) -> Diagnostic {
    diagnostic
        .label(format!("they differ on {}", witness.value))
        .note(format!("the earlier path, {old}, {}", witness.old))
        .note(format!("the new path, {new}, {}", witness.new))
}

fn reason(warning: Diagnostic, gap: Shortfall, from: &str, to: &str) -> Diagnostic {
    match gap {
        Shortfall::Definition(command) => {
            warning.related(command, "they need this, which fails or reaches the step limit")
        }
        Shortfall::Steps { first, count, tried } => warning.note(format!(
            "the step limit was reached on {count} of {tried} values, first on {first}"
        )),
        Shortfall::Unsampleable => warning.note(format!(
            "{from} holds functions, cells, arrays, channels or intersections, of which there are no samples"
        )),
        Shortfall::Refused => warning.note(format!("no sample of {from} was found that passes `where`")),
        Shortfall::Incomparable => warning.note(format!(
            "{to} holds functions, cells, arrays or channels, which cannot be compared"
        )),
    }
}

/// The branch of the type `absorbed` adds nothing to the one of the type `by`.
pub(super) fn dead_branch(
    program: &Program,
    span: Span,
    [absorbed, by]: [TypeId; 2],
) -> Diagnostic {
    let types = program.types();
    let [dead, live] = [absorbed, by].map(|arrow| types.brief(types.arrow_parts(arrow).0));
    Diagnostic::warning(Code::DeadBranch, span, format!("the branch for {dead} can never run"))
        .label(format!("the branch for {live} runs in its place"))
        .note(format!(
            "{} is a subtype of {}, so the intersection absorbs the second",
            types.brief(by),
            types.brief(absorbed)
        ))
        .help(format!("leave {dead} out, or give its branch a more specific result type"))
}

pub(super) fn disagreeing_branches(
    program: &Program,
    span: Span,
    found: Disagreement,
) -> Diagnostic {
    let [first, second] = found.domains.map(|domain| program.types().brief(domain));
    let [first_does, second_does] = found.results;
    let given = if found.givens.is_empty() { "" } else { ", with " };
    Diagnostic::warning(
        Code::BranchesDisagree,
        span,
        format!("the branches for {first} and {second} disagree"),
    )
    .label(format!("they differ on {}{given}{}", found.argument, found.givens.join(", ")))
    .note(format!("the branch for {first} {first_does}"))
    .note(format!("the branch for {second} {second_does}"))
    .help("make them agree, or use two functions: a coercion may take either branch")
}
