//! The warning that a program's meaning depends on a doubtful guess at its encoding.

use encoding_rs::Encoding;
use lsubc_base::{Code, Diagnostic, Span};

use super::code_page::Guess;
use super::read_as;
use crate::SourceFile;
use crate::lexer::Lexer;

/// The most characters of the other reading that the warning quotes.
const LONGEST_QUOTE: usize = 40;

/// A token, usually a string or a name, that reads differently in another plausible code page.
/// A difference inside a comment is no cause for doubt.
#[derive(Debug)]
pub struct EncodingDoubt {
    taken: &'static Encoding,
    /// The place of the token, counted from the start of the file's text.
    span: Span,
    rival: &'static Encoding,
    rival_spelling: String,
}

impl EncodingDoubt {
    /// `text` is `bytes` as the guess reads them.
    pub(super) fn find(guess: &Guess, bytes: &[u8], text: &str) -> Option<EncodingDoubt> {
        guess.rivals.iter().find_map(|&rival| {
            let rival_text = read_as(rival, bytes);
            let mut pairs = tokens(text).zip(tokens(&rival_text));
            let ((span, _), (_, other)) = pairs.find(|((_, ours), (_, other))| ours != other)?;
            let rival_spelling = quotation(other);
            Some(EncodingDoubt { taken: guess.page, span, rival, rival_spelling })
        })
    }

    /// `file` holds the text that this doubt came with.
    pub fn diagnostic(&self, file: &SourceFile) -> Diagnostic {
        let span =
            Span { start: file.start() + self.span.start, end: file.start() + self.span.end };
        let (taken, rival) = (self.taken.name(), self.rival.name());
        Diagnostic::warning(
            Code::DoubtfulEncoding,
            span,
            format!("this file is not UTF-8, and was read as {taken}"),
        )
        .label(format!("in {rival}, this would be `{}`", self.rival_spelling))
        .help("save the file as UTF-8, so that its encoding need not be guessed")
    }
}

fn tokens(text: &str) -> impl Iterator<Item = (Span, &str)> {
    Lexer::new(text, 0)
        .map(|token| (token.span, &text[token.span.start as usize..token.span.end as usize]))
}

/// The start of a token, without any control character that could reach the terminal.
fn quotation(token: &str) -> String {
    let visible = |character: char| if character.is_control() { '\u{FFFD}' } else { character };
    let line = token.lines().next().unwrap_or_default();
    let start: String = line.chars().take(LONGEST_QUOTE).map(visible).collect();
    if start.chars().count() < token.chars().count() { start + "…" } else { start }
}
