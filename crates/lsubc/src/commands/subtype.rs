//! `lsubc subtype`, `lsubc join` and `lsubc meet`: questions about two types.

use lsubc_base::{Diagnostic, Span};
use lsubc_render::View;
use lsubc_typing::{Program, Relation, SubId, TypeId};

use super::{draw, print, width};
use crate::arguments::{Format, Subtype, TwoTypes};
use crate::front::Front;
use crate::outcome::{Status, Stop};
use crate::report;

pub fn subtype(arguments: &Subtype) -> Result<(), Stop> {
    let (types, drawing) = (&arguments.types, arguments.drawing);
    answer(&mut context(types)?, [&types.first, &types.second], drawing.view(), drawing.format())
}

pub fn bound(
    types: &TwoTypes,
    bound: fn(&mut Relation, TypeId, TypeId) -> TypeId,
) -> Result<(), Stop> {
    let mut front = context(types)?;
    let ([left, right], span) = resolve(&mut front, [&types.first, &types.second])?;
    let bound = bound(&mut front.checker.program.relation, left, right);
    within_budget(&mut front, span)?;
    print(&format!("{}\n", front.checker.program.types().show(bound)))
}

/// The declarations that the types may use.
fn context(types: &TwoTypes) -> Result<Front, Stop> {
    let mut front = Front::new(types.tower);
    if let Some(file) = &types.file {
        let commands = front.loader.file(file)?;
        let diagnostics = front.commands(commands);
        report::diagnostics(&front.loader.sources, diagnostics.values().flatten());
        front.status().into_result()?;
    }
    Ok(front)
}

/// The two types, and the place of the first.
fn resolve(front: &mut Front, [first, second]: [&str; 2]) -> Result<([TypeId; 2], Span), Stop> {
    let (first, second) = (front.ty("<first type>", first), front.ty("<second type>", second));
    let ((first, span), (second, _)) = (first?, second?);
    Ok(([first, second], span))
}

/// Prints the derivation and its coercion, or as much of a derivation as there is. A format for
/// other programs holds the tree alone.
pub fn answer(front: &mut Front, types: [&str; 2], view: View, format: Format) -> Result<(), Stop> {
    let ([sub, sup], span) = resolve(front, types)?;
    let relation = &mut front.checker.program.relation;
    let answer = relation.require(sub, sup);
    within_budget(front, span)?;
    let (program, sources) = (&mut front.checker.program, &front.loader.sources);
    let refusal = match answer {
        Ok(found) => {
            let found =
                if view == View::Declarative { program.relation.declarative(found) } else { found };
            print(&draw(
                &lsubc_render::subtyping(&program.relation, found, view),
                sources,
                format,
            ))?;
            match coercion(program, found, span) {
                Ok(text) => return if format == Format::Text { print(&text) } else { Ok(()) },
                Err(refusal) => *refusal,
            }
        }
        Err(mismatch) => {
            print(&draw(
                &lsubc_render::refutation(&mut program.relation, &mismatch),
                sources,
                format,
            ))?;
            let (types, brief) = (program.types(), |ty| program.types().brief(ty));
            mismatch.diagnostic(
                span,
                format!("{} is not a subtype of {}", brief(sub), brief(sup)),
                types,
            )
        }
    };
    refuse(front, refusal)
}

fn coercion(
    program: &mut Program,
    subtyping: SubId,
    span: Span,
) -> Result<String, Box<Diagnostic>> {
    let (sub, sup) = (program.relation[subtyping].sub, program.relation[subtyping].sup);
    let translated = lsubc_penn::translate_subtyping(program, subtyping);
    let (mut target, coercion) =
        translated.map_err(|obstacle| obstacle.diagnostic(span, sub, sup, program.types()))?;
    let plain = lsubc_stlc::print_coercion(&target, coercion, width());
    let simplified = lsubc_stlc::simplify(&mut target, coercion);
    let simplified = lsubc_stlc::print_closed(&target, simplified, width());
    Ok(format!(
        "\nThe coercion:\n\n{}\n\nSimplified:\n\n{}\n",
        plain.trim_end(),
        simplified.trim_end()
    ))
}

fn within_budget(front: &mut Front, span: Span) -> Result<(), Stop> {
    match front.checker.overrun(span) {
        Some(problem) => refuse(front, problem.diagnostic(front.checker.program.types())),
        None => Ok(()),
    }
}

fn refuse(front: &Front, diagnostic: Diagnostic) -> Result<(), Stop> {
    report::diagnostics(&front.loader.sources, [&diagnostic]);
    Err(Stop::Reported(Status::Rejected))
}
