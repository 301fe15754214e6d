//! The files of a program, laid end to end in one space of offsets.

use std::fmt;

use lsubc_base::{PrimaryMap, Span, handle};

use crate::limits::MAX_FILE_BYTES;

handle!(pub FileId, "file");

/// A file records its line and column at every multiple of this many bytes. Locating a span then
/// scans only the text since the last such checkpoint.
const CHECKPOINT_BYTES: usize = 256;

/// All the files of a program together end before this offset, far from overflow.
const MAX_OFFSET: usize = 3 << 30;

/// Offset 0 belongs to no file, so that `Span::default()` means "nowhere". The offset just past a
/// file's text belongs to that file, so that an error can point at its end.
#[derive(Debug, Default)]
pub struct Sources {
    files: PrimaryMap<FileId, SourceFile>,
}

#[derive(Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    start: u32,
    oversized: bool,
    /// The position of every `CHECKPOINT_BYTES`th byte.
    checkpoints: Vec<Position>,
}

/// A file's name, a line and a column. Lines and columns count from 1, and columns count
/// characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub name: &'a str,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, Debug)]
struct Position {
    line: u32,
    column: u32,
}

impl Sources {
    pub fn new() -> Sources {
        Sources::default()
    }

    /// A text that is too large is not kept, and parsing its file reports the limit.
    pub fn add(&mut self, name: String, text: String) -> FileId {
        let start = self.files.last().map_or(0, |(_, file)| file.span().end) + 1;
        let oversized = text.len() > MAX_FILE_BYTES || start as usize + text.len() > MAX_OFFSET;
        let text = if oversized { String::new() } else { text };
        let checkpoints = checkpoints(&text);
        self.files.push(SourceFile { name, text, start, oversized, checkpoints })
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file]
    }

    /// The file in which `span` starts.
    pub fn file_of(&self, span: Span) -> Option<FileId> {
        let files = self.files.values().as_slice();
        let index = files.partition_point(|file| file.start <= span.start).checked_sub(1)?;
        (span.start <= files[index].span().end).then(|| FileId::from_u32(index as u32))
    }

    /// The text under `span`, or the empty text if the span is in no file.
    pub fn text(&self, span: Span) -> &str {
        self.file_of(span).map_or("", |file| self.files[file].slice(span))
    }

    /// Where `span` starts. A span in no file is at line 0 and column 0 of `<unknown>`.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let Some(file) = self.file_of(span) else {
            return Location { name: "<unknown>", line: 0, column: 0 };
        };
        let file = &self.files[file];
        let offset = (span.start - file.start) as usize;
        let since_checkpoint = &file.text.as_bytes()[offset - offset % CHECKPOINT_BYTES..offset];
        let Position { line, column } =
            file.checkpoints[offset / CHECKPOINT_BYTES].after(since_checkpoint);
        Location { name: &file.name, line, column }
    }
}

impl SourceFile {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The offset of the text's first byte.
    pub fn start(&self) -> u32 {
        self.start
    }

    /// The span of the whole text.
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() as u32 }
    }

    pub(crate) fn is_oversized(&self) -> bool {
        self.oversized
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        let local = |offset: u32| offset.saturating_sub(self.start) as usize;
        self.text.get(local(span.start)..local(span.end)).unwrap_or_default()
    }

    /// How many spaces precede `span` on its line, or `None` if the span is not first on its line.
    pub(crate) fn indentation(&self, span: Span) -> Option<usize> {
        let before = self.slice(Span { start: self.start, end: span.start });
        let mut line = before.chars().rev().take_while(|&character| character != '\n');
        line.try_fold(0, |spaces, character| character.is_whitespace().then_some(spaces + 1))
    }
}

impl Position {
    fn after(mut self, bytes: &[u8]) -> Position {
        for byte in bytes {
            match byte {
                b'\n' => self = Position { line: self.line + 1, column: 1 },
                // These UTF-8 continuation bytes belong to a character that has been counted.
                0x80..=0xBF => {}
                _ => self.column += 1,
            }
        }
        self
    }
}

fn checkpoints(text: &str) -> Vec<Position> {
    let mut position = Position { line: 1, column: 1 };
    let mut checkpoints = vec![position];
    for chunk in text.as_bytes().chunks_exact(CHECKPOINT_BYTES) {
        position = position.after(chunk);
        checkpoints.push(position);
    }
    checkpoints
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.name, self.line, self.column)
    }
}
