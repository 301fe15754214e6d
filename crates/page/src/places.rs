//! Spans as a script counts them: in UTF-16 code units, where the compiler counts bytes.

use std::cmp::Reverse;
use std::iter;

use lsubc_base::Span;
use lsubc_syntax::{SourceFile, Sources};
use serde::Serialize;

/// A start and an end. As with spans, all files share one space of offsets.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Place(pub u32, pub u32);

impl Place {
    /// Sorts from left to right, and each place before those inside it.
    pub(crate) fn outermost_first(self) -> impl Ord {
        (self.0, Reverse(self.1))
    }
}

pub(crate) struct Places<'a> {
    sources: &'a Sources,
    /// The end of each character outside ASCII, and how far bytes are ahead of code units there.
    leads: Vec<(u32, u32)>,
}

impl<'a> Places<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Self {
        let mut places = Places { sources, leads: Vec::new() };
        let mut lead = 0;
        for file in places.files() {
            for (index, character) in file.text().char_indices().filter(|(_, it)| !it.is_ascii()) {
                lead += (character.len_utf8() - character.len_utf16()) as u32;
                places.leads.push((file.start() + (index + character.len_utf8()) as u32, lead));
            }
        }
        places
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &'a SourceFile> + use<'a> {
        let sources = self.sources;
        let after = move |end: u32| {
            sources.file_of(Span { start: end + 1, end: end + 1 }).map(|id| sources.file(id))
        };
        iter::successors(after(0), move |file| after(file.span().end))
    }

    pub(crate) fn offset(&self, byte: u32) -> u32 {
        let passed = &self.leads[..self.leads.partition_point(|&(end, _)| end <= byte)];
        byte - passed.last().map_or(0, |&(_, lead)| lead)
    }

    /// The place of a span, if it is in a file.
    pub(crate) fn of(&self, span: Span) -> Option<Place> {
        self.sources.file_of(span).map(|_| Place(self.offset(span.start), self.offset(span.end)))
    }
}
