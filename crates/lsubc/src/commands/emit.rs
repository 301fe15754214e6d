//! `lsubc emit`: prints a program as one stage of the compiler leaves it.

use lsubc_base::{EntityRef, HashSet, Span};
use lsubc_stlc::{CommandKind, Program};
use lsubc_typing::CommandId;

use super::{draw, print, select, whole_program, width};
use crate::arguments::{Emit, Stage};
use crate::front::Checked;
use crate::outcome::Stop;
use crate::{back, front};

pub fn emit(arguments: &Emit) -> Result<(), Stop> {
    check_options(arguments)?;
    let Emit { stage, drawing, ref only, .. } = *arguments;
    let checked = &mut front::accept(&arguments.input)?;
    let commands = select(checked, only.as_deref())?;
    if drawing.declarative {
        lsubc_typing::declarative(&mut checked.program);
    }
    let options = whole_program(arguments.optimization);
    let mut functions: Vec<_> = match stage {
        Stage::Derivation => {
            let Checked { program, sources, .. } = checked;
            let trees = lsubc_render::derivations(program, sources, drawing.view(), &commands);
            return print(&draw(&trees, sources, drawing.format()));
        }
        Stage::Coercions => return print(&coercions(back::translate(checked)?, &commands)),
        Stage::Opt => {
            let listings = back::optimize(checked, options)?.listings();
            listings.into_iter().map(|(_, span, text)| (span, text)).collect()
        }
        Stage::Clif => {
            let listings = back::generate(checked, options, lsubc_codegen::clif)?;
            listings.into_iter().map(|each| (each.span, each.text)).collect()
        }
        Stage::Asm => {
            let listings = back::generate(checked, options, lsubc_codegen::assembly)?;
            listings
                .iter()
                .map(|each| (each.span, format!("{}:\n{}", each.name, each.text)))
                .collect()
        }
    };
    if let Some(only) = only {
        keep_own(&mut functions, checked, &commands);
        if functions.is_empty() {
            let reasons = "it was inlined, is part of `main`, or is never used";
            let subject =
                only.parse().map_or(format!("`{only}`"), |line: u64| format!("Line {line}"));
            return print(&format!("{subject} has no function of its own: {reasons}.\n"));
        }
    }
    let texts: Vec<_> =
        functions.iter().map(|(_, text)| format!("{}\n", text.trim_end())).collect();
    print(&texts.join("\n"))
}

fn check_options(&Emit { stage, drawing, .. }: &Emit) -> Result<(), Stop> {
    if drawing.declarative && !matches!(stage, Stage::Derivation | Stage::Coercions) {
        return Err(Stop::Misuse("only `derivation` and `coercions` take `--declarative`".into()));
    }
    if drawing.format.is_some() && !matches!(stage, Stage::Derivation) {
        return Err(Stop::Misuse("only `derivation` takes `--format`".into()));
    }
    Ok(())
}

/// Keeps the functions that were written in the commands.
fn keep_own(functions: &mut Vec<(Span, String)>, checked: &Checked, commands: &[CommandId]) {
    let shared = shared_spans(checked);
    let is_within =
        |span| commands.iter().any(|&id| checked.program.commands[id].span.contains(span));
    functions.retain(|&(span, _)| is_within(span) && !shared.contains(&span));
}

/// An entry runs many commands, yet has the span of the first. So a function with the span of a whole
/// command does not belong to it.
pub fn shared_spans(checked: &Checked) -> HashSet<Span> {
    checked.program.commands.values().map(|command| command.span).collect()
}

/// The translation of some commands, which are in order, with all the coercions that they use.
pub fn coercions(mut translation: Program, commands: &[CommandId]) -> String {
    for (index, command) in translation.commands.iter_mut().enumerate() {
        if commands.binary_search(&CommandId::new(index)).is_err() {
            command.kind = CommandKind::Nothing;
        }
    }
    lsubc_stlc::print(&translation, width())
}
