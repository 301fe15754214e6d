//! Finds the [`Lookalike`]s of a command that parses.

use std::ops::Range;

use super::boundaries::PairedTokens;
use super::diagnosis::missing_semicolon;
use crate::ast::Lookalike;
use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::foreign::{comment_at, number_at};

/// The result is in source order.
pub fn lookalikes(paired: &PairedTokens<'_>, command: Range<usize>) -> Vec<Lookalike> {
    let (file, tokens) = (paired.file, &paired.tokens[command.clone()]);
    let mut found = Vec::new();
    let mut comment_end = 0;
    for (index, &token) in tokens.iter().enumerate() {
        if token.span.start < comment_end {
            continue;
        }
        if let Some(comment) = comment_at(file, token) {
            let span = comment.extent(file, paired.span(command.clone()).end);
            comment_end = span.end;
            found.push(Lookalike { span, error: comment.error() });
        } else if let Some(span) = number_at(file, &tokens[index..]) {
            let kind = SyntaxErrorKind::ForeignNumber(file.slice(span).to_owned());
            found.push(Lookalike { span, error: SyntaxError { span, kind } });
        }
    }
    found.extend(paired.unindented_lines(command).map(|index| Lookalike {
        span: paired.tokens[index].span,
        error: missing_semicolon(paired.tokens[index - 1].span),
    }));
    found.sort_by_key(|lookalike| lookalike.span.start);
    found
}
