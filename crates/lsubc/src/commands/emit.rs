//! `lsubc emit`: prints a program as one stage of the compiler leaves it.

use lsubc_base::{EntityRef, Span};
use lsubc_stlc::{CommandKind, Program};
use lsubc_typing::CommandId;

use super::{draw, print, select, whole_program, width};
use crate::arguments::{Emit, Stage};
use crate::outcome::Stop;
use crate::{back, front};

pub fn emit(arguments: &Emit) -> Result<(), Stop> {
    let Emit { stage, drawing, ref only, .. } = *arguments;
    if drawing.declarative && !matches!(stage, Stage::Derivation | Stage::Coercions) {
        return Err(Stop::Misuse("only `derivation` and `coercions` take `--declarative`".into()));
    }
    if drawing.format.is_some() && !matches!(stage, Stage::Derivation) {
        return Err(Stop::Misuse("only `derivation` takes `--format`".into()));
    }
    let checked = &mut front::accept(&arguments.input)?;
    let commands = select(checked, only.as_deref())?;
    let spans: Vec<_> = commands.iter().map(|&id| checked.program.commands[id].span).collect();
    let is_wanted = |span: Span| only.is_none() || spans.iter().any(|own| own.contains(span));
    if drawing.declarative {
        lsubc_typing::declarative(&mut checked.program);
    }
    let options = whole_program(arguments.optimization);
    let functions: Vec<_> = match stage {
        Stage::Derivation => {
            let trees = lsubc_render::derivations(
                &checked.program,
                &checked.sources,
                drawing.view(),
                &commands,
            );
            return print(&draw(&trees, &checked.sources, drawing.format()));
        }
        Stage::Coercions if only.is_none() => {
            return print(&lsubc_stlc::print(&back::translate(checked)?, width()));
        }
        Stage::Coercions => return print(&coercions(back::translate(checked)?, &commands)),
        Stage::Opt => back::optimize(checked, options)?
            .listings()
            .into_iter()
            .map(|(_, span, text)| (span, text))
            .collect(),
        Stage::Clif => {
            let listings = back::generate(checked, options, lsubc_codegen::clif)?;
            listings.into_iter().map(|listing| (listing.span, listing.text)).collect()
        }
        Stage::Asm => {
            let listings = back::generate(checked, options, lsubc_codegen::assembly)?;
            listings
                .iter()
                .map(|listing| (listing.span, format!("{}:\n{}", listing.name, listing.text)))
                .collect()
        }
    };
    let wanted = functions.iter().filter(|&&(span, _)| is_wanted(span));
    let texts: Vec<_> = wanted.map(|(_, text)| format!("{}\n", text.trim_end())).collect();
    match only {
        Some(only) if texts.is_empty() => {
            print(&format!("`{only}` has no code of its own: it was inlined, or is never used.\n"))
        }
        _ => print(&texts.join("\n")),
    }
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
