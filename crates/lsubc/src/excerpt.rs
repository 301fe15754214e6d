//! Chooses the source text that a diagnostic shows. The text is short, however large the source is.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Element, Origin, Snippet};
use lsubc_base::{Diagnostic, Span};
use lsubc_syntax::{SourceFile, Sources};

/// Up to this many bytes, whole lines go to the renderer, which folds and trims them to fit.
const LARGEST_PASSAGE: usize = 4096;

/// The bytes that are kept of a larger passage: on each side of the span, and of the span itself.
const MARGIN: usize = 30;
const LONGEST_UNDERLINE: usize = 40;

const ELLIPSIS: &str = "...";

/// A span with its label.
#[derive(Clone, Copy)]
struct Mark<'a> {
    kind: AnnotationKind,
    span: Span,
    label: &'a str,
}

impl<'a> Mark<'a> {
    fn at(self, range: Range<usize>) -> Annotation<'a> {
        self.kind.span(range).label(Some(self.label).filter(|label| !label.is_empty()))
    }

    /// The offsets of the span within the text of its file.
    fn range(self, file: &SourceFile) -> Range<usize> {
        let local = |offset: u32| file.text().floor_char_boundary((offset - file.start()) as usize);
        local(self.span.start)..local(self.span.end)
    }
}

pub fn excerpts<'a>(sources: &'a Sources, diagnostic: &'a Diagnostic) -> Vec<Element<'a>> {
    let Diagnostic { span, ref label, ref related, .. } = *diagnostic;
    let mut marks = vec![Mark { kind: AnnotationKind::Primary, span, label }];
    for &(span, ref label) in related {
        marks.push(Mark { kind: AnnotationKind::Context, span, label });
    }
    if let Some(together) = whole_lines(sources, &marks) {
        return vec![together];
    }
    let alone = |&mark| match whole_lines(sources, &[mark]) {
        Some(lines) => vec![lines],
        None => cut_line(sources, mark).map(Vec::from).unwrap_or_default(),
    };
    marks.iter().flat_map(alone).collect()
}

/// The lines that hold all the marks, if they are in one file and are not too much to show.
fn whole_lines<'a>(sources: &'a Sources, marks: &[Mark<'a>]) -> Option<Element<'a>> {
    let whole = Mark { span: marks.iter().map(|mark| mark.span).reduce(Span::to)?, ..marks[0] };
    let file = sources.file(sources.file_of(whole.span)?);
    let lines = lines_around(file.text(), whole.range(file));
    if !file.span().contains(whole.span) || lines.len() > LARGEST_PASSAGE {
        return None;
    }
    let annotations = marks.iter().map(|mark| {
        let Range { start, end } = mark.range(file);
        mark.at(start - lines.start..end - lines.start)
    });
    let snippet = Snippet::source(&file.text()[lines.clone()]).path(file.name());
    let first_line = sources.locate(whole.span).line as usize;
    Some(snippet.line_start(first_line).annotations(annotations).into())
}

/// The start of a mark, with a little of its line on each side. The renderer cannot count columns
/// in a line that has been cut, so the place is a separate element.
fn cut_line<'a>(sources: &'a Sources, mark: Mark<'a>) -> Option<[Element<'a>; 2]> {
    let file = sources.file(sources.file_of(mark.span)?);
    let (text, Range { start, end }) = (file.text(), mark.range(file));
    let line = lines_around(text, start..start);
    let within_line = |offset: usize| text.floor_char_boundary(offset.clamp(line.start, line.end));
    let end = within_line(end.min(start + LONGEST_UNDERLINE));
    let kept = within_line(start.saturating_sub(MARGIN))..within_line(end + MARGIN);

    let before = if kept.start > line.start { ELLIPSIS } else { "" };
    let after = if kept.end < line.end { ELLIPSIS } else { "" };
    let shifted = |offset: usize| offset - kept.start + before.len();
    let place = sources.locate(mark.span);
    let (line, column) = (place.line as usize, place.column as usize);
    let snippet = Snippet::source(format!("{before}{}{after}", &text[kept.clone()]))
        .line_start(line)
        .annotation(mark.at(shifted(start)..shifted(end)));
    Some([Origin::path(place.name).line(line).char_column(column).into(), snippet.into()])
}

/// The whole lines that a range touches, without the last line end.
fn lines_around(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[range.end..].find('\n').map_or(text.len(), |newline| range.end + newline);
    start..end
}
