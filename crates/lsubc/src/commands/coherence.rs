//! `lsubc coherence`: runs many derivations of a program, and compares what they do.

use std::io::Read;

use lsubc_coherence::{Behaviour, Difference, Ending, Options, Report, Side};
use lsubc_frontend::unstable::CoherenceCheck;
use lsubc_render::View;
use lsubc_syntax::Sources;
use lsubc_typing::{CommandId, Program};

use super::select;
use crate::arguments::Coherence;
use crate::destination::print;
use crate::front::{self, Checked};
use crate::listing::width;
use crate::outcome::{CliError, Status};

/// How many lines of an output are shown, from just before the first line that differs.
const LINES_SHOWN: usize = 8;

pub fn coherence(arguments: &Coherence) -> Result<Status, CliError> {
    let coherence =
        if arguments.allow_incoherent { CoherenceCheck::Warn } else { CoherenceCheck::Enforce };
    let checked = front::check(&arguments.input, coherence)?;
    checked.report_and_stop_on_error()?;
    if arguments.steps {
        let commands = select(&checked, arguments.only.as_deref())?;
        print(&show_normalisation(&checked, &commands, arguments.seed))?;
        return Ok(Status::Success);
    }
    let options = Options {
        seed: arguments.seed,
        derivations: arguments.derivations.get(),
        steps: arguments.max_steps,
        arguments: &arguments.for_program.lossy(),
        input: &read_input(&checked.program)?,
    };
    let report = lsubc_coherence::compare(&checked.program, options).map_err(|fault| {
        CliError::Invalid { what: "a derivation or its translation", reason: fault.to_string() }
    })?;
    print(&describe(&report, &checked.sources))?;
    Ok(if report.difference.is_some() { Status::Rejected } else { Status::Success })
}

/// Every run gets the same input, so standard input is read in advance if the program can read it.
fn read_input(program: &Program) -> Result<String, CliError> {
    let mut bytes = Vec::new();
    if program.reads_input() {
        let read = lsubc_runtime::standard_input().read_to_end(&mut bytes);
        read.map_err(|error| CliError::Unreadable("-".into(), error))?;
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn describe(report: &Report, sources: &Sources) -> String {
    let count = |number: usize, noun: &str| {
        format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
    };
    let tried = format!(
        "Built {}: {} distinct, with {}.\n",
        count(report.built, "derivation"),
        report.distinct_derivations,
        count(report.distinct_translations, "distinct translation"),
    );
    let verdict = match (&report.difference, report.inconclusive) {
        (Some(difference), _) => show_difference(difference, sources),
        (None, 0) => "All behave alike.\n".into(),
        (None, stopped) => format!(
            "No two differ, but {stopped} ran out of steps. --max-steps lets a run go further.\n"
        ),
    };
    tried + &verdict
}

fn show_difference(difference: &Difference, sources: &Sources) -> String {
    let [first, second] = &difference.sides;
    let place = sources.locate(first.program.commands[difference.command].span);
    let others =
        if difference.is_alone { "" } else { ", with other derivations of earlier commands" };
    let lines = first.behaviour.output.lines().zip(second.behaviour.output.lines());
    let skipped = lines.take_while(|(first, second)| first == second).count().saturating_sub(1);
    let show = |heading: &str, side: &Side| {
        let tree = tree(&side.program, sources, &[difference.command]);
        let axioms = side
            .axioms
            .iter()
            .map(|&span| format!("It uses the `coerce` at {}.\n", sources.locate(span)));
        format!(
            "\n{heading}\n\n{tree}\n{}{}",
            axioms.collect::<String>(),
            show_behaviour(&side.behaviour, skipped, sources)
        )
    };
    format!(
        "Two derivations of the command at {place} behave differently{others}.\n{}{}",
        show("The algorithm's derivation:", first),
        show("Another derivation:", second),
    )
}

fn show_behaviour(behaviour: &Behaviour, skipped: usize, sources: &Sources) -> String {
    let mut lines: Vec<_> = behaviour.output.lines().skip(skipped).take(LINES_SHOWN + 1).collect();
    if let Some(beyond) = lines.get_mut(LINES_SHOWN) {
        *beyond = "…";
    }
    let earlier = (skipped > 0).then_some("…");
    let printed: String =
        earlier.into_iter().chain(lines).map(|line| format!("    {line}\n")).collect();
    let printed = if printed.is_empty() {
        "It prints nothing.\n".into()
    } else {
        format!("It prints:\n{printed}")
    };
    match &behaviour.ending {
        Ending::Finished => printed,
        Ending::Failed { cause, span } => {
            format!("{printed}It fails at {}: {cause}\n", sources.locate(*span))
        }
        Ending::CoercionFailed { cause, span } => format!(
            "{printed}A `coerce` fails at {}: {cause}\n\
             The language lets a derivation skip a coercion whose result is not used.\n",
            sources.locate(*span)
        ),
        Ending::Exited(status) => format!("{printed}It exits with the status {status}.\n"),
        Ending::OutOfSteps => printed + "It runs out of steps.\n",
    }
}

/// One derivation, each rewrite that normalises it, and the result.
fn show_normalisation(checked: &Checked, commands: &[CommandId], seed: u64) -> String {
    let sources = &checked.sources;
    let normalisation = lsubc_coherence::normalisation(&checked.program, sources, commands, seed);
    let steps = normalisation.steps.iter().enumerate().map(|(index, step)| {
        let place = sources.locate(step.span);
        format!(
            "{}. {} ({place})\n   {}\n     {}\n   ⇒ {}\n",
            index + 1,
            step.name,
            step.judgement,
            step.before,
            step.after
        )
    });
    let before = tree(&normalisation.before, sources, commands);
    if normalisation.steps.is_empty() {
        return format!(
            "A declarative derivation:\n\n{before}\nIt is normal already. Another --seed may give one that is not.\n"
        );
    }
    format!(
        "A declarative derivation:\n\n{before}\nIts normalisation:\n\n{}\n\
         The result, with T-Sub only where the algorithm has it:\n\n{}",
        steps.collect::<String>(),
        tree(&normalisation.after, sources, commands),
    )
}

fn tree(program: &Program, sources: &Sources, commands: &[CommandId]) -> String {
    lsubc_render::derivations(program, sources, View::Declarative, commands).text(sources, width())
}
