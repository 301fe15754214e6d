//! A document as text. Each tree has inference bars if it fits the width, and is an outline if not.

mod bars;
mod outline;

use lsubc_syntax::Sources;

use crate::{Document, Section};

impl Document {
    /// The document for a terminal of `width` columns.
    pub fn text(&self, sources: &Sources, width: usize) -> String {
        let section = |&Section { subject, root }: &Section| {
            let tree =
                bars::draw(self, root, width).unwrap_or_else(|| outline::draw(self, root, width));
            match subject.heading(sources) {
                Some(heading) => format!("// {heading}\n\n{tree}"),
                None => tree,
            }
        };
        self.sections.iter().map(section).collect::<Vec<_>>().join("\n")
    }
}
