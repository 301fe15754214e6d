//! `lsubc emit`: prints a program as one stage of the compiler leaves it.

use lsubc_base::{HashSet, Span};
use lsubc_typing::CommandId;

use super::{select, whole_program_options};
use crate::arguments::{Emit, Stage};
use crate::destination::print;
use crate::front::Checked;
use crate::outcome::CliError;
use crate::{back, front, listing};

pub fn emit(arguments: &Emit) -> Result<(), CliError> {
    check_options(arguments)?;
    let Emit { stage, style, ref only, .. } = *arguments;
    let checked = &mut front::check_and_report(&arguments.input)?;
    let commands = select(checked, only.as_deref())?;
    if style.declarative {
        lsubc_rewrite::declarative(&mut checked.program);
    }
    let options = whole_program_options(arguments.optimization);
    let mut functions: Vec<_> = match stage {
        Stage::Derivation => {
            let Checked { program, sources, .. } = checked;
            let trees = lsubc_render::derivations(program, sources, style.view(), &commands);
            return print(&listing::derivations(&trees, sources, style.format()));
        }
        Stage::Coercions => {
            return print(&listing::coercions(back::translate(checked)?, &commands));
        }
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
        keep_written_in(&mut functions, checked, &commands);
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

fn check_options(&Emit { stage, style, .. }: &Emit) -> Result<(), CliError> {
    if style.declarative && !matches!(stage, Stage::Derivation | Stage::Coercions) {
        return Err(CliError::Misuse(
            "only `derivation` and `coercions` take `--declarative`".into(),
        ));
    }
    if style.format.is_some() && !matches!(stage, Stage::Derivation) {
        return Err(CliError::Misuse("only `derivation` takes `--format`".into()));
    }
    Ok(())
}

/// Keeps the functions that were written in the commands.
fn keep_written_in(functions: &mut Vec<(Span, String)>, checked: &Checked, commands: &[CommandId]) {
    let shared = command_spans(checked);
    let is_within =
        |span| commands.iter().any(|&id| checked.program.commands[id].span.contains(span));
    functions.retain(|&(span, _)| is_within(span) && !shared.contains(&span));
}

/// The span of each whole command. An entry point such as `main` runs many commands, but has the
/// span of the first. So a function with one of these spans does not belong to that command.
pub fn command_spans(checked: &Checked) -> HashSet<Span> {
    checked.program.commands.values().map(|command| command.span).collect()
}
