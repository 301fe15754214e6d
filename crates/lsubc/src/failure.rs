//! Gathers what the report of a run-time failure shows. The runtime lays out the report.

use std::mem;

use lsubc_base::Span;
use lsubc_reference::{Clue, Halt};
use lsubc_runtime::{Excerpt, RunError, RunFailure, Trace};
use lsubc_syntax::Sources;
use unicode_width::UnicodeWidthStr;

/// A line of up to this many characters is shown whole.
const LONGEST_LINE: usize = 120;

/// Of a longer line, this many characters are kept before a place, and this many from its start.
const KEPT_BEFORE: usize = 30;
const KEPT_FROM_START: usize = 60;

const ELLIPSIS: &str = "...";

/// The calls and other facts that the reference evaluator has reported about a failing command.
#[derive(Default)]
pub struct FailureTrace {
    trace: Trace<Span>,
    suggests_keep_going: bool,
}

impl FailureTrace {
    pub fn add(&mut self, clue: Clue) {
        match clue {
            Clue::Call(span) => self.trace.push_call(span),
            Clue::InSpawnedThread => self.trace.is_in_spawned_thread = true,
            Clue::SuggestsKeepGoing => self.suggests_keep_going = true,
        }
    }

    /// Builds the error that compiled code would have given for the command, and empties the trace.
    pub fn take_error(&mut self, halt: Halt, command: Span, sources: &Sources) -> RunError {
        let FailureTrace { mut trace, suggests_keep_going } = mem::take(self);
        match halt {
            Halt::Exit(status) => RunError::Exit(status),
            Halt::Output(error) => RunError::Output(error),
            Halt::Failed { cause, span } => {
                (trace.place, trace.command) = (Some(span), Some(command));
                let trace = trace.map(|span| excerpt(sources, span));
                RunError::Failure(Box::new(RunFailure { cause, trace, suggests_keep_going }))
            }
        }
    }
}

/// The line on which a span starts. The code generator asks for an excerpt at every call, so
/// neither the time nor the size of the result may grow with the length of the line.
pub fn excerpt(sources: &Sources, span: Span) -> Excerpt {
    let (text, start) = sources.file_of(span).map_or(("", 0), |file| {
        let file = sources.file(file);
        (file.text(), file.text().floor_char_boundary((span.start - file.start()) as usize))
    });
    let (before, after) = text.split_at(start);
    let on_line = |character: &char| *character != '\n';
    let count_before = before.chars().rev().take_while(on_line).take(LONGEST_LINE + 1).count();
    let count_after = after.chars().take_while(on_line).take(LONGEST_LINE + 1).count();
    let (kept_before, kept_after) = match count_before + count_after {
        ..=LONGEST_LINE => (count_before, count_after),
        _ => (count_before.min(KEPT_BEFORE), count_after.min(KEPT_FROM_START)),
    };
    let before = &before[before.len() - utf8_length(before.chars().rev().take(kept_before))..];
    let after = after[..utf8_length(after.chars().take(kept_after))].trim_end();
    let (marked, rest) =
        after.split_at(after.floor_char_boundary((span.end - span.start) as usize));

    let mut text = String::from(if kept_before < count_before { ELLIPSIS } else { "" });
    let [start, end, _] = [before, marked, rest].map(|part| {
        push_printable(&mut text, part);
        text.width() as u32
    });
    text += if kept_after < count_after { ELLIPSIS } else { "" };
    let place = sources.locate(span);
    let (file, line, column) = (place.name.to_owned(), place.line, place.column);
    Excerpt { file, line, column, text, underline: start..end }
}

fn utf8_length(characters: impl Iterator<Item = char>) -> usize {
    characters.map(char::len_utf8).sum()
}

/// A tab or another control character would move the underline away from its place.
fn push_printable(text: &mut String, part: &str) {
    for character in part.chars() {
        match character {
            '\t' => *text += "    ",
            _ if character.is_control() => text.push(char::REPLACEMENT_CHARACTER),
            _ => text.push(character),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The excerpt of the term `oops 1`, as its line and its underline.
    fn shown(source: &str) -> [String; 2] {
        let mut sources = Sources::new();
        let file = sources.add("a.lam".into(), source.into());
        let start = sources.file(file).start() + source.find("oops").expect("it is there") as u32;
        let Excerpt { text, underline, .. } = excerpt(&sources, Span { start, end: start + 6 });
        [text, " ".repeat(underline.start as usize) + &"^".repeat(underline.len())]
    }

    #[test]
    fn the_underline_allows_for_tabs_and_wide_characters() {
        assert_eq!(
            shown("x;\r\n\t\"日本\x1b\" oops 1;\r\ny;"),
            ["    \"日本\u{fffd}\" oops 1;", "            ^^^^^^"]
        );
    }

    #[test]
    fn a_span_of_several_lines_is_underlined_to_the_end_of_the_first() {
        assert_eq!(shown("f oops\n1"), ["f oops", "  ^^^^"]);
    }

    #[test]
    fn a_long_line_is_cut_on_both_sides() {
        let [text, underline] = shown(&format!("{0}oops 1{0}", "λ".repeat(1000)));
        assert_eq!(text, format!("...{}oops 1{}...", "λ".repeat(30), "λ".repeat(54)));
        assert_eq!(underline, " ".repeat(33) + "^^^^^^");
    }
}
