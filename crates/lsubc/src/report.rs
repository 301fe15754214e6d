//! All that `lsubc` writes to standard error.

use std::io::{self, Write};

use annotate_snippets::{Group, Level, Renderer};
use anstream::adapter::strip_str;
use anstream::{AutoStream, ColorChoice};
use lsubc_base::{Diagnostic, Severity};
use lsubc_codegen::RunFailure;
use lsubc_syntax::{Location, Sources};

use crate::excerpt::excerpts;
use crate::outcome::{CliError, Status};
use crate::statistics::Statistics;

/// The most errors that are shown at once, and the most warnings.
const MOST_SHOWN: usize = 50;

pub fn diagnostics<'a>(sources: &Sources, all: impl IntoIterator<Item = &'a Diagnostic>) {
    let (mut errors, mut warnings) = (0, 0);
    for diagnostic in all {
        let count =
            if diagnostic.severity == Severity::Error { &mut errors } else { &mut warnings };
        *count += 1;
        if *count <= MOST_SHOWN {
            write(&(render(lay_out(sources, diagnostic)) + "\n"));
        }
    }
    for (count, kind) in [(errors, "errors"), (warnings, "warnings")] {
        if count > MOST_SHOWN {
            let title = format!("there are {count} {kind}, and the first {MOST_SHOWN} are shown");
            write(&render(Group::with_title(Level::NOTE.primary_title(title))));
        }
    }
}

fn lay_out<'a>(sources: &'a Sources, diagnostic: &'a Diagnostic) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    (level.primary_title(&diagnostic.title).elements(excerpts(sources, diagnostic)))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
}

/// The runtime lays out the report, so that a built executable prints the same text.
pub fn failure(failure: &RunFailure) {
    write(&format!("error: {failure}"));
}

pub fn skipped(reason: &str, place: Location) {
    write(&format!("note: skipped, as {reason}\n --> {place}"));
}

pub fn statistics(sources: &Sources, statistics: &Statistics) {
    write(&statistics.describe(sources));
}

pub fn error(error: &CliError) {
    match error.status() {
        _ if matches!(error, CliError::Reported(_)) => {}
        Status::Success => {}
        Status::InternalError => internal_error(&error.to_string()),
        _ => {
            let title = Level::ERROR.primary_title(error.to_string());
            write(&render(title.elements(error.help().map(|help| Level::HELP.message(help)))));
        }
    }
}

pub fn internal_error(description: &str) {
    let version = env!("CARGO_PKG_VERSION");
    write(&format!(
        "internal error: {description}\n\
         This is a fault of lsubc {version}, not of your program. Please report it, with the program."
    ));
}

fn render(group: Group) -> String {
    let is_plain = AutoStream::choice(&io::stderr()) == ColorChoice::Never;
    let renderer = if is_plain { Renderer::plain() } else { Renderer::styled() };
    let text = renderer.render(&[group]);
    // The renderer gives an empty second heading to an excerpt whose place is a separate element.
    let lines = text.lines().filter(|line| strip_str(line).to_string().trim() != ":::");
    lines.collect::<Vec<_>>().join("\n")
}

fn write(message: &str) {
    // If standard error is closed, the exit status is all that can be said.
    let _ = lsubc_runtime::standard_error().write_all(format!("{message}\n").as_bytes());
}
