//! Converts the compiler's spans, which count bytes, to the UTF-16 code units that JavaScript
//! counts.

use std::cmp::Reverse;
use std::iter;

use lsubc_base::Span;
use lsubc_syntax::{SourceFile, Sources};
use serde::Serialize;

/// A start and an end, in code units. As with a [`Span`], all files share one space of offsets.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Utf16Span(pub u32, pub u32);

impl Utf16Span {
    /// Sorts from left to right, and each span before the spans inside it.
    pub(crate) fn outermost_first(self) -> impl Ord {
        (self.0, Reverse(self.1))
    }

    /// The value of a `data-span` attribute, as `drawn.js` reads it.
    pub(crate) fn attribute(self) -> String {
        format!("[{},{}]", self.0, self.1)
    }
}

pub(crate) struct Utf16Offsets<'a> {
    sources: &'a Sources,
    /// For each character outside ASCII: the byte offset of its end, and by how much the byte
    /// offset exceeds the UTF-16 offset there. In `éa`, the entry for `é` has an excess of 1.
    excesses: Vec<(u32, u32)>,
}

impl<'a> Utf16Offsets<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Self {
        let mut offsets = Utf16Offsets { sources, excesses: Vec::new() };
        let mut excess = 0;
        for file in offsets.files() {
            for (index, character) in file.text().char_indices().filter(|(_, it)| !it.is_ascii()) {
                excess += (character.len_utf8() - character.len_utf16()) as u32;
                offsets
                    .excesses
                    .push((file.start() + (index + character.len_utf8()) as u32, excess));
            }
        }
        offsets
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &'a SourceFile> + use<'a> {
        let sources = self.sources;
        let after = move |end: u32| {
            sources.file_of(Span { start: end + 1, end: end + 1 }).map(|id| sources.file(id))
        };
        iter::successors(after(0), move |file| after(file.span().end))
    }

    pub(crate) fn offset(&self, byte: u32) -> u32 {
        let passed = &self.excesses[..self.excesses.partition_point(|&(end, _)| end <= byte)];
        byte - passed.last().map_or(0, |&(_, excess)| excess)
    }

    /// The span in code units, if it is in a file.
    pub(crate) fn span(&self, span: Span) -> Option<Utf16Span> {
        self.sources
            .file_of(span)
            .map(|_| Utf16Span(self.offset(span.start), self.offset(span.end)))
    }
}
