//! A document as text. Each tree has inference bars if it fits the width, and is an outline if not.

mod bars;
mod outline;

use lsubc_syntax::Sources;

use crate::{Document, Justification, Section, Subject};

pub(crate) fn draw(document: &Document, sources: &Sources, width: usize) -> String {
    let section = |&Section { subject, root }: &Section| {
        let tree = bars::draw(document, root, width)
            .unwrap_or_else(|| outline::draw(document, root, width));
        format!("{}\n\n{tree}", heading(subject, sources))
    };
    document.sections.iter().map(section).collect::<Vec<_>>().join("\n")
}

fn heading(subject: Subject, sources: &Sources) -> String {
    match subject {
        Subject::Term(span) => format!("// {}", sources.locate(span)),
        Subject::Definition(name, span) => format!("// {}: {name}", sources.locate(span)),
        Subject::Lemma(number) => format!("// {}", Justification::Lemma(number)),
    }
}
